//! Ringing bodies beside a scalar bank of biquads with the same modes.

use std::f32::consts::TAU;
use std::hint::black_box;

use squall::Layout;
use squall::contact::{Bodies, Body, Impact, Mode};

use super::work::cost;
use super::{BLOCK, RATE, Result, heading};

const BODIES: usize = 200;
const MODES: usize = 32;
/// Long enough that nothing comes to rest, or near a denormal, during a run.
const DECAY_MS: f32 = 5000.0;

fn hz(body: usize, mode: usize) -> f32 {
    100.0 + body as f32 + 450.0 * mode as f32
}

/// With `layout`, each body is also placed. Without, each has a channel.
fn squall(count: usize, are_struck: bool, layout: Option<Layout>) -> Result<impl FnMut(usize)> {
    let mut bodies = Bodies::new();
    let add = |index| {
        let (mut body, mode) = (Body::default(), |at| Mode::new(hz(index, at), -70.0, DECAY_MS));
        body.resonator.modes = (0..MODES).map(mode).collect();
        bodies.add(body)
    };
    let ids = (0..count).map(add).collect::<Result<Vec<_>, _>>()?;
    let (mut feed, mut synth) = layout
        .map_or_else(|| bodies.start_separately(RATE), |layout| bodies.start(RATE, layout))?;
    for (index, pair) in ids.chunks_exact(2).enumerate().filter(|_| are_struck) {
        let (left, ahead) = (index as f32).sin_cos();
        pair.iter().for_each(|&body| feed.place(body, [ahead, left, 0.0], 0.0));
        feed.impact(Impact::new([pair[0], pair[1]], 1.0));
    }
    let buffers = vec![[0.0; BLOCK]; layout.map_or(count, Layout::channels)].leak();
    let mut channels: Vec<&mut [f32]> = buffers.iter_mut().map(|it| &mut it[..]).collect();
    Ok(move |_| synth.process(black_box(&mut channels)))
}

/// Two poles and a gain, which is all of a biquad that a mode needs.
struct Biquad {
    gain: f32,
    feedback: [f32; 2],
    past: [f32; 2],
}

impl Biquad {
    fn ringing(hz: f32) -> Self {
        let radius = (-1000.0 / (DECAY_MS * RATE as f32)).exp();
        let feedback = [2.0 * radius * (TAU * hz / RATE as f32).cos(), -radius * radius];
        Self { gain: 1e-3, feedback, past: [1e-3, 0.0] }
    }

    fn next(&mut self, input: f32) -> f32 {
        let [last, older] = self.past;
        self.past = [self.gain * input + self.feedback[1] * older + self.feedback[0] * last, last];
        self.past[0]
    }
}

/// Either loop can be the inner one, and which is quicker depends on the processor.
fn scalar(modes_inside: bool) -> impl FnMut(usize) {
    let bank = |body| (0..MODES).map(|mode| Biquad::ringing(hz(body, mode))).collect();
    let mut banks: Vec<Vec<Biquad>> = (0..BODIES).map(bank).collect();
    move |_| {
        for bank in &mut banks {
            let (input, mut output) = (black_box([0.0; BLOCK]), [0.0; BLOCK]);
            if modes_inside {
                for (sample, input) in output.iter_mut().zip(input) {
                    *sample = bank.iter_mut().map(|mode| mode.next(input)).sum();
                }
            } else {
                for mode in bank {
                    output.iter_mut().zip(input).for_each(|(sum, input)| *sum += mode.next(input));
                }
            }
            black_box(output);
        }
    }
}

pub fn print() -> Result<()> {
    let plain = cost(|| Ok(scalar(true)))?.min(cost(|| Ok(scalar(false)))?);
    heading(&format!("{BODIES} bodies of {MODES} modes | Share of a core | Times faster"));
    let row = |name, cost: f64| println!("| {name} | {:.3}% | {:.1} |", 100.0 * cost, plain / cost);
    row("Scalar biquads", plain);
    for (name, count, are_struck, layout) in [
        ("Ringing, with a channel each", BODIES, true, None),
        ("Ringing, placed in stereo", BODIES, true, Some(Layout::Stereo)),
        ("Ringing, placed in binaural", BODIES, true, Some(Layout::Binaural)),
        ("At rest", BODIES, false, Some(Layout::Stereo)),
        ("No bodies at all", 0, false, Some(Layout::Stereo)),
    ] {
        row(name, cost(|| squall(count, are_struck, layout))?);
    }
    Ok(())
}
