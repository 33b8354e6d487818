//! Playing in a baked field, and the near-to-far control.

mod directions;
mod perspective;
mod statistics;
mod walking;

use serde_json::{Value, json};
use squall::{Arrivals, Field, Layout, Preset};

use crate::audio::{Audio, RATE};
use crate::rig::Rig;
use crate::timbres::unit_spectrum;

/// Places along `x`: beside the source, in the open, and behind a wall from 8 to 8.25 m.
const NEAR: f32 = 2.0;
const FAR: f32 = 6.0;
const INDOORS: f32 = 10.0;

/// Broad and from the left when near, narrow and from behind when far, and dense and from all round
/// indoors.
fn arrivals([x, ..]: [f32; 3]) -> Arrivals {
    let (loudest_db, densities, [ahead, left]): (_, &[f32], _) = match x {
        ..4.0 => (0.0, &[0.04, 0.06, 0.1, 0.2, 0.3, 0.3], [0.0, 0.6]),
        ..8.0 => (-20.0, &[0.5, 1.0], [-0.6, 0.0]),
        _ => (-40.0, &[2.0, 6.0, 10.0, 6.0], [0.0, 0.0]),
    };
    let mut arrivals = Arrivals::SILENT;
    arrivals.loudest_db = loudest_db;
    arrivals.densities[..densities.len()].copy_from_slice(densities);
    (arrivals.harmonics[3], arrivals.harmonics[1]) = (ahead, left);
    arrivals
}

/// Its one source is called `rain`.
pub fn field() -> Field {
    let is_wall = |[x, ..]: [f32; 3]| (8.0..8.25).contains(&x);
    Field::from_fn([12.0, 3.0, 3.0], &["rain"], is_wall, |_, at| arrivals(at))
}

fn heard_at(x: f32) -> Arrivals {
    field().arrivals(0, [x, 0.0, 0.0])
}

/// The level that the field gives, against the one beside its source.
fn shift_db(x: f32) -> f64 {
    f64::from(heard_at(x).power_db() - field().sources()[0].reference_power_db())
}

fn standing(preset: &Preset, layout: Layout, x: f32) -> Rig {
    let mut rig = Rig::of_scene(&preset.scene().with_field(field()), RATE as u32, layout);
    rig.set("listener_x", x);
    rig
}

/// Over in a few milliseconds, and too low for the air to matter.
fn pip() -> Value {
    json!({ "partials": [{ "hz": 1400, "decay_ms": 1 }] })
}

/// As low, but a band of noise, whose level takes less time to measure.
fn knock() -> Value {
    json!({ "crack": { "levels": unit_spectrum(&[-30.0, 0.0, -30.0, -60.0]), "decay_ms": [3] } })
}

/// The stretches of a sparse sound between its silences.
fn events(audio: &Audio) -> Vec<Audio> {
    const GAP: usize = 32;
    const FLOOR: f32 = 1e-8;
    let sounding: Vec<usize> =
        (0..audio.frames()).filter(|&at| audio.0[0][at].abs() > FLOOR).collect();
    let runs = sounding.chunk_by(|a, b| b - a < GAP);
    runs.map(|run| audio.part(run[0]..run[run.len() - 1] + 1)).collect()
}

/// Of a Poisson process, it goes as one over the rate, and rises with the spread of loudness.
fn excess_kurtosis(audio: &Audio) -> f64 {
    let moment = |order| audio.0[0].iter().map(|&it| f64::from(it).powi(order)).sum::<f64>();
    audio.frames() as f64 * moment(4) / moment(2).powi(2) - 3.0
}
