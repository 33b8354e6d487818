//! Intensity, and how layers share a scene.

use serde_json::{Value, json};
use squall::Param;

use crate::audio::{Audio, RATE};
use crate::rig::Rig;
use crate::timbres::{bubbles, crack, layer, population, preset};

/// 3 for Gaussian noise, and more the more that single events stand out.
fn kurtosis(audio: &Audio) -> f64 {
    let moment = |order| audio.0[0].iter().map(|&it| f64::from(it).powi(order)).sum::<f64>();
    audio.frames() as f64 * moment(4) / moment(2).powi(2)
}

fn patter(population_name: &str) -> Value {
    json!({ "bed": { "levels": [-72] }, "events": { population_name: population(crack()) } })
}

#[test]
fn intensity_runs_from_single_events_to_a_wash() {
    for (sound, population) in [("rain", "leaves"), ("fire", "crackling")] {
        // With the sound's own curves.
        let preset = preset(&[json!({ "sound": sound, "timbre": patter(population) })]);
        let [light, moderate, heavy] = [0.1, 0.5, 1.0].map(|intensity| {
            let audio = Rig::mono(&preset).set(&format!("{sound}_intensity"), intensity).play(20.0);
            (audio.level_db(), kurtosis(&audio) - 3.0)
        });
        let shown = format!("{sound}: {light:.1?}, {moderate:.1?}, {heavy:.1?}");
        assert!(light.0 < moderate.0 && moderate.0 < heavy.0, "{shown}");
        // A change of level alone would leave the kurtosis as it is.
        assert!(light.1 > 2.0 * moderate.1 && moderate.1 > 2.0 * heavy.1, "{shown}");
    }
}

#[test]
fn every_sound_is_silent_at_intensity_0_and_can_be_brought_in() {
    let id = |param: Param| format!("{}_intensity", param.group());
    let mut ids: Vec<_> = Param::all().map(id).filter(|id| Param::find(id).is_ok()).collect();
    ids.dedup();
    assert!(ids.len() >= 3);
    for id in ids {
        let mut rig = Rig::stereo(&preset(&[]));
        assert!(rig.play(0.2).is_silent());
        assert!(rig.set(&id, 0.7).play(3.0).level_db() > -80.0, "{id}");
        assert!(rig.set(&id, 0.0).play(15.0).after(14 * RATE).is_silent(), "{id}");
    }
}

#[test]
fn one_layers_knobs_never_re_roll_another() {
    let mut timbre = patter("leaves");
    timbre["events"]["water"] = population(bubbles());
    timbre["bed"]["flutter"] = json!([{ "hz": 3, "depth": [4] }]);
    let rain = layer("rain", json!({}), timbre);
    // Beds add in power before their noise is drawn, so only events can be subtracted again.
    let fire = layer("fire", json!({}), json!({ "events": { "crackling": population(crack()) } }));
    let perform = |layers: &[Value]| {
        let mut rig = Rig::mono(&preset(layers));
        let moves =
            [("rate_crackling", 300.0), ("intensity", 0.0), ("intensity", 0.9), ("gain", 6.0)];
        let has_fire = layers.contains(&fire);
        let mut play = |(id, value)| {
            if has_fire {
                rig.set(&format!("fire_{id}"), value);
            }
            rig.play(0.5).0.remove(0)
        };
        moves.map(&mut play).concat()
    };
    let both = perform(&[fire.clone(), rain.clone()]);
    let [fire_alone, rain_alone] = [&fire, &rain].map(|one| perform(std::slice::from_ref(one)));
    let rest = (0..both.len()).map(|at| both[at] - fire_alone[at] - rain_alone[at]).collect();
    let [rest, fire, rain] = [rest, fire_alone, rain_alone].map(|it| Audio(vec![it]).level_db());
    // What is left is rounding. A re-roll would leave 3 dB more than the rain itself.
    assert!(rest < rain.min(fire) - 80.0, "{rest} dB is left of {rain} and {fire} dB");
}

#[test]
fn seeds_and_twin_layers_are_uncorrelated() {
    let rain = layer("rain", json!({ "rate_leaves": 1000 }), patter("leaves"));
    let take = |layers: &[Value], seed| Rig::mono(&preset(layers)).set("seed", seed).play(10.0);
    let twins = [rain.clone(), rain];
    let one = take(&twins[..1], 1.0);
    assert!(one.correlation(&take(&twins[..1], 2.0)).abs() < 0.02);
    // Copies of one take would add 6 dB.
    assert!((take(&twins, 1.0).level_db() - one.level_db() - 3.01).abs() < 0.3);
}
