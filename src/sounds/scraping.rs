//! Scraping: an edge that is dragged over a surface, steadily or to and fro.

use std::f32::consts::TAU;

use super::foley::{self, Action, Hand, MATERIALS, Prop, Props, Stroke};
use super::{Control, Sound, Unit};

const SPEED: usize = 0;
const PRESSURE: usize = 1;
const SURFACE: usize = 2;
const SIZE: usize = 3;
const REGULARITY: usize = 4;
const RATE_STROKES: usize = 5;

/// In metres per second.
const FASTEST: f32 = 2.0;
/// The newtons at full pressure. Half of it gives 1.
const HEAVIEST: f32 = 12.0;
/// Strokes slower than this, a second, blend into a steady drag.
const SLOWEST_STROKES: f32 = 0.2;

pub static SOUND: Sound = Sound::of_bodies(
    "scraping",
    &[
        Control::share("speed", 0.5, "From a slow grind to a swipe"),
        Control::share("pressure", 0.5, "From a light brush to a full weight"),
        Control::choice("surface", MATERIALS, "What is scraped"),
        foley::SIZE,
        Control::share("regularity", 0.5, "From a shaky hand to a machine"),
        Control::new(
            "rate_strokes",
            Unit::Rate,
            [0.0, 20.0],
            0.0,
            "Strokes to or fro; 0 is a drag",
        )
        .with_middle(3.0),
    ],
    None,
    Action::Steady(scrape),
);

fn scrape(props: &mut Props, hand: &mut Hand, controls: &[f32]) {
    let prop = Prop::new(controls[SURFACE], controls[SIZE], 0.0);
    let (pace, unevenness) = (FASTEST * controls[SPEED].powi(2), 1.0 - controls[REGULARITY]);
    let [drift, lean, catch, place] = hand.wander([1.1, 3.0, 12.0 + 30.0 * pace, 3.0 * pace]);
    let strokes = controls[RATE_STROKES];
    // It starts in mid-stroke, at full speed.
    let (reach, swing) =
        (TAU * hand.turn(0.5 * strokes * (0.4 * unevenness * lean).exp2())).sin_cos();
    let stroking = (strokes / SLOWEST_STROKES).min(1.0);
    let swing = 1.0 + stroking * (swing - 1.0);
    // The edge catches on the grain: it slows, and bites harder.
    let speed = pace * swing * (unevenness * (0.8 * drift - 0.5 * catch)).exp2();
    let push = unevenness * (0.9 * lean + 1.2 * catch) + 0.7 * stroking * swing;
    let force = HEAVIEST.powf(2.0 * controls[PRESSURE] - 1.0) * push.exp2();
    let position = 0.3 + 0.2 * stroking * reach + 0.2 * unevenness * place;
    props.rub(prop, Stroke { force, speed, slip: speed.abs(), position });
}
