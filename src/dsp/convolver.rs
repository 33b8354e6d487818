//! Filters several channels by one long impulse response, a block at a time and with no latency.
//!
//! This is uniformly partitioned overlap-save. The response is real, so two channels share each
//! transform as its real and imaginary parts. It can hold several responses, and play a mix of two.

use std::sync::Arc;

use rustfft::num_complex::Complex32;
use rustfft::{Fft, FftPlanner};

use super::math::peak_or_nan;

/// A partition is cut off above its last bin with this gain. A response that is fine only in the
/// bass, as the ear is, then costs little more than a short one.
const NEGLIGIBLE_GAIN: f32 = 0.002;

/// The spectrum of one block of the response.
#[derive(Clone)]
struct Partition {
    /// Each bin's real part twice, and its imaginary part twice, so that no product needs a shuffle.
    parts: [Vec<Complex32>; 2],
    /// The bins that count, from 0 Hz up and down.
    reach: usize,
}

/// An impulse response, ready to be convolved with.
pub struct Response(Vec<Partition>);

/// Two channels.
struct Pair {
    last_block: Vec<Complex32>,
    /// A ring of the spectra of past frames.
    history: Vec<Vec<Complex32>>,
    newest: usize,
    /// How many of those are valid.
    known: usize,
    /// The blocks for which each channel will still sound if it gets no more.
    ringing: [usize; 2],
}

pub struct Convolver {
    block: usize,
    transforms: [Arc<dyn Fft<f32>>; 2],
    responses: Vec<Arc<Response>>,
    /// The mix that is wanted and the one that plays: two responses, and the second's share.
    chosen: ([usize; 2], f32),
    playing: ([usize; 2], f32),
    /// The mix that plays and the one before it. Both are empty if there is only one response.
    mixes: [Vec<Partition>; 2],
    pairs: Vec<Pair>,
    sums: [Vec<Complex32>; 2],
    scratch: Vec<Complex32>,
}

impl Response {
    pub fn new(samples: &[f32], block: usize) -> Self {
        let size = 2 * block;
        let transform = FftPlanner::new().plan_fft_forward(size);
        let partition = |samples: &[f32]| {
            let mut bins: Vec<Complex32> = samples.iter().map(Complex32::from).collect();
            bins.resize(size, Complex32::ZERO);
            transform.process(&mut bins);
            let last = bins[..block].iter().rposition(|bin| bin.norm() > NEGLIGIBLE_GAIN);
            let twice = |part: f32| Complex32::new(part, part) / size as f32;
            let parts = [|bin: &Complex32| bin.re, |bin: &Complex32| bin.im]
                .map(|part| bins.iter().map(part).map(twice).collect());
            Partition { parts, reach: last.map_or(0, |last| last + 1) }
        };
        Self(samples.chunks(block).map(partition).collect())
    }
}

impl Convolver {
    /// The `responses` must be of one length, and made for this `block`. It starts with the first.
    pub fn new(responses: Vec<Arc<Response>>, block: usize, channels: usize) -> Self {
        let (size, mut planner) = (2 * block, FftPlanner::new());
        let transforms = [planner.plan_fft_forward(size), planner.plan_fft_inverse(size)];
        let mixes =
            [(); 2].map(|()| if responses.len() > 1 { responses[0].0.clone() } else { Vec::new() });
        let pair = |_| Pair {
            last_block: vec![Complex32::ZERO; block],
            history: vec![vec![Complex32::ZERO; size]; responses[0].0.len()],
            newest: 0,
            known: 0,
            ringing: [0; 2],
        };
        let scratch = transforms.iter().map(|fft| fft.get_inplace_scratch_len()).max();
        Self {
            block,
            pairs: (0..channels.div_ceil(2)).map(pair).collect(),
            sums: [vec![Complex32::ZERO; size], vec![Complex32::ZERO; size]],
            scratch: vec![Complex32::ZERO; scratch.unwrap_or(0)],
            transforms,
            responses,
            chosen: ([0; 2], 0.0),
            playing: ([0; 2], 0.0),
            mixes,
        }
    }

    /// The next block ramps to a mix of these two responses, with `share` of the second.
    pub fn choose(&mut self, between: [usize; 2], share: f32) {
        self.chosen = (between, share);
    }

    pub fn reset(&mut self) {
        self.pairs.iter_mut().for_each(|pair| pair.ringing = [0; 2]);
    }

    pub fn is_silent(&self) -> bool {
        self.pairs.iter().all(|pair| pair.ringing == [0; 2])
    }

    /// Adds to each channel of `blocks` its own convolution, at a gain that ramps between `gains`.
    #[inline(always)]
    pub fn add_to(&mut self, blocks: &mut [f32], gains: [f32; 2]) {
        let ramps = self.mix() && !self.is_silent();
        let passes = if ramps { &[[0.0, gains[1]], [gains[0], 0.0]][..] } else { &[gains] };
        let Self { block, transforms, responses, mixes, pairs, sums, scratch, .. } = self;
        let block = *block;
        let mixes = if let [only] = &responses[..] { std::slice::from_ref(&only.0) } else { mixes };
        for (pair, blocks) in pairs.iter_mut().zip(blocks.chunks_mut(2 * block)) {
            let (first, second) = blocks.split_at_mut(block);
            if !pair.take(first, second) {
                continue;
            }
            transforms[0].process_with_scratch(&mut pair.history[pair.newest], scratch);
            for (partitions, &[start, end]) in mixes.iter().zip(passes) {
                pair.multiply(partitions, sums);
                transforms[1].process_with_scratch(&mut sums[0], scratch);
                // A silent channel must not get the rounding errors of its partner.
                let [to_first, to_second] = pair.ringing.map(|blocks| f32::from(blocks > 0));
                let (filtered, slope) = (&sums[0][block..], (end - start) / block as f32);
                for (at, (sample, both)) in first.iter_mut().zip(filtered).enumerate() {
                    *sample += both.re * to_first * (start + slope * at as i32 as f32);
                }
                for (at, (sample, both)) in second.iter_mut().zip(filtered).enumerate() {
                    *sample += both.im * to_second * (start + slope * at as i32 as f32);
                }
            }
        }
    }

    /// Makes the chosen mix the one that plays. Returns whether that is a change.
    #[inline(always)]
    fn mix(&mut self) -> bool {
        if std::mem::replace(&mut self.playing, self.chosen) == self.chosen {
            return false;
        }
        self.mixes.swap(0, 1);
        let (([from, to], share), size) = (self.chosen, 2 * self.block);
        let sources = self.responses[from].0.iter().zip(&self.responses[to].0);
        for (mix, (from, to)) in self.mixes[0].iter_mut().zip(sources) {
            mix.reach = from.reach.max(to.reach);
            for bins in [0..mix.reach, size - mix.reach..size] {
                for (mix, (from, to)) in mix.parts.iter_mut().zip(from.parts.iter().zip(&to.parts))
                {
                    let sources = from[bins.clone()].iter().zip(&to[bins.clone()]);
                    for (mix, (from, to)) in mix[bins.clone()].iter_mut().zip(sources) {
                        *mix = from + (to - from) * share;
                    }
                }
            }
        }
        true
    }
}

impl Pair {
    /// Makes the last two blocks the newest frame. Returns whether either channel sounds.
    /// `second` is empty if there is no such channel.
    #[inline(always)]
    fn take(&mut self, first: &[f32], second: &[f32]) -> bool {
        if self.ringing == [0; 2] && std::mem::take(&mut self.known) > 0 {
            self.last_block.fill(Complex32::ZERO);
        }
        let partitions = self.history.len();
        for (ringing, samples) in self.ringing.iter_mut().zip([first, second]) {
            let sounds = peak_or_nan(samples) > 0.0;
            *ringing = if sounds { partitions + 1 } else { ringing.saturating_sub(1) };
        }
        if self.ringing == [0; 2] {
            return false;
        }
        (self.newest, self.known) = ((self.newest + 1) % partitions, self.known + 1);
        let (earlier, later) = self.history[self.newest].split_at_mut(first.len());
        earlier.copy_from_slice(&self.last_block);
        if second.is_empty() {
            later.iter_mut().zip(first).for_each(|(both, first)| *both = first.into());
        }
        for ((both, &first), &second) in later.iter_mut().zip(first).zip(second) {
            *both = Complex32::new(first, second);
        }
        self.last_block.copy_from_slice(later);
        true
    }

    /// Leaves the spectrum of the output in the first of `sums`.
    #[inline(always)]
    fn multiply(&self, partitions: &[Partition], sums: &mut [Vec<Complex32>; 2]) {
        let (count, size) = (self.history.len(), sums[0].len());
        sums.iter_mut().for_each(|sums| sums.fill(Complex32::ZERO));
        for (age, partition) in partitions.iter().enumerate().take(self.known) {
            let frame = &self.history[(self.newest + count - age) % count];
            for bins in [0..partition.reach, size - partition.reach..size] {
                for (sums, gains) in sums.iter_mut().zip(&partition.parts) {
                    let factors = frame[bins.clone()].iter().zip(&gains[bins.clone()]);
                    for (sum, (bin, gain)) in sums[bins.clone()].iter_mut().zip(factors) {
                        sum.re += bin.re * gain.re;
                        sum.im += bin.im * gain.im;
                    }
                }
            }
        }
        let [by_real, by_imaginary] = sums;
        for (sum, turned) in by_real.iter_mut().zip(&*by_imaginary) {
            *sum = Complex32::new(sum.re - turned.im, sum.im + turned.re);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::dsp::Random;
    use crate::dsp::measure::{db, energy};

    #[test]
    fn it_is_the_convolution_sum_through_silences_and_leaves_a_silent_channel_silent() {
        const BLOCK: usize = 32;
        let mut random = Random::new(1);
        let response: Vec<f32> = (0..5 * BLOCK).map(|_| random.bell()).collect();
        let sounds = |at: usize| at / BLOCK % 12 < 3;
        let signals = [1.0, 0.0, 1.0].map(|gain| -> Vec<f32> {
            (0..30 * BLOCK).map(|at| gain * f32::from(sounds(at)) * random.bell()).collect()
        });
        let (mut convolver, mut errors) =
            (Convolver::new(vec![Arc::new(Response::new(&response, BLOCK))], BLOCK, 3), Vec::new());
        for start in (0..30 * BLOCK).step_by(BLOCK) {
            let mut blocks = signals.each_ref().map(|it| &it[start..][..BLOCK]).concat();
            convolver.add_to(&mut blocks, [1.0; 2]);
            assert_eq!(blocks[BLOCK..][..BLOCK], [0.0; BLOCK]);
            for (signal, block) in signals.iter().zip(blocks.chunks(BLOCK)) {
                errors.extend((start..).zip(block).map(|(at, sample)| {
                    let past = signal[..=at].iter().rev().zip(&response);
                    sample - signal[at] - past.map(|(x, h)| x * h).sum::<f32>()
                }));
            }
        }
        let error_db = db(energy(&errors) / (energy(&signals.concat()) * energy(&response)));
        assert!(error_db < -100.0, "{error_db} dB");
    }

    #[test]
    fn it_ramps_to_a_new_mix_of_its_responses_in_one_block() {
        let mut convolver =
            Convolver::new([1.0, 5.0].map(|gain| Arc::new(Response::new(&[gain], 4))).into(), 4, 1);
        let mut play = |share| {
            let mut block = [1.0; 4];
            convolver.choose([0, 1], share);
            convolver.add_to(&mut block, [1.0; 2]);
            block.map(|sample| (2.0 * (sample - 1.0)).round() / 2.0)
        };
        assert_eq!([0.0, 0.5, 0.5].map(&mut play), [[1.0; 4], [1.0, 1.5, 2.0, 2.5], [3.0; 4]]);
    }
}
