//! Any other texture: a bed, swells, and a population of each kind of impact.

use super::hearing::PERSPECTIVE;
use super::parts::SwellStyle;
use super::{Control, Frame, Parts, Play, Sound};

const GAIN_CHIRPED: usize = 1;
const GAIN_MODAL: usize = 2;
const GAIN_NOISY: usize = 3;
const GAIN_SWELLS: usize = 4;
const GAIN_BACKGROUND: usize = 5;
const RATE_CHIRPED: usize = 6;
const RATE_MODAL: usize = 7;
const RATE_NOISY: usize = 8;
const RATE_SWELLS: usize = 9;

const CHIRPED: usize = 0;
const MODAL: usize = 1;
const NOISY: usize = 2;

const EVENT_RATE: &[[f32; 2]] = &[[0.0, 0.01], [0.2, 0.15], [0.5, 1.0], [1.0, 5.0]];
const NOISE_GAIN: &[[f32; 2]] = &[[0.0, 0.02], [0.2, 0.2], [0.5, 1.0], [1.0, 3.0]];

pub static SOUND: Sound = Sound {
    name: "texture",
    own_controls: &[
        Control::share("intensity", 0.5, "From sparse to dense"),
        Control::gain("gain_chirped", "Level of events that glide"),
        Control::gain("gain_modal", "Level of events that ring"),
        Control::gain("gain_noisy", "Level of noisy events"),
        Control::gain("gain_swells", "Level of the swells"),
        Control::gain("gain_background", "Level of the bed"),
        Control::rate("rate_chirped", 100.0, "Events that glide"),
        Control::rate("rate_modal", 2.08, "Events that ring"),
        Control::rate("rate_noisy", 434.0, "Noisy events"),
        Control::slow_rate("rate_swells", 0.513, "Swells"),
        PERSPECTIVE,
    ],
    curves: &[
        ("gain_swells", NOISE_GAIN),
        ("gain_background", NOISE_GAIN),
        ("rate_chirped", EVENT_RATE),
        ("rate_modal", EVENT_RATE),
        ("rate_noisy", EVENT_RATE),
    ],
    populations: &["chirped", "modal", "noisy"],
    swell_rate: Some("rate_swells"),
    has_gusts: false,
    firing: None,
    play: Play::Atoms(play),
};

fn play(parts: &mut Parts, controls: &[f32], frame: &mut Frame) {
    let style = SwellStyle { stretch: 1.0, shift: 0.0, is_cued: false };
    parts.background(frame, controls[GAIN_BACKGROUND]);
    parts.swells(frame, controls[RATE_SWELLS], controls[GAIN_SWELLS], style);
    parts.events(frame, CHIRPED, controls[RATE_CHIRPED], controls[GAIN_CHIRPED]);
    parts.events(frame, MODAL, controls[RATE_MODAL], controls[GAIN_MODAL]);
    parts.events(frame, NOISY, controls[RATE_NOISY], controls[GAIN_NOISY]);
}
