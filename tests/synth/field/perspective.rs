//! The near-to-far control.

use serde_json::json;
use squall::{Layout, Param, Preset};

use super::*;
use crate::clicks::rumble;
use crate::timbres::{drops, layer, preset};

#[test]
fn it_shifts_the_bed_and_the_events_alike() {
    for preset in [rumble(-50.0), drops(knock(), 400.0), drops(knock(), 8000.0)] {
        let level = |value| Rig::mono(&preset).set("rain_perspective", value).play(5.0).level_db();
        let designed = level(0.5);
        for (value, shift_db) in [(0.0, 2.0), (0.51, -0.24), (0.75, -6.0), (1.0, -12.0)] {
            let error = level(value) - designed - shift_db;
            assert!(error.abs() < 0.6, "{error:.2} dB off at {value}");
        }
    }
}

#[test]
fn it_scales_the_rate() {
    for (value, scale) in [(0.0, 0.354), (0.75, 5.66), (1.0, 32.0)] {
        let mut rig = Rig::mono(&drops(pip(), 5.0 / scale));
        let count = events(&rig.set("rain_perspective", value).play(80.0)).len();
        // Three standard errors, and the 5% that overlap another.
        assert!((320..460).contains(&count), "{count} for 400 at {value}");
    }
}

#[test]
fn far_off_the_beds_flutter_evens_out_at_the_same_mean_power() {
    let flutter = json!([{ "hz": 8, "depth": [5], "together": [1] }]);
    let timbre = json!({ "bed": { "levels": [-200, -50, -200], "flutter": flutter } });
    let bed = preset(&[layer("rain", json!({}), timbre)]);
    let [designed, far] =
        [0.5, 1.0].map(|it| Rig::mono(&bed).set("rain_perspective", it).play(20.0));
    // The excess kurtosis of fluttering noise is three times the relative variance of its power.
    assert!(excess_kurtosis(&far) < 0.15 * excess_kurtosis(&designed));
    assert!((far.level_db() - designed.level_db() + 12.0).abs() < 1.0);
}

#[test]
fn every_sound_that_has_it_goes_from_grainy_to_smooth_and_a_field_drives_it_too() {
    let controls: Vec<_> = Param::all().filter(|it| it.id().ends_with("_perspective")).collect();
    assert!(controls.len() >= 4);
    for control in controls {
        let sound = control.id().trim_end_matches("_perspective");
        let mut preset = Preset::factory(sound).unwrap();
        // Swells are no events, and stay as they are.
        Param::find(&format!("{sound}_gain_swells"))
            .into_iter()
            .for_each(|it| preset.set(it, it.min()));
        // The slope brings the events out from under a low bed.
        let grain = |rig: &mut Rig| {
            let slope = rig.play(4.0).0[0].windows(2).map(|pair| pair[1] - pair[0]).collect();
            excess_kurtosis(&Audio(vec![slope]))
        };
        let [designed, far] =
            [0.5, 1.0].map(|value| grain(Rig::mono(&preset).set(control.id(), value)));
        assert!(far < 0.3 * designed, "{sound}: {far} far off against {designed}");

        let field = Field::from_fn([12.0, 2.0, 2.0], &[sound], |_| false, |_, at| arrivals(at));
        let mut rig = Rig::of_scene(&preset.scene().with_field(field), RATE as u32, Layout::Mono);
        let indoors = grain(rig.set("listener_x", INDOORS));
        assert!(indoors < 0.3 * designed, "{sound}: {indoors} indoors against {designed}");
    }
}
