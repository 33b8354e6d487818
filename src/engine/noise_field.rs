//! All the continuous noise of one long frame.
//!
//! Independent noises add in power, so sources only add to a covariance between channels in each
//! bin. The noise is then drawn once, through that matrix's Cholesky factor.

use fearless_simd::f32x16;
use fearless_simd::prelude::*;

use super::frames::{LONG_BINS, LongBins};
use crate::dsp::Random;
use crate::dsp::noise::Noise;
use crate::dsp::vector::{LANES, load, store};
use crate::space::{MAX_CHANNELS, Spread, pair};

/// A pivot this far under its channel's power is rounding error, as for a point source.
const SMALLEST_PIVOT: f32 = 1e-5;

/// The real and imaginary bins of each bus.
pub struct Spectra {
    bins: Vec<[LongBins; 2]>,
    sounding: Vec<bool>,
}

impl Spectra {
    #[inline(always)]
    pub fn bus(&self, bus: usize) -> Option<[&[f32]; 2]> {
        let [re, im] = &self.bins[bus];
        self.sounding[bus].then_some([&re.0, &im.0])
    }
}

pub struct NoiseField {
    channels: usize,
    /// Mean products for each [`pair`] of channels. Drawing turns them into their factor.
    covariance: Vec<LongBins>,
    send: Box<LongBins>,
    /// Which buses have had noise added since the last draw.
    fed: Vec<bool>,
    spectra: Spectra,
    noise: &'static Noise,
}

impl NoiseField {
    pub fn new(channels: usize) -> Self {
        let fed = vec![false; channels + 1];
        Self {
            channels,
            covariance: vec![LongBins::ZERO; pair(channels, 0)],
            send: Box::new(LongBins::ZERO),
            spectra: Spectra { bins: vec![[LongBins::ZERO; 2]; fed.len()], sounding: fed.clone() },
            fed,
            noise: Noise::shared(),
        }
    }

    pub fn clear(&mut self) {
        self.covariance.fill(LongBins::ZERO);
        *self.send = LongBins::ZERO;
        self.fed.fill(false);
    }

    #[inline(always)]
    pub fn add<S: Simd>(
        &mut self,
        simd: S,
        bins: &LongBins,
        spread: &Spread,
        direct: f32,
        send: f32,
    ) {
        for (sum, weight) in self.covariance.iter_mut().zip(&spread.0) {
            add_scaled(simd, sum, bins, weight * direct);
        }
        add_scaled(simd, &mut self.send, bins, send);
        for channel in 0..self.channels {
            self.fed[channel] |= spread.0[pair(channel, channel)] * direct > 0.0;
        }
        self.fed[self.channels] |= send > 0.0;
    }

    /// Draws the frame's noise and empties the field.
    #[inline(always)]
    pub fn draw<S: Simd>(&mut self, simd: S, mut random: Random) -> &Spectra {
        self.spectra.sounding.copy_from_slice(&self.fed);
        if self.fed.contains(&true) {
            for at in (0..LONG_BINS).step_by(LANES) {
                self.factor(simd, at);
                self.fill(simd, at, &mut random);
            }
            self.clear();
        }
        &self.spectra
    }

    /// Replaces the covariance of sixteen bins by its lower Cholesky factor.
    #[inline(always)]
    fn factor<S: Simd>(&mut self, simd: S, at: usize) {
        let (zero, one) = (f32x16::splat(simd, 0.0), f32x16::splat(simd, 1.0));
        let matrix = &mut self.covariance;
        for column in 0..self.channels {
            let mut scale = zero;
            for row in column..self.channels {
                let whole = load(simd, &matrix[pair(row, column)].0, at);
                let mut rest = whole;
                for earlier in 0..column {
                    rest -= load(simd, &matrix[pair(row, earlier)].0, at)
                        * load(simd, &matrix[pair(column, earlier)].0, at);
                }
                if row == column {
                    let least = (whole * SMALLEST_PIVOT).max(f32::MIN_POSITIVE);
                    scale = rest.simd_gt(least).select(one / rest.max(least).sqrt(), zero);
                }
                store(rest * scale, &mut matrix[pair(row, column)].0, at);
            }
        }
    }

    #[inline(always)]
    fn fill<S: Simd>(&mut self, simd: S, at: usize, random: &mut Random) {
        // A bin whose parts have deviation 1 gives a mean square of 4.
        const DEVIATION: f32 = 0.5;
        let mut runs: [[&[f32]; 2]; MAX_CHANNELS] = [[&[]; 2]; MAX_CHANNELS];
        for row in 0..self.channels {
            runs[row] = self.noise.draw(random);
            for (part, bins) in self.spectra.bins[row].iter_mut().enumerate() {
                let mut sum = f32x16::splat(simd, 0.0);
                for (column, run) in runs[..=row].iter().enumerate() {
                    let factor = load(simd, &self.covariance[pair(row, column)].0, at);
                    sum = factor.mul_add(load(simd, run[part], 0), sum);
                }
                store(sum * DEVIATION, &mut bins.0, at);
            }
        }
        let amplitude = load(simd, &self.send.0, at).sqrt() * DEVIATION;
        for (bins, run) in self.spectra.bins[self.channels].iter_mut().zip(self.noise.draw(random))
        {
            store(amplitude * load(simd, run, 0), &mut bins.0, at);
        }
    }
}

#[inline(always)]
fn add_scaled<S: Simd>(simd: S, sum: &mut LongBins, bins: &LongBins, weight: f32) {
    if weight != 0.0 {
        for at in (0..LONG_BINS).step_by(LANES) {
            store(load(simd, &bins.0, at).mul_add(weight, load(simd, &sum.0, at)), &mut sum.0, at);
        }
    }
}
