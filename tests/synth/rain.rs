//! Rain's drop size, wetness and gustiness.

use serde_json::{Value, json};
use squall::Preset;

use crate::audio::RATE;
use crate::rig::Rig;
use crate::space::db;
use crate::spectrum::{hertz_spectrum, octave_levels};
use crate::timbres::{crack, layer, population, preset};

fn shower(controls: Value) -> Preset {
    let events = json!({ "solids": population(crack()) });
    preset(&[layer("rain", controls, json!({ "bed": { "levels": [-55] }, "events": events }))])
}

#[test]
fn larger_drops_are_fewer_louder_and_ring_deeper() {
    let ping = population(json!({ "partials": [{ "hz": 2500, "decay_ms": 2 }] }));
    let play = |size: f64| {
        let controls = json!({ "rate_water": 16, "drop_size": size });
        Rig::mono(&preset(&[layer("rain", controls, json!({ "events": { "water": ping } }))]))
            .play(40.0)
    };
    let [usual, fat] = [0.5, 1.0].map(play);
    let [usual_hz, fat_hz] = [&usual, &fat].map(|audio| {
        let bins = hertz_spectrum(&audio.0[0], RATE as u32);
        bins.iter().enumerate().map(|(hz, power)| hz as f64 * power).sum::<f64>()
            / bins.iter().sum::<f64>()
    });
    assert!((fat_hz / usual_hz - 0.5).abs() < 0.03, "{fat_hz} against {usual_hz}");
    let [usual_count, fat_count] = [&usual, &fat].map(|audio| {
        let sounding: Vec<bool> =
            audio.0[0].chunks(96).map(|it| it.iter().any(|x| x.abs() > 1e-3)).collect();
        sounding.windows(2).filter(|pair| pair[1] && !pair[0]).count() as f64
    });
    // Twice the diameter holds eight times the water. Some of the usual drops run together.
    assert!((4.5..11.0).contains(&(usual_count / fat_count)), "{usual_count} against {fat_count}");
    assert!(fat.level_db() - db(fat_count) > usual.level_db() - db(usual_count) + 10.0);
}

#[test]
fn mist_is_brighter_than_fat_drops() {
    let tilts = [0.0, 0.5, 1.0].map(|size| {
        let audio = Rig::mono(&shower(json!({ "drop_size": size, "rate_solids": 0 }))).play(2.0);
        let octaves = octave_levels(&audio.0[0], RATE as u32);
        octaves[6] - octaves[2]
    });
    assert!(tilts[0] > tilts[1] + 4.0 && tilts[1] > tilts[2] + 4.0, "{tilts:?}");
}

#[test]
fn wet_surfaces_drip_on_after_the_rain_and_then_dry() {
    let stop = |wetness: f64| {
        let mut rig = Rig::mono(&shower(json!({ "wetness": wetness })));
        let raining = rig.play(2.0).level_db();
        rig.set("rain_intensity", 0.0).play(0.5);
        (rig, raining)
    };
    assert!(stop(0.5).0.play(0.5).is_silent());
    let (mut rig, raining) = stop(1.0);
    let [soon, later] = [(); 2].map(|()| rig.play(10.0).level_db());
    assert!(
        raining > soon && soon > raining - 18.0 && soon > later + 2.0,
        "{raining}, {soon}, {later}"
    );
    // The flow falls to a fiftieth in four time constants of 10 s.
    rig.play(21.0);
    assert!(rig.play(1.0).is_silent());
    assert!(Rig::mono(&shower(json!({ "wetness": 1, "intensity": 0 }))).play(1.0).is_silent());
}

#[test]
fn dry_ground_has_no_puddles() {
    let level = |wetness: f64| {
        let timbre = json!({ "events": { "water": population(crack()) } });
        let controls = json!({ "rate_water": 3000, "wetness": wetness });
        Rig::mono(&preset(&[layer("rain", controls, timbre)])).play(2.0).level_db()
    };
    assert!(level(0.0) < level(0.5) - 15.0);
}

#[test]
fn gusts_bring_sheets_and_keep_the_mean_level() {
    let [even, gusty] = [0.5, 1.0]
        .map(|gustiness| Rig::mono(&shower(json!({ "gustiness": gustiness }))).play(120.0));
    let swing = |audio: &crate::audio::Audio| {
        let levels: Vec<f64> =
            (0..400).map(|at| audio.part(at * RATE / 4..(at + 1) * RATE / 4).level_db()).collect();
        let mean = levels.iter().sum::<f64>() / 400.0;
        (levels.iter().map(|level| (level - mean).powi(2)).sum::<f64>() / 400.0).sqrt()
    };
    // Two octaves at 2 dB each. Its 60 independent points give that to a tenth.
    assert!(swing(&even) < 0.5 && (swing(&gusty) - 4.0).abs() < 1.0, "{}", swing(&gusty));
    assert!((gusty.level_db() - even.level_db()).abs() < 1.5);
}

#[test]
fn a_scale_still_plays_at_either_end_of_its_curve() {
    for id in ["drop_size", "wetness", "gustiness"] {
        for factor in [0, 1000] {
            let timbre =
                json!({ "bed": { "levels": [-55] }, "events": { "water": population(crack()) } });
            let mut rain = layer("rain", json!({}), timbre);
            rain["curves"] = json!({ id: { "points": [[0.5, factor]] } });
            let audio = Rig::mono(&preset(&[rain])).play(0.3);
            assert!(audio.0[0].iter().all(|sample| sample.is_finite()), "{id} at {factor}");
            assert!(!audio.is_silent(), "{id} at {factor}");
        }
    }
}
