//! The synthesis window.

use std::f64::consts::{FRAC_PI_2, PI};

/// The Vorbis window at `time`, in frames from the frame's centre.
///
/// Its square adds to one at half overlap, so independent noise frames keep a steady power. Its
/// ends are flat, so eight bins hold a partial with artefacts over 60 dB down.
pub fn vorbis(time: f64) -> f64 {
    if time.abs() >= 0.5 { 0.0 } else { (FRAC_PI_2 * (PI * time).cos().powi(2)).sin() }
}

/// The window for a frame of `size` samples, with its centre on sample `size / 2`.
pub fn sampled(size: usize) -> Vec<f32> {
    (0..size).map(|index| vorbis(index as f64 / size as f64 - 0.5) as f32).collect()
}
