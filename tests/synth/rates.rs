//! Level and colour do not depend on the sample rate.

use serde_json::json;
use squall::{Layout, Preset};

use crate::rig::Rig;
use crate::spectrum::octave_levels;
use crate::timbres::{bed, bubbles, crack, drops, layer, preset, snap, thud};

/// Noise in the narrowest octave, 80 Hz wide, is then measured to 4.34 / √(80 × 60) = 0.06 dB.
const SECONDS: f64 = 60.0;
/// Octaves further below the loudest hold little but its leakage.
const RANGE_DB: f64 = 25.0;

#[track_caller]
fn assert_same_at_every_rate(preset: &Preset) {
    assert_same_from_octave(0, preset);
}

#[track_caller]
fn assert_same_from_octave(first: usize, preset: &Preset) {
    let levels = [44_100, 48_000, 88_200, 192_000]
        .map(|rate| octave_levels(&Rig::new(preset, rate, Layout::Mono).play(SECONDS).0[0], rate));
    let loudest = levels[0].into_iter().fold(f64::MIN, f64::max);
    assert!(loudest > -80.0);
    for octave in (first..8).filter(|&octave| levels[0][octave] > loudest - RANGE_DB) {
        let mut by_rate = levels.map(|levels| levels[octave]);
        let shown = format!("{by_rate:.2?} dB from {} Hz", 80 << octave);
        by_rate.sort_by(f64::total_cmp);
        assert!(by_rate[3] - by_rate[0] <= 0.5, "{shown}");
    }
}

#[test]
fn a_bed_keeps_its_band_levels() {
    assert_same_at_every_rate(&bed(&[-50.0, -42.0, -46.0, -52.0]));
}

/// A short frame's first bin starts near 180 Hz. Under it lies only that bin's skirt, which moves
/// with the frame's length, and an impact's `body` plays that range.
#[test]
fn cracks_and_snaps_keep_their_band_levels_from_160_hz_up() {
    assert_same_from_octave(1, &drops(crack(), 300.0));
    assert_same_from_octave(1, &drops(snap(), 300.0));
}

#[test]
fn impacts_with_a_body_keep_their_band_levels() {
    let impact = json!({ "crack": crack()["crack"], "body": thud()["body"] });
    assert_same_at_every_rate(&drops(impact, 300.0));
}

#[test]
fn bubbles_keep_their_band_levels() {
    assert_same_at_every_rate(&drops(bubbles(), 300.0));
}

#[test]
fn resonances_keep_their_band_levels() {
    let resonance =
        |hz: u32| json!({ "level": [-40], "hz": [hz], "width_hz": [150], "skirt_hz": [40] });
    let timbre = json!({ "resonances": [resonance(450), resonance(1900)] });
    assert_same_at_every_rate(&preset(&[layer("wind", json!({ "gustiness": 0 }), timbre)]));
}
