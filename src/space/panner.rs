//! Turns directions into channel gains for impacts, and extents into covariances for noise.

use std::f32::consts::PI;

use realfft::num_complex::Complex32;

use super::{Direction, Extent, Layout, MAX_CHANNELS};
use crate::dsp::Random;

/// The entries of a symmetric matrix over the widest layout.
pub const PAIRS: usize = pair(MAX_CHANNELS, 0);
/// The directions over which an extent is averaged.
const COVER: usize = 48;

/// Where the entry for two channels is kept. `column` is at most `row`.
#[inline(always)]
pub const fn pair(row: usize, column: usize) -> usize {
    row * (row + 1) / 2 + column
}

/// The buses that one impact feeds, each with a gain and a phase.
#[derive(Clone, Copy, Default)]
pub struct Route {
    count: usize,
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

    #[inline(always)]
    pub fn taps(&self) -> &[(u16, Complex32)] {
        &self.taps[..self.count]
    }
}

/// The covariance between channels of noise that fills an extent, indexed by [`pair`].
#[derive(Clone)]
pub struct Spread(pub [f32; PAIRS]);

impl Default for Spread {
    fn default() -> Self {
        Self([0.0; PAIRS])
    }
}

pub struct Panner {
    layout: Layout,
}

impl Panner {
    pub fn new(layout: Layout) -> Self {
        Self { layout }
    }

    /// The route of one impact from somewhere in `extent`.
    pub fn route(&self, extent: &Extent, gain: f32, random: &mut Random) -> Route {
        let mut route = Route::default();
        let gains = self.gains(extent.draw(random));
        for (channel, pan) in gains.iter().take(self.layout.channels()).enumerate() {
            let phase = Self::phase_range(extent) * random.bipolar();
            route.push(channel, Complex32::from_polar(gain * pan, phase));
        }
        route
    }

    /// The mean covariance of the routes that [`Self::route`] draws from `extent`.
    pub fn spread(&self, extent: &Extent, spread: &mut Spread) {
        let range = Self::phase_range(extent);
        let coherence = if range > 0.0 { (range.sin() / range).powi(2) } else { 1.0 };
        spread.0.fill(0.0);
        for direction in extent.cover(COVER) {
            let gains = self.gains(direction);
            for row in 0..self.layout.channels() {
                for column in 0..=row {
                    let weight = if row == column { 1.0 } else { coherence } / COVER as f32;
                    spread.0[pair(row, column)] += weight * gains[row] * gains[column];
                }
            }
        }
    }

    /// How far each speaker's phase strays. Panning alone leaves neighbours coherent at any width.
    fn phase_range(extent: &Extent) -> f32 {
        PI * extent.width().powi(2)
    }

    fn gains(&self, direction: Direction) -> [f32; MAX_CHANNELS] {
        let mut gains = [0.0; MAX_CHANNELS];
        match self.layout {
            Layout::Mono => gains[0] = 1.0,
            Layout::Stereo => {
                let left = (0.5 + 0.5 * direction.y).clamp(0.0, 1.0);
                gains[..2].copy_from_slice(&[left.sqrt(), (1.0 - left).sqrt()]);
            }
        }
        gains
    }
}
