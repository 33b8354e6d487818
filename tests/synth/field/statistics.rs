//! What is rendered at one place against what the field says there.

use serde_json::json;
use squall::{Layout, Preset};

use super::*;
use crate::clicks::rumble;
use crate::spectrum::octave_levels;
use crate::timbres::{bed, drops, layer, preset};

/// The density of equally loud arrivals that have the same kurtosis.
fn even_density(arrivals: &Arrivals) -> f64 {
    let moment = |order: f32| -> f32 {
        let power = |bin| 10_f32.powf(order * arrivals.level_db(bin) / 10.0);
        arrivals.densities.iter().enumerate().map(|(bin, density)| density * power(bin)).sum()
    };
    f64::from(moment(1.0).powi(2) / moment(2.0))
}

fn energy_db(audio: &Audio) -> f64 {
    audio.level_db() + 10.0 * (audio.frames() as f64 / RATE as f64).log10()
}

#[test]
fn rendered_events_have_the_fields_rate_and_loudness_density() {
    const RATE_HEARD: f64 = 5.0;
    const COUNT: f64 = 1200.0;
    let emitted = even_density(&heard_at(NEAR)).recip();
    let plain = events(&Rig::mono(&drops(pip(), 1.0)).play(20.0));
    let offset_db =
        energy_db(&plain[1]) - f64::from(heard_at(NEAR).power_db()) - 10.0 * emitted.log10();
    for x in [NEAR, FAR, INDOORS] {
        let heard = heard_at(x);
        let rate = RATE_HEARD / (emitted * f64::from(heard.density()));
        let audio = standing(&drops(pip(), rate), Layout::Mono, x).play(COUNT / RATE_HEARD);
        let mut levels: Vec<f64> = events(&audio).iter().map(energy_db).collect();
        // Three standard errors, and the 5% that overlap another.
        assert!((0.86..1.09).contains(&(levels.len() as f64 / COUNT)), "{} at {x}", levels.len());
        levels.sort_by(f64::total_cmp);
        for share in [0.05, 0.25, 0.5, 0.75, 0.95] {
            let level = levels[(share * levels.len() as f32) as usize] - offset_db;
            let error = level - f64::from(heard.percentile_db(share));
            assert!(error.abs() < 1.0, "{error:.2} dB off at {share} of the events at {x}");
        }
    }
}

#[test]
fn the_level_is_the_fields_from_a_patter_to_overload() {
    let boom = json!({ "body": knock()["crack"] });
    let presets =
        [rumble(-40.0), drops(knock(), 300.0), drops(knock(), 20_000.0), drops(boom, 3000.0)];
    for (index, preset) in presets.iter().enumerate() {
        let plain = Rig::mono(preset).play(4.0).level_db();
        for x in [NEAR, FAR, INDOORS] {
            let error =
                standing(preset, Layout::Mono, x).play(4.0).level_db() - plain - shift_db(x);
            assert!(error.abs() < 0.5, "preset {index} is {error:.2} dB off at {x}");
        }
    }
}

#[test]
fn it_is_as_grainy_as_designed_beside_the_source_and_smoother_away_from_it() {
    let preset = drops(pip(), 30.0);
    let plain = excess_kurtosis(&Rig::mono(&preset).play(60.0));
    for x in [NEAR, FAR] {
        let kurtosis = excess_kurtosis(&standing(&preset, Layout::Mono, x).play(60.0));
        let expected = plain * even_density(&heard_at(NEAR)) / even_density(&heard_at(x));
        assert!((kurtosis / expected - 1.0).abs() < 0.15, "{kurtosis} for {expected} at {x}");
    }
    let indoors = excess_kurtosis(&standing(&preset, Layout::Mono, INDOORS).play(20.0));
    assert!(indoors < 0.03 * plain, "{indoors} against {plain}");
}

#[test]
fn the_air_takes_the_treble_of_the_distance_that_the_mean_loudness_implies() {
    let levels =
        |x| octave_levels(&standing(&bed(&[-40.0]), Layout::Mono, x).play(6.0).0[0], 48_000);
    let (near, indoors) = (levels(NEAR), levels(INDOORS));
    let loss = |octave: usize| near[octave] + shift_db(INDOORS) - indoors[octave];
    let metres =
        10_f64.powf(f64::from(heard_at(NEAR).mean_db() - heard_at(INDOORS).mean_db()) / 20.0);
    // From 5 to 10 kHz, room air takes between 0.04 and 0.14 dB a metre.
    assert!((0.04..0.14).contains(&(loss(6) / metres)), "{} dB over {metres} m", loss(6));
    assert!(loss(2).abs() < 0.3 && loss(7) > 2.0 * loss(6));
}

#[test]
fn only_the_layer_of_the_sources_name_is_driven_and_its_place_controls_rest() {
    let fire = preset(&[layer("fire", json!({}), json!({ "bed": { "levels": [-50] } }))]);
    standing(&fire, Layout::Stereo, FAR).play(0.2).assert_same(&Rig::stereo(&fire).play(0.2));

    let mut moved = standing(&bed(&[-50.0]), Layout::Stereo, NEAR);
    moved.set("rain_distance", 30.0).set("rain_azimuth", -90.0).set("rain_width", 0.0);
    moved.play(0.2).assert_same(&standing(&bed(&[-50.0]), Layout::Stereo, NEAR).play(0.2));
}

#[test]
fn a_source_that_no_layer_plays_is_named() {
    let names = ["Rain", "river", "rain"];
    let field = Field::from_fn([2.0; 3], &names, |_| false, |_, at| arrivals(at));
    let layers = Preset::factory("rain").unwrap().scene().with_field(field).field_layers();
    let problem = |source: usize| layers[source].as_ref().unwrap_err().to_string();
    assert!(matches!(layers[0], Ok(0)) && problem(1).contains("`river` is not played"));
    assert!(problem(2).contains("already plays another source"));
}
