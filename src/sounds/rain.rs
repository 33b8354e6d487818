//! Rain: drops on water, solids and leaves, over the wash of those too far off to tell apart.

use super::hearing::PERSPECTIVE;
use super::{Control, Frame, Parts, Play, Sound};

const GAIN_WATER: usize = 1;
const GAIN_SOLIDS: usize = 2;
const GAIN_LEAVES: usize = 3;
const GAIN_BACKGROUND: usize = 4;
const RATE_WATER: usize = 5;
const RATE_SOLIDS: usize = 6;
const RATE_LEAVES: usize = 7;

const WATER: usize = 0;
const SOLIDS: usize = 1;
const LEAVES: usize = 2;

const DROP_RATE: &[[f32; 2]] = &[[0.0, 0.003], [0.2, 0.1], [0.5, 1.0], [1.0, 5.0]];
/// Heavier rain has larger drops (Marshall and Palmer 1948).
const DROP_GAIN: &[[f32; 2]] = &[[0.0, 0.8], [0.5, 1.0], [1.0, 1.25]];

pub static SOUND: Sound = Sound {
    name: "rain",
    own_controls: &[
        Control::share("intensity", 0.5, "From single drops to a downpour"),
        Control::gain("gain_water", "Level of drops on water"),
        Control::gain("gain_solids", "Level of drops on hard surfaces"),
        Control::gain("gain_leaves", "Level of drops on leaves"),
        Control::gain("gain_background", "Level of the distant wash"),
        Control::rate("rate_water", 25.0, "Drops on water"),
        Control::rate("rate_solids", 25.0, "Drops on hard surfaces"),
        Control::rate("rate_leaves", 436.0, "Drops on leaves"),
        PERSPECTIVE,
    ],
    curves: &[
        ("gain_water", DROP_GAIN),
        ("gain_solids", DROP_GAIN),
        ("gain_leaves", DROP_GAIN),
        // The wash falls away faster than the drops, which leaves them bare in a drizzle.
        ("gain_background", &[[0.0, 0.01], [0.2, 0.17], [0.5, 1.0], [1.0, 3.5]]),
        ("rate_water", DROP_RATE),
        ("rate_solids", DROP_RATE),
        ("rate_leaves", DROP_RATE),
    ],
    populations: &["water", "solids", "leaves"],
    swell_rate: None,
    has_gusts: false,
    firing: None,
    play: Play::Atoms(play),
};

fn play(parts: &mut Parts, controls: &[f32], frame: &mut Frame) {
    parts.background(frame, controls[GAIN_BACKGROUND]);
    parts.events(frame, WATER, controls[RATE_WATER], controls[GAIN_WATER]);
    parts.events(frame, SOLIDS, controls[RATE_SOLIDS], controls[GAIN_SOLIDS]);
    parts.events(frame, LEAVES, controls[RATE_LEAVES], controls[GAIN_LEAVES]);
}
