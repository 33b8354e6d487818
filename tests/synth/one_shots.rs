//! What fires a one-shot, and what must not.

use serde_json::{Value, json};
use squall::{Layout, Preset, Start};

use crate::audio::{Audio, RATE};
use crate::real_time::assert_is_real_time;
use crate::rig::Rig;
use crate::timbres::preset;

const ONE_SHOTS: [&str; 8] =
    ["impact", "drop", "whoosh", "periodic-whoosh", "spark", "shot", "crumpling", "thunder"];

/// The sound's own preset, dry, and silent between cues.
pub fn lone(sound: &str, mut controls: Value) -> Preset {
    controls["reverb"] = json!(0);
    match sound {
        "periodic-whoosh" | "crumpling" => controls["sustain"] = json!(0),
        "thunder" => {
            [("gain_background", -60), ("gain_crackle", -60), ("rate_rolls", 0)]
                .into_iter()
                .for_each(|(id, value)| controls[id] = json!(value));
        }
        _ => {}
    }
    preset(&[json!({ "sound": sound, "controls": controls })])
}

fn waiting(sound: &str) -> Rig {
    Rig::mono(&lone(sound, json!({ "opening": 1 })))
}

fn highest_sample(audio: &Audio) -> Option<usize> {
    (0..audio.frames()).max_by(|&a, &b| audio.0[0][a].abs().total_cmp(&audio.0[0][b].abs()))
}

#[test]
fn each_fires_at_time_zero_unless_it_waits_and_then_on_a_note_or_its_trigger() {
    for sound in ONE_SHOTS {
        assert!(Rig::mono(&lone(sound, json!({}))).play(1.0).is_audible(), "{sound}");
        let mut rig = Rig::mono(&lone(sound, json!({})));
        rig.synth.restart(Start::default().without_opening());
        assert!(rig.play(0.3).is_silent(), "{sound}");

        let [mut noted, mut triggered] = [waiting(sound), waiting(sound)];
        assert!(noted.play(0.1).is_silent() && triggered.play(0.1).is_silent(), "{sound}");
        noted.synth.note_on(60, 1.0);
        triggered.set(&format!("{sound}_trigger"), 1.0).play(1.0).assert_same(&noted.play(1.0));
    }
}

#[test]
fn a_trigger_fires_at_its_own_sample() {
    for sound in ["impact", "shot", "spark", "drop"] {
        let fire_after = |wait: u32| {
            let mut rig = waiting(sound);
            rig.play(f64::from(wait) / RATE as f64);
            // The latency and half a millisecond.
            highest_sample(&rig.set(&format!("{sound}_trigger"), 1.0).play(0.0045))
        };
        let first = fire_after(0);
        assert!((192..208).contains(&first.unwrap()), "{sound} peaks at {first:?}");
        for wait in [1, 63, 64, 65, 300, 511, 512, 4097] {
            assert_eq!(fire_after(wait), first, "{sound} after {wait}");
        }
    }
}

#[test]
fn only_turning_a_trigger_on_fires_it_and_no_two_firings_are_alike() {
    for sound in ["drop", "whoosh", "spark", "shot"] {
        let (mut rig, id) = (waiting(sound), format!("{sound}_trigger"));
        let first = rig.set(&id, 1.0).play(1.024);
        rig.play(5.12);
        assert!(rig.set(&id, 1.0).play(0.512).is_silent(), "{sound}");
        assert!(rig.set(&id, 0.0).play(0.512).is_silent(), "{sound}");
        let second = rig.set(&id, 1.0).play(1.024);
        assert!(second.is_audible() && first.correlation(&second) < 0.7, "{sound}");
    }
}

#[test]
fn neither_a_load_nor_a_held_trigger_fires_again() {
    for sound in ONE_SHOTS {
        let (scene, id) = (lone(sound, json!({})).scene(), format!("{sound}_trigger"));
        let mut rig = Rig::mono(&preset(&[]));
        rig.set(&id, 1.0).play(0.1);
        rig.load(&scene);
        assert!(rig.set(&id, 1.0).play(0.5).is_silent(), "{sound}");
        assert!(rig.set(&id, 0.0).set(&id, 1.0).play(1.0).is_audible(), "{sound}");
    }
}

#[test]
fn a_cue_takes_the_values_that_are_set_along_with_it() {
    let fire = |at_start: Value| {
        let mut rig = Rig::stereo(&lone("drop", at_start));
        rig.play(0.1);
        rig.set("drop_size", 0.9).set("drop_azimuth", 90.0).set("drop_trigger", 1.0).play(0.5)
    };
    fire(json!({ "opening": 1, "size": 0.1, "azimuth": -90 }))
        .assert_same(&fire(json!({ "opening": 1, "size": 0.9, "azimuth": 90 })));
}

#[test]
fn the_rate_is_kept_and_regularity_turns_it_into_a_pace() {
    let gaps = |regularity: f32| {
        let controls =
            json!({ "duration": 0, "variation": 0, "rate": 10, "regularity": regularity });
        let audio = Rig::mono(&lone("spark", controls)).play(60.0);
        let loud = audio.0[0].iter().enumerate().filter(|(_, sample)| sample.abs() > 0.03);
        let mut times: Vec<f64> = loud.map(|(at, _)| at as f64 / RATE as f64).collect();
        times.dedup_by(|later, first| *later - *first < 0.008);
        let gaps: Vec<f64> = times.windows(2).map(|it| it[1] - it[0]).collect();
        let mean = gaps.iter().sum::<f64>() / gaps.len() as f64;
        let variance = gaps.iter().map(|gap| (gap - mean).powi(2)).sum::<f64>() / gaps.len() as f64;
        (mean, variance.sqrt() / mean)
    };
    let (random, paced) = (gaps(0.0), gaps(1.0));
    // Three standard errors for 600 exponential gaps, whose deviation equals their mean. Those that
    // fall within a snap are missed, which adds its length to the mean.
    assert!((random.0 - 0.108).abs() < 0.013 && (random.1 - 1.0).abs() < 0.18, "{random:?}");
    assert!((paced.0 - 0.1).abs() < 0.002 && paced.1 < 0.03, "{paced:?}");
}

#[test]
fn no_curve_takes_the_rate_past_2000_a_second() {
    let [under, at, over] = [9, 10, 1000].map(|factor| {
        let curves = json!({ "rate": { "points": [[0, factor]] } });
        let drops = json!({ "sound": "drop", "controls": { "rate": 200 }, "curves": curves });
        Rig::mono(&preset(&[drops])).play(0.1)
    });
    at.assert_same(&over);
    assert!(under != at);
}

#[test]
fn a_performance_allocates_nothing_and_is_the_same_in_any_block_size() {
    let busy = |sound| json!({ "sound": sound, "controls": { "rate": 10 } });
    let presets = [preset(&ONE_SHOTS[..7].iter().map(busy).collect::<Vec<_>>())];
    for (seed, layout) in [(3, Layout::Stereo), (4, Layout::Binaural)] {
        assert_is_real_time(seed, &presets, layout);
    }
}
