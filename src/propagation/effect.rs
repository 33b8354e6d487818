//! What a wall, the air or a whole path does to a sound, in eight octave bands.

use std::ops::Mul;

use crate::dsp::math::{lerp, peak};
use crate::dsp::vector::Row;

/// The number of octave bands.
pub const OCTAVES: usize = 8;

/// An amplitude for each octave band from 125 Hz to 16 kHz. Effects along a path multiply, by
/// one another or by a gain. Every amplitude stays between 0 and 1000.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Effect(pub(crate) [f32; OCTAVES]);

impl Effect {
    /// The centres of the bands, in hertz.
    pub const CENTRES: [f32; OCTAVES] =
        [125.0, 250.0, 500.0, 1000.0, 2000.0, 4000.0, 8000.0, 16000.0];
    /// Leaves a sound as it is.
    pub const CLEAR: Self = Self([1.0; OCTAVES]);
    /// Lets nothing through.
    pub const SILENT: Self = Self([0.0; OCTAVES]);
    /// 60 dB of gain, far more than any path has.
    const LOUDEST: f32 = 1000.0;

    /// An effect with these amplitudes. One that is negative or not a number counts as 0.
    pub fn new(amplitudes: [f32; OCTAVES]) -> Self {
        Self(amplitudes.map(|it| if it > 0.0 { it.min(Self::LOUDEST) } else { 0.0 }))
    }

    /// The amplitude in each band.
    pub fn amplitudes(&self) -> [f32; OCTAVES] {
        self.0
    }

    /// The amplitude at any frequency: a straight line from one band's centre to the next.
    #[inline]
    pub fn at(&self, hz: f32) -> f32 {
        let (below, share) = place(hz);
        lerp(self.0[below], self.0[below + 1], share)
    }

    pub(crate) fn from_powers(powers: [f32; OCTAVES]) -> Self {
        Self::new(powers.map(f32::sqrt))
    }

    pub(crate) fn powers(&self) -> [f32; OCTAVES] {
        self.0.map(|amplitude| amplitude * amplitude)
    }

    pub(crate) fn strongest(&self) -> f32 {
        peak(&self.0)
    }
}

/// The band below a frequency, and how far it is from there to the next.
#[inline(always)]
pub fn place(hz: f32) -> (usize, f32) {
    let ratio = (hz / Effect::CENTRES[0]).max(1.0);
    let below = ((ratio as u32).ilog2() as usize).min(OCTAVES - 2);
    (below, (ratio / (1 << below) as f32 - 1.0).min(1.0))
}

/// Reads effects at evenly spaced bins, as [`Effect::at`] does.
pub struct Sampler<const BINS: usize>(Box<[Row<BINS>; OCTAVES]>);

impl<const BINS: usize> Sampler<BINS> {
    pub fn new(bin_hz: f32) -> Self {
        Self(Box::new(std::array::from_fn(|band| {
            let alone = Effect(std::array::from_fn(|other| f32::from(other == band)));
            Row::from_fn(|bin| alone.at(bin as f32 * bin_hz))
        })))
    }

    #[inline(always)]
    pub fn read(&self, effect: &Effect) -> Row<BINS> {
        let mut bins = Row::ZERO;
        for (weights, amplitude) in self.0.iter().zip(effect.0) {
            bins.iter_mut().zip(&weights.0).for_each(|(bin, weight)| *bin += amplitude * weight);
        }
        bins
    }
}

impl Mul for Effect {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        Self(std::array::from_fn(|band| (self.0[band] * other.0[band]).min(Self::LOUDEST)))
    }
}

impl Mul<f32> for Effect {
    type Output = Self;

    fn mul(self, gain: f32) -> Self {
        Self::new(self.0.map(|amplitude| amplitude * gain))
    }
}
