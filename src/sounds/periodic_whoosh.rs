//! A periodic whoosh: a rope or blade that goes round, and whooshes each time it comes near.

use std::f32::consts::TAU;

use super::event::{SOUND_SPEED, Shedding};
use super::gesture::{self, Gesture};
use super::{Control, Cue, Frame, Model, Sound, Unit, firing};
use crate::dsp::Random;
use crate::dsp::math::{lerp, lerp_ratio, power_from_db};
use crate::dsp::wander::Wander;
use crate::engine::Frames;

const SPEED: usize = 0;
const PERIODICITY: usize = 1;
const SIZE: usize = 2;
const TURBULENCE: usize = 3;
const SHARPNESS: usize = 4;
const VARIATION: usize = 5;
const SUSTAIN: usize = 6;
const DURATION: usize = 7;

/// The mean square of a pass at full speed.
const LOUDEST_DB: f32 = -13.0;
/// The tip's speed in metres per second, at each end of its control.
const SPEEDS: [f32; 2] = [12.0, 64.0];
/// The nearest that the tip comes, in radii of its circle, at each end of `sharpness`.
const GAPS: [f32; 2] = [2.0, 0.15];
/// The wake breaks up this many times in a turn, and the drive wavers this many times.
const EDDIES: f32 = 5.0;
const WAVERS: f32 = 0.35;

pub static SOUND: Sound = Sound::of_model(
    "periodic-whoosh",
    &[
        Control::share("speed", 0.5, "From a waft to a lash"),
        Control::new("periodicity", Unit::Rate, [0.1, 20.0], 2.0, "Passes").with_middle(3.0),
        Control::share("size", 0.45, "From a thin cord to a thick blade"),
        Control::share("turbulence", 0.2, "From a smooth whistle to a ragged rush"),
        Control::share("sharpness", 0.65, "From a far throb to a close chop"),
        firing::VARIATION,
        gesture::SUSTAIN,
        gesture::DURATION,
        gesture::RATE,
        firing::OPENING,
    ],
    Some(gesture::firing(SUSTAIN)),
    Rotor::model,
);

struct Rotor {
    /// From 0 to 1, and nearest at a half.
    turn: f32,
    push: Gesture,
    drive: Wander,
    eddies: Wander,
}

impl Rotor {
    fn model(_: Frames) -> Box<dyn Model> {
        Box::new(Self::new(Random::new(0)))
    }

    fn new(random: Random) -> Self {
        let [drive, eddies] = [0, 1].map(|key| Wander::new(random.branch(key)));
        Self { turn: 0.0, push: Gesture::default(), drive, eddies }
    }
}

impl Model for Rotor {
    fn seed(&mut self, random: Random, afresh: bool) {
        if afresh {
            *self = Self::new(random);
        } else {
            self.drive.reseed(random.branch(0));
            self.eddies.reseed(random.branch(1));
        }
    }

    fn fire(&mut self, _: &[f32], cue: Cue, _: &mut Frame) {
        self.push.start(cue.velocity);
    }

    fn play(&mut self, controls: &[f32], frame: &mut Frame) {
        let (sustain, turbulence) = (controls[SUSTAIN], controls[TURBULENCE]);
        let push = self.push.advance(frame.seconds() / controls[DURATION]);
        let motion = sustain + push * (1.0 - 0.5 * sustain);
        if motion == 0.0 {
            self.turn = 0.0;
            return;
        }
        let turns = controls[PERIODICITY] * motion.sqrt() * frame.seconds();
        let drive = controls[VARIATION] * self.drive.advance(WAVERS * turns);
        self.turn = (self.turn + turns * (0.05 * drive).exp2()).fract();
        let eddy = turbulence * self.eddies.advance(EDDIES * turns);

        let (sine, cosine) = (TAU * self.turn).sin_cos();
        let gap = lerp_ratio(GAPS, controls[SHARPNESS]);
        let range = (gap * gap + 2.0 * (1.0 + gap) * (1.0 + cosine)).sqrt();
        // A rope is driven hardest as it comes past.
        let haste = (0.12 * drive + 0.1 * eddy).exp2() * (gap / range).powf(0.3);
        let speed = lerp(SPEEDS[0], SPEEDS[1], controls[SPEED]) * motion.sqrt() * haste;
        let approach = (1.0 + gap) * sine / range;
        let doppler = (1.0 - approach * speed / SOUND_SPEED).max(0.5).recip();
        // Motion beams a dipole's power forward, as the Doppler factor to the fourth.
        let nearness = (gap / range).powi(2) * doppler.powi(4);
        let power = power_from_db(LOUDEST_DB) * (controls[SPEED] * motion).powi(3) * haste.powi(6);
        let hz = Shedding::hz(speed, controls[SIZE]) * doppler;
        Shedding { hz, power: power * nearness, turbulence, side: sine }.play(frame);
    }
}
