//! The definitions of the preset schema that follow from the control tables.

use serde_json::{Map, Value, json};

use crate::scene::globals;
use crate::sounds::{Control, SOUNDS, Sound, Unit, common};

pub fn define(schema: &mut Value) {
    let stored = globals::CONTROLS.iter().enumerate().filter(|(at, _)| globals::is_in_preset(*at));
    let master = properties(stored.map(|(_, control)| control));
    let definitions = &mut schema["definitions"];
    definitions["master_controls"] =
        json!({"type": "object", "additionalProperties": false, "properties": master});
    definitions["common_controls"] = json!({"properties": properties(common::CONTROLS.iter())});
    definitions["sound"] = json!({"enum": SOUNDS.iter().map(|it| it.name).collect::<Value>()});
    definitions["by_sound"] = json!({"allOf": SOUNDS.iter().copied().map(rule).collect::<Value>()});
}

/// The keys that a layer of this sound takes.
fn rule(sound: &Sound) -> Value {
    let only = |names: Vec<&str>| match names.as_slice() {
        [] => json!(false),
        names => json!({"enum": names}),
    };
    let ids = sound.controls().map(|control| control.id);
    let curved = sound.controls().filter(|it| it.takes_curve()).map(|control| control.id);
    json!({
        "if": {"required": ["sound"], "properties": {"sound": {"const": sound.name}}},
        "then": {"properties": {
            "controls": {
                "propertyNames": only(ids.collect()),
                "properties": properties(sound.own_controls.iter()),
                "allOf": [{"$ref": "#/definitions/common_controls"}],
            },
            "curves": {"propertyNames": only(curved.collect())},
            "timbre": {"properties": {"events": {"propertyNames": only(sound.populations.into())}}},
        }},
    })
}

fn properties<'a>(controls: impl Iterator<Item = &'a Control>) -> Map<String, Value> {
    // By way of text, so that 0.2 does not become 0.200000003.
    let number = |value: f32| value.to_string().parse::<Value>().unwrap();
    let property = |control: &Control| {
        let note = match (control.unit, control.unit.symbol()) {
            (Unit::Choice(names), _) => format!(" (from 0: {})", names.join(", ")),
            (_, "") => String::new(),
            (_, symbol) => format!(" ({symbol})"),
        };
        json!({
            "description": format!("{}{note}.", control.help),
            "type": if control.is_stepped() { "integer" } else { "number" },
            "minimum": number(control.min),
            "maximum": number(control.max),
        })
    };
    controls.map(|control| (control.id.to_owned(), property(control))).collect()
}
