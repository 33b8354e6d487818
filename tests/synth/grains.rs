//! The `grains` sound.

use base64::prelude::{BASE64_STANDARD, Engine as _};
use serde_json::{Value, json};
use squall::{Layout, Preset};

use crate::audio::{Audio, RATE};
use crate::clicks::{SMOOTH, sharpest_bend_of};
use crate::real_time::assert_is_real_time;
use crate::rig::Rig;
use crate::spectrum::{octave_levels, power_spectrum};
use crate::timbres::{layer, preset};

const TAPE_RATE: usize = 32_000;

/// One Kaiser grain of a sine for each amplitude.
fn tones(hz: f32, seconds: f32, amplitudes: &[f32]) -> Value {
    let length = (seconds * TAPE_RATE as f32) as usize;
    let sine = |at: usize| {
        (std::f64::consts::TAU * f64::from(hz) * at as f64 / TAPE_RATE as f64).sin() as f32
    };
    let tone =
        |&amplitude: &f32| (0..length).map(move |at| (32_767.0 * amplitude * sine(at)) as i16);
    let bytes: Vec<u8> = amplitudes.iter().flat_map(tone).flat_map(i16::to_le_bytes).collect();
    let cuts: Vec<_> = (0..amplitudes.len()).map(|at| [at * length, length]).collect();
    let audio = BASE64_STANDARD.encode(bytes);
    let recorded = json!({ "rate": TAPE_RATE, "level": -20, "window": "kaiser", "cuts": cuts, "audio": audio });
    json!({ "grains": { "recorded": recorded } })
}

/// Each grain has a quarter of a second to itself.
fn paced(timbre: Value) -> Preset {
    preset(&[layer("grains", json!({ "rate_grains": 4, "regularity": 1, "variation": 0 }), timbre)])
}

/// The whole grains of a paced take.
fn each_grain(audio: &Audio) -> Vec<Audio> {
    let is_loud = |at: &usize| audio.0.iter().any(|channel| channel[*at].abs() > 1e-4);
    let mut starts: Vec<usize> = (0..audio.frames()).filter(is_loud).collect();
    starts.dedup_by(|later, first| *later - *first < RATE / 8);
    starts[1..starts.len() - 1].iter().map(|&start| audio.part(start..start + RATE / 8)).collect()
}

#[test]
fn grains_come_at_the_rate_with_the_loudness_of_the_collection() {
    let timbre = tones(1000.0, 0.05, &[1.0, 0.1, 0.1, 0.1]);
    let grains = each_grain(&Rig::mono(&paced(timbre)).play(64.0));
    assert!(grains.len().abs_diff(254) <= 1, "{}", grains.len());
    // A sine at -20 dBFS, under a window whose mean square is 0.284, for 0.4 of the time.
    let loud_db = -23.01 + 10.0 * (0.284_f64 * 0.4).log10();
    let near = |db: f64| grains.iter().filter(|it| (it.level_db() - db).abs() < 1.6).count();
    assert!(
        near(loud_db).abs_diff(64) <= 2 && near(loud_db) + near(loud_db - 20.0) == grains.len()
    );
}

#[test]
fn each_grain_has_a_direction_of_its_own() {
    let balances = |width| {
        let mut rig = Rig::stereo(&paced(tones(1000.0, 0.05, &[1.0])));
        let grains = each_grain(&rig.set("grains_width", width).play(8.0));
        let side = |grain: &Audio, at: usize| Audio(vec![grain.0[at].clone()]).level_db();
        grains.iter().map(|it| side(it, 0) - side(it, 1)).collect::<Vec<_>>()
    };
    assert!(balances(0.0).iter().all(|db| db.abs() < 0.01));
    let wide = balances(0.5);
    assert!(wide.iter().any(|&db| db > 6.0) && wide.iter().any(|&db| db < -6.0));
}

#[test]
fn a_transposed_grain_is_clean() {
    let mut rig = Rig::mono(&paced(tones(5000.0, 0.2, &[1.0])));
    let audio = rig.set("grains_pitch", 0.7).play(2.0);
    let hann = |at: usize| (std::f32::consts::PI * at as f32 / 4800.0).sin().powi(2);
    let powers = power_spectrum(&audio.0[0], &(0..4800).map(hann).collect::<Vec<_>>());
    let bin = (500.0 * 0.4_f32.exp2()) as usize;
    let stray = 1.0 - powers[bin - 10..bin + 10].iter().sum::<f64>() / powers.iter().sum::<f64>();
    assert!(stray < 1e-4, "{stray}");
}

#[test]
fn overload_and_the_perspective_cost_detail_and_never_level() {
    let level = |rate: f32| {
        let mut rig = Rig::mono(&Preset::factory("grains").unwrap());
        let audio = rig.set("grains_gain", -30.0).set("grains_rate_grains", rate).play(20.0);
        audio.level_db() - 10.0 * f64::from(rate).log10()
    };
    let sparse = level(400.0);
    for rate in [4000.0, 20_000.0] {
        assert!((level(rate) - sparse).abs() < 0.5, "{} against {sparse} dB", level(rate));
    }
    let far = |perspective| {
        let mut rig = Rig::mono(&paced(tones(500.0, 0.2, &[1.0, 0.5, 0.3, 0.1])));
        rig.set("grains_variation", 1.0)
            .set("grains_perspective", perspective)
            .play(32.0)
            .level_db()
    };
    assert!((far(0.5) - far(1.0) - 12.0).abs() < 1.0, "{} and {} dB", far(0.5), far(1.0));
}

#[test]
fn long_grains_are_under_way_at_the_start_and_follow_the_controls_without_a_click() {
    let controls = json!({ "rate_grains": 4, "regularity": 1, "variation": 1 });
    let drone = preset(&[layer("grains", controls, tones(150.0, 2.0, &[1.0]))]);
    assert!(Rig::mono(&drone).play(0.05).level_db() > -35.0);
    for (id, ends) in [
        ("grains_intensity", [0.0, 0.5]),
        ("grains_gain", [-60.0, 0.0]),
        ("grains_azimuth", [-90.0, 90.0]),
    ] {
        let bend = sharpest_bend_of(Rig::stereo(&drone), |rig, up| {
            _ = rig.set(id, ends[usize::from(!up)])
        });
        assert!(bend < SMOOTH, "{id} bends by {bend}");
    }
}

#[test]
fn level_and_colour_do_not_depend_on_the_sample_rate() {
    let [usual, high] = [44_100, 96_000].map(|rate| {
        let mut rig = Rig::new(&Preset::factory("grains").unwrap(), rate, Layout::Mono);
        octave_levels(&rig.play(20.0).0[0], rate)
    });
    for (usual, high) in usual.into_iter().zip(high).take(7).skip(2) {
        assert!((usual - high).abs() < 0.5, "{usual} and {high} dB");
    }
}

#[test]
fn a_recording_survives_the_file_and_its_limits_are_named() {
    let timbre = tones(700.0, 0.05, &[1.0, 0.5]);
    let saved = Preset::from_json(&paced(timbre.clone()).to_json()).unwrap();
    Rig::stereo(&saved).play(1.0).assert_same(&Rig::stereo(&paced(timbre.clone())).play(1.0));

    let refusal = |layers: Value| {
        Preset::from_json(&json!({ "version": 1, "layers": layers }).to_string())
            .unwrap_err()
            .to_string()
    };
    for (key, value, cause) in [
        ("audio", json!("not audio!"), "Base64"),
        ("audio", json!("AAAA"), "middle of a sample"),
        ("cuts", json!([[3000, 300]]), "cuts[0]: it ends after the audio"),
        ("cuts", json!([[0, 1]]), "at least 32"),
        ("rate", json!(96_000), "outside 8000 to 48000"),
    ] {
        let mut timbre = timbre.clone();
        timbre["grains"]["recorded"][key] = value;
        let message = refusal(json!([layer("grains", json!({}), timbre)]));
        assert!(message.contains(cause), "{message}");
    }
    let crowd = layer("grains", json!({}), json!({ "grains": { "babble": { "count": 200 } } }));
    assert!(refusal(json!([crowd, crowd])).contains("the most is 20000000"));
    assert!(refusal(json!([layer("rain", json!({}), timbre)])).contains("rain does not play"));
}

#[test]
fn a_performance_allocates_nothing_and_is_the_same_in_any_block_size() {
    let presets = ["grains", "flock"].map(|name| Preset::factory(name).unwrap());
    for (seed, layout) in [(5, Layout::Stereo), (6, Layout::Binaural)] {
        assert_is_real_time(seed, &presets, layout);
    }
}
