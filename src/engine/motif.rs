//! The eight bins that stand for a partial in one frame, for any envelope within the frame.
//!
//! The table holds the bins for each sixteenth of the frame alone, so weighting them by an
//! envelope gives onsets and fast decays inside the frame. They are fitted by least squares
//! through the synthesis window, which is 15 dB cleaner than cutting the window's transform short.

use std::array::from_fn;
use std::f64::consts::TAU;
use std::sync::LazyLock;

use fearless_simd::f32x16;
use fearless_simd::prelude::*;
use realfft::num_complex::Complex64;

use crate::dsp::vector::{Row, load};
use crate::dsp::window::vorbis;

pub const TAPS: usize = 8;
/// The taps that lie below the bin just under the partial.
pub const TAPS_BELOW: usize = TAPS / 2 - 1;
pub const SEGMENTS: usize = 16;
/// Table rows from one bin to the next.
const STEPS: usize = 32;
const POINTS_PER_SEGMENT: usize = 8;
const POINTS: usize = SEGMENTS * POINTS_PER_SEGMENT;

/// The real parts, then the imaginary parts.
pub type Taps = Row<{ 2 * TAPS }>;

pub struct Motifs(Vec<[Taps; SEGMENTS]>);

static MOTIFS: LazyLock<Motifs> = LazyLock::new(Motifs::new);

impl Motifs {
    pub fn shared() -> &'static Self {
        &MOTIFS
    }

    fn new() -> Self {
        let times: [f64; POINTS] = from_fn(|point| (point as f64 + 0.5) / POINTS as f64 - 0.5);
        let windows = times.map(vorbis);
        let overlap = |bins: f64| -> f64 {
            (0..POINTS).map(|p| windows[p].powi(2) * (TAU * bins * times[p]).cos()).sum()
        };
        let inverse = invert(from_fn(|row| from_fn(|column| overlap(row as f64 - column as f64))));
        let fit = |step: usize, segment: usize| {
            let target: [Complex64; TAPS] = from_fn(|tap| {
                let bins = step as f64 / STEPS as f64 + TAPS_BELOW as f64 - tap as f64;
                (segment * POINTS_PER_SEGMENT..(segment + 1) * POINTS_PER_SEGMENT)
                    .map(|p| Complex64::from_polar(windows[p].powi(3), TAU * bins * times[p]))
                    .sum()
            });
            let taps: [Complex64; TAPS] =
                inverse.map(|row| row.iter().zip(&target).map(|(weight, sum)| weight * sum).sum());
            Row::from_fn(|at| if at < TAPS { taps[at].re } else { taps[at - TAPS].im } as f32)
        };
        Self((0..=STEPS).map(|step| from_fn(|segment| fit(step, segment))).collect())
    }

    /// The taps for a partial `fraction` of a bin above a bin, from the nearest row.
    #[inline(always)]
    pub fn rough<S: Simd>(&self, simd: S, fraction: f32, envelope: &Row<SEGMENTS>) -> f32x16<S> {
        self.row(simd, (fraction * STEPS as f32 + 0.5) as usize, envelope)
    }

    /// As [`Self::rough`], between two rows. A long, steady partial needs this.
    #[inline(always)]
    pub fn exact<S: Simd>(&self, simd: S, fraction: f32, envelope: &Row<SEGMENTS>) -> f32x16<S> {
        let place = fraction * STEPS as f32;
        let below = self.row(simd, place as usize, envelope);
        (self.row(simd, place as usize + 1, envelope) - below).mul_add(place.fract(), below)
    }

    #[inline(always)]
    fn row<S: Simd>(&self, simd: S, step: usize, envelope: &Row<SEGMENTS>) -> f32x16<S> {
        // Four sums keep the multiply-adds from waiting on each other.
        let mut sums = [f32x16::splat(simd, 0.0); 4];
        for (segment, taps) in self.0[step.min(STEPS)].iter().enumerate() {
            sums[segment % 4] =
                load(simd, &taps.0, 0).mul_add(envelope[segment], sums[segment % 4]);
        }
        (sums[0] + sums[1]) + (sums[2] + sums[3])
    }
}

/// Gauss-Jordan elimination. A positive definite matrix needs no pivoting.
fn invert(mut matrix: [[f64; TAPS]; TAPS]) -> [[f64; TAPS]; TAPS] {
    for pivot in 0..TAPS {
        let scale = std::mem::replace(&mut matrix[pivot][pivot], 1.0).recip();
        let scaled = matrix[pivot].map(|value| value * scale);
        for row in &mut matrix {
            let factor = std::mem::take(&mut row[pivot]);
            row.iter_mut().zip(scaled).for_each(|(value, by)| *value -= factor * by);
        }
        matrix[pivot] = scaled;
    }
    matrix
}
