//! What `squall render` writes.

use std::fs;
use std::io::Write;

use hound::{SampleFormat, WavReader};
use squall::{Layout, Param, Preset, Synth};

use crate::workspace::{PRESET, Workspace};

#[test]
fn the_default_is_ten_seconds_of_48_khz_stereo_float() {
    let workspace = Workspace::new();
    assert_eq!(workspace.render("rain").len(), 2 * 480_000);
    let spec = WavReader::open(workspace.path("out.wav")).unwrap().spec();
    assert_eq!((spec.sample_rate, spec.channels), (48_000, 2));
    assert_eq!((spec.sample_format, spec.bits_per_sample), (SampleFormat::Float, 32));
}

#[test]
fn the_file_holds_the_librarys_samples_without_the_latency() {
    let options = "--seconds 0.5 --rate 44100 --layout mono --seed 7 --set Rain_Gain=-6dB";
    let file = Workspace::new().render(&format!("preset.json {options}"));

    let scene = Preset::from_json(PRESET).unwrap().scene();
    let mut synth = Synth::new(&scene, 44_100, Layout::Mono).unwrap();
    synth.set(Param::SEED, 7.0);
    synth.set(Param::find("rain_gain").unwrap(), -6.0);
    let mut samples = vec![0.0; synth.latency() + 22_050];
    synth.process(&mut [&mut samples]);
    assert!(file[0] != 0.0 && file == samples[synth.latency()..]);
}

#[test]
fn automation_lands_on_its_sample_at_any_block_size() {
    let workspace = Workspace::new();
    workspace.write("ramp.csv", "time,rain_intensity,master_gain\n0,0.1,0\n0.5,,0\n0.5,,-9\n1,1,");
    workspace.write("no-jump.csv", "time,rain_intensity,master_gain\n0,0.1,0\n1,1,");
    let take = |options: &str| {
        workspace.render(&format!("preset.json --seconds 1 --layout mono --automation {options}"))
    };
    let reference = take("ramp.csv");
    for block in [1, 37, 4096] {
        assert!(take(&format!("ramp.csv --block {block}")) == reference, "blocks of {block}");
    }
    let difference = take("no-jump.csv").iter().zip(&reference).position(|(a, b)| a != b);
    assert_eq!(difference, Some(24_000));
}

#[test]
fn standard_output_gets_the_file_after_what_it_already_holds() {
    let (workspace, render) = (Workspace::new(), "render rain --seconds 0.1 -o");
    workspace.output(&format!("{render} out.wav"));
    let wav = fs::read(workspace.path("out.wav")).unwrap();
    for name in ["-", "/dev/stdout"] {
        assert!(workspace.run(&format!("{render} {name}")).stdout == wav, "{name}");

        let mut log = fs::File::create(workspace.path("log")).unwrap();
        log.write_all(b"earlier").unwrap();
        let status = workspace.command(&format!("{render} {name}")).stdout(log).status().unwrap();
        let logged = fs::read(workspace.path("log")).unwrap();
        assert!(status.success() && logged == [b"earlier", &wav[..]].concat(), "{name}");
    }
}

#[test]
fn a_silent_file_comes_with_a_warning() {
    let output = Workspace::new().run("render rain -o out.wav --seconds 1 --set rain_intensity=0");
    assert!(output.status.success());
    assert_eq!(String::from_utf8_lossy(&output.stderr), "warning: out.wav is silent\n");
}

#[test]
fn automation_that_outlasts_the_usual_length_is_pointed_out() {
    let workspace = Workspace::new();
    workspace.write("long.csv", "time,drop_gain\n0,0\n30,-6");
    let render = "render drop -o out.wav --rate 8000 --automation long.csv";
    let warning = String::from_utf8(workspace.run(render).stderr).unwrap();
    assert!(warning.contains("30.0 s") && warning.contains("--seconds"), "{warning}");
    workspace.output(&format!("{render} --seconds 1"));
}

#[test]
fn a_file_that_is_named_without_its_extension_is_pointed_out() {
    let workspace = Workspace::new();
    workspace.write("porch.json", "{}");
    assert!(workspace.refusal("render porch -o out.wav").contains("write `porch.json`"));
}
