//! Inverse FFT, window and overlap-add.

use std::sync::Arc;

use realfft::num_complex::Complex32;
use realfft::{ComplexToReal, RealFftPlanner};

use super::Frames;
use super::noise_field::Spectra;
use crate::dsp::window;

/// Turns one frame size's spectra into samples, for several buses. Phases refer to the centre of
/// the frame.
pub struct Overlap {
    hop: usize,
    fft: Arc<dyn ComplexToReal<f32>>,
    window: Vec<f32>,
    spectrum: Vec<Complex32>,
    scratch: Vec<Complex32>,
    frame: Vec<f32>,
    /// The second half of each bus's last frame.
    tails: Vec<f32>,
    has_tail: Vec<bool>,
}

impl Overlap {
    pub fn new(hop: usize, buses: usize) -> Self {
        let fft = RealFftPlanner::new().plan_fft_inverse(2 * hop);
        Self {
            hop,
            window: window::sampled(2 * hop),
            spectrum: fft.make_input_vec(),
            scratch: fft.make_scratch_vec(),
            frame: fft.make_output_vec(),
            tails: vec![0.0; hop * buses],
            has_tail: vec![false; buses],
            fft,
        }
    }

    pub fn reset(&mut self) {
        self.has_tail.fill(false);
    }

    /// Adds a bus's next hop to `output`, and returns whether there was anything to add.
    #[inline(always)]
    pub fn add(&mut self, bus: usize, bins: Option<[&[f32]; 2]>, output: &mut [f32]) -> bool {
        let tail = &mut self.tails[bus * self.hop..][..self.hop];
        let had_tail = std::mem::replace(&mut self.has_tail[bus], bins.is_some());
        if had_tail {
            output.iter_mut().zip(&*tail).for_each(|(sample, tail)| *sample += tail);
        }
        let Some([re, im]) = bins else { return had_tail };

        let used = re.len().min(self.hop);
        for ((bin, &re), &im) in self.spectrum[..used].iter_mut().zip(re).zip(im) {
            *bin = Complex32 { re, im };
        }
        self.spectrum[used..].fill(Complex32::ZERO);
        self.spectrum[0].im = 0.0;
        let done =
            self.fft.process_with_scratch(&mut self.spectrum, &mut self.frame, &mut self.scratch);
        debug_assert!(done.is_ok());

        let (after_centre, before_centre) = self.frame.split_at(self.hop);
        let (rise, fall) = self.window.split_at(self.hop);
        for ((sample, value), gain) in output.iter_mut().zip(before_centre).zip(rise) {
            *sample += value * gain;
        }
        for ((sample, value), gain) in tail.iter_mut().zip(after_centre).zip(fall) {
            *sample = value * gain;
        }
        true
    }
}

/// Renders a long hop at a time and hands it out in short hops.
pub struct LongOutput {
    frames: Frames,
    overlap: Overlap,
    samples: Vec<f32>,
    sounding: bool,
}

impl LongOutput {
    pub fn new(frames: Frames, buses: usize) -> Self {
        let overlap = Overlap::new(frames.long_hop(), buses);
        Self { frames, overlap, samples: vec![0.0; frames.long_hop() * buses], sounding: false }
    }

    pub fn reset(&mut self) {
        self.overlap.reset();
    }

    #[inline(always)]
    pub fn render(&mut self, spectra: &Spectra) {
        if std::mem::take(&mut self.sounding) {
            self.samples.fill(0.0);
        }
        for (bus, samples) in self.samples.chunks_exact_mut(self.frames.long_hop()).enumerate() {
            self.sounding |= self.overlap.add(bus, spectra.bus(bus), samples);
        }
    }

    /// Writes the short hop numbered `phase` of each bus, and returns whether any of it sounds.
    #[inline(always)]
    pub fn read(&self, phase: usize, output: &mut [f32]) -> bool {
        let hop = self.frames.hop();
        let buses = self.samples.chunks_exact(self.frames.long_hop());
        for (to, from) in output.chunks_exact_mut(hop).zip(buses) {
            to.copy_from_slice(&from[phase * hop..][..hop]);
        }
        self.sounding
    }
}
