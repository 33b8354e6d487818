//! Crumpling: a sheet that buckles in avalanches as a hand closes on it.

use super::foley::{self, Action, Hand, MATERIALS, Prop, Props, Stroke};
use super::{Control, Sound, firing, gesture};

const SPEED: usize = 0;
const SIZE: usize = 1;
const REGULARITY: usize = 2;
const MATERIAL: usize = 3;
const SUSTAIN: usize = 4;
const DURATION: usize = 5;

/// In metres per second.
const FASTEST: f32 = 2.5;
/// In newtons.
const GRIP: f32 = 1.0;

pub static SOUND: Sound = Sound::of_bodies(
    "crumpling",
    &[
        Control::share("speed", 0.5, "From single creases to a crush"),
        foley::SIZE,
        Control::share("regularity", 0.4, "From fits and starts to a steady press"),
        Control::choice("material", MATERIALS, "What is crumpled"),
        gesture::SUSTAIN,
        gesture::DURATION,
        gesture::RATE,
        firing::OPENING,
    ],
    Some(gesture::firing(SUSTAIN)),
    Action::Steady(crumple),
);

fn crumple(props: &mut Props, hand: &mut Hand, controls: &[f32]) {
    let motion = controls[SUSTAIN] + hand.push(controls[DURATION]);
    if motion == 0.0 {
        return props.let_go();
    }
    let prop = Prop::new(controls[MATERIAL], controls[SIZE], 0.0);
    let (pace, unevenness) = (controls[SPEED], 1.0 - controls[REGULARITY]);
    let [squeeze, finger, grip, place] = hand.wander([1.0 + 2.0 * pace, 9.0, 4.0, 14.0]);
    let effort = unevenness * (1.7 * squeeze + 1.1 * finger);
    // Smaller pieces buckle more often.
    let speed = FASTEST * pace * pace * motion * prop.pitch().sqrt() * (effort - unevenness).exp2();
    let force = GRIP * (0.4 * effort + unevenness * grip).exp2();
    props.rub(prop, Stroke { force, speed, slip: speed, position: 0.5 + 0.25 * place });
}
