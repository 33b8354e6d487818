//! The `body` of every impact in a population: the thud and the tail, as noise on the long frames.
//!
//! Energies that decay at the same rate can be summed into one store. With a few fixed rates, any
//! number of tails costs the same, and none is ever cut off.

use std::array::from_fn;

use fearless_simd::{Level, dispatch};

use crate::dsp::math::smoothstep;
use crate::dsp::{Bands, erb, vector};

/// Amplitude decay times. A tail between two of them is split between the two.
const DECAY_SECONDS: [f32; RATES] = [0.008, 0.024, 0.072, 0.216, 0.648, 2.0];
const RATES: usize = 6;
/// A long frame blurs an onset by 10 ms. Below this range the ear does the same, so the body
/// starts with its event. Above it the body waits a frame, and cannot be heard before the crack.
const THUD_HZ: [f32; 2] = [350.0, 800.0];

/// Energy per band, sorted by decay.
#[derive(Clone, Default)]
pub struct Tail([Bands; RATES]);

impl Tail {
    pub fn new(energy: &Bands, decay_seconds: &Bands) -> Self {
        let spacing = (DECAY_SECONDS[1] / DECAY_SECONDS[0]).ln();
        let place = decay_seconds.map(|seconds| {
            ((seconds / DECAY_SECONDS[0]).ln() / spacing).clamp(0.0, RATES as f32 - 1.0)
        });
        Self(from_fn(|rate| *energy * place.map(|at| (1.0 - (at - rate as f32).abs()).max(0.0))))
    }

    pub fn energy(&self) -> Bands {
        self.0.iter().fold(Bands::ZERO, |sum, energy| sum + *energy)
    }

    #[inline(always)]
    pub fn add(&mut self, other: &Self, factors: &Bands) {
        for (sum, energy) in self.0.iter_mut().zip(&other.0) {
            *sum += *energy * *factors;
        }
    }
}

#[derive(Clone)]
pub struct Tails {
    level: Level,
    is_empty: bool,
    stored: Tail,
    /// What this frame's events have brought.
    arriving: Tail,
    /// The share of each store that is left after a frame.
    kept: [f32; RATES],
    prompt: Bands,
    frame_seconds: f32,
}

impl Tails {
    pub fn new(frame_seconds: f32) -> Self {
        let [low, high] = THUD_HZ;
        Self {
            level: vector::level(),
            is_empty: true,
            stored: Tail::default(),
            arriving: Tail::default(),
            kept: DECAY_SECONDS.map(|decay| (-2.0 * frame_seconds / decay).exp()),
            prompt: Bands::from_fn(|band| smoothstep((high - erb::centre_hz(band)) / (high - low))),
            frame_seconds,
        }
    }

    /// Fills the stores as if `mean` had always arrived in each frame.
    pub fn settle(&mut self, mean: &Tail) {
        self.is_empty = false;
        for (rate, kept) in self.kept.into_iter().enumerate() {
            let frames = self.prompt.map(|prompt| 1.0 / (1.0 - kept) - prompt);
            self.stored.0[rate] = mean.0[rate] * frames;
        }
    }

    /// Takes the tail of one of this frame's events, at `energy` and with a `tint`.
    pub fn add(&mut self, tail: &Tail, energy: f32, tint: &Bands) {
        self.is_empty = false;
        dispatch!(self.level, _simd => self.arriving.add(tail, &(*tint * energy)));
    }

    pub fn is_empty(&self) -> bool {
        self.is_empty
    }

    /// This frame's mean square in each band.
    pub fn advance(&mut self) -> Bands {
        if self.is_empty {
            return Bands::ZERO;
        }
        let power = dispatch!(self.level, _simd => self.release());
        self.is_empty = power == Bands::ZERO && self.stored.0 == [Bands::ZERO; RATES];
        power
    }

    #[inline(always)]
    fn release(&mut self) -> Bands {
        let mut power = Bands::ZERO;
        let waiting = self.prompt.map(|prompt| 1.0 - prompt);
        for (rate, kept) in self.kept.into_iter().enumerate() {
            let arriving = std::mem::take(&mut self.arriving.0[rate]);
            let energy = self.stored.0[rate] + arriving * self.prompt;
            power += energy * ((1.0 - kept) / self.frame_seconds);
            self.stored.0[rate] = energy * kept + arriving * waiting;
        }
        power
    }
}
