//! Impact: an object that is struck or dropped.

use super::firing::{self, Between, Firing};
use super::foley::{self, Action, Blow, Hand, MATERIALS, Prop, Props};
use super::{Control, Cue, Sound};

const FORCE: usize = 0;
const SIZE: usize = 1;
const MATERIAL: usize = 2;
const HARDNESS: usize = 3;
const POSITION: usize = 4;
const DAMPING: usize = 5;
const BOUNCE: usize = 6;
const VARIATION: usize = 7;
const KEY_TRACKING: usize = 8;
const RATE: usize = 9;

/// In metres per second. Half the force gives 1, the speed for which a timbre is stated.
const FASTEST: f32 = 4.0;
/// Each end of its control changes the duration of the blow by this factor.
const HARDEST: f32 = 24.0;
/// Each end of its control changes the decay by this factor.
const DEADEST: f32 = 16.0;
/// A little under 1, so that every drop comes to rest.
const BOUNCIEST: f32 = 0.95;

pub static SOUND: Sound = Sound::of_bodies(
    "impact",
    &[
        Control::share("force", 0.5, "From a touch to a hard blow. A note's velocity scales it"),
        foley::SIZE,
        Control::choice("material", MATERIALS, "What is struck"),
        Control::share("hardness", 0.5, "From a felt beater to a steel one"),
        Control::share("position", 0.0, "Where it is struck, from one edge to the other"),
        Control::share("damping", 0.5, "From ringing on to held in the hand"),
        Control::share("bounce", 0.0, "From one hit to a long run of bounces"),
        Control::share("variation", 0.3, "How much each blow differs from the last"),
        firing::KEY_TRACKING,
        firing::rate(200.0, "Blows that come by themselves"),
        firing::REGULARITY,
        firing::OPENING,
    ],
    Some(Firing::paced(RATE, Between::Silence)),
    Action::OneShot(fire),
);

fn fire(props: &mut Props, hand: &mut Hand, controls: &[f32], cue: Cue) {
    let mut vary = |spread: f32| spread * controls[VARIATION] * hand.bell();
    let blow = Blow {
        speed: FASTEST * (controls[FORCE] * cue.velocity).powi(2) * vary(0.8).exp2(),
        hardness: HARDEST.powf(2.0 * controls[HARDNESS] - 1.0) * vary(0.6).exp2(),
        position: (controls[POSITION] + vary(0.25)).abs().min(1.0),
        damping: DEADEST.powf(2.0 * controls[DAMPING] - 1.0),
        bounce: BOUNCIEST * controls[BOUNCE],
    };
    let prop = Prop::new(controls[MATERIAL], controls[SIZE], controls[KEY_TRACKING] * cue.key);
    props.strike(prop, blow, cue.delay);
}

/// The `force` and `bounce` of a drop whose first flight lasts this long, and its first speed.
#[cfg(feature = "analysis")]
pub fn drop_controls(restitution: f32, flight_seconds: f32) -> ([f32; 2], f32) {
    let speed = (0.5 * foley::GRAVITY * flight_seconds / restitution).min(FASTEST);
    ([(speed / FASTEST).sqrt(), restitution / BOUNCIEST], speed)
}
