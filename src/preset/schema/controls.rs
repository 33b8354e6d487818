//! The definitions of the preset schema that follow from the control tables.

use serde_json::{Map, Value, json};

use crate::control::{Control, Unit};
use crate::placement::Common;
use crate::scene::{Anchor, Anchors, Globals, globals};
use crate::sounds::{INTENSITY, SOUNDS, Sound};

pub fn define(schema: &mut Value) {
    let stored = Globals::LIST.iter().enumerate().filter(|(at, _)| globals::is_in_preset(*at));
    let master = properties(stored.map(|(_, control)| control));
    let definitions = &mut schema["definitions"];
    definitions["master_controls"] =
        json!({"type": "object", "additionalProperties": false, "properties": master});
    definitions["common_controls"] = json!({"properties": properties(Common::LIST.iter())});
    definitions["sound"] = json!({"enum": SOUNDS.iter().map(|it| it.name).collect::<Value>()});
    definitions["by_sound"] = json!({"allOf": SOUNDS.iter().copied().map(rule).collect::<Value>()});
}

/// The keys that a layer of this sound takes.
fn rule(sound: &Sound) -> Value {
    let only = |names: Vec<&str>| match names.as_slice() {
        [] => json!(false),
        names => json!({"enum": names}),
    };
    let alias = Some("intensity").filter(|&it| sound.control(INTENSITY).id != it);
    let ids = sound.controls().map(|control| control.id).chain(alias);
    let curved = sound.controls().filter(|it| it.takes_curve()).map(|control| control.id);
    let timbre =
        json!({"properties": {"events": {"propertyNames": only(sound.populations.into())}}});
    let offset =
        sound.controls().enumerate().filter(|(index, _)| Anchor::can_offset(sound, *index));
    let offsets = json!({"propertyNames": only(offset.map(|(_, control)| control.id).collect())});
    let anchors = match Anchors::check_sound(sound) {
        Ok(()) => json!({"items": {"properties": {"offsets": offsets, "timbre": timbre}}}),
        Err(_) => json!(false),
    };
    json!({
        "if": {"required": ["sound"], "properties": {"sound": {"const": sound.name}}},
        "then": {"properties": {
            "controls": {
                "propertyNames": only(ids.collect()),
                "properties": properties(sound.own_controls.iter()),
                "allOf": [{"$ref": "#/definitions/common_controls"}],
            },
            "curves": {"propertyNames": only(curved.collect())},
            "timbre": timbre,
            "anchors": anchors,
        }},
    })
}

fn properties<'a>(controls: impl Iterator<Item = &'a Control>) -> Map<String, Value> {
    // By way of text, so that 0.2 does not become 0.200000003.
    let number = |value: f32| value.to_string().parse::<Value>().unwrap();
    let property = |control: &Control| {
        if let Unit::Choice(names) = control.unit {
            let values =
                names.iter().map(|&it| json!(it)).chain((0..names.len()).map(|it| json!(it)));
            return json!({"description": format!("{}.", control.help), "enum": Value::from_iter(values)});
        }
        let note = match control.unit.symbol() {
            "" => String::new(),
            symbol => format!(" ({symbol})"),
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
