//! The audio thread's end of the queue, which turns the simulation's time into samples.

use rtrb::Consumer;

use super::{Event, Message};
use crate::engine::Frames;

/// A simulation that runs further ahead of the audio than this is pulled back.
const LONGEST_LEAD_SECONDS: f64 = 0.1;

pub struct Inbox {
    queue: Consumer<Message>,
    rate: f64,
    hop: i64,
    /// The sample of the simulation's time at which the next hop starts.
    now: i64,
    /// What is left of the messages that were waiting when the hop began.
    waiting: usize,
}

impl Inbox {
    /// It starts a hop behind, so a hop is complete by the time that its first sample is wanted.
    pub fn new(queue: Consumer<Message>, frames: Frames) -> Self {
        let hop = frames.hop() as i64;
        Self { queue, rate: frames.rate().into(), hop, now: -2 * hop, waiting: 0 }
    }

    pub fn begin_hop(&mut self) {
        self.now += self.hop;
        self.waiting = self.queue.slots();
    }

    /// The next event of this hop, and its sample within the hop.
    pub fn next(&mut self) -> Option<(Event, usize)> {
        self.waiting = self.waiting.checked_sub(1)?;
        let &(seconds, event) = self.queue.peek().ok()?;
        let due = (seconds * self.rate).round() as i64;
        // A late event holds the clock back, so those after it keep their spacing.
        self.now = self.now.clamp(due - (LONGEST_LEAD_SECONDS * self.rate) as i64, due);
        let delay = due - self.now;
        (delay < self.hop && self.queue.pop().is_ok()).then_some((event, delay as usize))
    }
}
