use std::f32::consts::TAU;

use super::*;
use crate::contact::Mode;
use crate::dsp::Random;
use crate::dsp::measure::{band, db, energy};
use crate::io::WavWriter;
use crate::{Layout, Param};

const RATE: u32 = 44_100;
/// Frequency, amplitude, decay in seconds and phase in radians. Two of them beat.
const MODES: [[f32; 4]; 7] = [
    [187.3, 0.10, 0.30, 0.3],
    [523.9, 0.20, 0.50, 2.0],
    [531.2, 0.08, 0.35, -1.0],
    [1411.0, 0.15, 0.02, 1.1],
    [2966.6, 0.02, 0.15, 0.0],
    [7040.5, 0.05, 0.04, -2.5],
    [12_345.0, 0.03, 0.008, 0.7],
];

/// Adds a hit on [`MODES`] at `start` seconds.
fn strike(samples: &mut [f32], start: f32, gain: f32) {
    for (at, sample) in samples[(start * RATE as f32) as usize..].iter_mut().enumerate() {
        let time = at as f64 / f64::from(RATE);
        for [hz, amplitude, decay, phase] in MODES {
            let angle = TAU * (f64::from(hz) * time).fract() as f32 + phase;
            *sample += gain * amplitude * (-time as f32 / decay).exp() * angle.sin();
        }
    }
}

/// Noise at -80 dBFS.
fn room(seconds: f32) -> Vec<f32> {
    let mut random = Random::new(1);
    (0..(seconds * RATE as f32) as usize).map(|_| 1e-4 * random.bell()).collect()
}

fn analyzed(samples: &[f32]) -> Result<Analysis, Error> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("hit.wav");
    let mut file =
        WavWriter::create(&path, RATE, &Layout::Mono.into(), samples.len() as u64).unwrap();
    file.write(&[samples]).unwrap();
    file.finish().unwrap();
    let options = Options { kind: Some("Impact".into()), ..Options::default() };
    crate::analysis::analyze(&path, &options, &mut |_| Ok(()))
}

fn resonator(analysis: &Analysis) -> &Resonator {
    &analysis.preset.scene.layers[0].timbre().contact.as_ref().unwrap().object.resonator
}

#[test]
fn frequencies_are_found_within_a_fifth_of_a_percent_and_decays_within_a_tenth() {
    let mut samples = room(1.5);
    strike(&mut samples, 0.137, 1.0);
    let analysis = analyzed(&samples).unwrap();
    let mut found = resonator(&analysis).modes.clone();
    let energy_db = |mode: &Mode| mode.level + db_from_power(mode.decay_ms);
    found.sort_by(|a, b| energy_db(b).total_cmp(&energy_db(a)));
    found.truncate(MODES.len());
    found.sort_by(|a, b| a.hz.total_cmp(&b.hz));
    assert_eq!(found.len(), MODES.len());
    for (mode, [hz, _, decay, _]) in found.iter().zip(MODES) {
        assert!((mode.hz / hz - 1.0).abs() < 0.002, "{mode:?}");
        assert!((mode.decay_ms / (1000.0 * decay) - 1.0).abs() < 0.1, "{mode:?}");
    }
    // The preset is valid, and plays each mode at the recording's level.
    assert!(crate::Preset::from_json(&analysis.preset.to_json()).unwrap() == analysis.preset);
    for [hz, ..] in MODES {
        let level = |clip: &Clip| db(energy(&band(&clip.samples, RATE, [0.8 * hz, 1.2 * hz])));
        assert!((level(&analysis.resynthesis) - level(&analysis.recording)).abs() < 1.0, "{hz} Hz");
    }
}

#[test]
fn a_wash_under_the_modes_comes_back_as_the_diffuse_rest() {
    const DECAY: f32 = 0.05;
    let (mut samples, mut random) = (room(0.8), Random::new(2));
    strike(&mut samples, 0.0, 1.0);
    for (at, sample) in samples.iter_mut().enumerate() {
        *sample += 0.02 * random.bell() * (-(at as f32) / RATE as f32 / DECAY).exp();
    }
    let analysis = analyzed(&samples).unwrap();
    // No mode lies here. 2 kHz for 50 ms are 100 cells, so two takes differ by about 0.6 dB.
    let level = |clip: &Clip| db(energy(&band(&clip.samples, RATE, [3800.0, 5800.0])));
    assert!((level(&analysis.resynthesis) - level(&analysis.recording)).abs() < 2.0);
    let decay_ms = resonator(&analysis).diffuse.as_ref().unwrap().decay_ms[12];
    assert!((decay_ms / (1000.0 * DECAY) - 1.0).abs() < 0.25, "{decay_ms} ms");
}

#[test]
fn a_drop_gives_the_force_and_bounce_that_repeat_its_flights() {
    let (mut samples, mut time, mut speed) = (room(2.5), 0.05, 3.0);
    for _ in 0..5 {
        strike(&mut samples, time, speed / 4.0);
        speed *= 0.7;
        time += 2.0 * speed / 9.81;
    }
    let mut preset = analyzed(&samples).unwrap().preset;
    preset.set(Param::find("impact_damping").unwrap(), 1.0);
    let again = model::play(&preset.scene.layers[0], RATE, samples.len(), 0).unwrap();
    let bounces = Hits::find(&again, RATE).bounces().unwrap();
    assert!((bounces.restitution - 0.7).abs() < 0.02, "{}", bounces.restitution);
    assert!((bounces.first_flight_seconds - 2.0 * 2.1 / 9.81).abs() < 0.01);
}

#[test]
fn silence_and_a_mere_click_are_refused_by_name() {
    let mut click = vec![0.0; 5000];
    let message = |samples: &[f32]| analyzed(samples).err().unwrap().to_string();
    assert!(message(&click).contains("hit.wav: it is silent"));
    click[4900] = 0.5;
    assert!(message(&click).contains("too short"), "{}", message(&click));
}
