//! Each mistake gets one line that names it, a failing exit and no change to any file.

use crate::workspace::{PRESET, Workspace};

#[test]
fn a_mistake_is_named_on_one_line_and_writes_nothing() {
    let workspace = Workspace::new();
    workspace.write("out.wav", "an earlier render");
    workspace.write("cut.json", &PRESET[..PRESET.len() / 2]);
    workspace.write("typo.json", PRESET.replace("rate_water\": 40", "rate_watre\": 40"));
    workspace.write("typo.csv", "time,rain_intensty\n0,1");
    workspace.write("late.csv", "time,rain_intensity\n0,1\n5,2");
    workspace.write("good.csv", "time,rain_intensity\n0,1");
    let before = workspace.files();
    for (arguments, cause) in [
        ("rain-fire-wnid -o out.wav", "the nearest is `rain-fire-wind`"),
        ("absent.json -o out.wav", "absent.json: "),
        ("cut.json -o out.wav", "at line"),
        ("typo.json -o out.wav", "typo.json: layers[0]: controls: unknown rain control"),
        ("rain -o out.wav --set rain_intensty=1", "the nearest is `rain_intensity`"),
        ("rain -o out.wav --set rain_intensity=2", "rain_intensity: 2 is outside 0 to 1"),
        ("rain -o out.wav --set rain_intensity=nan", "not a number"),
        ("rain -o out.wav --set rain_intensity", "ID=VALUE"),
        ("rain -o out.wav --seed -1", "seed: -1 is outside"),
        ("rain -o out.wav --seconds -1", "above 0"),
        ("rain -o out.wav --seconds 1e30", "at most a week"),
        ("rain -o out.wav --rate 48", "sample rate 48"),
        ("rain -o out.wav --block 0", "--block"),
        ("rain -o out.wav --layout sterio", "the nearest is `stereo`"),
        ("rain -o out.wav --secnds 1", "--seconds"),
        ("rain -o out.wav --automation typo.csv", "typo.csv: line 1, column 2"),
        ("rain -o out.wav --automation late.csv", "late.csv: line 3, column 2"),
        ("rain -o out.wav --automation good.csv --set rain_intensity=1", "set and automated"),
        ("rain -o out.wav --midi good.csv", "good.csv: not a standard MIDI file"),
        ("rain -o out.wav --bits 8", "16, 24, 32"),
        ("rain -o out.wav --lufs 3", "from -60 to -5"),
        ("rain -o out.wav --lufs -23 --set rain_intensity=0", "silent"),
        ("rain -o out.wav --crossfade 1", "--loop"),
        ("rain -o out.wav --loop --seconds 2 --crossfade 3", "longer than the loop"),
        ("rain -o out.wav --variations 0", "--variations"),
        ("rain -o out.wav --variations 3 --seed 999998", "past the last seed"),
        ("rain -o absent/out.wav", "folder does not exist"),
        ("rain -o out.FLAC", "out.FLAC: Squall writes only WAV"),
        ("rain -o - --stems", "must name a file"),
        ("rain -o .", "names a folder"),
        ("preset.json -o ./preset.json", "also an input"),
        ("rain", "--output"),
    ] {
        let output = workspace.run(&format!("render {arguments}"));
        let message = String::from_utf8(output.stderr).unwrap();
        assert!(matches!(output.status.code(), Some(1 | 2)), "{arguments}: {}", output.status);
        assert!(
            message.starts_with("error: ") && message.contains(cause),
            "{arguments}: {message}"
        );
        assert_eq!(message.lines().count(), 1, "{message}");
        assert!(workspace.files() == before, "{arguments} changed a file");
    }
}
