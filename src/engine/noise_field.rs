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
use crate::space::{EarCovariance, MAX_CHANNELS, Spread, pair};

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
    /// The channels in use. The send comes after all that the bus has.
    channels: usize,
    is_binaural: bool,
    /// Mean products for each [`pair`] of channels. Drawing turns them into their factor.
    covariance: Vec<LongBins>,
    /// The imaginary part of the product of the two ears, which holds the time between them.
    quadrature: Box<LongBins>,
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
            is_binaural: false,
            covariance: vec![LongBins::ZERO; pair(channels, 0)],
            quadrature: Box::new(LongBins::ZERO),
            send: Box::new(LongBins::ZERO),
            spectra: Spectra { bins: vec![[LongBins::ZERO; 2]; fed.len()], sounding: fed.clone() },
            fed,
            noise: Noise::shared(),
        }
    }

    /// The field must be empty.
    pub fn configure(&mut self, channels: usize, is_binaural: bool) {
        (self.channels, self.is_binaural) = (channels, is_binaural);
    }

    pub fn clear(&mut self) {
        self.covariance[..pair(self.channels, 0)].fill(LongBins::ZERO);
        *self.quadrature = LongBins::ZERO;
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
        if self.is_binaural {
            let EarCovariance { left, right, cross: [re, im] } = &*spread.ears;
            for (sum, weights) in self.covariance.iter_mut().zip([left, re, right]) {
                add_weighted(simd, sum, bins, weights, direct);
            }
            add_weighted(simd, &mut self.quadrature, bins, im, direct);
        } else {
            for (sum, weight) in
                self.covariance.iter_mut().zip(&spread.pairs[..pair(self.channels, 0)])
            {
                add_scaled(simd, sum, bins, weight * direct);
            }
        }
        add_scaled(simd, &mut self.send, bins, send);
        for channel in 0..self.channels {
            let weight = if self.is_binaural { 1.0 } else { spread.pairs[pair(channel, channel)] };
            self.fed[channel] |= weight * direct > 0.0;
        }
        let send_bus = self.fed.len() - 1;
        self.fed[send_bus] |= send > 0.0;
    }

    /// Draws the frame's noise and empties the field.
    #[inline(always)]
    pub fn draw<S: Simd>(&mut self, simd: S, mut random: Random) -> &Spectra {
        self.spectra.sounding.copy_from_slice(&self.fed);
        if self.fed.contains(&true) {
            for at in (0..LONG_BINS).step_by(LANES) {
                if self.is_binaural {
                    self.factor_quadrature(simd, at);
                }
                self.factor(simd, at);
                self.fill(simd, at, &mut random);
            }
            self.clear();
        }
        &self.spectra
    }

    /// Replaces the imaginary part by its factor, and takes what that explains from the right ear.
    #[inline(always)]
    fn factor_quadrature<S: Simd>(&mut self, simd: S, at: usize) {
        let left = load(simd, &self.covariance[pair(0, 0)].0, at).max(f32::MIN_POSITIVE);
        let factor = load(simd, &self.quadrature.0, at) / left.sqrt();
        store(factor, &mut self.quadrature.0, at);
        let right = &mut self.covariance[pair(1, 1)].0;
        store((load(simd, right, at) - factor * factor).max(0.0), right, at);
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
        if self.is_binaural {
            let factor = load(simd, &self.quadrature.0, at) * DEVIATION;
            let ([re, im], [left_re, left_im]) = (&mut self.spectra.bins[1], runs[0]);
            store(load(simd, &re.0, at) - factor * load(simd, left_im, 0), &mut re.0, at);
            store(load(simd, &im.0, at) + factor * load(simd, left_re, 0), &mut im.0, at);
        }
        let send_bus = self.fed.len() - 1;
        let amplitude = load(simd, &self.send.0, at).sqrt() * DEVIATION;
        for (bins, run) in self.spectra.bins[send_bus].iter_mut().zip(self.noise.draw(random)) {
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

#[inline(always)]
fn add_weighted<S: Simd>(
    simd: S,
    sum: &mut LongBins,
    bins: &LongBins,
    weights: &LongBins,
    gain: f32,
) {
    for at in (0..LONG_BINS).step_by(LANES) {
        let weights = load(simd, &weights.0, at) * gain;
        store(load(simd, &bins.0, at).mul_add(weights, load(simd, &sum.0, at)), &mut sum.0, at);
    }
}
