//! Macros and weather, heard through the level of steady noise.

use serde_json::{Value, json};
use squall::{Param, Preset, Start};

use crate::audio::{Audio, RATE};
use crate::rig::Rig;
use crate::timbres::layer;

/// Half a second of this noise has a level that is sure to about 0.1 dB.
fn hiss(sound: &str, controls: Value) -> Value {
    layer(sound, controls, json!({ "bed": { "levels": [-90, -60, -40] } }))
}

/// Noise whose amplitude is its intensity.
fn meter(sound: &str, controls: Value) -> Value {
    let mut layer = hiss(sound, controls);
    layer["curves"] = json!({ "gain": { "points": [[0, 0], [1, 1]] } });
    layer
}

fn muted(mut layer: Value) -> Value {
    layer["mute"] = json!(true);
    layer
}

fn scene(mut file: Value) -> Preset {
    file["version"] = json!(1);
    Preset::from_json(&file.to_string()).unwrap()
}

fn rule(control: &str, follows: &str, lag: f64, [from, to]: [f64; 2]) -> Value {
    json!({ "control": control, "follows": follows, "lag": lag, "points": [[0, from], [1, to]] })
}

/// The intensity at which a [`meter`] played `audio`.
fn intensity(audio: &Audio) -> f64 {
    let full = scene(json!({ "layers": [meter("rain", json!({ "intensity": 1 }))] }));
    10_f64.powf((audio.level_db() - Rig::mono(&full).play(1.0).level_db()) / 20.0)
}

#[track_caller]
fn assert_near(found: f64, expected: f64) {
    assert!((found - expected).abs() < 0.02, "{found} and not {expected}");
}

#[test]
fn macros_add_their_curves_to_a_lane_that_stays_free() {
    let mapping =
        |points: Value| json!({ "mappings": [{ "control": "rain.intensity", "points": points }] });
    let macros =
        [mapping(json!([[0, 0], [0.5, 0.1], [1, 0.5]])), mapping(json!([[0, 0], [1, -1]]))];
    let mut rig =
        Rig::mono(&scene(json!({ "macros": macros, "layers": [meter("rain", json!({}))] })));
    for (id, value, expected) in [
        ("macro_1", 0.75, 0.8),
        ("rain_intensity", 0.0, 0.3),
        ("macro_2", 0.1, 0.2),
        ("rain_intensity", 0.9, 1.0),
        ("macro_1", 0.0, 0.8),
    ] {
        rig.set(id, value).play(0.3);
        assert_near(intensity(&rig.play(1.0)), expected);
    }
    rig.set("macro_2", 1.0).play(0.5);
    assert!(rig.play(0.2).is_silent());
}

#[test]
fn a_macro_reaches_a_later_layer_and_takes_a_bearing_round_the_back() {
    let mappings = json!([{ "control": "rain-2.azimuth", "points": [[0, 0], [1, 0.5]] }]);
    let layers =
        [muted(hiss("rain", json!({}))), hiss("rain", json!({ "width": 0, "azimuth": 90 }))];
    let preset =
        scene(json!({ "macros": [{ "name": "Side", "mappings": mappings }], "layers": layers }));
    assert_eq!(preset.macros().collect::<Vec<_>>(), [(Param::find("macro_1").unwrap(), "Side")]);
    for (value, silent_side) in [(0.0, 1), (1.0, 0)] {
        let audio = Rig::stereo(&preset).set("macro_1", value).play(0.3);
        assert!(Audio(vec![audio.0[silent_side].clone()]).level_db() < audio.level_db() - 20.0);
    }
}

fn wind_drives_rain(lag: f64) -> Preset {
    let layers =
        [meter("rain", json!({ "intensity": 0.3 })), muted(hiss("wind", json!({ "speed": 0.2 })))];
    let rules = [rule("rain.intensity", "wind.speed", lag, [0.0, 0.5])];
    scene(json!({ "weather": { "rules": rules }, "layers": layers }))
}

#[test]
fn a_rule_starts_settled_follows_with_its_lag_and_scales_with_the_amount() {
    let mut rig = Rig::mono(&wind_drives_rain(4.0));
    assert_near(intensity(&rig.play(1.0)), 0.4);
    rig.set("wind_speed", 1.0).play(3.5);
    assert_near(intensity(&rig.play(1.0)), 0.8 - 0.4 / std::f64::consts::E);
    rig.play(20.0);
    rig.set("weather_amount", 0.5).play(0.3);
    assert_near(intensity(&rig.play(1.0)), 0.55);
}

#[test]
fn weather_never_brings_in_what_a_lane_has_turned_off() {
    let mut rig = Rig::mono(&wind_drives_rain(0.02));
    rig.set("wind_speed", 1.0).set("rain_intensity", 0.05).play(0.3);
    // A quarter of the way to where the weather has its full hold.
    assert_near(intensity(&rig.play(1.0)), 0.05 + 0.5 / 4.0);
    rig.set("rain_intensity", 0.0).play(0.5);
    assert!(rig.play(1.0).is_silent());
}

#[test]
fn at_amount_zero_no_bit_differs_from_a_scene_without_weather() {
    let mut file = json!({ "layers": [{ "sound": "rain" }, { "sound": "wind" }] });
    let play = |file: &Value, amount| {
        let mut rig = Rig::stereo(&scene(file.clone()));
        rig.set("weather_amount", amount).play(0.5);
        rig.set("rain_rate_leaves", 123.0).play(1.0)
    };
    let plain = play(&file, 1.0);
    file["weather"] = json!({ "rules": [
        rule("rain.rate_leaves", "wind.gust", 0.1, [-0.3, 0.4]),
        rule("wind.speed", "storm", 1.0, [-0.2, 0.3]),
    ] });
    play(&file, 0.0).assert_same(&plain);
    assert!(play(&file, 0.1).first_difference(&plain).is_some());
}

#[test]
fn a_rule_can_follow_the_gusts_that_are_heard() {
    let rules = [rule("rain.intensity", "wind.gust", 0.02, [-0.45, 0.45])];
    let point = |azimuth: f64| json!({ "width": 0, "azimuth": azimuth });
    let layers = [meter("rain", point(90.0)), hiss("wind", point(-90.0))];
    let audio =
        Rig::stereo(&scene(json!({ "weather": { "rules": rules }, "layers": layers }))).play(30.0);
    let [rain, wind] = [0, 1].map(|side| {
        let levels =
            audio.0[side].chunks(RATE / 5).map(|it| Audio(vec![it.to_vec()]).level_db() as f32);
        let mean = levels.clone().sum::<f32>() / levels.len() as f32;
        Audio(vec![levels.map(|level| level - mean).collect()])
    });
    assert!(rain.correlation(&wind) > 0.9, "{}", rain.correlation(&wind));

    // A stem or a solo of the rain must gust as the mix does.
    let layers = [layers[0].clone(), muted(layers[1].clone())];
    let alone = scene(json!({ "weather": { "rules": rules }, "layers": layers }));
    let alone = Rig::stereo(&alone).play(5.0);
    for (mixed, alone) in audio.0[0].chunks(RATE).zip(alone.0[0].chunks(RATE)) {
        let [mixed, alone] = [mixed, alone].map(|it| Audio(vec![it.to_vec()]).level_db());
        assert!((mixed - alone).abs() < 0.5, "{mixed} dB and {alone} dB");
    }
}

#[test]
fn a_loop_of_rules_stays_within_what_its_curves_allow() {
    let steep = |control, follows, from: f64| json!({ "control": control, "follows": follows, "lag": 0.02, "points": [[0.49, from], [0.51, -from]] });
    let rules = [
        steep("rain.intensity", "fire.intensity", 0.2),
        steep("fire.intensity", "rain.intensity", -0.5),
    ];
    let layers = [meter("rain", json!({})), muted(hiss("fire", json!({})))];
    let mut rig = Rig::mono(&scene(json!({ "weather": { "rules": rules }, "layers": layers })));
    assert!((0..20).all(|_| (0.28..0.72).contains(&intensity(&rig.play(0.25)))));
}

#[test]
fn the_storm_builds_and_passes_by_its_seed_and_keeps_time_through_jumps_and_loads() {
    let weather =
        json!({ "period": 30, "rules": [rule("rain.intensity", "storm", 0.02, [0.0, 0.8])] });
    let preset = scene(
        json!({ "weather": weather, "layers": [meter("rain", json!({ "intensity": 0.2 }))] }),
    );
    let course = |rig: &mut Rig, seconds| {
        (0..seconds).map(|_| intensity(&rig.play(1.0))).collect::<Vec<_>>()
    };
    let whole = course(&mut Rig::mono(&preset), 36);
    assert!(whole[0] < 0.35 && whole[10..20].iter().any(|&it| it > 0.64), "{whole:?}");
    assert!(whole[25..].iter().any(|&it| it < 0.35), "{whole:?}");
    let other = course(Rig::mono(&preset).set("seed", 1.0), 20);
    assert!(other.iter().zip(&whole).any(|(a, b)| (a - b).abs() > 0.05));

    let mut rig = Rig::mono(&preset);
    rig.synth.restart(Start::default().at(8 * RATE as i64));
    let mut found = course(&mut rig, 3);
    rig.load(&preset.scene());
    found.extend(course(&mut rig, 3));
    found.iter().zip(&whole[8..]).for_each(|(found, expected)| assert_near(*found, *expected));
}

#[test]
fn a_layer_borrows_a_factory_preset_with_its_credits_and_is_saved_whole() {
    let tent = Preset::factory("rain-on-tent").unwrap();
    let layer = json!({ "sound": "rain", "preset": "rain-on-tent" });
    let preset = scene(json!({ "layers": [layer, muted(layer.clone())] }));
    assert_eq!(preset.credits(), tent.credits());
    assert!(!preset.to_json().contains("\"preset\""));
    Rig::stereo(&preset).play(0.5).assert_same(&Rig::stereo(&tent).play(0.5));
}

#[test]
fn mistakes_are_named_with_their_places() {
    let mapped = |control: &str, to: f64| json!([{ "mappings": [{ "control": control, "points": [[0, to]] }] }]);
    let ruled = |follows, lag| json!({ "rules": [rule("rain.gain", follows, lag, [0.0, 1.0])] });
    let moved = json!({ "shape": "line", "points": [[1, 0, 0], [2, 0, 0], [3, 0, 0]] });
    for (key, value, message) in [
        (
            "macros",
            mapped("rian.gain", 0.0),
            "mappings[0]: control: unknown layer `rian`; the nearest is `rain`",
        ),
        ("macros", mapped("rain.speed", 0.0), "unknown rain control `speed`"),
        ("macros", mapped("rain_gain", 0.0), "as in `rain.intensity`"),
        (
            "macros",
            mapped("rain.gain", 6.0),
            "macros[0]: mappings[0]: points[0]: offset: 6 is outside -1 to 1",
        ),
        ("macros", json!(vec![json!({}); 9]), "macros: has 9 entries and needs 0 to 8"),
        ("weather", ruled("rain.gust", 1.0), "weather.rules[0]: follows: rain has no gusts"),
        ("weather", ruled("strom", 1.0), "must be `storm`"),
        ("weather", ruled("storm", 0.0), "weather.rules[0]: lag: 0 is outside"),
        (
            "layers",
            json!([{ "sound": "rain", "preset": "gale" }]),
            "layers[0]: preset: `gale` has no layer of rain",
        ),
        ("layers", json!([{ "sound": "rain", "preset": "rain", "timbre": {} }]), "not both"),
        (
            "layers",
            json!([{ "sound": "rain", "trajectory": moved }]),
            "trajectory: points: has 3 entries",
        ),
    ] {
        let mut file = json!({ "version": 1, "layers": [{ "sound": "rain" }] });
        file[key] = value;
        let found = Preset::from_json(&file.to_string()).expect_err(message).to_string();
        assert!(found.contains(message), "{found}");
    }
}
