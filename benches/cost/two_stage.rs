//! A hundred placed layers, beside the usual way: synthesize each, then convolve each with its ears.
//!
//! The usual way gets Squall's own synthesis for each source, and overlap-save convolution with the
//! same FFT library, at the block size so that its latency is the same.

use std::hint::black_box;
use std::sync::Arc;

use realfft::num_complex::Complex32;
use realfft::{ComplexToReal, RealFftPlanner, RealToComplex};
use squall::Layout;
use squall::probe::Source;

use super::work::{BEDS, WHOLE_SOUNDS, Work, cost};
use super::{BLOCK, RATE, Result, heading};

const LAYERS: usize = 100;
/// Enough for responses of as many taps as a block has samples.
const SIZE: usize = 2 * BLOCK;

type Spectrum = [Complex32; SIZE / 2 + 1];

struct Placed {
    source: Source,
    history: [f32; SIZE],
    /// Their values do not change the work.
    ears: [Spectrum; 2],
}

struct TwoStage {
    sources: Vec<Placed>,
    forward: Arc<dyn RealToComplex<f32>>,
    inverse: Arc<dyn ComplexToReal<f32>>,
    scratch: Vec<Complex32>,
    /// Whether the sources are summed as spectra, which saves each its two inverse transforms.
    sums_spectra: bool,
}

impl TwoStage {
    fn new(work: &Work, sums_spectra: bool) -> Result<Self> {
        let ears = [[Complex32::ONE; SIZE / 2 + 1]; 2];
        let place = |source| Placed { source, history: [0.0; SIZE], ears };
        let mut planner = RealFftPlanner::new();
        Ok(Self {
            sources: Source::all(&work.scene, RATE)?.into_iter().map(place).collect(),
            forward: planner.plan_fft_forward(SIZE),
            inverse: planner.plan_fft_inverse(SIZE),
            scratch: vec![Complex32::ZERO; 2 * SIZE],
            sums_spectra,
        })
    }

    fn play(&mut self) -> Result<[[f32; BLOCK]; 2]> {
        let (mut output, mut frame) = ([[0.0; BLOCK]; 2], [0.0; SIZE]);
        let [mut spectrum, left, right] = [[Complex32::ZERO; SIZE / 2 + 1]; 3];
        let (mut sums, count) = ([left, right], self.sources.len());
        for (index, Placed { source, history, ears }) in self.sources.iter_mut().enumerate() {
            history.copy_within(BLOCK.., 0);
            for hop in history[BLOCK..].chunks_exact_mut(BLOCK / 2) {
                hop.copy_from_slice(source.render().unwrap_or(&[0.0; BLOCK / 2]));
            }
            frame.copy_from_slice(history);
            self.forward.process_with_scratch(&mut frame, &mut spectrum, &mut self.scratch)?;
            for ((sum, ear), output) in sums.iter_mut().zip(ears).zip(&mut output) {
                sum.iter_mut().zip(ear).zip(&spectrum).for_each(|((sum, a), b)| *sum += *a * b);
                if !self.sums_spectra || index + 1 == count {
                    self.inverse.process_with_scratch(sum, &mut frame, &mut self.scratch)?;
                    output.iter_mut().zip(&frame[BLOCK..]).for_each(|(to, from)| *to += from);
                    sum.fill(Complex32::ZERO);
                }
            }
        }
        Ok(output)
    }
}

pub fn print() -> Result<()> {
    heading(
        "100 layers, binaural | Share of a core | Times faster | Than with summed spectra | Target",
    );
    for (name, sounds) in [("Beds", BEDS), ("With their events", WHOLE_SOUNDS)] {
        let work = Work::layers(LAYERS, &sounds)?.played_in(Layout::Binaural);
        let [each, summed] = [false, true].map(|sums_spectra| {
            cost(|| {
                let mut usual = TwoStage::new(&work, sums_spectra)?;
                Ok(move |_| _ = black_box(usual.play().expect("the lengths are the plans'")))
            })
        });
        let ours = work.cost()?;
        println!(
            "| {name} | {:.2}% | {:.1} | {:.1} | 10 |",
            100.0 * ours,
            each? / ours,
            summed? / ours
        );
    }
    Ok(())
}
