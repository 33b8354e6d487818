//! Fits the stereo image, by rendering in stereo and correcting what differs from the recording.

use std::sync::Arc;

use super::Audition;
use crate::Error;
use crate::analysis::numbers::{knots, rounded};
use crate::analysis::stereo::{REGIONS, StereoStatistics};
use crate::dsp::{BANDS, Bands};
use crate::placement::NATURAL_WIDTH;
use crate::scene::Layer;
use crate::timbre::{Image, Knots, ranges};

/// The share of each correction that is made. Short last steps average the takes' luck away.
const STEP_SIZES: [f32; 6] = [1.0, 0.9, 0.7, 0.5, 0.4, 0.3];
const FIRST_SEED: u32 = 800_000;
/// Decibels of scatter that lower the correlation of the envelopes by 1, roughly.
const SCATTER_PER_CORRELATION: f32 = 20.0;
/// And that raise the motion by a decibel.
const SCATTER_PER_MOTION: f32 = 1.5;
const FIRST_SCATTER_DB: f32 = 3.0;
/// A correction is not pressed further than this from what was measured.
const BALANCE_REACH_DB: f32 = 4.0;
const COHERENCE_REACH: f32 = 0.2;

/// Gives `layer` the image with which it has the `target`'s statistics.
pub fn fit(
    layer: &mut Layer,
    target: &StereoStatistics,
    takes: &mut Audition,
) -> Result<(), Error> {
    let (mut balance, mut coherence) = (target.balance, target.coherence);
    let (mut variance, mut scatter) = ([0.0_f32; REGIONS], [FIRST_SCATTER_DB; REGIONS]);
    let [min_swing, max_swing] = ranges::BALANCE_SWING_DB;
    layer.set("width", NATURAL_WIDTH);
    for round in 0..=STEP_SIZES.len() {
        let tenths = |values: &[f32]| Knots(values.iter().map(|it| rounded(*it, 10.0)).collect());
        let [min, max] = ranges::BALANCE_DB;
        Arc::make_mut(layer.timbre_mut()).image = Some(Image {
            balance: tenths(&balance.map(|db| db.clamp(min, max)).0),
            coherence: knots(&coherence.map(|it| it.clamp(-1.0, 1.0)), BANDS),
            motion: tenths(&variance.map(|it| it.sqrt().min(max_swing))),
            scatter: tenths(&scatter),
        });
        let Some(&step) = STEP_SIZES.get(round) else { break };
        let heard = takes.measure_stereo(layer.clone(), FIRST_SEED + round as u32)?;
        let correct = |value: &Bands, wanted: &Bands, heard: &Bands, reach: f32| {
            Bands::from_fn(|band| {
                let change = value[band] - wanted[band] + step * (wanted[band] - heard[band]);
                wanted[band] + change.clamp(-reach, reach)
            })
        };
        balance = correct(&balance, &target.balance, &heard.balance, BALANCE_REACH_DB);
        coherence = correct(&coherence, &target.coherence, &heard.coherence, COHERENCE_REACH);
        for region in 0..REGIONS {
            let missing = target.motion[region].powi(2) - heard.motion[region].powi(2);
            variance[region] = (variance[region] + step * missing).max(0.0);
            let excess = heard.events[region] - target.events[region];
            // Scatter moves the balance too, so it gives way where that already moves too much.
            let unrest = (heard.motion[region] - target.motion[region]).max(0.0);
            let unrest = if variance[region] == 0.0 { unrest } else { 0.0 };
            let change = SCATTER_PER_CORRELATION * excess - SCATTER_PER_MOTION * unrest;
            scatter[region] = (scatter[region] + step * change).clamp(min_swing, max_swing);
        }
    }
    Ok(())
}
