//! Distance, air, the shelter, worlds and the path renderer.

#[path = "../../../benches/paper/mod.rs"]
mod paper;
mod renderer;
mod shelter;
mod worlds;

use serde_json::json;
use squall::propagation::Effect;
use squall::{Param, Preset};

use crate::audio::{Audio, RATE};
use crate::spectrum::power_spectrum;
use crate::timbres::{bed, crack, drops, layer, preset};

/// A bed, impacts and a contact sound, each with the name of its sound and a broad spectrum.
fn broadband() -> [(&'static str, Preset); 3] {
    let mut scraping = Preset::factory("scraping").unwrap();
    scraping.set(Param::find("scraping_reverb").unwrap(), 0.0);
    [("rain", bed(&[-60.0, -50.0])), ("rain", drops(crack(), 600.0)), ("scraping", scraping)]
}

/// One short impact at time zero, of atoms and of a body.
fn one_shots() -> [(&'static str, Preset); 2] {
    let spark = preset(&[layer("spark", json!({"rate": 0, "width": 0}), json!({}))]);
    [("spark", spark), ("impact", Preset::factory("impact").unwrap())]
}

/// How many decibels `audio` has more than `plain` around each band's centre.
fn gains_db(audio: &Audio, plain: &Audio) -> [f64; 8] {
    const BIN_HZ: f32 = 12.5;
    let size = (RATE as f32 / BIN_HZ) as usize;
    let hann: Vec<f32> = (0..size)
        .map(|at| (std::f32::consts::PI * at as f32 / size as f32).sin().powi(2))
        .collect();
    let [audio, plain] = [audio, plain].map(|it| power_spectrum(&it.0[0], &hann));
    Effect::CENTRES.map(|hz| {
        let bins = (0.94 * hz / BIN_HZ) as usize..=(1.06 * hz / BIN_HZ).ceil() as usize;
        10.0 * (audio[bins.clone()].iter().sum::<f64>() / plain[bins].iter().sum::<f64>()).log10()
    })
}

/// Asserts that `audio` is `plain` after `effect`, within 1.5 dB from 2 to 8 kHz. The short frames'
/// bins of 375 Hz blur lower bands, so only what `is_fine` is held to it from 125 Hz.
#[track_caller]
fn assert_effect(audio: &Audio, plain: &Audio, effect: Effect, is_fine: bool) {
    let (gains, wanted) =
        (gains_db(audio, plain), effect.amplitudes().map(|it| 20.0 * f64::from(it).log10()));
    let mut bands = if is_fine { 0..7 } else { 4..7 };
    assert!(
        bands.all(|band| (gains[band] - wanted[band]).abs() < 1.5),
        "{gains:.1?} for {wanted:.1?}"
    );
}
