//! What `squall render` writes.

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
fn a_preset_saved_as_utf_16_with_windows_line_ends_plays_the_same() {
    let workspace = Workspace::new();
    let text = format!("\u{FEFF}{}", PRESET.replace('\n', "\r\n"));
    let bytes: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    workspace.write("forêt.JSON", bytes);
    let take = |name: &str| workspace.render(&format!("{name} --seconds 0.2"));
    assert!(take("forêt.JSON") == take("preset.json"));
}

#[test]
fn a_silent_file_comes_with_a_warning() {
    let output = Workspace::new().run("render rain -o out.wav --seconds 1 --set rain_intensity=0");
    assert!(output.status.success());
    assert_eq!(String::from_utf8_lossy(&output.stderr), "warning: out.wav is silent\n");
}
