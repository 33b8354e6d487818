//! Wind: broadband noise and resonances under gusts, and the leaves that it stirs.

use super::Sound;
use crate::control::{Control, controls};
use crate::generate::{DETAIL, Parts, Synthesis};
use crate::placement::RenderContext;
use crate::timbre::Part;

controls! {
    struct Controls {
        speed: Control::share(0.5, "From a breath to a gale"),
        r#type: Control::share(0.0, "From broadband through howl to whistle"),
        gustiness: Control::share(0.5, "From steady to squally"),
        gain_air: Control::gain("Level of the rush and the resonances"),
        gain_leaves: Control::gain("Level of rustling leaves"),
        rate_leaves: Control::rate(1200.0, "Leaves touching"),
        detail: DETAIL,
    }
}

pub static SOUND: Sound = Sound {
    name: "wind",
    own_controls: Controls::LIST,
    curves: &[
        ("gain_air", &[[0.0, 0.03], [0.2, 0.25], [0.5, 1.0], [1.0, 3.2]]),
        ("gain_leaves", &[[0.0, 0.2], [0.5, 1.0], [1.0, 1.8]]),
        ("rate_leaves", &[[0.0, 0.02], [0.5, 1.0], [1.0, 4.0]]),
        // Faster air sheds smaller eddies.
        ("brightness", &[[0.0, 0.4], [0.5, 1.0], [1.0, 1.7]]),
    ],
    parts: &[Part::Bed, Part::Gusts, Part::Place],
    populations: &["leaves"],
    swell_rate: None,
    firing: None,
    synthesis: Synthesis::Atoms(play),
};

fn play(parts: &mut Parts, values: &[f32], context: &mut RenderContext) {
    let controls = Controls::read(values);
    parts.detail(controls.detail);
    let gust =
        parts.gusty_background(context, controls.gain_air, controls.gustiness, controls.r#type);
    parts.resonances(context, controls.gain_air, 2.0 * controls.speed, controls.r#type);
    parts.events(context, "leaves", controls.rate_leaves * gust, controls.gain_leaves);
}
