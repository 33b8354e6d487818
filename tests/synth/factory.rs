//! The factory's fitted presets.

use ebur128::{EbuR128, Mode};
use serde_json::Value;
use squall::{Param, Preset};

use crate::audio::Audio;
use crate::rig::Rig;

const FITTED: [&str; 10] =
    ["rain", "fire", "wind", "stream", "waves", "thunder", "texture", "machine", "insects", "room"];

fn layers(preset: &Preset) -> Vec<Value> {
    serde_json::from_str::<Value>(&preset.to_json()).unwrap()["layers"].as_array().unwrap().clone()
}

/// The LUFS and the peak amplitude of stereo audio.
pub fn loudness(audio: &Audio) -> (f64, f64) {
    let mut meter = EbuR128::new(2, 48_000, Mode::I | Mode::SAMPLE_PEAK).unwrap();
    meter.add_frames_planar_f32(&[&audio.0[0], &audio.0[1]]).unwrap();
    let [left, right] = [0, 1].map(|side| meter.sample_peak(side).unwrap());
    (meter.loudness_global().unwrap(), left.max(right))
}

#[test]
fn fitted_presets_are_credited_tagged_small_and_matched_in_loudness_with_headroom() {
    let presets = Preset::factory_names().map(|name| Preset::factory(name).unwrap());
    let is_fitted = |preset: &Preset| match &layers(preset)[..] {
        [layer] => FITTED.contains(&layer["sound"].as_str().unwrap()),
        _ => false,
    };
    let fitted: Vec<Preset> = presets.filter(is_fitted).collect();
    assert!(fitted.len() >= 30);
    for preset in fitted {
        let name = preset.name();
        assert!(!preset.tags().is_empty() && !preset.description().is_empty(), "{name}");
        assert!(preset.credits().iter().any(|credit| credit.contains("http")), "{name}");
        let anchors = layers(&preset)[0]["anchors"].as_array().map_or(1, Vec::len);
        assert!(preset.to_json().len() < anchors * 256 * 1024, "{name}");

        let (loudness, peak) = loudness(&Rig::stereo(&preset).play(60.0));
        assert!((loudness + 32.0).abs() < 1.0, "{name} plays at {loudness} LUFS");
        // The limiter holds peaks to 0.891.
        assert!(peak < 0.89, "{name}");
    }
}

#[test]
fn a_sounds_own_preset_has_its_default_controls() {
    for sound in FITTED {
        let preset = Preset::factory(sound).unwrap();
        for param in Param::all().filter(|param| param.group().eq_ignore_ascii_case(sound)) {
            assert_eq!(preset.value(param), param.default_value(), "{param:?}");
        }
    }
}

#[test]
fn rain_has_a_hundred_kinds_of_drop_on_each_surface() {
    let layer = &layers(&Preset::factory("rain").unwrap())[0]["anchors"][1];
    for surface in ["water", "solids", "leaves"] {
        assert!(layer["timbre"]["events"][surface]["impacts"].as_array().unwrap().len() >= 100);
    }
}

#[test]
fn the_rain_changes_colour_along_its_lane() {
    let [light, heavy] = [0.2, 0.9].map(|intensity| {
        let mut rig = Rig::mono(&Preset::factory("rain").unwrap());
        rig.set("rain_intensity", intensity).play(0.3);
        crate::spectrum::octave_levels(&rig.play(5.0).0[0], 48_000)
    });
    let changes: Vec<f64> = (0..7).map(|octave| heavy[octave] - light[octave]).collect();
    let mean = changes.iter().sum::<f64>() / 7.0;
    assert!((changes.iter().map(|it| (it - mean).powi(2)).sum::<f64>() / 7.0).sqrt() > 2.0);
}
