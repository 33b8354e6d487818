//! The short frame for headphones: from a bus for each direction to two IFFTs.
//!
//! A response and its delay between the ears are as long as the frame, so a plain product of
//! spectra would wrap round. Each bus is therefore windowed and padded to twice its length while it
//! is still a spectrum, by a convolution with the window's transform. The product is then a true
//! convolution, whose tail is overlap-added.

use std::array::from_fn;
use std::f64::consts::TAU;
use std::sync::Arc;

use fearless_simd::f32x16;
use fearless_simd::prelude::*;
use realfft::num_complex::Complex32;
use realfft::{ComplexToReal, RealFftPlanner};

use super::SHORT_BINS;
use super::bus::{Buses, GUARD, REACH};
use crate::dsp::vector::{LANES, Row, load, store};
use crate::dsp::window::vorbis;
use crate::space::{Ears, PaddedBins};

/// A padded frame covers this many hops.
const HOPS: usize = 4;

pub struct Binaural {
    ears: Arc<Ears>,
    hop: usize,
    /// The window's transform at each half bin from its centre.
    window: [f32; 2 * REACH + 1],
    sums: Box<[PaddedBins; 2]>,
    fft: Arc<dyn ComplexToReal<f32>>,
    spectrum: Vec<Complex32>,
    scratch: Vec<Complex32>,
    frame: Vec<f32>,
    /// Each ear's coming hops, and how many of them sound.
    pending: [Vec<f32>; 2],
    pending_hops: usize,
}

impl Binaural {
    pub fn new(ears: Arc<Ears>, hop: usize) -> Self {
        const POINTS: usize = 128;
        let times = (0..POINTS).map(|point| (point as f64 + 0.5) / POINTS as f64 - 0.5);
        let transform = |halves: usize| {
            let terms = times.clone().map(|at| vorbis(at) * (0.5 * TAU * halves as f64 * at).cos());
            (0.5 * terms.sum::<f64>() / POINTS as f64) as f32
        };
        let fft = RealFftPlanner::new().plan_fft_inverse(HOPS * hop);
        Self {
            ears,
            hop,
            window: from_fn(transform),
            sums: Box::new([[[Row::ZERO; 2]; 2]; 2]),
            spectrum: fft.make_input_vec(),
            scratch: fft.make_scratch_vec(),
            frame: fft.make_output_vec(),
            pending: from_fn(|_| vec![0.0; HOPS * hop]),
            pending_hops: 0,
            fft,
        }
    }

    pub fn reset(&mut self) {
        self.pending.iter_mut().for_each(|ear| ear.fill(0.0));
        self.pending_hops = 0;
    }

    /// Adds the next hop of both ears to `output`, and returns whether there was anything to add.
    #[inline(always)]
    pub fn add<S: Simd>(&mut self, simd: S, buses: &mut Buses, output: &mut [f32]) -> bool {
        let mut sounds = false;
        for (direction, bins) in buses.finish_directions() {
            if !std::mem::replace(&mut sounds, true) {
                self.sums.as_flattened_mut().fill([Row::ZERO; 2]);
            }
            self.filter(simd, direction, bins);
        }
        if sounds {
            self.transform(0);
            self.transform(1);
            self.pending_hops = HOPS;
        }
        if self.pending_hops == 0 {
            return false;
        }
        self.pending_hops -= 1;
        for (output, pending) in output.chunks_exact_mut(self.hop).zip(&mut self.pending) {
            output.iter_mut().zip(&*pending).for_each(|(sample, ear)| *sample += ear);
            pending.copy_within(self.hop.., 0);
            pending[(HOPS - 1) * self.hop..].fill(0.0);
        }
        true
    }

    /// Windows and pads one direction's bins, and adds them to each ear through its response.
    #[inline(always)]
    fn filter<S: Simd>(&mut self, simd: S, direction: usize, [re, im]: [&[f32]; 2]) {
        let Some(responses) = self.ears.responses().get(direction) else { return };
        for at in (0..SHORT_BINS).step_by(LANES) {
            let (re, im) = (pad(simd, &self.window, re, at), pad(simd, &self.window, im, at));
            for (sums, response) in self.sums.iter_mut().zip(responses) {
                for (half, ([sum_re, sum_im], [by_re, by_im])) in
                    sums.iter_mut().zip(response).enumerate()
                {
                    let (by_re, by_im) = (load(simd, &by_re.0, at), load(simd, &by_im.0, at));
                    let real = re[half].mul_add(by_re, load(simd, &sum_re.0, at));
                    let imaginary = re[half].mul_add(by_im, load(simd, &sum_im.0, at));
                    store(im[half].mul_add(-by_im, real), &mut sum_re.0, at);
                    store(im[half].mul_add(by_re, imaginary), &mut sum_im.0, at);
                }
            }
        }
    }

    #[inline(always)]
    fn transform(&mut self, ear: usize) {
        let [[whole_re, whole_im], [half_re, half_im]] = &self.sums[ear];
        let used = SHORT_BINS.min(self.hop);
        for (bin, pair) in self.spectrum.chunks_exact_mut(2).take(used).enumerate() {
            pair[0] = Complex32::new(whole_re[bin], whole_im[bin]);
            pair[1] = Complex32::new(half_re[bin], half_im[bin]);
        }
        self.spectrum[2 * used..].fill(Complex32::ZERO);
        self.spectrum[0].im = 0.0;
        let done =
            self.fft.process_with_scratch(&mut self.spectrum, &mut self.frame, &mut self.scratch);
        debug_assert!(done.is_ok());

        // Phases refer to the centre of the frame, so its first hop comes out last.
        let (after_centre, before_centre) = self.frame.split_at((HOPS - 1) * self.hop);
        let (first, later) = self.pending[ear].split_at_mut(self.hop);
        first.iter_mut().zip(before_centre).for_each(|(sum, sample)| *sum += sample);
        later.iter_mut().zip(after_centre).for_each(|(sum, sample)| *sum += sample);
    }
}

/// The windowed, padded frame at sixteen bins from `at`, and at those halfway above them.
#[inline(always)]
fn pad<S: Simd>(simd: S, window: &[f32; 2 * REACH + 1], bins: &[f32], at: usize) -> [f32x16<S>; 2] {
    let mut nearer = load(simd, bins, GUARD + at);
    let (mut whole, mut half) = (nearer * window[0], f32x16::splat(simd, 0.0));
    for step in 1..=REACH {
        let (below, above) =
            (load(simd, bins, GUARD + at - step), load(simd, bins, GUARD + at + step));
        whole = (below + above).mul_add(window[2 * step], whole);
        half = (nearer + above).mul_add(window[2 * step - 1], half);
        nearer = below;
    }
    [whole, half]
}
