//! Latency and the play modes.

use squall::Layout;

use crate::audio::{Audio, RATE};
use crate::rig::Rig;
use crate::timbres::bed;

fn noise() -> Rig {
    Rig::mono(&bed(&[-70.0, -45.0]))
}

fn first_sound(audio: &Audio) -> Option<usize> {
    audio.0[0].iter().position(|&sample| sample != 0.0)
}

#[test]
fn a_note_sounds_after_exactly_the_reported_latency_which_is_at_most_6_ms() {
    for rate in [44_100, 48_000, 88_200, 96_000, 176_400, 192_000] {
        for wait in [0.0, 0.1, 0.1007] {
            let mut rig = Rig::new(&bed(&[-50.0]), rate, Layout::Stereo);
            assert!(rig.synth.latency() as f64 <= 0.006 * f64::from(rate));
            assert!(rig.choose("play_mode", "notes").play(wait).is_silent());
            rig.synth.note_on(60, 1.0);
            assert_eq!(first_sound(&rig.play(0.1)), Some(rig.synth.latency()), "{rate} Hz");
        }
    }
}

#[test]
fn a_new_synth_is_at_its_steady_level_straight_after_the_latency() {
    let latency = noise().synth.latency();
    let first_millisecond = |seed: u16| {
        let audio = noise().set("seed", seed.into()).play(0.01);
        assert_eq!(first_sound(&audio), Some(latency));
        audio.part(latency..latency + RATE / 1000).0.remove(0)
    };
    let opening = Audio((0..200).map(first_millisecond).collect());
    assert!((opening.level_db() - noise().play(5.0).level_db()).abs() < 0.5);
}

#[test]
fn a_note_rises_over_the_attack_to_its_velocity_squared_and_falls_over_the_release() {
    let (velocity, attack, hold, release) = (0.5, 0.2, 0.5, 0.4);
    let mut rig = noise();
    rig.choose("play_mode", "notes").set("attack", attack).set("release", release);
    rig.synth.note_on(60, velocity);
    let held = rig.play(hold.into());
    rig.synth.note_off(60);
    let gated = [held.0.concat(), rig.play(0.5).0.concat()].concat();
    let open = noise().play(1.0).0.remove(0);
    for (frame, (gated, open)) in gated.iter().zip(open).skip(rig.synth.latency()).enumerate() {
        let time = frame as f32 / RATE as f32;
        let envelope = (time / attack).min(1.0 - (time - hold) / release).clamp(0.0, 1.0);
        let expected = open * (velocity * envelope).powi(2);
        assert!(
            (gated - expected).abs() <= 1e-3 * open.abs(),
            "{gated} for {expected} at {time} s"
        );
    }
}

#[test]
fn only_the_transport_mode_follows_the_transport() {
    for (mode, sounds_when_stopped) in [("always", true), ("transport", false)] {
        let mut rig = noise();
        assert!(rig.choose("play_mode", mode).set("release", 0.1).play(0.2).is_audible());
        rig.synth.set_playing(false);
        assert_eq!(!rig.play(0.3).after(RATE / 5).is_silent(), sounds_when_stopped, "{mode}");
        rig.synth.set_playing(true);
        assert!(rig.play(0.2).is_audible());
    }
}
