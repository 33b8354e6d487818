//! An edit of a timbre changes that timbre, and the rest of the scene plays on.

use std::sync::Arc;

use serde_json::{Value, json};

use super::rig::{RATE, Rig, bed, preset};
use crate::Preset;
use crate::dsp::measure::{correlation, db, energy};

fn bell(hz: f32, controls: Value) -> Value {
    let modes = json!([{"hz": hz, "level": -20, "decay_ms": 3000}]);
    let timbre = json!({"contact": {"object": {"resonator": {"modes": modes}}}});
    json!({"sound": "impact", "controls": controls, "timbre": timbre})
}

/// Gives a layer the timbre of `like`, as a view would.
fn edit(rig: &mut Rig, layer: usize, like: &Value) {
    let timbre = preset(std::slice::from_ref(like)).scene.layers[0].timbre().clone();
    *rig.harness.state_mut().0.document.preset.scene.layers[layer].timbre_mut() = timbre;
    rig.harness.step();
}

fn level(samples: &[f32]) -> f64 {
    db(energy(samples) / samples.len() as f64)
}

#[test]
fn another_layers_bell_rings_on_through_an_edit() {
    let [plain, edited] = [false, true].map(|edits| {
        let mut rig = Rig::new(&[bell(500.0, json!({})), bed("rain", -115.0)]);
        rig.click("Hit");
        rig.play(0.2);
        if edits {
            edit(&mut rig, 1, &bed("rain", -110.0))
        } else {
            rig.harness.step()
        }
        rig.play(0.5)
    });
    assert!(level(&plain[0]) > -70.0 && correlation(&plain[0], &edited[0]) > 0.999);
}

#[test]
fn an_edited_one_shot_waits_for_its_next_hit_and_then_has_the_new_timbre() {
    let dry = json!({"reverb": 0, "variation": 0});
    let mut rig = Rig::new(&[bell(500.0, dry.clone())]);
    rig.click("Hit");
    edit(&mut rig, 0, &bell(2000.0, dry));
    assert!(rig.listen(0.5) < -150.0);
    rig.click("Hit");
    rig.play(0.1);
    let [left, _] = rig.play(0.5);
    let cycles = left.windows(2).filter(|pair| pair[0] < 0.0 && pair[1] >= 0.0).count();
    assert!(cycles.abs_diff(1000) < 20, "{cycles}");
}

#[test]
fn a_bed_goes_to_its_new_level_with_no_dip_or_bump() {
    let mut rig = Rig::new(&[bed("rain", -50.0)]);
    let before = level(&rig.play(1.0)[0]);
    edit(&mut rig, 0, &bed("rain", -50.01));
    for part in rig.play(0.3)[0].chunks(RATE as usize / 20) {
        assert!((level(part) - before).abs() < 1.5);
    }
    rig.repaint(10);
    edit(&mut rig, 0, &bed("rain", -62.0));
    rig.play(2.0);
    assert!((level(&rig.play(1.0)[0]) - (before - 12.0)).abs() < 0.5);
}

#[test]
fn a_roll_of_thunder_keeps_its_course_when_its_timbre_is_edited() {
    let file: Value = serde_json::from_str(&Preset::factory("thunder").unwrap().to_json()).unwrap();
    let [plain, edited] = [false, true].map(|edits| {
        let mut rig = Rig::new(&[file["layers"][0].clone()]);
        rig.session.fire(rig.edited().scene.key(0));
        rig.play(0.5);
        if edits {
            let layer = &mut rig.harness.state_mut().0.document.preset.scene.layers[0];
            Arc::make_mut(layer.timbre_mut()).swells.as_mut().unwrap().regularity = 0.123;
        }
        rig.harness.step();
        rig.play(2.0)
    });
    for (plain, edited) in plain[0].chunks(RATE as usize).zip(edited[0].chunks(RATE as usize)) {
        assert!(level(plain) > -70.0 && (level(plain) - level(edited)).abs() < 2.0);
    }
}

#[test]
fn a_start_after_edits_plays_as_the_saved_project_does() {
    let mut edited = Rig::new(&[bed("wind", -50.0), bell(500.0, json!({}))]);
    edit(&mut edited, 0, &bed("wind", -55.0));
    edited.repaint(10);
    edit(&mut edited, 1, &bell(700.0, json!({})));
    edited.play(0.02);
    let mut reopened = Rig::new(&[bed("wind", -55.0), bell(700.0, json!({}))]);
    let [edited, reopened] = [&mut edited, &mut reopened].map(|rig| {
        rig.processor.reset();
        rig.session.fire(rig.edited().scene.key(1));
        rig.play(0.5).map(|channel| channel[RATE as usize / 50..].to_vec())
    });
    assert!(level(&edited[0]) > -70.0 && edited == reopened);
}
