//! Small presets whose sound is known from their numbers.

use serde_json::{Value, json};
use squall::Preset;

/// The energy of every event in [`population`], against one second at 0 dBFS RMS.
pub const EVENT_DB: f64 = -75.0;

/// Holds every kind of atom and every key of the format as it was released.
pub const EVERY_KEY: &str = include_str!("../fixtures/preset-v1.json");

pub fn every_key() -> Preset {
    Preset::from_json(EVERY_KEY).unwrap()
}

/// Holds every key that version 1 has gained since its release.
pub const ADDED_KEYS: &str = include_str!("../fixtures/preset-v1-additions.json");

pub fn added_keys() -> Preset {
    Preset::from_json(ADDED_KEYS).unwrap()
}

/// Holds anchors, and the keys and controls that came with them.
pub const ANCHOR_KEYS: &str = include_str!("../fixtures/preset-v1-anchors.json");

pub fn preset(layers: &[Value]) -> Preset {
    Preset::from_json(&json!({ "version": 1, "layers": layers }).to_string()).unwrap()
}

/// A layer without curves, so that its gains and rates are just as they are set.
pub fn layer(sound: &str, controls: Value, timbre: Value) -> Value {
    json!({ "sound": sound, "controls": controls, "curves": {}, "timbre": timbre })
}

/// Events that are all alike and equally loud.
pub fn population(impact: Value) -> Value {
    json!({ "loudness": { "from_db": EVENT_DB, "step_db": 0, "shares": [1] }, "impacts": [impact] })
}

/// Rain made of nothing but `impact`, at `rate` a second.
pub fn drops(impact: Value, rate: f64) -> Preset {
    let timbre = json!({ "events": { "water": population(impact) } });
    preset(&[layer("rain", json!({ "rate_water": rate }), timbre)])
}

/// Rain made of nothing but a steady bed.
pub fn bed(levels: &[f64]) -> Preset {
    preset(&[layer("rain", json!({}), json!({ "bed": { "levels": levels } }))])
}

/// The 32 band levels through these knots, with a total energy of 0 dB.
pub fn unit_spectrum(knots: &[f64]) -> [f64; 32] {
    let levels: [f64; 32] = std::array::from_fn(|band| {
        let place = band as f64 / 31.0 * (knots.len() - 1) as f64;
        let (below, above) = (knots[place.floor() as usize], knots[place.ceil() as usize]);
        below + (above - below) * place.fract()
    });
    let total: f64 = levels.iter().map(|level| 10.0_f64.powf(level / 10.0)).sum();
    levels.map(|level| level - 10.0 * total.log10())
}

/// Partials that share an energy of 0 dB equally.
pub fn unit_partials(mut partials: Vec<Value>) -> Value {
    let level = -10.0 * (partials.len() as f64).log10();
    partials.iter_mut().for_each(|partial| partial["level"] = json!(level));
    json!({ "partials": partials })
}

const CRACK_KNOTS: &[f64] = &[-30.0, -8.0, 0.0, -3.0, -10.0];

pub fn crack() -> Value {
    json!({ "crack": { "levels": unit_spectrum(CRACK_KNOTS), "decay_ms": [3, 1] } })
}

pub fn snap() -> Value {
    json!({ "crack": { "levels": unit_spectrum(CRACK_KNOTS), "decay_ms": [0.5] }, "snap": 0.8 })
}

pub fn thud() -> Value {
    json!({ "body": { "levels": unit_spectrum(&[0.0, 0.0, -12.0]), "decay_ms": [40, 15] } })
}

pub fn bubbles() -> Value {
    unit_partials([900, 1900, 3800, 7500].map(|hz| json!({ "hz": hz, "rise": 0.05 })).into())
}
