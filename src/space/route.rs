//! How sound reaches the buses: a route for an impact, and a covariance for noise.

use realfft::num_complex::Complex32;

use super::{EarCovariance, MAX_CHANNELS};

/// The channels and the reverb send come first. Binaural output then has a bus for each direction.
pub const FIRST_DIRECTION_BUS: usize = MAX_CHANNELS + 1;
/// The entries of a symmetric matrix over the widest layout.
const PAIRS: usize = pair(MAX_CHANNELS, 0);

/// Where the entry for two channels is kept. `column` is at most `row`.
#[inline(always)]
pub const fn pair(row: usize, column: usize) -> usize {
    row * (row + 1) / 2 + column
}

/// The buses that one impact feeds, each with a gain and a phase.
#[derive(Clone, Copy, Default)]
pub struct Route {
    count: usize,
    /// Names the layer that it belongs to, if that layer may [`rescale`](Self::rescale) it.
    pub tag: u16,
    taps: [(u16, Complex32); MAX_CHANNELS + 1],
}

impl Route {
    /// Adds a bus, unless its gain is zero.
    pub fn push(&mut self, bus: usize, gain: Complex32) {
        if let (Some(tap), true) = (self.taps.get_mut(self.count), gain != Complex32::ZERO) {
            *tap = (bus as u16, gain);
            self.count += 1;
        }
    }

    /// Multiplies its gains, if it has this tag.
    pub fn rescale(&mut self, tag: u16, factor: f32) {
        if self.tag == tag {
            self.taps[..self.count].iter_mut().for_each(|(_, gain)| *gain *= factor);
        }
    }

    #[inline(always)]
    pub fn taps(&self) -> &[(u16, Complex32)] {
        &self.taps[..self.count]
    }
}

/// The covariance between channels of noise that fills a source.
#[derive(Clone)]
pub struct Spread {
    /// The same in every bin, indexed by [`pair`].
    pub pairs: [f32; PAIRS],
    /// Takes its place in binaural output.
    pub ears: Box<EarCovariance>,
}

impl Default for Spread {
    fn default() -> Self {
        Self { pairs: [0.0; PAIRS], ears: Box::new(EarCovariance::ZERO) }
    }
}
