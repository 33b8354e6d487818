//! A first-order filter whose corner can move freely.

use std::f32::consts::PI;

/// The trapezoidal form, which keeps its corner at any sample rate.
#[derive(Clone, Copy, Default)]
pub struct OnePole(f32);

impl OnePole {
    /// What [`Self::low`] takes for a corner at `hz`.
    pub fn coefficient(hz: f32, rate: f32) -> f32 {
        let slope = (PI * (hz / rate).min(0.49)).tan();
        slope / (1.0 + slope)
    }

    /// The part of `input` under the corner. The rest is the part above it.
    #[inline(always)]
    pub fn low(&mut self, input: f32, coefficient: f32) -> f32 {
        let step = coefficient * (input - self.0);
        let output = self.0 + step;
        self.0 = output + step;
        output
    }
}
