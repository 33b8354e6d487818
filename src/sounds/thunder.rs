//! Thunder: rolls that crackle as they rumble, over the air between them.

use super::firing::{self, Between, Firing};
use super::parts::SwellStyle;
use super::{Control, Frame, Parts, Play, Sound};

const DURATION: usize = 1;
const GAIN_ROLLS: usize = 2;
const GAIN_CRACKLE: usize = 3;
const GAIN_BACKGROUND: usize = 4;
const RATE_ROLLS: usize = 5;
const RATE_CRACKLE: usize = 6;
const OPENING: usize = 7;

const CRACKLE: usize = 0;

/// The longest roll is this many times a middling one.
const LONGEST: f32 = 3.0;

pub static SOUND: Sound = Sound {
    name: "thunder",
    own_controls: &[
        Control::share("intensity", 0.5, "From a far rumble to a close strike"),
        Control::share("duration", 0.5, "How long each roll lasts"),
        Control::gain("gain_rolls", "Level of the rolls"),
        Control::gain("gain_crackle", "Level of the crackle"),
        Control::gain("gain_background", "Level of the air between rolls"),
        Control::slow_rate("rate_rolls", 0.0712, "Rolls that come by themselves"),
        Control::rate("rate_crackle", 119.0, "Cracks"),
        firing::OPENING,
    ],
    curves: &[
        ("gain_rolls", &[[0.0, 0.08], [0.5, 1.0], [1.0, 2.2]]),
        ("gain_crackle", &[[0.0, 0.02], [0.5, 1.0], [1.0, 2.8]]),
        ("gain_background", &[[0.0, 0.08], [0.5, 1.0], [1.0, 1.6]]),
        ("rate_rolls", &[[0.0, 0.3], [0.5, 1.0], [1.0, 2.0]]),
        // The air takes the treble out of distant thunder.
        ("brightness", &[[0.0, 0.3], [0.5, 1.0], [1.0, 1.6]]),
    ],
    populations: &["crackle"],
    swell_rate: Some("rate_rolls"),
    has_gusts: false,
    firing: Some(Firing { opening: OPENING, rate: None, regularity: None, between: Between::Bed }),
    play: Play::Atoms(play),
};

fn play(parts: &mut Parts, controls: &[f32], frame: &mut Frame) {
    let stretch = LONGEST.powf(2.0 * controls[DURATION] - 1.0);
    let style = SwellStyle { stretch, shift: 0.0, is_cued: true };
    parts.background(frame, controls[GAIN_BACKGROUND]);
    parts.swells(frame, controls[RATE_ROLLS], controls[GAIN_ROLLS], style);
    parts.events(frame, CRACKLE, controls[RATE_CRACKLE], controls[GAIN_CRACKLE]);
}
