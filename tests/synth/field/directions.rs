//! Where a field's sound comes from.

use squall::Layout;

use super::*;
use crate::space::{atoms, db, degrees_off, power, product, total_power};
use crate::timbres::drops;

#[test]
fn every_atom_comes_from_the_baked_direction_however_the_head_is_turned() {
    for preset in atoms() {
        for (x, [yaw, pitch], [azimuth, elevation]) in [
            (NEAR, [0.0, 0.0], [90.0, 0.0]),
            (NEAR, [135.0, 0.0], [-45.0, 0.0]),
            (FAR, [180.0, 30.0], [0.0, -30.0]),
        ] {
            let mut rig = standing(&preset, Layout::Ambi1, x);
            let audio = rig.set("listener_yaw", yaw).set("listener_pitch", pitch).play(2.0);
            assert!(degrees_off(&audio, azimuth, elevation) < 6.0, "at {x} facing {yaw}");
            assert!((0.45..0.7).contains(&sharpness(&audio)), "{}", sharpness(&audio));
        }
    }
}

#[test]
fn every_layout_has_the_source_on_its_side_at_the_same_level() {
    for preset in atoms() {
        let mono = total_power(&standing(&preset, Layout::Mono, NEAR).play(2.0));
        for layout in [Layout::Stereo, Layout::Binaural, Layout::Quad, Layout::Surround714] {
            for (yaw, side) in [(45.0, 1.0), (135.0, -1.0)] {
                let audio = standing(&preset, layout, NEAR).set("listener_yaw", yaw).play(2.0);
                let lean = side * db(power(&audio, 0) / power(&audio, 1));
                assert!(lean > 2.0, "{layout} leans {lean:.1} dB facing {yaw}");
                // Ears colour a sound by its direction.
                let error = db(total_power(&audio) / mono);
                assert!(layout == Layout::Binaural || error.abs() < 0.5, "{layout}: {error:.1} dB");
            }
        }
    }
}

#[test]
fn each_event_has_one_direction_even_where_the_sound_comes_from_all_round() {
    let audio = standing(&drops(pip(), 0.1), Layout::Ambi1, INDOORS).play(60.0);
    let events = events(&audio);
    let sharp = events.iter().filter(|event| sharpness(event) > 0.99).count();
    // The others overlap.
    assert!(events.len() > 300 && sharp > events.len() * 8 / 10, "{sharp} of {}", events.len());
    assert!(sharpness(&audio) < 0.15);
}

/// The length of the mean direction of first-order Ambisonics: 1 for a plane wave.
fn sharpness(audio: &Audio) -> f64 {
    (1..4).map(|channel| product(audio, 0, channel).powi(2)).sum::<f64>().sqrt() / power(audio, 0)
}
