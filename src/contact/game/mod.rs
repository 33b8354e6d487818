//! Contact sounds for a game: a feed on its thread, a synth on the audio thread, a queue between.

mod bodies;
mod feed;
mod inbox;
mod mix;
mod synth;

pub use bodies::Bodies;
pub use feed::Feed;
pub use synth::ContactSynth;

use super::{BodyId, Contact, Impact};
use crate::space::{Listener, Vector};

#[derive(Clone, Copy)]
enum Event {
    Impact(Impact),
    Touch(Contact),
    Release([BodyId; 2]),
    Deform(BodyId, f32),
    Place(BodyId, Vector, f32),
    Listen(Listener),
}

/// An event, and its time in seconds of the simulation.
type Message = (f64, Event);
