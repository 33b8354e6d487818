//! The spectra of the short frame, to which every impact adds.

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, f32x16};
use realfft::num_complex::Complex32;

use super::frames::SHORT_BINS;
use super::motif::TAPS;
use crate::dsp::vector::{LANES, Row, load, store};
use crate::space::Route;

/// Room below bin 0 for the taps of a low partial. A whole vector keeps the bins aligned.
const GUARD: usize = LANES;
pub const CHUNKS: usize = SHORT_BINS / LANES;

#[derive(Clone)]
struct Bus {
    re: Row<{ GUARD + SHORT_BINS }>,
    im: Row<{ GUARD + SHORT_BINS }>,
    sounding: bool,
}

pub struct Buses(Vec<Bus>);

impl Buses {
    pub fn new(count: usize) -> Self {
        Self(vec![Bus { re: Row::ZERO, im: Row::ZERO, sounding: false }; count])
    }

    /// Adds a whole spectrum, as real and imaginary vectors, along a route.
    #[inline(always)]
    pub fn add_spectrum<S: Simd>(
        &mut self,
        simd: S,
        spectrum: &[[f32x16<S>; 2]; CHUNKS],
        route: &Route,
    ) {
        for &(bus, gain) in route.taps() {
            let Some(bus) = self.0.get_mut(usize::from(bus)) else { continue };
            bus.sounding = true;
            for (chunk, &[re, im]) in spectrum.iter().enumerate() {
                let at = GUARD + chunk * LANES;
                let sum_re = im.mul_add(-gain.im, re.mul_add(gain.re, load(simd, &bus.re.0, at)));
                let sum_im = im.mul_add(gain.re, re.mul_add(gain.im, load(simd, &bus.im.0, at)));
                store(sum_re, &mut bus.re.0, at);
                store(sum_im, &mut bus.im.0, at);
            }
        }
    }

    /// Adds a partial's taps, times `phasor`, from `first_bin` up.
    #[inline(always)]
    pub fn add_taps<S: Simd>(
        &mut self,
        simd: S,
        taps: &Row<{ 2 * TAPS }>,
        first_bin: isize,
        phasor: Complex32,
        route: &Route,
    ) {
        let re = f32x8::from_slice(simd, &taps[..TAPS]);
        let im = f32x8::from_slice(simd, &taps[TAPS..]);
        let at = GUARD.saturating_add_signed(first_bin).min(GUARD + SHORT_BINS - TAPS);
        for &(bus, gain) in route.taps() {
            let Some(bus) = self.0.get_mut(usize::from(bus)) else { continue };
            bus.sounding = true;
            let gain = gain * phasor;
            let (to_re, to_im) = (&mut bus.re[at..at + TAPS], &mut bus.im[at..at + TAPS]);
            im.mul_add(-gain.im, re.mul_add(gain.re, f32x8::from_slice(simd, to_re)))
                .store_slice(to_re);
            im.mul_add(gain.re, re.mul_add(gain.im, f32x8::from_slice(simd, to_im)))
                .store_slice(to_im);
        }
    }

    /// A bus's real and imaginary bins, if anything was added. Call it once a frame.
    #[inline(always)]
    pub fn finish(&mut self, bus: usize) -> Option<[&[f32]; 2]> {
        let bus = self.0.get_mut(bus).filter(|bus| bus.sounding)?;
        // A real signal's negative frequencies are the conjugates of its positive ones.
        for bin in 0..TAPS / 2 {
            bus.re[GUARD + bin] += bus.re[GUARD - bin];
            bus.im[GUARD + bin] -= bus.im[GUARD - bin];
        }
        Some([&bus.re[GUARD..], &bus.im[GUARD..]])
    }

    #[inline(always)]
    pub fn clear(&mut self) {
        for bus in self.0.iter_mut().filter(|bus| bus.sounding) {
            *bus = Bus { re: Row::ZERO, im: Row::ZERO, sounding: false };
        }
    }
}
