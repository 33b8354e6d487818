//! Measures a layer's loudness along its intensity lane, and corrects its curves to follow a target.
//!
//! Between anchors the rates, the gains and the timbre all move, so no formula gives the level.

use ebur128::{EbuR128, Mode};

use super::Progress;
use super::fit::{AUDITION_RATE, take};
use super::numbers::{mean_square, rounded};
use crate::Error;
use crate::control::Curve;
use crate::dsp::math::{amplitude_from_db, db_from_power, lerp};
use crate::scene::Layer;
use crate::sounds::INTENSITY;

/// Long enough to hold a few gusts or waves, and a fire's loud cracks.
const TAKE_SECONDS: usize = 30;
/// The loudness is measured at each anchor, and at least this often along the lane.
const LONGEST_STEP: f32 = 0.13;
/// A larger error means that the layer is all but silent there, which no gain would mend.
const MAX_CORRECTION_DB: f32 = 40.0;
/// Lower down, a take holds too few events to be measured.
const LOWEST_INTENSITY: f32 = 0.1;

/// In LUFS (ITU-R BS.1770), in mono and wherever it is placed. `None` if it is silent.
pub fn loudness(layer: &Layer, intensity: f32) -> Result<Option<f32>, Error> {
    let mut layer = Layer { mute: false, trajectory: None, ..layer.clone() };
    layer.values[INTENSITY] = intensity;
    layer.set("distance", 1.0);
    layer.set("reverb", 0.0);
    let mut samples = take(vec![layer], TAKE_SECONDS * AUDITION_RATE as usize)?;
    // The meter leaves out whatever is under -70 LUFS.
    let power = mean_square(&samples);
    samples.iter_mut().for_each(|sample| *sample /= power.sqrt().max(1e-12));
    let measure = || {
        let mut meter = EbuR128::new(1, AUDITION_RATE, Mode::I)?;
        meter.add_frames_f32(&samples)?;
        meter.loudness_global()
    };
    let lufs = measure().map_err(|error| Error::new(error.to_string()))? as f32;
    Ok(lufs.is_finite().then(|| lufs + db_from_power(power)))
}

/// Gives `layer` the loudness that `target` asks for, all along its lane.
pub fn level(
    layer: &mut Layer,
    target: impl Fn(f32) -> Result<Option<f32>, Error>,
    progress: Progress,
) -> Result<(), Error> {
    let mut stops: Vec<f32> = layer.anchors.iter().map(|anchor| anchor.intensity).collect();
    stops.insert(0, stops[0].min(LOWEST_INTENSITY));
    stops.push(1.0);
    let steps = |pair: &[f32]| {
        let ([start, end], count) =
            ([pair[0], pair[1]], ((pair[1] - pair[0]) / LONGEST_STEP).ceil());
        (0..count as usize).map(move |step| rounded(lerp(start, end, step as f32 / count), 1000.0))
    };
    let places: Vec<f32> = stops.windows(2).flat_map(steps).chain([1.0]).collect();
    let mut corrections = Vec::new();
    for (index, &place) in places.iter().enumerate() {
        progress(index as f32 / places.len() as f32)?;
        if let (Some(wanted), Some(found)) = (target(place)?, loudness(layer, place)?) {
            let db = (wanted - found).clamp(-MAX_CORRECTION_DB, MAX_CORRECTION_DB);
            corrections.push([place, amplitude_from_db(db)]);
        }
    }
    layer.scale_level(&Curve::exponential(&corrections));
    Ok(())
}
