//! Finds where a codec or a low sample rate has cut the treble off.

use crate::analysis::numbers::{largest, mean};
use crate::analysis::spectrogram::Spectrogram;
use crate::dsp::erb::HIGHEST_HZ;
use crate::dsp::math::power_from_db;

const FRAME_SECONDS: f32 = 0.01;
const LOWEST_HZ: f32 = 3000.0;
/// Nothing in the open air falls this far within a few bins and stays down.
const CLIFF_DB: f32 = 20.0;
const CLIFF_BINS: usize = 5;

/// The frequency above which the recording holds nothing, if that is in the audible range.
pub fn find(samples: &[f32], rate: u32) -> Option<f32> {
    let picture = Spectrogram::new(samples, rate, FRAME_SECONDS, 1.1 * HIGHEST_HZ);
    let level = |bin: usize| mean(&picture.density.iter().map(|row| row[bin]).collect::<Vec<_>>());
    let mut spectrum: Vec<f32> = (0..picture.bins()).map(level).collect();
    spectrum.extend([0.0; CLIFF_BINS + 1]);

    let first = (LOWEST_HZ / picture.bin_hz) as usize;
    let is_edge = |&bin: &usize| {
        spectrum[bin] > power_from_db(CLIFF_DB) * largest(&spectrum[bin + CLIFF_BINS..])
    };
    let edge = (first..picture.bins()).find(is_edge)?;
    let halfway = (edge..edge + CLIFF_BINS).find(|&bin| spectrum[bin] < 0.25 * spectrum[edge]);
    let hz = halfway.unwrap_or(edge + CLIFF_BINS) as f32 * picture.bin_hz;
    (hz < HIGHEST_HZ).then_some(hz.round())
}
