//! Knobs, gestures, undo and keys.

use egui::{Event, Key, Modifiers, PointerButton, vec2};
use nice_plug::params::Params;
use nice_plug_egui::KeyCapture;

use super::rig::{Gesture, Rig, bed, param, preset, restore};
use crate::editor::views::View;
use crate::editor::{keys, words};
use crate::placement::Common;
use crate::session::{Session, WindowGeometry};
use crate::sounds::SOUNDS;

fn turn(rig: &mut Rig, knob: &str, points: f32) {
    let centre = rig.rect(knob).center();
    rig.drag(centre, centre - vec2(0.0, points));
}

#[test]
fn a_turn_is_one_gesture_and_one_step_of_undo() {
    let (mut rig, intensity) = (Rig::new(&[bed("rain", -50.0)]), param("rain_intensity"));
    turn(&mut rig, "Intensity", 55.0);
    let turned = rig.session.value(intensity);
    assert!((turned - 0.75).abs() < 0.01, "{turned}");
    let gestures = rig.gestures();
    let [Gesture::Begin(first), sets @ .., Gesture::End(last)] = &gestures[..] else {
        panic!("{gestures:?}");
    };
    assert_eq!([*first, *last], [intensity; 2]);
    assert!(sets.len() > 1 && sets.iter().all(|it| matches!(it, Gesture::Set(..))));

    rig.click("Undo");
    assert_eq!(rig.session.value(intensity), 0.5);
    assert!(rig.app().document.history().next_undo().is_none());
    rig.harness.key_press_modifiers(Modifiers::COMMAND | Modifiers::SHIFT, Key::Z);
    rig.repaint(2);
    assert_eq!(rig.session.value(intensity), turned);
}

#[test]
fn shift_is_fine_typing_is_exact_and_a_double_click_resets() {
    let (mut rig, gain) = (Rig::new(&[bed("rain", -50.0)]), param("rain_gain"));
    rig.harness.event(Event::ModifiersChanged(Modifiers::SHIFT));
    turn(&mut rig, "Intensity", 55.0);
    rig.harness.event(Event::ModifiersChanged(Modifiers::NONE));
    assert!((rig.session.value(param("rain_intensity")) - 0.525).abs() < 0.002);

    rig.enter("Gain value", "-12.5 dB");
    assert_eq!(rig.session.value(gain), -12.5);
    for refused in ["loud", "900"] {
        rig.enter("Gain value", refused);
        assert_eq!(rig.session.value(gain), -12.5);
    }
    rig.click_at(rig.rect("Gain").center(), PointerButton::Primary, 2);
    assert!(rig.session.value(gain).abs() < 1e-4);
}

#[test]
fn automation_shows_without_gestures_and_undo_leaves_it_alone() {
    let (mut rig, width) = (Rig::new(&[bed("rain", -50.0)]), param("rain_width"));
    turn(&mut rig, "Intensity", 40.0);
    let gestures = rig.gestures().len();
    rig.session.lanes()[width.index()].restore(0.25);
    rig.session.lanes()[param("fire_intensity").index()].restore(0.4);
    rig.repaint(2);
    assert_eq!((rig.edited().value(width), rig.gestures().len()), (0.25, gestures));
    assert!(rig.shows("Layer Fire"));

    rig.click("Undo");
    let values = ["rain_intensity", "rain_width", "fire_intensity"];
    assert_eq!(values.map(|id| rig.session.value(param(id))), [0.5, 0.25, 0.4]);
}

#[test]
fn a_state_from_the_host_replaces_what_is_shown() {
    let mut rig = Rig::new(&[bed("rain", -50.0)]);
    turn(&mut rig, "Intensity", 40.0);
    restore(&rig.session, &preset(&[bed("wind", -50.0)]));
    rig.repaint(2);
    assert!(rig.shows("Layer Wind") && !rig.shows("Layer Rain"));
    assert!(rig.app().document.history().next_undo().is_none());
}

#[test]
fn every_sound_has_all_its_controls_in_the_smallest_window_and_looking_changes_nothing() {
    let mut rig = Rig::new(&[]);
    for sound in SOUNDS {
        // The knobs of a trajectory are only there if the layer has one.
        let circle = serde_json::json!({"shape": "circle", "points": [[0, 0, 0], [1, 0, 0]]});
        let layer = serde_json::json!({"sound": sound.name, "trajectory": circle});
        restore(&rig.session, &preset(&[layer]));
        let (window, controls) =
            (rig.harness.ctx.content_rect(), sound.controls().collect::<Vec<_>>());
        let (first, last) = controls.split_at(sound.common_index(Common::INDEX.falloff));
        for (view, controls) in [("Sound", first), ("World", last)] {
            rig.click(view);
            let rects: Vec<_> = controls.iter().map(|it| rig.rect(&words::title(it.id))).collect();
            for (index, rect) in rects.iter().enumerate() {
                let is_clear =
                    rects[..index].iter().all(|other| !other.shrink(0.5).intersects(*rect));
                assert!(
                    is_clear && window.contains_rect(*rect),
                    "{sound:?}, {view} control {index}"
                );
            }
        }
        View::ALL.into_iter().for_each(|view| rig.click(view.name()));
        assert!(rig.app().document.history().next_undo().is_none(), "{sound:?}");
    }
    assert_eq!(rig.gestures(), []);
}

#[test]
fn the_space_bar_is_the_hosts_unless_text_is_being_typed() {
    let mut rig = Rig::new(&[bed("rain", -50.0)]);
    let takes_space = |rig: &Rig| match keys::capture(&rig.harness.ctx) {
        KeyCapture::CaptureKeys(keys) => keys.contains(&" ".parse().unwrap()),
        other => other == KeyCapture::CaptureAll,
    };
    egui_kittest::kittest::Queryable::get_by_label(&rig.harness, "Mute Rain").focus();
    rig.harness.key_press(Key::Space);
    rig.repaint(2);
    assert!(!takes_space(&rig) && !rig.edited().scene.layers[0].mute);
    rig.click("Layer name");
    assert!(takes_space(&rig));
}

#[test]
fn a_project_keeps_the_window_size_within_bounds() {
    let (saved, loaded) = (Session::default(), Session::default());
    let geometry = WindowGeometry { size: [1300.0, 800.0], zoom: 1.5 };
    saved.set_window_geometry(geometry);
    let mut entries = saved.serialize_fields();
    loaded.deserialize_fields(&entries);
    assert_eq!(loaded.window_geometry(), geometry);

    entries.insert("window".into(), r#"{"size": [-5, 1], "zoom": 0}"#.into());
    loaded.deserialize_fields(&entries);
    assert_eq!(
        loaded.window_geometry(),
        WindowGeometry { size: WindowGeometry::MIN_SIZE, zoom: 1.0 }
    );
}

#[test]
fn a_file_that_does_not_load_shows_its_notice_until_it_is_cleared() {
    let mut rig = Rig::new(&[bed("rain", -50.0)]);
    let fixture = |name| format!("{}/tests/fixtures/{name}", env!("CARGO_MANIFEST_DIR"));
    rig.click("Output");
    rig.enter("SOFA file", &fixture("speakers.json"));
    assert!(rig.shows("not a SOFA file"));
    rig.enter("Speaker list", &fixture("speakers.json"));
    rig.click("Clear SOFA file");
    let paths = rig.session.paths();
    assert!(!rig.shows("not a SOFA file"));
    assert_eq!([paths.hrtf, paths.speakers], [String::new(), fixture("speakers.json")]);
}

#[test]
fn the_azimuth_turns_as_a_panner_does_and_knobs_take_the_wheel_and_a_right_click() {
    let (mut rig, azimuth) = (Rig::new(&[bed("rain", -50.0)]), param("rain_azimuth"));
    let knob = rig.rect("Azimuth").center();
    rig.drag(knob, knob + egui::vec2(50.0, 0.0));
    assert!(rig.edited().value(azimuth) < -60.0);
    rig.enter("Azimuth value", "82° L");
    assert_eq!(rig.edited().value(azimuth), 82.0);
    assert_eq!(words::value(&Common::LIST[Common::INDEX.azimuth], -82.0), "82° R");

    rig.harness.hover_at(knob);
    let (unit, delta) = (egui::MouseWheelUnit::Point, egui::vec2(0.0, 100.0));
    rig.harness.event(egui::Event::MouseWheel {
        unit,
        delta,
        phase: egui::TouchPhase::Move,
        source: egui::MouseWheelSource::Unknown,
        modifiers: Default::default(),
    });
    rig.repaint(30);
    assert!((rig.edited().value(azimuth) - 64.0).abs() < 1.0, "{}", rig.edited().value(azimuth));
    rig.click_at(knob, egui::PointerButton::Secondary, 1);
    rig.click("Reset: 0°");
    assert_eq!(rig.edited().value(azimuth), 0.0);
}
