//! Waves: breakers that swell and wash out, with their foam, over the distant surf.

use super::parts::SwellStyle;
use super::{Control, Frame, Parts, Play, Sound};

const SIZE: usize = 1;
const GAIN_BREAKERS: usize = 2;
const GAIN_FOAM: usize = 3;
const GAIN_BACKGROUND: usize = 4;
const RATE_BREAKERS: usize = 5;
const RATE_FOAM: usize = 6;

const FOAM: usize = 0;

/// The largest wave is this many bands deeper than a middling one, as well as twice as slow.
const DEEPENING_BANDS: f32 = 3.0;

pub static SOUND: Sound = Sound {
    name: "waves",
    own_controls: &[
        Control::share("intensity", 0.5, "From lapping to crashing"),
        Control::share("size", 0.5, "Larger waves are slower and deeper"),
        Control::gain("gain_breakers", "Level of the breaking waves"),
        Control::gain("gain_foam", "Level of the foam and splashes"),
        Control::gain("gain_background", "Level of the distant surf"),
        Control::slow_rate("rate_breakers", 0.232, "Waves, at size 0.5"),
        Control::rate("rate_foam", 606.0, "Bubbles and splashes"),
    ],
    curves: &[
        ("gain_breakers", &[[0.0, 0.05], [0.2, 0.3], [0.5, 1.0], [1.0, 2.5]]),
        ("gain_foam", &[[0.0, 0.4], [0.5, 1.0], [1.0, 1.4]]),
        ("gain_background", &[[0.0, 0.02], [0.2, 0.2], [0.5, 1.0], [1.0, 3.5]]),
        ("rate_breakers", &[[0.0, 0.6], [0.5, 1.0], [1.0, 1.5]]),
        ("rate_foam", &[[0.0, 0.1], [0.5, 1.0], [1.0, 3.0]]),
        ("brightness", &[[0.0, 0.6], [0.5, 1.0], [1.0, 1.2]]),
    ],
    populations: &["foam"],
    swell_rate: Some("rate_breakers"),
    has_gusts: false,
    firing: None,
    play: Play::Atoms(play),
};

fn play(parts: &mut Parts, controls: &[f32], frame: &mut Frame) {
    let size = 2.0 * controls[SIZE] - 1.0;
    let stretch = size.exp2();
    let style = SwellStyle { stretch, shift: -DEEPENING_BANDS * size, is_cued: false };
    parts.background(frame, controls[GAIN_BACKGROUND]);
    parts.swells(frame, controls[RATE_BREAKERS] / stretch, controls[GAIN_BREAKERS], style);
    parts.events(frame, FOAM, controls[RATE_FOAM], controls[GAIN_FOAM]);
}
