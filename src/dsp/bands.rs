//! One value for each of the 32 ERB bands.

use std::ops::{Add, AddAssign, Deref, DerefMut, Mul, MulAssign};

use super::math::{LOG2_POWER_PER_DB, exp2, interpolate};

pub const BANDS: usize = 32;

/// Arithmetic on it goes band by band.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(align(64))]
pub struct Bands(pub [f32; BANDS]);

impl Bands {
    pub const ZERO: Self = Self::splat(0.0);

    pub const fn splat(value: f32) -> Self {
        Self([value; BANDS])
    }

    #[inline(always)]
    pub fn from_fn(mut value: impl FnMut(usize) -> f32) -> Self {
        // `array::from_fn` may stay a call, and would then miss the caller's vector instructions.
        let mut bands = Self::ZERO;
        for (band, slot) in bands.0.iter_mut().enumerate() {
            *slot = value(band);
        }
        bands
    }

    /// Interpolates `knots` that are spread evenly from the first band to the last.
    pub fn from_knots(knots: &[f32]) -> Self {
        match knots.try_into() {
            Ok(all) => Self(all),
            Err(_) => Self::from_fn(|band| interpolate(knots, band as f32 / (BANDS - 1) as f32)),
        }
    }

    #[inline(always)]
    pub fn map(&self, change: impl Fn(f32) -> f32) -> Self {
        Self::from_fn(|band| change(self[band]))
    }

    #[inline(always)]
    pub fn zip(&self, other: &Self, combine: impl Fn(f32, f32) -> f32) -> Self {
        Self::from_fn(|band| combine(self[band], other[band]))
    }

    /// Reads the values as decibels.
    #[inline(always)]
    pub fn to_power(self) -> Self {
        self.map(|db| exp2(db * LOG2_POWER_PER_DB))
    }

    pub fn sum(&self) -> f32 {
        self.iter().sum()
    }
}

impl Deref for Bands {
    type Target = [f32; BANDS];

    #[inline(always)]
    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl DerefMut for Bands {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}

impl Add for Bands {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        self.zip(&other, |a, b| a + b)
    }
}

impl Mul for Bands {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        self.zip(&other, |a, b| a * b)
    }
}

impl Mul<f32> for Bands {
    type Output = Self;

    #[inline(always)]
    fn mul(self, factor: f32) -> Self {
        self.map(|value| value * factor)
    }
}

impl AddAssign for Bands {
    #[inline(always)]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl MulAssign for Bands {
    #[inline(always)]
    fn mul_assign(&mut self, other: Self) {
        *self = *self * other;
    }
}
