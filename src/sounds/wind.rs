//! Wind: broadband noise and resonances under gusts, and the leaves that it stirs.

use super::{Control, Frame, INTENSITY, Parts, Play, Sound};
use crate::dsp::math::{amplitude_from_db, interpolate};

const TYPE: usize = 1;
const GUSTINESS: usize = 2;
const GAIN_AIR: usize = 3;
const GAIN_LEAVES: usize = 4;
const RATE_LEAVES: usize = 5;

const LEAVES: usize = 0;

/// The broadband rush makes way for the howl and then for the whistle.
const RUSH_DB_BY_TYPE: [f32; 3] = [0.0, -4.0, -9.0];

pub static SOUND: Sound = Sound {
    name: "wind",
    own_controls: &[
        Control::share("speed", 0.5, "From a breath to a gale"),
        Control::share("type", 0.0, "From broadband through howl to whistle"),
        Control::share("gustiness", 0.5, "From steady to squally"),
        Control::gain("gain_air", "Level of the rush and the resonances"),
        Control::gain("gain_leaves", "Level of rustling leaves"),
        Control::rate("rate_leaves", 1200.0, "Leaves touching"),
    ],
    curves: &[
        ("gain_air", &[[0.0, 0.03], [0.2, 0.25], [0.5, 1.0], [1.0, 3.2]]),
        ("gain_leaves", &[[0.0, 0.2], [0.5, 1.0], [1.0, 1.8]]),
        ("rate_leaves", &[[0.0, 0.02], [0.5, 1.0], [1.0, 4.0]]),
        // Faster air sheds smaller eddies.
        ("brightness", &[[0.0, 0.4], [0.5, 1.0], [1.0, 1.7]]),
    ],
    populations: &["leaves"],
    swell_rate: None,
    has_gusts: true,
    firing: None,
    play: Play::Atoms(play),
};

fn play(parts: &mut Parts, controls: &[f32], frame: &mut Frame) {
    let rush = amplitude_from_db(interpolate(&RUSH_DB_BY_TYPE, controls[TYPE]));
    let gust = parts.gusty_background(frame, controls[GAIN_AIR] * rush, controls[GUSTINESS]);
    parts.resonances(frame, controls[GAIN_AIR], 2.0 * controls[INTENSITY], controls[TYPE]);
    parts.events(frame, LEAVES, controls[RATE_LEAVES] * gust, controls[GAIN_LEAVES]);
}
