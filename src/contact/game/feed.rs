//! The game's end of the queue.

use rtrb::Producer;

use super::{Event, Message};
use crate::contact::collision::held;
use crate::contact::{BodyId, Contact, Impact};
use crate::space::Listener;

/// In metres or degrees. Squares of it stay finite.
const FURTHEST: f32 = 1e9;

/// Reports a simulation to a [`ContactSynth`](super::ContactSynth). Nothing here blocks or
/// allocates. Values are held to their ranges. A place or a pose with a value that is not a number
/// is ignored, and any other such value counts as 0.
///
/// Positions are in metres: `x` ahead, `y` to the left and `z` up.
pub struct Feed {
    queue: Producer<Message>,
    seconds: f64,
    dropped: u64,
}

impl Feed {
    pub(super) fn new(queue: Producer<Message>) -> Self {
        Self { queue, seconds: 0.0, dropped: 0 }
    }

    /// Moves the simulation's clock on. What is reported next happens that much later.
    ///
    /// Reports keep their spacing, so one that comes late delays those after it. If that leaves the
    /// audio more than 0.1 s behind it skips ahead, and drops the impacts that are long overdue.
    pub fn advance(&mut self, seconds: f32) {
        self.seconds += f64::from(held(seconds, 0.0, 3600.0));
    }

    /// Reports an impact.
    pub fn impact(&mut self, impact: Impact) {
        self.send(Event::Impact(impact));
    }

    /// Starts a contact or brings it up to date. Call it every step: after a quarter of a second
    /// without, the contact ends.
    pub fn touch(&mut self, contact: Contact) {
        self.send(Event::Touch(contact));
    }

    /// Ends the contact between two bodies.
    pub fn release(&mut self, bodies: [BodyId; 2]) {
        self.send(Event::Release(bodies));
    }

    /// Bends a body's modes by about this many octaves, from -1 to 1, each by its own amount.
    pub fn deform(&mut self, body: BodyId, octaves: f32) {
        self.send(Event::Deform(body, held(octaves, -1.0, 1.0)));
    }

    /// Moves a body, whose `radius` makes it wider as it nears. At first it is a point 1 m ahead.
    pub fn place(&mut self, body: BodyId, position: [f32; 3], radius: f32) {
        if let Some(position) = bounded(position) {
            self.send(Event::Place(body, position.into(), held(radius, 0.0, FURTHEST)));
        }
    }

    /// Moves the listener. In degrees and in this order, yaw turns to the left, pitch lifts the
    /// nose and roll lifts the left ear.
    pub fn listen(&mut self, position: [f32; 3], yaw_pitch_roll: [f32; 3]) {
        if let Some((position, [yaw, pitch, roll])) = bounded(position).zip(bounded(yaw_pitch_roll))
        {
            self.send(Event::Listen(Listener::new(position.into(), yaw, pitch, roll)));
        }
    }

    /// How many reports have found the queue full, because the synth was not keeping up.
    pub fn dropped(&self) -> u64 {
        self.dropped
    }

    fn send(&mut self, event: Event) {
        self.dropped += u64::from(self.queue.push((self.seconds, event)).is_err());
    }
}

/// Taking what is not a number for 0 would move a body that the physics has lost to the origin,
/// where the listener often is.
fn bounded(values: [f32; 3]) -> Option<[f32; 3]> {
    let is_valid = !values.iter().any(|value| value.is_nan());
    is_valid.then(|| values.map(|value| value.clamp(-FURTHEST, FURTHEST)))
}
