//! Keeps the JSON Schemas in `schemas/` true.
//!
//! Their keys, types and descriptions are written by hand. Controls come from the control tables,
//! and ranges, choices and required keys from what the readers refuse.

mod controls;
mod probe;

use serde_json::Value;

use super::{Preset, pretty};
use crate::Error;
use crate::propagation::World;
use probe::Probe;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");
const UPDATE: &str = "SQUALL_UPDATE_SCHEMAS";

fn text(path: &str) -> String {
    std::fs::read_to_string(format!("{ROOT}/{path}")).unwrap()
}

fn fixture(name: &str) -> Value {
    serde_json::from_str(&text(&format!("tests/fixtures/{name}.json"))).unwrap()
}

/// The `example` must use every key.
fn assert_current(
    kind: &str,
    example: Value,
    read: fn(&str) -> Result<(), Error>,
    finish: fn(&mut Value),
) {
    let path = format!("schemas/{kind}.schema.json");
    let published: Value = serde_json::from_str(&text(&path)).unwrap();
    let mut schema = Probe::refresh(published, example, read);
    finish(&mut schema);
    let current = pretty::to_string(&schema);
    if std::env::var_os(UPDATE).is_some() {
        std::fs::write(format!("{ROOT}/{path}"), &current).unwrap();
    }
    assert!(current.lines().eq(text(&path).lines()), "{path} is stale: run this with {UPDATE}=1");
}

#[test]
fn the_preset_schema_is_current() {
    let mut example = fixture("preset-v1");
    let added =
        ["preset-v1-additions", "preset-v1-anchors"].map(|it| fixture(it)["layers"][0].take());
    example["layers"].as_array_mut().unwrap().extend(added);
    assert_current("preset", example, |text| Preset::from_json(text).map(drop), controls::define);
}

#[test]
fn the_world_schema_is_current() {
    let read = |world: &str| {
        World::from_json_with(world, |name| Ok(text(&format!("tests/fixtures/{name}")))).map(drop)
    };
    assert_current("world", fixture("world-v1"), read, |_| ());
}
