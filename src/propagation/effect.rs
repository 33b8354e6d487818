//! What a wall, the air or a whole path does to a sound, in eight octave bands.

use std::ops::Mul;

/// The number of octave bands.
pub const OCTAVES: usize = 8;

/// An amplitude for each octave band from 125 Hz to 16 kHz. Effects along a path multiply.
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
}

impl Mul for Effect {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        Self(std::array::from_fn(|band| self.0[band] * other.0[band]))
    }
}

impl Mul<f32> for Effect {
    type Output = Self;

    fn mul(self, gain: f32) -> Self {
        Self::new(self.0.map(|amplitude| amplitude * gain))
    }
}
