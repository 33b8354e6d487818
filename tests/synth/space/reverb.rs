//! The shared reverb, as the synth plays it.

use squall::Layout;

use super::*;
use crate::clicks::rumble;

/// So far off, by the square law, that only the reverb is heard.
const WET: [(&str, f32); 5] = [
    ("rain_distance", 32.0),
    ("rain_falloff", 1.0),
    ("rain_reverb", 1.0),
    ("rain_width", 0.0),
    ("reverb_damping", 0.0),
];
/// Through the same air, with no loss of level.
const DRY: [(&str, f32); 2] = [("rain_distance", 32.0), ("rain_falloff", 2.0)];

#[test]
fn distance_lowers_the_direct_sound_and_not_the_reverb() {
    for preset in atoms() {
        let level = |settings: &[_]| db(total_power(&play(&preset, Layout::Stereo, settings, 3.0)));
        let near = level(&DRY);
        assert!((level(&DRY[..1]) - near + db(32.0 * 32.0)).abs() < 0.01);
        assert!((level(&WET) - near).abs() < 1.0, "{} dB", level(&WET) - near);
    }
}

#[test]
fn the_tail_comes_from_all_round_at_one_level_in_every_layout() {
    let dry = total_power(&play(&noise(), Layout::Mono, &DRY, 1.0));
    for &layout in Layout::ALL {
        let audio = play(&noise(), layout, &WET, 1.0);
        let sounding: Vec<_> =
            (0..layout.channels()).filter(|&at| power(&audio, at) > 0.0).collect();
        for &channel in &sounding {
            let is_ambisonic = layout.name().starts_with("ambi");
            let parts = if is_ambisonic { 2 * channel.isqrt() + 1 } else { sounding.len() };
            let error = db(parts as f64 * power(&audio, channel) / dry);
            assert!(error.abs() < 1.0, "{layout}, channel {channel}: {error} dB");
            for &other in sounding.iter().filter(|&&at| at < channel && layout != Layout::Binaural)
            {
                assert!(correlation(&audio, channel, other).abs() < 0.2, "{layout}");
            }
        }
    }
}

#[test]
fn binaural_reverb_is_coherent_in_the_bass_only() {
    let ears = |preset: &Preset| correlation(&play(preset, Layout::Binaural, &WET, 2.0), 0, 1);
    // A first-order split at 400 Hz gives 0.74 over this rumble, and under 0.02 in the treble.
    assert!(ears(&rumble(-40.0)) > 0.6);
    assert!(ears(&bed(&[-200.0, -200.0, -50.0, -50.0])).abs() < 0.1);
}

#[test]
fn a_render_starts_with_the_tail_built_up() {
    let settings = [&WET[..], &[("reverb_decay", 10.0)]].concat();
    let audio = play(&noise(), Layout::Quad, &settings, 6.0);
    let error = audio.part(0..RATE / 4).level_db() - audio.after(5 * RATE).level_db();
    // The start rests on 21 ms of the send. Without it, this stretch would be 8 dB down.
    assert!(error.abs() < 2.0, "{error} dB");
}

#[test]
fn the_tail_of_a_stopped_sound_falls_at_the_set_rate_and_ends_in_silence() {
    for decay in [0.6, 2.0] {
        let mut rig = Rig::new(&noise(), RATE as u32, Layout::Quad);
        rig.set("rain_reverb", 1.0).set("reverb_damping", 0.0).set("reverb_decay", decay).play(1.0);
        let tail =
            rig.set("rain_intensity", 0.0).play(0.3 + 2.1 * f64::from(decay)).after(RATE / 4);
        let quarter = (decay * RATE as f32) as usize / 4;
        let level = |index: usize| tail.part(index * quarter..(index + 1) * quarter).level_db();
        assert!(((level(0) - level(2)) / 30.0 - 1.0).abs() < 0.1, "{decay} s");
        assert!(tail.after(tail.frames() - 64).is_silent());
    }
}
