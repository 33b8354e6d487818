//! Colours events: to follow the bed and the swells, and to meet those of another anchor.

use crate::dsp::math::{exp2, interpolate};
use crate::dsp::{BANDS, Bands, erb};
use crate::engine::{FrameSizes, ShortBins};

/// The highest factor on the power. Without it, a loud event on a peak of the bed would be a bang.
const MAX_POWER_FACTOR: f32 = 30.0;

/// The factors on the power of events that follow by `amount` a background whose power is `now`
/// against its `usual`.
pub fn following(amount: f32, now: &Bands, usual: &Bands) -> Bands {
    if amount == 0.0 {
        return Bands::splat(1.0);
    }
    let swings = now.zip(usual, |now, usual| (now / usual).min(MAX_POWER_FACTOR));
    if amount < 1.0 { swings.map(|swing| exp2(amount * swing.log2())) } else { swings }
}

/// One filter, by band for partials and by bin for cracks.
pub struct EventFilter {
    /// Where each bin of a short frame lies among the bands, from 0 to 1.
    band_positions: ShortBins,
    pub band_powers: Bands,
    pub bin_amplitudes: ShortBins,
}

impl EventFilter {
    /// A flat one.
    pub fn new(sizes: FrameSizes) -> Self {
        let place = |bin| erb::position(bin as f32 * sizes.short_bin_hz()) / (BANDS - 1) as f32;
        Self {
            band_positions: ShortBins::from_fn(place),
            band_powers: Bands::splat(1.0),
            bin_amplitudes: ShortBins::from_fn(|_| 1.0),
        }
    }

    pub fn set(&mut self, band_powers: Bands) {
        if std::mem::replace(&mut self.band_powers, band_powers) != band_powers {
            let amplitudes = band_powers.map(f32::sqrt);
            self.bin_amplitudes =
                ShortBins::from_fn(|bin| interpolate(&amplitudes.0, self.band_positions[bin]));
        }
    }
}
