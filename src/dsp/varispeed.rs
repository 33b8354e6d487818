//! Plays a signal faster or slower than it is made, a hop at a time.

use std::f64::consts::PI;
use std::sync::LazyLock;

use super::math::lerp;

const TAPS: usize = 16;
/// The taps before the sample that a position has just passed.
const BEHIND: usize = TAPS / 2 - 1;
/// Rows of the table from one sample to the next.
const PHASES: usize = 64;
const FASTEST: f32 = 2.0;

type Kernels = [[f32; TAPS]; PHASES + 1];

/// A sinc under a Blackman window.
static KERNELS: LazyLock<Kernels> = LazyLock::new(|| {
    let weight = |samples: f64| {
        let (angle, turn) = (PI * samples, 2.0 * PI * samples / TAPS as f64);
        let sinc = if samples == 0.0 { 1.0 } else { angle.sin() / angle };
        (sinc * (0.42 + 0.5 * turn.cos() + 0.08 * (2.0 * turn).cos())) as f32
    };
    std::array::from_fn(|phase| {
        std::array::from_fn(|tap| weight(tap as f64 - BEHIND as f64 - phase as f64 / PHASES as f64))
    })
});

pub struct Varispeed {
    kernels: &'static Kernels,
    hop: usize,
    samples: Vec<f32>,
    /// How many of the newest samples are known to be silent.
    silent: usize,
    /// How far the next output lies past a sample.
    fraction: f32,
    ratio: f32,
}

impl Varispeed {
    pub fn new(hop: usize) -> Self {
        let samples = Vec::with_capacity((FASTEST as usize + 1) * hop + 2 * TAPS);
        let mut new =
            Self { kernels: &KERNELS, hop, samples, silent: 0, fraction: 0.0, ratio: 1.0 };
        new.reset();
        new
    }

    pub fn reset(&mut self) {
        self.samples.clear();
        self.samples.resize(BEHIND, 0.0);
        (self.silent, self.fraction) = (BEHIND, 0.0);
    }

    /// Sets the samples that go in for each that comes out.
    pub fn set_ratio(&mut self, ratio: f32) {
        self.ratio = ratio.clamp(FASTEST.recip(), FASTEST);
    }

    /// Whether it needs another hop before it can be read.
    pub fn is_short(&self) -> bool {
        self.samples.len() < self.position(self.hop) as usize + TAPS
    }

    pub fn push(&mut self, hop: &[f32], sounds: bool) {
        self.samples.extend_from_slice(hop);
        self.silent = if sounds { 0 } else { (self.silent + hop.len()).min(self.samples.len()) };
    }

    /// Writes the next hop, and returns whether it sounds.
    pub fn read(&mut self, output: &mut [f32]) -> bool {
        let sounds = self.silent < self.samples.len();
        for (index, sample) in output.iter_mut().enumerate() {
            *sample = if sounds { self.sample_at(self.position(index)) } else { 0.0 };
        }
        let end = self.position(self.hop);
        self.samples.drain(..end as usize);
        self.fraction = end.fract();
        sounds
    }

    fn position(&self, index: usize) -> f32 {
        self.fraction + index as f32 * self.ratio
    }

    fn sample_at(&self, position: f32) -> f32 {
        let (first, phase) = (position as usize, position.fract() * PHASES as f32);
        let (below, above) = (&self.kernels[phase as usize], &self.kernels[phase as usize + 1]);
        let (window, between) = (&self.samples[first..first + TAPS], phase.fract());
        let terms: [f32; TAPS] =
            std::array::from_fn(|tap| window[tap] * lerp(below[tap], above[tap], between));
        terms.iter().sum()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::dsp::measure::{db, energy};

    #[test]
    fn a_tone_up_to_two_thirds_of_nyquist_comes_out_shifted_and_clean() {
        const HOP: usize = 64;
        for (ratio, turns) in [(0.5, 0.02), (0.875, 0.33), (1.187_5, 0.3), (2.0, 0.1)] {
            let tone = |sample: f64| (2.0 * PI * turns * sample).sin() as f32;
            let (mut tape, mut made, mut output) = (Varispeed::new(HOP), 0, vec![0.0; 40 * HOP]);
            tape.set_ratio(ratio);
            for hop in output.chunks_mut(HOP) {
                while tape.is_short() {
                    let input: [f32; HOP] = std::array::from_fn(|at| tone((made + at) as f64));
                    tape.push(&input, true);
                    made += HOP;
                }
                assert!(tape.read(hop));
            }
            let error = |at: usize| output[at] - tone(at as f64 * f64::from(ratio));
            let errors: Vec<f32> = (HOP..output.len()).map(error).collect();
            assert!(db(energy(&errors) / energy(&output)) < -60.0, "{ratio}");
        }
    }
}
