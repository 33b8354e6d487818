//! Seeded random streams whose sequence is fixed by a published algorithm.

use rand_xoshiro::SplitMix64;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

/// SplitMix64 (Steele, Lea and Flood 2014). The distributions are written out here because a saved
/// seed must give the same sound for good, which no crate promises for its own.
#[derive(Clone, Debug)]
pub struct Random(SplitMix64);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(SplitMix64::seed_from_u64(seed))
    }

    /// A stream of its own for each `key`. This stream does not advance.
    #[must_use]
    pub fn branch(&self, key: u64) -> Self {
        Self::new(Self::new(self.clone().bits() ^ key).bits())
    }

    /// As [`Self::branch`], keyed by a name.
    #[must_use]
    pub fn named(&self, name: &str) -> Self {
        name.bytes().fold(self.clone(), |stream, byte| stream.branch(byte.into()))
    }

    /// A new stream for one draw from this one, however much is then drawn from the new one.
    pub fn fork(&mut self) -> Self {
        Self::new(self.bits())
    }

    #[inline(always)]
    pub fn bits(&mut self) -> u64 {
        self.0.next_u64()
    }

    /// Between 0 and 1, and never either.
    #[inline]
    pub fn uniform(&mut self) -> f32 {
        ((self.bits() >> 41) as f32 + 0.5) / (1 << 23) as f32
    }

    /// Between -1 and 1.
    #[inline]
    pub fn bipolar(&mut self) -> f32 {
        2.0 * self.uniform() - 1.0
    }

    /// From 0 to `count - 1`.
    #[inline]
    pub fn below(&mut self, count: usize) -> usize {
        (((self.bits() >> 32) * count as u64) >> 32) as usize
    }

    /// With mean 1: the wait for the next event of a Poisson process.
    #[inline]
    pub fn exponential(&mut self) -> f32 {
        -self.uniform().ln()
    }

    /// A bell curve with variance 1 that never passes ±3.47: the sum of four uniform draws.
    #[inline(always)]
    pub fn bell(&mut self) -> f32 {
        let bits = self.bits();
        let sum: u64 = (0..4).map(|part| (bits >> (16 * part)) & 0xffff).sum();
        (sum as i32 as f32 / 65_535.0 - 2.0) * 3.0_f32.sqrt()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_sequence_is_the_published_one() {
        assert_eq!(Random::new(0).bits(), 0xe220_a839_7b1d_cdaf);
    }

    #[test]
    fn bell_has_no_mean_and_unit_variance() {
        let mut random = Random::new(1);
        let draws: Vec<f32> = (0..40_000).map(|_| random.bell()).collect();
        // Four standard errors.
        assert!((draws.iter().sum::<f32>() / 4e4).abs() < 0.02);
        assert!((draws.iter().map(|x| x * x).sum::<f32>() / 4e4 - 1.0).abs() < 0.03);
    }
}
