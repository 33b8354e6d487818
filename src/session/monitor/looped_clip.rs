//! A mono clip, prepared for playing in a loop.

use std::sync::Arc;

use crate::dsp::resample::resample;

const SEAM_SECONDS: f32 = 0.005;

pub struct LoopedClip {
    pub(super) samples: Vec<f32>,
    rate: u32,
}

impl LoopedClip {
    /// Fades both ends, so that the seam does not click.
    pub fn new(mut samples: Vec<f32>, rate: u32) -> Self {
        let (length, seam) = (samples.len(), SEAM_SECONDS * rate as f32);
        for (at, sample) in samples.iter_mut().enumerate() {
            let gain = (at.min(length - 1 - at) as f32 / seam).min(1.0);
            *sample = if sample.is_finite() { gain * *sample } else { 0.0 };
        }
        Self { samples, rate }
    }

    /// Resamples the clip through an FFT. Interpolation would lose treble, and so bias a comparison
    /// with the resynthesis.
    pub fn at_rate(self: &Arc<Self>, rate: u32) -> Arc<Self> {
        if rate == self.rate {
            return self.clone();
        }
        Arc::new(Self { samples: resample(&self.samples, self.rate, rate), rate })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_high_tone_keeps_its_pitch_and_level_at_other_rates() {
        let tone = |rate: u32| {
            let step = std::f64::consts::TAU * 15_000.0 / f64::from(rate);
            (0..rate / 2).map(|at| (step * f64::from(at)).sin() as f32).collect::<Vec<_>>()
        };
        for rate in [32_000, 48_000] {
            let moved = Arc::new(LoopedClip::new(tone(44_100), 44_100)).at_rate(rate);
            assert_eq!(moved.samples.len(), tone(rate).len());
            let errors = moved.samples.iter().zip(tone(rate)).map(|(a, b)| (a - b).abs());
            assert!(errors.skip(1000).take(10_000).fold(0.0, f32::max) < 1e-3);
        }
    }
}
