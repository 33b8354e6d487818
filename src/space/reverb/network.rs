//! The feedback delay network: sixteen lines, mixed by a Hadamard matrix.

use std::array::from_fn;

use fearless_simd::f32x16;
use fearless_simd::prelude::*;

use super::LINES;
use super::line::{Line, STEP};
use super::tuning::Tuning;
use crate::dsp::vector::store;

/// All-pass delays that turn a click into a burst before it enters the lines.
const DIFFUSER_SECONDS: [f32; 4] = [0.001_13, 0.002_71, 0.004_37, 0.007_19];
const DIFFUSION: f32 = 0.6;
/// The lines that take the send inverted. This pattern is equally far from every row of the matrix.
const INVERTED: u16 = 0x7888;
/// Makes the matrix orthogonal.
const MATRIX_GAIN: f32 = 0.25;

/// A crossfade from the tuning's delays to others, during one hop.
pub struct Shift {
    pub delays: [usize; LINES],
    /// How far it has come at the start and at the end of the hop.
    pub shares: [f32; 2],
}

pub struct Network {
    pub lines: [Line; LINES],
    diffusers: [(Line, usize); DIFFUSER_SECONDS.len()],
    /// The last output of each line's low-pass filter.
    filtered: [f32; LINES],
    /// Each line's pole to the powers 1 to 16, and the gain into its filter.
    powers: [[f32; STEP]; LINES],
    drives: [f32; LINES],
    delays: [usize; LINES],
}

impl Network {
    pub fn new(rate: f32) -> Self {
        let delays = Tuning::longest_delays(rate);
        let diffuser_delays = DIFFUSER_SECONDS.map(|seconds| ((seconds * rate) as usize).max(STEP));
        Self {
            lines: delays.map(Line::new),
            diffusers: diffuser_delays.map(|delay| (Line::new(delay), delay)),
            filtered: [0.0; LINES],
            powers: [[0.0; STEP]; LINES],
            drives: [0.0; LINES],
            delays,
        }
    }

    pub fn clear(&mut self) {
        self.lines.iter_mut().for_each(Line::clear);
        self.diffusers.iter_mut().for_each(|(line, _)| line.clear());
        self.filtered.fill(0.0);
    }

    pub fn tune(&mut self, tuning: &Tuning) {
        self.delays = tuning.delays;
        self.powers = tuning.poles.map(|pole| from_fn(|index| pole.powi(index as i32 + 1)));
        self.drives = from_fn(|line| MATRIX_GAIN * tuning.gains[line] * (1.0 - tuning.poles[line]));
    }

    /// Takes a hop of input, and writes as many uncorrelated hops as `outputs` holds.
    #[inline(always)]
    pub fn run<S: Simd>(
        &mut self,
        simd: S,
        input: &[f32],
        shift: Option<&Shift>,
        outputs: &mut [f32],
    ) {
        let hop = input.len();
        for at in (0..hop).step_by(STEP) {
            let mut steps = [f32x16::splat(simd, 0.0); LINES];
            for (line, step) in steps.iter_mut().enumerate() {
                *step = self.lines[line].read(simd, self.delays[line]);
            }
            if let Some(Shift { delays, shares: [start, end] }) = shift {
                let slope = (end - start) / hop as f32;
                let share = f32x16::from_fn(simd, |index| start + slope * (at + index) as f32);
                for (line, step) in steps.iter_mut().enumerate() {
                    *step += (self.lines[line].read(simd, delays[line]) - *step) * share;
                }
            }
            // Taken before the losses, where all lines have the same power.
            if outputs.len() == 2 * hop {
                // Spelt out, so that the other fourteen are never worked out.
                let mixed = hadamard(steps);
                store(mixed[0] * MATRIX_GAIN, outputs, at);
                store(mixed[1] * MATRIX_GAIN, outputs, hop + at);
            } else {
                for (output, step) in outputs.chunks_exact_mut(hop).zip(&hadamard(steps)) {
                    store(*step * MATRIX_GAIN, output, at);
                }
            }
            for (line, step) in steps.iter_mut().enumerate() {
                *step = self.damp(simd, line, *step);
            }
            let input = self.diffuse(simd, f32x16::from_slice(simd, &input[at..at + STEP]));
            for (line, &step) in hadamard(steps).iter().enumerate() {
                let is_inverted = INVERTED >> line & 1 == 1;
                self.lines[line].write(if is_inverted { step - input } else { step + input });
            }
        }
    }

    #[inline(always)]
    fn diffuse<S: Simd>(&mut self, simd: S, mut step: f32x16<S>) -> f32x16<S> {
        for (line, delay) in &mut self.diffusers {
            let delayed = line.read(simd, *delay);
            let fed = delayed.mul_add(DIFFUSION, step);
            line.write(fed);
            step = fed.mul_add(-DIFFUSION, delayed);
        }
        step
    }

    /// A one-pole filter over sixteen samples at once, by doubling its reach four times.
    #[inline(always)]
    fn damp<S: Simd>(&mut self, simd: S, line: usize, step: f32x16<S>) -> f32x16<S> {
        let powers = &self.powers[line];
        let sum = step * self.drives[line];
        let sum = sum.shift_elements_right::<1>(0.0).mul_add(powers[0], sum);
        let sum = sum.shift_elements_right::<2>(0.0).mul_add(powers[1], sum);
        let sum = sum.shift_elements_right::<4>(0.0).mul_add(powers[3], sum);
        let sum = sum.shift_elements_right::<8>(0.0).mul_add(powers[7], sum);
        let sum = f32x16::from_slice(simd, powers).mul_add(self.filtered[line], sum);
        self.filtered[line] = sum.as_array()[STEP - 1];
        sum
    }
}

#[inline(always)]
fn hadamard<S: Simd>(mut steps: [f32x16<S>; LINES]) -> [f32x16<S>; LINES] {
    butterflies::<1, S>(&mut steps);
    butterflies::<2, S>(&mut steps);
    butterflies::<4, S>(&mut steps);
    butterflies::<8, S>(&mut steps);
    steps
}

/// A constant span lets the loop unroll, which keeps all the lines in registers.
#[inline(always)]
fn butterflies<const SPAN: usize, S: Simd>(steps: &mut [f32x16<S>; LINES]) {
    for pair in 0..LINES / 2 {
        let low = pair / SPAN * 2 * SPAN + pair % SPAN;
        let (a, b) = (steps[low], steps[low + SPAN]);
        (steps[low], steps[low + SPAN]) = (a + b, a - b);
    }
}
