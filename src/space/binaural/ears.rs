//! Both ears' responses to each direction, at the bins of a short frame padded to twice its length.

use std::f64::consts::TAU;

use fearless_simd::{Level, dispatch};

use super::hrirs::Hrirs;
use super::nearest::Nearest;
use crate::dsp::frames::SHORT_BINS as BINS;
use crate::dsp::vector::Row;
use crate::space::Direction;

/// A source this wide draws on a coarse grid, so that its impacts often share a direction.
const COARSE_WIDTH: f32 = 0.25;
/// The coarse grid has this many directions round the horizon, and as many through the poles.
const COARSE_RING: usize = 16;

/// The real and imaginary parts at the frame's own bins, and then at those halfway above them.
pub type PaddedBins = [[Row<BINS>; 2]; 2];

pub struct Ears {
    responses: Vec<[PaddedBins; 2]>,
    fine: Nearest,
    coarse: Nearest,
}

impl Ears {
    /// Each response is evaluated at the bins' own frequencies, so no rate needs resampling.
    pub(super) fn new(hrirs: &Hrirs, bin_hz: f32) -> Self {
        let taps = hrirs.pairs[0].ears[0].len();
        let turns_per_bin = f64::from(bin_hz) / f64::from(hrirs.rate);
        let delay = |tap: usize| -> PaddedBins {
            [0.0, 0.5].map(|offset| {
                [f64::cos, f64::sin].map(|part| {
                    Row::from_fn(|bin| match (bin as f64 + offset) * turns_per_bin {
                        turns if turns < 0.5 => part(-TAU * turns * tap as f64) as f32,
                        _ => 0.0,
                    })
                })
            })
        };
        let delays: Vec<PaddedBins> = (0..taps).map(delay).collect();
        let responses = hrirs.pairs.iter().map(|pair| {
            pair.ears
                .each_ref()
                .map(|ear| dispatch!(Level::new(), _simd => transform(ear, &delays)))
        });

        let direction = |index: usize| Direction::from(hrirs.pairs[index].direction);
        let (mut fine, mut coarse) = (Nearest::default(), Nearest::default());
        (0..hrirs.pairs.len()).for_each(|index| fine.insert(index, direction(index)));
        let mut chosen: Vec<usize> = coarse_grid().map(|wanted| fine.find(wanted)).collect();
        chosen.sort_unstable();
        chosen.dedup();
        chosen.into_iter().for_each(|index| coarse.insert(index, direction(index)));
        Self { responses: responses.collect(), fine, coarse }
    }

    /// For each direction, the left ear and the right.
    #[inline(always)]
    pub fn responses(&self) -> &[[PaddedBins; 2]] {
        &self.responses
    }

    /// The measured direction that stands for `direction` in a source of this width.
    #[inline(always)]
    pub fn nearest(&self, direction: Direction, width: f32) -> usize {
        if width < COARSE_WIDTH { &self.fine } else { &self.coarse }.find(direction)
    }
}

#[inline(always)]
fn transform(response: &[f32], delays: &[PaddedBins]) -> PaddedBins {
    let mut bins = [[Row::ZERO; 2]; 2];
    for (row, to) in bins.as_flattened_mut().iter_mut().enumerate() {
        let mut sums = [0.0; BINS];
        for (sample, delay) in response.iter().zip(delays) {
            for (sum, part) in sums.iter_mut().zip(&delay.as_flattened()[row].0) {
                *sum += sample * part;
            }
        }
        to.0 = sums;
    }
    bins
}

fn coarse_grid() -> impl Iterator<Item = Direction> {
    (0..=COARSE_RING / 2).flat_map(|ring| {
        let elevation = 360.0 * ring as f32 / COARSE_RING as f32 - 90.0;
        let pairs = (0.5 * COARSE_RING as f32 * elevation.to_radians().cos()).round().max(1.0);
        (0..2 * pairs as usize)
            .map(move |at| Direction::from_degrees(180.0 * at as f32 / pairs, elevation))
    })
}
