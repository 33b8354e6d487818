//! What the controls of drop, whoosh, periodic whoosh, spark and shot do.

use serde_json::{Value, json};
use squall::{Layout, Param, Preset};

use crate::audio::{Audio, RATE};
use crate::one_shots::lone;
use crate::rig::Rig;
use crate::spectrum::octave_levels;

const SOUNDS: [&str; 5] = ["drop", "whoosh", "periodic-whoosh", "spark", "shot"];

fn take(sound: &str, mut controls: Value, seconds: f64) -> Audio {
    controls["variation"] = json!(0);
    Rig::mono(&lone(sound, controls)).play(seconds)
}

/// The mean of the octaves from 80 Hz up, weighted by their power.
fn centre(audio: &Audio) -> f64 {
    let powers = octave_levels(&audio.0[0], RATE as u32).map(|db| 10.0_f64.powf(0.1 * db));
    (0..).zip(powers).map(|(at, power)| f64::from(at) * power).sum::<f64>()
        / powers.iter().sum::<f64>()
}

/// How much of the power's motion is at `hz`, against its mean.
fn beat(audio: &Audio, hz: f64) -> f64 {
    let powers = || audio.0[0].iter().map(|&sample| f64::from(sample).powi(2));
    let angle = |at: usize| std::f64::consts::TAU * hz * at as f64 / RATE as f64;
    let [re, im] = [f64::cos, f64::sin]
        .map(|wave| powers().enumerate().map(|(at, power)| power * wave(angle(at))).sum::<f64>());
    re.hypot(im) / powers().sum::<f64>()
}

#[test]
fn every_sound_of_the_papers_table_has_its_controls_and_a_preset() {
    for (sound, controls) in [
        ("impact", "size material force"),
        ("rolling", "speed regularity"),
        ("crumpling", "size speed"),
        ("drop", "size"),
        ("stream", "flow"),
        ("rain", "intensity"),
        ("waves", "size intensity"),
        ("wind", "speed gustiness"),
        ("whoosh", "speed length"),
        ("periodic-whoosh", "periodicity"),
        ("spark", "intensity"),
        ("fire", "intensity rate_crackling"),
        ("shot", "size intensity"),
        ("thunder", "intensity duration"),
    ] {
        assert!(Rig::stereo(&Preset::factory(sound).unwrap()).play(1.0).is_audible(), "{sound}");
        for control in controls.split(' ').chain(["azimuth", "elevation", "distance", "width"]) {
            let id = format!("{}_{control}", sound.replace('-', "_"));
            assert_eq!(Param::find(&id).unwrap().id(), id);
        }
    }
}

#[test]
fn intensity_makes_each_louder_and_size_makes_it_deeper() {
    for sound in SOUNDS {
        let main = if sound.ends_with("whoosh") { "speed" } else { "intensity" };
        let levels =
            [0.2, 0.5, 0.9].map(|it| take(sound, json!({ main: it, "gain": -20 }), 2.0).level_db());
        assert!(levels.is_sorted_by(|less, more| less + 3.0 < *more), "{sound}: {levels:?}");
        let centres = [0.1, 0.5, 0.9].map(|it| centre(&take(sound, json!({ "size": it }), 2.0)));
        assert!(centres.is_sorted_by(|high, low| *high > low + 0.3), "{sound}: {centres:?}");
    }
}

#[test]
fn a_whoosh_lasts_its_length_and_crosses_its_width() {
    for length in [0.3, 2.0] {
        let controls = json!({ "length": length, "variation": 0, "direction": 1 });
        let audio = Rig::stereo(&lone("whoosh", controls)).play(3.0);
        let at = |share: f64| (share * length * RATE as f64) as usize;
        let lean = |part: Audio| {
            let [left, right] = [0, 1].map(|side| Audio(vec![part.0[side].clone()]).level_db());
            left - right
        };
        assert!(lean(audio.part(0..at(0.35))) > 2.0 && lean(audio.part(at(0.55)..at(1.0))) < -2.0);
        assert!(!audio.part(at(0.9)..at(1.0)).is_silent());
        // The latency and a long frame.
        assert!(audio.after(at(1.0) + RATE / 30).is_silent());
    }
}

#[test]
fn a_periodic_whoosh_and_an_arc_beat_at_their_rates() {
    let mut rig = Rig::mono(&Preset::factory("periodic-whoosh").unwrap());
    let audio =
        rig.set("periodic_whoosh_variation", 0.0).set("periodic_whoosh_periodicity", 4.0).play(8.0);
    assert!(beat(&audio, 4.0) > 0.7 && beat(&audio, 3.0) < 0.2);
    for (mains, [hz, other]) in [[100.0, 120.0], [120.0, 100.0]].into_iter().enumerate() {
        let audio = take("spark", json!({ "duration": 2, "buzz": 1, "mains": mains }), 2.0);
        assert!(beat(&audio, hz) > 0.7 && beat(&audio, other) < 0.2, "{hz} Hz");
    }
}

#[test]
fn a_drop_rings_only_in_water_and_a_shot_echoes_longer_in_a_valley() {
    let drop = |depth: f32| take("drop", json!({ "depth": depth, "splash": 0 }), 0.2);
    let bubble = |audio: &Audio| octave_levels(&audio.0[0], RATE as u32)[3];
    assert!(bubble(&drop(1.0)) > bubble(&drop(0.0)) + 15.0);
    let tail = |echo: f32| take("shot", json!({ "echo": echo }), 2.0).after(RATE / 2).level_db();
    assert!(tail(0.9) > tail(0.5) + 6.0 && tail(0.5) > tail(0.1) + 6.0);
}

#[test]
fn level_does_not_depend_on_the_sample_rate() {
    for sound in SOUNDS {
        let preset = lone(sound, json!({ "rate": 4, "variation": 0, "gain": -12 }));
        let [usual, high] = [44_100, 96_000]
            .map(|rate| Rig::new(&preset, rate, Layout::Mono).play(15.0).level_db());
        assert!((usual - high).abs() < 0.5, "{sound}: {usual} and {high} dB");
    }
}

/// The limiter silences a hop that is not finite, so lasting silence is how a NaN would show.
#[test]
fn every_sound_survives_the_corners_of_its_controls() {
    for (sound, seed) in SOUNDS.into_iter().chain(["grains"]).zip(0..) {
        crate::contact::assert_survives_corners(sound, seed);
    }
}
