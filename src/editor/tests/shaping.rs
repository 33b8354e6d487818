//! Envelopes and curves.

use egui::{PointerButton, vec2};
use serde_json::json;

use super::rig::{Rig, bed, drops};
use crate::timbre::Population;

#[test]
fn a_drawn_envelope_is_played_saved_and_undone() {
    let mut rig = Rig::new(&[bed("rain", -70.0)]);
    let (before, quiet) = (rig.session.preset(), rig.listen(0.5));
    rig.click("Timbre");
    // The plot spans -80 to -60 dB, so 0.1 of the way down is -62 dB.
    rig.drag_in("Bed levels", [0.52, 0.1], [1.0, 0.1]);
    let saved = rig.session.preset();
    let levels = &saved.scene.layers[0].timbre().bed.as_ref().unwrap().levels.0;
    assert_eq!(levels[..16], [-70.0; 16]);
    assert!(levels[16..].iter().all(|level| (level + 62.0).abs() < 0.1), "{levels:?}");
    assert!((rig.listen(0.5) - quiet - 5.6).abs() < 1.0);
    rig.click("Undo");
    assert_eq!(rig.session.preset().to_json(), before.to_json());
    assert!((rig.listen(0.5) - quiet).abs() < 1.0);
}

#[test]
fn drawing_on_a_population_moves_every_impact_and_keeps_them_apart() {
    let mut rig = Rig::new(&[drops()]);
    let population = |rig: &Rig| -> Population {
        rig.session.preset().scene.layers[0].timbre().events["leaves"].clone()
    };
    rig.click("Timbre");
    rig.drag_in("Impact spectrum", [0.001, 0.5], [0.2, 0.5]);
    rig.drag_in("Impact decay", [0.001, 0.001], [0.2, 0.001]);
    rig.drag_in("Event loudness", [0.999, 0.5], [0.999, 1.2]);
    let Population { impacts, loudness, .. } = population(&rig);
    let [loud, soft] = [0, 1].map(|at| impacts[at].crack.clone().unwrap());
    // The mean of two impacts 20 dB apart is 3 dB under the louder.
    assert!((loud.levels.0[0] + 27.0).abs() < 0.1 && (soft.levels.0[0] + 47.0).abs() < 0.1);
    assert_eq!([loud.levels.0[31], loud.decay_ms.0[31], soft.decay_ms.0[0]], [-20.0, 2.0, 200.0]);
    assert_eq!(loudness.shares, [8.0, 4.0, 2.0, 0.0]);
}

#[test]
fn any_stored_number_can_be_typed_and_one_out_of_range_is_refused() {
    let mut layer = bed("rain", -50.0);
    layer["timbre"]["highest_hz"] = json!(16_000);
    let mut rig = Rig::new(&[layer]);
    rig.click("Timbre");
    rig.click("All values");
    rig.enter("Highest (Hz)", "9000");
    rig.enter("Highest (Hz)", "5");
    assert!(rig.shows("highest_hz: 5 is outside 1000 to 20000"));
    assert_eq!(rig.session.preset().scene.layers[0].timbre().highest_hz, Some(9000.0));
}

#[test]
fn a_curve_is_added_bent_and_heard() {
    let mut rig = Rig::new(&[bed("rain", -50.0)]);
    let flat = rig.listen(0.5);
    rig.click("Mappings");
    rig.click("Gain");
    rig.click("Add curve");
    let gain = rig.edited().scene.layers[0].sound.control_index("gain").unwrap();
    let curve = |rig: &Rig| rig.session.preset().scene.layers[0].curves[gain].clone().unwrap();
    let middle = rig.rect("Point 2").center();
    rig.drag(middle, middle + vec2(0.0, 60.0));
    let db = 20.0 * curve(&rig).at(0.5).log10();
    assert!(db < -10.0 && (rig.listen(0.5) - flat - db).abs() < 1.0, "{db}");

    rig.click_at(rig.rect("Curve").lerp_inside(vec2(0.25, 0.9)), PointerButton::Primary, 2);
    assert!((curve(&rig).points[1][0] - 0.25).abs() < 0.01);
    let added = rig.rect("Point 2").center();
    rig.drag(added, added + vec2(300.0, 0.0));
    assert!((0.48..0.5).contains(&curve(&rig).points[1][0]));
    rig.click_at(rig.rect("Point 1").center(), PointerButton::Secondary, 1);
    assert_eq!(curve(&rig).points.len(), 3);
}

#[test]
fn a_tone_is_added_tuned_heard_and_removed() {
    let mut rig = Rig::new(&[bed("machine", -100.0)]);
    ["Timbre", "Tones", "Add tone"].into_iter().for_each(|label| rig.click(label));
    rig.enter("Pitch value", "440 Hz");
    rig.enter("Level value", "-30");
    rig.play(0.3);
    assert!((rig.listen(0.5) + 30.0).abs() < 0.5);
    let tones = rig.session.preset().scene.layers[0].timbre().tones.clone();
    assert_eq!([tones[0].partials[0].hz, tones[0].partials[0].level], [440.0, -30.0]);
    rig.click("Remove tone");
    rig.play(0.3);
    assert!(rig.shows("No tones") && rig.listen(0.5) < -80.0);
}

#[test]
fn a_cycle_and_an_image_are_added_and_drawn() {
    let mut rig = Rig::new(&[bed("insects", -50.0)]);
    ["Timbre", "Cycles", "Add cycle"].into_iter().for_each(|label| rig.click(label));
    rig.drag_in("Cycle shares", [0.001, 0.25], [1.0, 0.25]);
    // Drawing the whole shape down to nothing would be no shape.
    rig.drag_in("Cycle shape", [0.001, 0.999], [1.0, 1.2]);
    let cycle = rig.session.preset().scene.layers[0].timbre().cycles[0].clone();
    assert!(cycle.share.0.iter().all(|share| (share - 0.75).abs() < 0.01), "{cycle:?}");
    assert!(cycle.shape.0.iter().sum::<f32>() > 0.0);

    ["Image", "Add image"].into_iter().for_each(|label| rig.click(label));
    // A sixth of the way down is 10 dB to the left.
    rig.drag_in("Balances", [0.001, 1.0 / 6.0], [1.0, 1.0 / 6.0]);
    rig.play(0.3);
    let [left, right] = rig.play(2.0).map(|side| crate::dsp::measure::energy(&side));
    assert!((crate::dsp::measure::db(left / right) - 10.0).abs() < 1.0);
}

#[test]
fn the_first_page_has_the_envelope_zoomed_to_fit_with_smooth_and_reset() {
    let mut rig = Rig::new(&[bed("fire", -50.0)]);
    let levels =
        |rig: &Rig| rig.edited().scene.layers[0].timbre().bed.as_ref().unwrap().levels.to_bands();
    let peak = |rig: &Rig| levels(rig).iter().fold(f32::MIN, |peak, db| db.max(peak));
    // The plot spans 10 dB on either side.
    rig.drag_in("Bed levels", [0.49, 0.1], [0.53, 0.1]);
    let drawn = peak(&rig);
    assert!((drawn + 42.0).abs() < 1.5, "{drawn}");
    (0..3).for_each(|_| rig.click("Smooth"));
    assert!(peak(&rig) < drawn - 1.0 && peak(&rig) > -50.0);
    rig.click("Reset");
    assert!(levels(&rig).iter().all(|&db| db == -50.0));
}
