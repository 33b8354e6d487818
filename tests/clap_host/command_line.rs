//! The plugin and `squall render` give the same samples.

use std::process::Command;

use squall::Preset;

use crate::audio::{Audio, RATE};
use crate::host::Host;
use crate::state::state_of;
use crate::take::Take;

/// The plugin fades in over 10 ms when the transport starts. A file starts at full level.
const FADE: usize = RATE / 100;

fn render(preset: &str, seed: &str) -> Audio {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("render.wav");
    let mut command = Command::new(env!("CARGO_BIN_EXE_squall"));
    command.args(["render", preset, "--seconds", "2", "--seed", seed, "-o"]).arg(&path);
    assert!(command.status().unwrap().success());
    let samples = hound::WavReader::open(path).unwrap().into_samples();
    let samples: Vec<f32> = samples.map(Result::unwrap).collect();
    let channel = |index| samples.iter().skip(index).step_by(2).copied().collect();
    Audio(vec![channel(0), channel(1)])
}

#[track_caller]
fn assert_bounces_as(host: &mut Host, file: &Audio) {
    let latency = host.latency();
    let bounce = host.play(&Take::of(file.frames() + latency).playing_from(0));
    bounce.after(latency + FADE).assert_same(&file.after(FADE));
}

#[test]
fn the_default_sound_equals_the_rain_preset() {
    assert_bounces_as(&mut Host::with(&[("seed", "4321")]), &render("rain", "4321"));
}

#[test]
fn a_pre_roll_of_any_length_leads_into_the_render() {
    let mut host = Host::with(&[("seed", "7")]);
    for (name, pre_roll) in [("rain", 1), ("rain", 1024), ("rain", 30_001), ("thunder", 832)] {
        host.load(&state_of(&Preset::factory(name).unwrap()));
        let (file, skipped) = (render(name, "7"), pre_roll + host.latency());
        let bounce = host.play(&Take::of(skipped + file.frames()).playing_from(-(pre_roll as i64)));
        bounce.after(skipped + FADE).assert_same(&file.after(FADE));
    }
}

#[test]
fn a_loaded_preset_equals_its_render() {
    let mut host = Host::with(&[("seed", "7")]);
    for name in ["fire", "wind", "rain-fire-wind"] {
        host.load(&state_of(&Preset::factory(name).unwrap()));
        assert_bounces_as(&mut host, &render(name, "7"));
    }
}

#[test]
fn the_preset_in_a_saved_state_renders_as_the_plugin_plays() {
    let mut host = Host::with(&[("wind_speed", "0.6"), ("rain_rate_leaves", "123")]);
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("saved.json");
    std::fs::write(&path, host.save()["fields"]["preset"].as_str().unwrap()).unwrap();
    assert_bounces_as(&mut host, &render(path.to_str().unwrap(), "1"));
}
