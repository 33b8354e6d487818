//! A stream: bubbles and splashes over the rush of the water.

use super::hearing::PERSPECTIVE;
use super::{Control, Frame, Parts, Play, Sound};

const GAIN_BUBBLES: usize = 1;
const GAIN_SPLASHES: usize = 2;
const GAIN_BACKGROUND: usize = 3;
const RATE_BUBBLES: usize = 4;
const RATE_SPLASHES: usize = 5;

const BUBBLES: usize = 0;
const SPLASHES: usize = 1;

pub static SOUND: Sound = Sound {
    name: "stream",
    own_controls: &[
        Control::share("flow", 0.5, "From a trickle to a torrent"),
        Control::gain("gain_bubbles", "Level of the bubbles"),
        Control::gain("gain_splashes", "Level of the splashes"),
        Control::gain("gain_background", "Level of the rush"),
        Control::rate("rate_bubbles", 908.0, "Bubbles"),
        Control::rate("rate_splashes", 420.0, "Splashes"),
        PERSPECTIVE,
    ],
    curves: &[
        ("gain_background", &[[0.0, 0.01], [0.2, 0.15], [0.5, 1.0], [1.0, 3.5]]),
        ("rate_bubbles", &[[0.0, 0.01], [0.2, 0.15], [0.5, 1.0], [1.0, 6.0]]),
        // A trickle hardly splashes.
        ("rate_splashes", &[[0.0, 0.002], [0.2, 0.06], [0.5, 1.0], [1.0, 6.0]]),
    ],
    populations: &["bubbles", "splashes"],
    swell_rate: None,
    has_gusts: false,
    firing: None,
    play: Play::Atoms(play),
};

fn play(parts: &mut Parts, controls: &[f32], frame: &mut Frame) {
    parts.background(frame, controls[GAIN_BACKGROUND]);
    parts.events(frame, BUBBLES, controls[RATE_BUBBLES], controls[GAIN_BUBBLES]);
    parts.events(frame, SPLASHES, controls[RATE_SPLASHES], controls[GAIN_SPLASHES]);
}
