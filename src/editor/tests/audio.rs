//! Layers, and what passes between the editor and the audio thread.

use std::sync::Arc;

use serde_json::json;

use super::rig::{RATE, Rig, bed, drops, param};
use crate::dsp::limiter::CEILING;
use crate::dsp::math::db_from_power;
use crate::dsp::measure::correlation;
use crate::session::LoopedClip;

#[test]
fn mute_and_solo_choose_what_is_heard_and_are_saved() {
    let mut rig = Rig::new(&[bed("rain", -45.0), bed("fire", -65.0)]);
    let both = rig.listen(0.5);
    rig.click("Solo Fire");
    assert!((rig.listen(0.5) - (both - 20.0)).abs() < 1.0);
    rig.click("Mute Fire");
    assert!(rig.listen(0.1) < -150.0);
    let saved = crate::Preset::from_json(&rig.session.preset().to_json()).unwrap();
    assert!(saved.scene.layers[1].mute && saved.scene.layers[1].solo);
    rig.click("Solo Fire");
    assert!((rig.listen(0.5) - both).abs() < 1.0);
}

#[test]
fn a_second_layer_of_a_sound_changes_live_without_a_lane_or_a_new_take() {
    let mut muted = bed("rain", -50.0);
    muted["mute"] = json!(true);
    let mut takes = ["0", "-12"].map(|gain| {
        let mut rig = Rig::new(&[muted.clone(), bed("rain", -50.0)]);
        rig.click("Layer Rain 2");
        rig.enter("Gain value", gain);
        assert_eq!(rig.gestures(), []);
        rig
    });
    // A new stage would have drawn other noise.
    let [plain, lowered] = takes.each_mut().map(|rig| (rig.listen(0.2), rig.play(0.2)));
    assert!(correlation(&plain.1[0], &lowered.1[0]) > 0.999);
    assert!((plain.0 - lowered.0 - 12.0).abs() < 0.05);
}

#[test]
fn a_one_shot_is_played_from_its_button_and_moves_its_meter() {
    let modes = json!([{"hz": 500, "level": -20, "decay_ms": 20}]);
    let timbre = json!({"contact": {"object": {"resonator": {"modes": modes}}}});
    let mut rig = Rig::new(&[json!({"sound": "impact", "timbre": timbre})]);
    let level = |rig: &Rig| rig.app().live.level(rig.edited().scene.key(0));
    rig.repaint(100);
    let (rest, shown) = (rig.listen(0.1), level(&rig));
    rig.click("Hit");
    let [left, _] = rig.play(0.05);
    let power = left.iter().map(|sample| sample * sample).sum::<f32>() / left.len() as f32;
    assert!(db_from_power(power) > rest + 40.0 && level(&rig) > shown + 40.0);
    assert!(rig.app().document.history().next_undo().is_none());
}

#[test]
fn an_edit_that_rebuilds_the_stage_fires_nothing() {
    let mut rig = Rig::new(&[json!({"sound": "spark", "controls": {"reverb": 0}})]);
    rig.repaint(30);
    rig.play(3.0);
    rig.click("Add layer");
    rig.click("Shot");
    assert!(rig.shows("Layer Shot") && rig.listen(0.5) < -150.0);
    rig.click("Hit");
    assert!(rig.listen(0.2) > -70.0);
}

#[test]
fn layers_come_and_go_with_their_lanes() {
    let mut rig = Rig::new(&[bed("rain", -50.0)]);
    let level = rig.listen(0.5);
    rig.click("Add layer");
    rig.click("Wind");
    assert!(rig.session.value(param("wind_speed")) > 0.0);
    rig.click("Remove Wind");
    rig.click("Remove Rain");
    assert!(rig.listen(0.1) < -150.0);
    assert_eq!(rig.session.preset().scene.layers, []);
    rig.click("Undo");
    assert!((rig.listen(0.5) - level).abs() < 1.0);
}

#[test]
fn meters_and_the_spectrum_show_what_is_played() {
    let mut layer = bed("rain", -50.0);
    layer["controls"] = json!({"width": 0, "azimuth": 90});
    let mut rig = Rig::new(&[layer]);
    rig.listen(0.4);
    let (level, live) = (rig.listen(0.4), &rig.app().live);
    assert!((live.level(rig.edited().scene.key(0)) - level).abs() < 0.5);
    assert!((db_from_power(live.bands[20]) + 50.0).abs() < 1.5, "{:?}", live.bands);
    assert!(live.peaks[0] > level + 6.0 && live.peaks[0] > live.peaks[1] + 10.0);
}

#[test]
fn a_dragged_source_sounds_and_flashes_where_it_is_put() {
    let mut layer = drops();
    layer["controls"] = json!({"width": 0.1});
    let mut rig = Rig::new(&[layer]);
    rig.click("Space");
    let (from, edge) = (rig.rect("Place of Rain").center(), rig.rect("Left edge of Rain").center());
    // The handle for the width stands on a ray from the listener, 18 degrees round.
    let reach = (from.x - edge.x) / 18_f32.to_radians().sin() - 17.0;
    rig.drag(from, from + egui::vec2(-reach, reach));
    assert!((rig.session.value(param("rain_azimuth")) - 90.0).abs() < 1.0);
    assert!((rig.session.value(param("rain_distance")) - 1.0).abs() < 0.05);
    rig.listen(0.1);
    rig.repaint(25);
    let flashes = &rig.app().live.flashes;
    assert!(flashes.len() > 3 && flashes.iter().all(|flash| flash.direction.y > 0.94));

    rig.drag(rig.rect("Right edge of Rain").center(), from);
    assert!((rig.session.value(param("rain_width")) - 0.5).abs() < 0.01);
}

#[test]
fn a_shut_editor_is_sent_nothing_and_an_open_one_changes_no_sample() {
    let mut rigs = [(); 2].map(|()| Rig::new(&[drops(), bed("wind", -50.0)]));
    rigs[1].session.set_editor_open(false);
    let [open, shut] = rigs.each_mut().map(|rig| (rig.play(0.3), rig.session.read()));
    assert!(open.0 == shut.0);
    assert!(open.1.samples.len() >= open.0[0].len() && !open.1.layers.is_empty());
    assert!(shut.1.samples.is_empty() && shut.1.layers.is_empty() && shut.1.peaks == [0.0; 16]);
}

#[test]
fn an_audition_fades_keeps_under_the_ceiling_and_ends_with_the_window() {
    let mut rig = Rig::new(&[]);
    let mut heard = Vec::<f32>::new();
    for level in [0.5, -4.0] {
        rig.session.audition(Some(&Arc::new(LoopedClip::new(vec![level; RATE as usize], RATE))));
        heard.extend(&rig.play(0.1)[0]);
    }
    rig.session.set_editor_open(false);
    heard.extend(&rig.play(0.1)[0]);
    let ends = [1, 2, 3].map(|tenths| heard[tenths * RATE as usize / 10 - 1]);
    assert!(
        (ends[0] - 0.5 * 0.5_f32.sqrt()).abs() < 1e-6 && ends[1..] == [-CEILING, 0.0],
        "{ends:?}"
    );
    assert!(heard.windows(2).all(|pair| (pair[1] - pair[0]).abs() < 0.01));
}
