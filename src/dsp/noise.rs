//! Gaussian noise for filling spectra, read from one shared table.

use std::f32::consts::TAU;
use std::sync::LazyLock;

use realfft::RealFftPlanner;
use realfft::num_complex::Complex32;

use super::Random;

/// 32 KB stays in the first-level cache. A draw pairs two offsets, so there are 67 million.
const PERIOD: usize = 1 << 13;
/// The longest run that one draw gives.
const LONGEST_RUN: usize = 64;

static TABLE: LazyLock<Noise> = LazyLock::new(Noise::new);

/// Noise with variance 1 and an exactly flat spectrum. Plain random numbers keep a slight
/// correlation between neighbours, which would shape every frame alike and buzz at the frame rate.
pub struct Noise([f32; PERIOD + LONGEST_RUN]);

impl Noise {
    pub fn shared() -> &'static Self {
        &TABLE
    }

    fn new() -> Self {
        let mut random = Random::new(0);
        let magnitude = (PERIOD as f32).sqrt().recip();
        let mut spectrum = vec![Complex32::ZERO; PERIOD / 2 + 1];
        spectrum[1..PERIOD / 2]
            .fill_with(|| Complex32::from_polar(magnitude, TAU * random.uniform()));
        let mut table = [0.0; PERIOD + LONGEST_RUN];
        RealFftPlanner::new()
            .plan_fft_inverse(PERIOD)
            .process(&mut spectrum, &mut table[..PERIOD])
            .expect("the lengths are the plan's");
        table.copy_within(..LONGEST_RUN, PERIOD);
        Self(table)
    }

    /// Two independent runs of noise, for the real and imaginary parts of some bins.
    #[inline(always)]
    pub fn draw(&self, random: &mut Random) -> [&[f32]; 2] {
        let bits = random.bits();
        let run = |bits: u64| &self.0[bits as usize % PERIOD..][..LONGEST_RUN];
        [run(bits), run(bits >> 32)]
    }
}
