//! A sound as a grid of levels over time and pitch, for drawing.

use super::Clip;
use super::numbers::mean;
use super::spectrogram::Spectrogram;
use crate::dsp::erb;
use crate::dsp::math::{db_from_power, lerp};

const FRAME_SECONDS: f32 = 0.016;
const RANGE_HZ: [f32; 2] = [40.0, erb::HIGHEST_HZ];

/// A spectrogram on the ERB scale.
pub struct Picture {
    /// From the start of the sound, each from the lowest pitch up, in dBFS per ERB.
    pub columns: Vec<Vec<f32>>,
}

impl Picture {
    /// The first `seconds` of a clip. Columns past its end are left out.
    pub fn new(clip: &Clip, seconds: f32, columns: usize, rows: usize) -> Self {
        let wanted = (seconds * clip.rate as f32) as usize;
        let shown = &clip.samples[..wanted.min(clip.samples.len())];
        let spectra = Spectrogram::new(shown, clip.rate, FRAME_SECONDS, RANGE_HZ[1]);
        let frame = |column: usize| column * wanted / (columns * spectra.hop);
        let edge = |row: usize| Self::hertz_at(row as f32 / rows as f32);
        let column = |index: usize| {
            let end = frame(index + 1).max(frame(index) + 1);
            let frames = spectra.density.get(frame(index)..end)?;
            let cell = |row: usize| {
                let [low, high] =
                    [row, row + 1].map(|row| (edge(row) / spectra.bin_hz).round() as usize);
                let bins =
                    |spectrum: &Vec<f32>| mean(spectrum.get(low..high.max(low + 1)).unwrap_or(&[]));
                let density = mean(&frames.iter().map(bins).collect::<Vec<_>>());
                db_from_power(density * erb::width(edge(row)))
            };
            Some((0..rows).map(cell).collect())
        };
        Self { columns: (0..columns).map_while(column).collect() }
    }

    /// How far up a frequency lies, from 0 to 1.
    pub fn height_of(hz: f32) -> f32 {
        let [low, high] = RANGE_HZ.map(erb::number);
        (erb::number(hz) - low) / (high - low)
    }

    fn hertz_at(height: f32) -> f32 {
        let [low, high] = RANGE_HZ.map(erb::number);
        erb::hertz(lerp(low, high, height))
    }
}
