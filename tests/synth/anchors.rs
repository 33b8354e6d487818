//! Layers that travel through several timbres as their intensity rises.

use serde_json::{Value, json};
use squall::{Layout, Param, Preset};

use crate::audio::{Audio, RATE};
use crate::clicks::bend;
use crate::real_time::heap_calls;
use crate::rig::Rig;
use crate::space::{db, power};
use crate::spectrum::{hertz_spectrum, octave_levels};
use crate::timbres::{crack, preset};

/// A layer with no curves, and with these timbres at 0.25 and 0.75.
fn between(sound: &str, controls: Value, timbres: [Value; 2]) -> Preset {
    let [low, high] = timbres;
    let anchors =
        json!([{ "intensity": 0.25, "timbre": low }, { "intensity": 0.75, "timbre": high }]);
    preset(&[json!({ "sound": sound, "controls": controls, "curves": {}, "anchors": anchors })])
}

fn intensity_of(preset: &Preset) -> String {
    let sound = &preset.to_json().parse::<Value>().unwrap()["layers"][0]["sound"];
    let name = ["wind_speed", "stream_flow"]
        .into_iter()
        .find(|id| id.starts_with(sound.as_str().unwrap()));
    name.map_or(format!("{}_intensity", sound.as_str().unwrap()), str::to_owned)
}

fn play_at(preset: &Preset, intensity: f32, layout: Layout, seconds: f64) -> Audio {
    let mut preset = preset.clone();
    preset.set(Param::find(&intensity_of(&preset)).unwrap(), intensity);
    Rig::new(&preset, RATE as u32, layout).play(seconds).after(RATE / 5)
}

/// Two factory presets of each fitted kind, which between them have every part.
const PAIRS: [(&str, [&str; 2]); 9] = [
    ("rain", ["rain-pattering", "rain-fine"]),
    ("fire", ["fire-sizzling", "fire-roaring"]),
    ("wind", ["wind-in-trees", "wind-howling"]),
    ("stream", ["brook", "waterfall"]),
    ("waves", ["waves-lapping", "surf"]),
    ("thunder", ["thunder-distant", "thunderclap"]),
    ("machine", ["aquarium-pump", "steam-train"]),
    ("insects", ["crickets", "cicadas"]),
    ("grains", ["flock", "bubbling-pot"]),
];

fn morph(sound: &str, [low, high]: [&str; 2]) -> Preset {
    let anchors =
        json!([{ "intensity": 0.2, "preset": low }, { "intensity": 0.5, "preset": high }]);
    preset(&[json!({ "sound": sound, "anchors": anchors })])
}

#[test]
fn at_an_anchor_a_layer_has_the_spectrum_of_that_preset_at_the_lanes_level() {
    for (sound, names) in [PAIRS[0], PAIRS[3]] {
        for (name, intensity, level_db) in [(names[0], 0.2, -12.5), (names[1], 0.5, 0.0)] {
            let [own, joined] =
                [(Preset::factory(name).unwrap(), 0.5), (morph(sound, names), intensity)].map(
                    |(preset, at)| {
                        octave_levels(&play_at(&preset, at, Layout::Mono, 20.0).0[0], RATE as u32)
                    },
                );
            let errors = (0..7).map(|octave| (joined[octave] - own[octave] - level_db).abs());
            assert!(errors.fold(0.0, f64::max) < 1.0, "{name}: {joined:?} against {own:?}");
        }
    }
}

#[test]
fn a_family_of_tones_glides_as_one_and_is_never_two() {
    let family = |hz: f64| {
        let partials = [1.0, 2.0, 3.0].map(|n| json!({ "hz": n * hz, "level": -24.0 - 3.0 * n }));
        json!({ "tones": [{ "partials": partials }] })
    };
    // The low one's third harmonic is nearest to the high one's second, and must not go there.
    let machine = between("machine", json!({}), [family(400.0), family(576.0)]);
    let bins = hertz_spectrum(&play_at(&machine, 0.5, Layout::Mono, 2.5).0[0], RATE as u32);
    let lines = [480, 960, 1440].map(|hz| bins[hz - 4..=hz + 4].iter().sum::<f64>());
    for (line, level_db) in lines.into_iter().zip([-27.0, -30.0, -33.0]) {
        assert!((db(line) - level_db).abs() < 0.2, "{} dB", db(line));
    }
    assert!(db(1.0 - lines.iter().sum::<f64>() / bins.iter().sum::<f64>()) < -50.0);
}

#[test]
fn a_cycle_turns_at_one_rate_between_two() {
    let timbre = |hz| json!({ "bed": { "levels": [-40] }, "cycles": [{ "hz": hz, "share": [1], "shape": [0, 1, 4, 1] }] });
    let audio =
        play_at(&between("insects", json!({}), [timbre(4), timbre(9)]), 0.5, Layout::Mono, 4.5);
    let squares: Vec<f32> = audio.0[0].iter().map(|sample| sample * sample).collect();
    let line = |hz: f64| {
        let turn = |at: usize| std::f64::consts::TAU * hz * at as f64 / RATE as f64;
        let sum = |wave: fn(f64) -> f64| -> f64 {
            squares[..4 * RATE]
                .iter()
                .enumerate()
                .map(|(at, x)| f64::from(*x) * wave(turn(at)))
                .sum()
        };
        sum(f64::sin).hypot(sum(f64::cos))
    };
    assert!(line(6.0) > 10.0 * line(4.0).max(line(9.0)));
}

/// Drops that are all of one `level`, or spread evenly over `spread_db` above it.
fn drops(level: f64, spread_db: f64, impact: Value) -> Value {
    let loudness = json!({ "from_db": level, "step_db": spread_db, "shares": [1] });
    json!({ "events": { "solids": { "loudness": loudness, "impacts": [impact] } } })
}

#[test]
fn between_two_loudnesses_every_event_has_the_one_between() {
    let ping = |hz| json!({ "partials": [{ "hz": hz, "decay_ms": 3 }] });
    let rain = between(
        "rain",
        json!({ "rate_solids": 4 }),
        [-70.0, -50.0].map(|db| drops(db, 0.0, ping(2000))),
    );
    let audio = play_at(&rain, 0.5, Layout::Mono, 20.0);
    let (mut energies, mut quiet) = (vec![0.0], 0);
    for sample in audio.0[0].iter().map(|&sample| f64::from(sample)) {
        quiet = if sample.abs() < 1e-4 { quiet + 1 } else { 0 };
        energies.extend((quiet == 200).then_some(0.0));
        *energies.last_mut().unwrap() += sample * sample / RATE as f64;
    }
    // At this rate a tenth of them overlap another.
    let alone = energies.iter().filter(|energy| (db(**energy) + 60.0).abs() < 0.7).count();
    assert!(
        energies.len() > 50 && alone * 10 > energies.len() * 8,
        "{alone} of {}",
        energies.len()
    );
}

#[test]
fn the_level_is_the_mean_in_decibels_even_between_densities_of_unlike_shape() {
    let rain = between(
        "rain",
        json!({ "rate_solids": 1000 }),
        [drops(-70.0, 0.0, crack()), drops(-100.0, 48.0, crack())],
    );
    let [low, middle, high] =
        [0.25, 0.5, 0.75].map(|at| play_at(&rain, at, Layout::Mono, 8.0).level_db());
    // Without the make-up it would be 2.5 dB down.
    assert!((middle - 0.5 * (low + high)).abs() < 0.4, "{low}, {middle}, {high}");
}

#[test]
fn the_image_the_fine_spectrum_and_the_offsets_move() {
    let timbre = |side: f64| json!({ "bed": { "levels": [-45] }, "detail": [side], "image": { "balance": [side] } });
    let rain = between("rain", json!({}), [timbre(-6.0), timbre(6.0)]);
    for (intensity, side) in [(0.25, -6.0), (0.375, -3.0), (0.5, 0.0), (0.75, 6.0)] {
        let audio = play_at(&rain, intensity, Layout::Stereo, 2.0);
        assert!((db(power(&audio, 0) / power(&audio, 1)) - side).abs() < 0.5, "at {intensity}");
    }
    let level = |at| play_at(&rain, at, Layout::Mono, 2.0).level_db();
    // The filter's amplitudes are what is mixed: 0.5 and 2.
    assert!((level(0.5) - level(0.25) - db((1.25_f64 / 0.5).powi(2))).abs() < 0.3);

    let hum = json!({ "tones": [{ "partials": [{ "hz": 500, "level": -20 }] }] });
    let anchors = json!([{ "intensity": 0, "timbre": hum }, { "intensity": 1, "timbre": hum, "offsets": { "speed": 0.5 } }]);
    let machine = preset(&[json!({ "sound": "machine", "curves": {}, "anchors": anchors })]);
    let bins = hertz_spectrum(&play_at(&machine, 0.5, Layout::Mono, 2.5).0[0], RATE as u32);
    assert_eq!((0..2000).max_by(|&a, &b| bins[a].total_cmp(&bins[b])), Some(707));
}

#[test]
fn jumps_from_end_to_end_do_not_click() {
    let rumble = |db: f64| {
        let levels: [f64; 32] = std::array::from_fn(|band| if band < 7 { -40.0 } else { -200.0 });
        json!({ "bed": { "levels": levels }, "detail": [db, -db, db, -db, db, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0] })
    };
    let mut rig = Rig::mono(&between("rain", json!({}), [rumble(-6.0), rumble(6.0)]));
    let mut sharpest = |ends: [f32; 2]| {
        rig.play(0.2);
        let takes =
            (0..40).map(|step| rig.set("rain_intensity", ends[step % 2]).play(0.03).0.remove(0));
        bend(&Audio(vec![takes.flatten().collect()]))
    };
    let (still, moving) = (sharpest([0.25; 2]).max(sharpest([0.75; 2])), sharpest([0.25, 0.75]));
    assert!(moving < 1.5 * still, "{moving} against {still}");
}

#[test]
fn every_kind_sweeps_without_allocating_and_survives_being_saved() {
    for (sound, names) in PAIRS {
        let preset = morph(sound, names);
        assert!(Preset::from_json(&preset.to_json()).unwrap() == preset, "{sound}");
        let (mut rig, id) = (Rig::stereo(&preset), Param::find(&intensity_of(&preset)).unwrap());
        let (mut left, mut right, mut peak) = ([0.0; 512], [0.0; 512], 0.0_f32);
        let calls = heap_calls(|| {
            for step in 0..100 {
                rig.synth.set(id, (step as f32 / 37.0).fract());
                rig.synth.process(&mut [&mut left, &mut right]);
                peak = left.iter().fold(peak, |peak, sample| peak.max(sample.abs()));
                assert!(left.iter().all(|sample| sample.is_finite()));
            }
        });
        assert!(calls == 0 && peak > 1e-3, "{sound}");
    }
}

#[test]
fn a_lone_anchor_keeps_its_offsets_when_it_is_saved() {
    let anchors = json!([{ "intensity": 0.3, "timbre": {}, "offsets": { "speed": 0.25 } }]);
    let machine = preset(&[json!({ "sound": "machine", "anchors": anchors })]);
    assert!(Preset::from_json(&machine.to_json()).unwrap() == machine);
}

#[test]
fn faults_in_anchors_are_named() {
    let at = |intensity: f64| json!({ "intensity": intensity });
    for (layer, cause) in [
        (json!({ "sound": "rain", "anchors": [] }), "layers[0]: anchors"),
        (
            json!({ "sound": "rain", "anchors": [at(0.5), at(0.5)] }),
            "anchors[1]: the intensity must rise",
        ),
        (json!({ "sound": "rain", "anchors": [at(0.5), at(2.0)] }), "anchors[1]: intensity"),
        (json!({ "sound": "rain", "preset": "hail", "anchors": [at(0.5)] }), "each of them takes"),
        (
            json!({ "sound": "rain", "anchors": [{ "intensity": 0, "preset": "brook" }] }),
            "no layer of rain",
        ),
        (
            json!({ "sound": "rain", "anchors": [{ "intensity": 0, "offsets": { "gain": 1 } }] }),
            "offsets: gain",
        ),
        (json!({ "sound": "spark", "anchors": [at(0.5)] }), "spark is a model"),
    ] {
        let error = Preset::from_json(&json!({ "version": 1, "layers": [layer] }).to_string());
        let text = error.unwrap_err().to_string();
        assert!(text.contains(cause), "{text}");
    }
}
