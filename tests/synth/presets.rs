//! The preset format and the factory library.

use serde_json::{Value, json};
use squall::{Param, Preset};

use crate::audio::CEILING;
use crate::rig::Rig;
use crate::script::Dice;
use crate::timbres::{ADDED_KEYS, ANCHOR_KEYS, EVERY_KEY};

/// The JSON pointer to every value inside `value`.
fn pointers(value: &Value) -> Vec<String> {
    let children: Vec<(String, &Value)> = match value {
        Value::Object(entries) => entries.iter().map(|(key, it)| (key.clone(), it)).collect(),
        Value::Array(items) => {
            items.iter().zip(0..).map(|(it, at)| (format!("{at}"), it)).collect()
        }
        _ => Vec::new(),
    };
    let with_descendants = |(key, child): (String, &Value)| {
        let below = [String::new()].into_iter().chain(pointers(child));
        below.map(move |rest| format!("/{key}{rest}"))
    };
    children.into_iter().flat_map(with_descendants).collect()
}

/// The released fixture, with the layers that hold the keys added since.
fn fixture() -> Value {
    let mut file: Value = EVERY_KEY.parse().unwrap();
    for added in [ADDED_KEYS, ANCHOR_KEYS].map(|text| text.parse::<Value>().unwrap()) {
        file["layers"].as_array_mut().unwrap().extend(added["layers"].as_array().unwrap().clone());
    }
    file
}

fn unedited() -> Preset {
    edited("", |_| ()).unwrap()
}

fn edited(pointer: &str, edit: impl FnOnce(&mut Value)) -> Result<Preset, String> {
    let mut file = fixture();
    edit(file.pointer_mut(pointer).unwrap());
    Preset::from_json(&file.to_string()).map_err(|error| error.to_string())
}

#[test]
fn saving_keeps_every_value_of_a_version_1_file() {
    let (file, saved) = (fixture(), unedited().to_json());
    let written: Value = serde_json::from_str(&saved).unwrap();
    for pointer in pointers(&file) {
        let value = file.pointer(&pointer).filter(|it| it.is_number() || it.is_string());
        assert!(value.is_none() || value == written.pointer(&pointer), "{pointer} changed");
    }
    assert!(Preset::from_json(&saved).unwrap() == unedited());
}

#[test]
fn the_version_may_have_a_decimal_point() {
    assert!(edited("/version", |it| *it = json!(1.0)).unwrap() == unedited());
}

#[test]
fn the_manual_names_every_key_and_its_examples_play() {
    let manual = include_str!("../../docs/reference/presets.md");
    for pointer in pointers(&serde_json::from_str(&unedited().to_json()).unwrap()) {
        let (parent, key) = pointer.rsplit_once('/').unwrap();
        let is_control = parent.ends_with("/controls") || parent.ends_with("/curves");
        let is_index = key.parse::<usize>().is_ok();
        assert!(is_control || is_index || manual.contains(&format!("`{key}`")), "{pointer}");
    }
    let examples: Vec<_> = manual.split("```").filter_map(|it| it.strip_prefix("json")).collect();
    assert!(!examples.is_empty());
    for example in examples {
        assert!(Rig::stereo(&Preset::from_json(example).unwrap()).play(2.0).is_audible());
    }
}

#[test]
fn an_edited_preset_sounds_the_same_after_a_round_trip() {
    let (mut preset, mut dice) = (unedited(), Dice::new(1));
    for param in Param::all() {
        preset.set(param, param.default_value() + (dice.share() - 0.5) / 3.0);
    }
    let reread = Preset::from_json(&preset.to_json()).unwrap();
    assert!(reread == preset);
    Rig::stereo(&reread).play(1.0).assert_same(&Rig::stereo(&preset).play(1.0));
}

#[test]
fn a_choice_goes_by_its_name_or_number_and_any_main_control_as_intensity() {
    let read = |shelter: Value, controls: Value| {
        let layers = [json!({ "sound": "wind", "controls": controls })];
        let file =
            json!({ "version": 1, "controls": { "shelter_material": shelter }, "layers": layers });
        Preset::from_json(&file.to_string()).unwrap()
    };
    let second = Param::find("shelter_material").unwrap().choices()[1];
    let named = read(json!(second), json!({ "anchor": "World", "intensity": 0.3 }));
    assert!(named == read(json!(1), json!({ "anchor": 2, "speed": 0.3 })));
}

#[test]
fn setting_a_parameter_never_makes_a_preset_that_cannot_be_read_back() {
    let [rain, fire] = ["rain_intensity", "fire_intensity"].map(|id| Param::find(id).unwrap());
    let layers = vec![json!({"sound": "wind", "timbre": {}}); 255];
    let mut preset =
        Preset::from_json(&json!({"version": 1, "layers": layers}).to_string()).unwrap();
    preset.set(rain, 0.7);
    let full = preset.clone();
    preset.set(fire, 0.7);
    preset.set(rain, f32::NAN);
    assert_eq!((preset.value(rain), preset.value(fire)), (0.7, 0.0));
    assert!(Preset::from_json(&preset.to_json()) == Ok(full));
}

#[test]
fn errors_name_the_place_and_the_cause() {
    let water = "/layers/0/timbre/events/water";
    for (pointer, value, place, cause) in [
        ("/version", json!(2), "", "newer Squall"),
        ("/version", json!(1.5), "version", "whole numbers"),
        ("/controls", json!({ "seed": 1 }), "controls", "instance"),
        ("/layers/1/sound", json!("wnid"), "layers[1]", "nearest is `wind`"),
        ("/layers/0/controls", json!({ "intensty": 1 }), "layers[0]", "nearest is `intensity`"),
        ("/layers/1/sound", json!("gale"), "layers[1]", "name it in `preset`"),
        ("/layers/1/controls", json!({ "speed": 1, "intensity": 0 }), "layers[1]", "a second time"),
        ("/layers/1/controls", json!({ "anchor": "sky" }), "controls.anchor", "horizon, head"),
        ("/layers/1/controls", json!({ "speed": "1" }), "controls.speed", "without quotes"),
        ("/layers/0/curves", json!({ "gain": { "points": [[0, 1, 2]] } }), "points[0]", "too many"),
        ("/layers/0/controls/intensity", json!(7), "controls.intensity", "outside 0 to 1"),
        ("/layers/0/controls/intensity", json!("high"), "controls.intensity", "a number"),
        ("/layers/0/curves/rate_water/points/1/0", json!(0), "points[1]", "must rise"),
        ("/layers/0/timbre/bed/levels", json!([]), "levels", "needs 1 to 32"),
        (&format!("{water}/impacts/1/partials/0/hz"), json!(0), "partials[0]", "outside 20"),
        (&format!("{water}/loudness/shares"), json!([0]), "events.water", "sum of the shares"),
    ] {
        let message = edited(pointer, |it| *it = value).expect_err(pointer);
        assert!(message.contains(place) && message.contains(cause), "{pointer}: {message}");
    }
    let message = Preset::from_json("{\n\"version\": 1,\n}").unwrap_err().to_string();
    assert!(message.contains("not valid JSON") && message.contains("line 3"), "{message}");
}

#[test]
fn a_population_that_comes_twice_is_refused() {
    let twice = EVERY_KEY.replacen("\"leaves\"", "\"water\"", 1);
    assert!(Preset::from_json(&twice).unwrap_err().to_string().contains("`water` comes twice"));
}

#[test]
fn a_misspelt_key_is_refused_wherever_it_is_and_the_right_one_is_named() {
    let file = fixture();
    for pointer in pointers(&file).into_iter().chain([String::new()]) {
        let Some(entries) = file.pointer(&pointer).and_then(Value::as_object) else { continue };
        for (key, value) in entries {
            let misspelt = format!("{key}x");
            let message = edited(&pointer, |it| it[&misspelt] = value.clone()).expect_err(&pointer);
            let names = |word: &str| message.contains(&format!("`{word}`"));
            assert!(names(&misspelt) && names(key), "{pointer}: {message}");
        }
    }
}

#[test]
fn any_value_anywhere_is_either_refused_or_plays() {
    let values =
        [json!(0), json!(-1), json!(1e-30), json!(24), json!(1e39), json!([]), json!(null)];
    let mut played = 0;
    for pointer in pointers(&fixture()) {
        for value in &values {
            let Ok(preset) = edited(&pointer, |it| *it = value.clone()) else { continue };
            let audio = Rig::stereo(&preset).play(0.05);
            assert!(audio.0.iter().flatten().all(|it| it.abs() <= CEILING), "{pointer} = {value}");
            // The limiter turns NaN into silence, and no single value silences every layer.
            assert!(pointer == "/layers" || !audio.is_silent(), "{pointer} = {value}");
            played += 1;
        }
    }
    assert!(played > 100);
}

#[test]
fn every_factory_preset_loads_plays_and_survives_a_round_trip() {
    assert!(Preset::factory_names().any(|name| name == "rain-fire-wind"));
    for name in Preset::factory_names() {
        let preset = Preset::factory(name).unwrap();
        assert!(Preset::from_json(&preset.to_json()).unwrap() == preset, "{name}");
        let level = Rig::stereo(&preset).play(3.0).level_db();
        assert!((-70.0..-6.0).contains(&level), "{name} plays at {level} dB");
    }
}
