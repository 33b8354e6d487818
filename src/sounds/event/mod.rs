//! Plays a one-shot whose atoms are worked out afresh, from its physics, each time it fires.

mod atoms;
mod shedding;

pub use atoms::{Atoms, Crack, Ring, hump};
pub use shedding::{SOUND_SPEED, Shedding};

use super::{Cue, Frame, Model};
use crate::dsp::Random;
use crate::engine::{BandMap, Frames};

/// With more under way than this, the oldest makes room.
const VOICES: usize = 48;

/// One firing. Its times are in seconds from its cue.
pub trait Event: Send + Sized + 'static {
    fn new(controls: &[f32], cue: Cue, random: Random) -> Self;

    /// Starts the impacts that are known as it fires, however late they come.
    fn begin(&mut self, _atoms: &mut Atoms) {}

    /// Starts the further impacts that come before [`Atoms::until`].
    fn strike(&mut self, _atoms: &mut Atoms) {}

    /// Adds its noise at `age` to a long frame, and returns whether there is more to come.
    fn sound(&mut self, _age: f32, _frame: &mut Frame) -> bool {
        false
    }
}

struct Events<E> {
    /// Each with its age at the start of the next long frame's stretch. The oldest is first.
    voices: Vec<(E, f32)>,
    map: BandMap,
    random: Random,
}

/// The model that plays events of this kind.
pub fn model<E: Event>(frames: Frames) -> Box<dyn Model> {
    let voices = Vec::with_capacity(VOICES);
    Box::new(Events::<E> { voices, map: BandMap::short(frames), random: Random::new(0) })
}

impl<E: Event> Model for Events<E> {
    fn seed(&mut self, random: Random, afresh: bool) {
        self.random = random;
        if afresh {
            self.voices.clear();
        }
    }

    fn fire(&mut self, controls: &[f32], cue: Cue, frame: &mut Frame) {
        let frames = frame.engine.frames();
        let onset = 1.0 + cue.delay as f32 / frames.hop() as f32;
        let stretch = frame.engine.hops_to_long_frame() as f32 + frame.onset(0.0);
        let age = (stretch - onset) * frames.hop_seconds();
        let mut event = E::new(controls, cue, self.random.fork());
        let atoms = &mut Atoms::new(frame, &self.map, onset, age);
        event.begin(atoms);
        event.strike(atoms);
        if self.voices.len() == VOICES {
            self.voices.remove(0);
        }
        self.voices.push((event, age));
    }

    fn play(&mut self, _: &[f32], frame: &mut Frame) {
        let (seconds, hop_seconds) = (frame.seconds(), frame.engine.frames().hop_seconds());
        self.voices.retain_mut(|(event, age)| {
            let onset = frame.onset(0.0) - *age / hop_seconds;
            *age += seconds;
            event.strike(&mut Atoms::new(frame, &self.map, onset, *age));
            event.sound(*age - 0.5 * seconds, frame)
        });
    }
}
