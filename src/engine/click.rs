//! The sharp start of a noisy impact.
//!
//! Noise fills its whole frame, but a crackle lasts a tenth of one. A click has phases that pack
//! its energy at the onset. Both frames around the onset hold it, and their windows add to one.

use std::f64::consts::TAU;
use std::sync::LazyLock;

use fearless_simd::f32x16;
use fearless_simd::prelude::*;

use super::bus::{Buses, CHUNKS};
use super::{NoisyImpact, SHORT_BINS, ShortBins};
use crate::dsp::vector::{LANES, Row, load};
use crate::dsp::{Random, window};
use crate::space::Route;

const VOICES: usize = 256;
/// Onsets to a hop: one for each sample at 48 kHz.
const POSITIONS: usize = 64;
/// The most by which a frequency arrives early or late, in frames: 0.1 ms. A pure impulse would
/// give every click the same waveform.
const SMEAR: f64 = 0.04;

/// The phases of a click after the centre of a frame, and the window there and a hop earlier.
struct Shape {
    re: ShortBins,
    im: ShortBins,
    windows: [f32; 2],
}

static SHAPES: LazyLock<Vec<Shape>> = LazyLock::new(|| (0..POSITIONS).map(Shape::new).collect());

impl Shape {
    fn new(position: usize) -> Self {
        let time = 0.5 * position as f64 / POSITIONS as f64;
        let mut random = Random::new(position as u64);
        let delays: [f32; 6] = std::array::from_fn(|_| random.bipolar());
        let mut turns = f64::from(random.uniform());
        let phases: [f64; SHORT_BINS] = std::array::from_fn(|bin| {
            let delay = crate::dsp::math::interpolate(&delays, bin as f32 / SHORT_BINS as f32);
            turns -= time + SMEAR * f64::from(delay);
            TAU * turns
        });
        Self {
            re: Row::from_fn(|bin| phases[bin].cos() as f32),
            im: Row::from_fn(|bin| phases[bin].sin() as f32),
            windows: [time, time - 0.5].map(|time| window::vorbis(time) as f32),
        }
    }
}

struct Voice {
    amplitude: ShortBins,
    shape: &'static Shape,
    route: Route,
    /// Negative while it waits, then 0 and 1 for its two frames.
    frame: i32,
}

pub struct Clicks {
    voices: Vec<Voice>,
    shapes: &'static [Shape],
}

impl Clicks {
    pub fn new() -> Self {
        Self { voices: Vec::with_capacity(VOICES), shapes: &SHAPES }
    }

    pub fn clear(&mut self) {
        self.voices.clear();
    }

    pub fn has_room(&self) -> bool {
        self.voices.len() < VOICES
    }

    #[inline(always)]
    pub fn start(&mut self, impact: &NoisyImpact, route: &Route, random: &Random) {
        let NoisyImpact { burst, filter, onset, .. } = *impact;
        if burst.snap <= 0.0 || !self.has_room() {
            return;
        }
        // A random polarity keeps clicks of one shape from adding coherently.
        let gain = burst.snap.sqrt().copysign(random.branch(0).bipolar());
        let after_centre = (onset - 1.0).max(0.0);
        self.voices.push(Voice {
            amplitude: Row::from_fn(|bin| gain * burst.amplitude[bin] * filter[bin]),
            shape: &self.shapes[(after_centre.fract() * POSITIONS as f32) as usize % POSITIONS],
            route: *route,
            frame: -(after_centre as i32),
        });
    }

    #[inline(always)]
    pub fn render<S: Simd>(&mut self, simd: S, buses: &mut Buses) {
        let mut index = 0;
        while let Some(voice) = self.voices.get_mut(index) {
            if voice.frame >= 0 {
                voice.render(simd, buses);
            }
            voice.frame += 1;
            if voice.frame == 2 {
                self.voices.swap_remove(index);
            } else {
                index += 1;
            }
        }
    }
}

impl Voice {
    #[inline(always)]
    fn render<S: Simd>(&self, simd: S, buses: &mut Buses) {
        // Moving a click by half a frame flips every other bin.
        let [first, second] = self.shape.windows;
        let (even, odd) = if self.frame == 0 { (first, first) } else { (second, -second) };
        let gains: Row<LANES> = Row::from_fn(|bin| if bin % 2 == 0 { even } else { odd });
        let mut spectrum = [[f32x16::splat(simd, 0.0); 2]; CHUNKS];
        for (chunk, parts) in spectrum.iter_mut().enumerate() {
            let at = chunk * LANES;
            let amplitude = load(simd, &self.amplitude.0, at) * load(simd, &gains.0, 0);
            *parts = [
                amplitude * load(simd, &self.shape.re.0, at),
                amplitude * load(simd, &self.shape.im.0, at),
            ];
        }
        buses.add_spectrum(simd, &spectrum, &self.route);
    }
}
