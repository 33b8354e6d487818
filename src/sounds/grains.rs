//! Grains: short sounds from a collection, mixed at random (Zhang et al. 2019).

use super::hearing::PERSPECTIVE;
use super::parts::GrainStyle;
use super::{Control, Frame, Parts, Play, Sound, Unit, firing};

const PITCH: usize = 1;
const VARIATION: usize = 2;
const REGULARITY: usize = 3;
const GAIN_GRAINS: usize = 4;
const GAIN_BACKGROUND: usize = 5;
const RATE_GRAINS: usize = 6;

/// The standard deviation of the pitch at full variation, in octaves.
const MOST_DETUNE: f32 = 0.25;

pub static SOUND: Sound = Sound {
    name: "grains",
    own_controls: &[
        Control::share("intensity", 0.5, "From single grains to a throng"),
        Control::share("pitch", 0.5, "From an octave lower to an octave higher"),
        Control::share("variation", 0.3, "How much each grain's pitch strays"),
        firing::REGULARITY,
        Control::gain("gain_grains", "Level of the grains"),
        Control::gain("gain_background", "Level of the bed"),
        Control::new("rate_grains", Unit::Rate, [0.0, 20_000.0], 600.0, "Grains").with_middle(50.0),
        PERSPECTIVE,
    ],
    curves: &[
        ("gain_background", &[[0.0, 0.1], [0.5, 1.0], [1.0, 2.0]]),
        ("rate_grains", &[[0.0, 0.02], [0.2, 0.2], [0.5, 1.0], [1.0, 8.0]]),
    ],
    populations: &[],
    swell_rate: None,
    has_gusts: false,
    firing: None,
    play: Play::Atoms(play),
};

fn play(parts: &mut Parts, controls: &[f32], frame: &mut Frame) {
    let style = GrainStyle {
        speed: (2.0 * controls[PITCH] - 1.0).exp2(),
        detune: MOST_DETUNE * controls[VARIATION],
        regularity: controls[REGULARITY],
    };
    parts.background(frame, controls[GAIN_BACKGROUND]);
    parts.grains(frame, controls[RATE_GRAINS], controls[GAIN_GRAINS], style);
}
