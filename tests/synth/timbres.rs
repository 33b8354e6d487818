//! Small presets whose sound is known from their numbers.

use serde_json::{Value, json};
use squall::Preset;

/// The energy of every event in [`population`], against one second at 0 dBFS RMS.
pub const EVENT_DB: f64 = -75.0;

/// Holds every kind of atom and every key of the format.
pub const EVERY_KEY: &str = include_str!("../fixtures/preset-v1.json");

pub fn every_key() -> Preset {
    Preset::from_json(EVERY_KEY).unwrap()
}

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

pub fn crack() -> Value {
    json!({ "crack": { "levels": [-30, -8, 0, -3, -10], "decay_ms": [3, 1] } })
}

pub fn snap() -> Value {
    json!({ "crack": { "levels": [-30, -8, 0, -3, -10], "decay_ms": [0.5] }, "snap": 0.8 })
}

pub fn thud() -> Value {
    json!({ "body": { "levels": [0, 0, -12], "decay_ms": [40, 15] } })
}

pub fn bubbles() -> Value {
    let bubble = |hz: u32| json!({ "hz": hz, "rise": 0.05 });
    json!({ "partials": [bubble(900), bubble(1900), bubble(3800), bubble(7500)] })
}
