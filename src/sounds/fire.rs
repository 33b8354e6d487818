//! Fire: crackles over the flickering roar of combustion.

use super::hearing::PERSPECTIVE;
use super::{Control, Frame, Parts, Play, Sound};

const GAIN_CRACKLING: usize = 1;
const GAIN_COMBUSTION: usize = 2;
const RATE_CRACKLING: usize = 3;

const CRACKLING: usize = 0;

pub static SOUND: Sound = Sound {
    name: "fire",
    own_controls: &[
        Control::share("intensity", 0.5, "From embers to a blaze"),
        Control::gain("gain_crackling", "Level of the crackles"),
        Control::gain("gain_combustion", "Level of the flames"),
        Control::rate("rate_crackling", 244.0, "Crackles"),
        PERSPECTIVE,
    ],
    curves: &[
        // Embers snap almost as loudly as a blaze, only less often.
        ("gain_crackling", &[[0.0, 0.6], [0.5, 1.0], [1.0, 1.2]]),
        ("gain_combustion", &[[0.0, 0.02], [0.2, 0.2], [0.5, 1.0], [1.0, 4.0]]),
        ("rate_crackling", &[[0.0, 0.02], [0.2, 0.2], [0.5, 1.0], [1.0, 6.0]]),
    ],
    populations: &["crackling"],
    swell_rate: None,
    has_gusts: false,
    firing: None,
    play: Play::Atoms(play),
};

fn play(parts: &mut Parts, controls: &[f32], frame: &mut Frame) {
    parts.background(frame, controls[GAIN_COMBUSTION]);
    parts.events(frame, CRACKLING, controls[RATE_CRACKLING], controls[GAIN_CRACKLING]);
}
