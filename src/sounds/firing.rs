//! When a one-shot fires: on a cue, at its opening, or by itself at a rate.

use super::{Control, Unit};
use crate::dsp::Random;
use crate::dsp::math::lerp;
use crate::engine::Frames;

/// More cues than this in one short hop fire nothing.
const MOST_CUES: usize = 128;
/// A second. It bounds the work whatever a curve asks for, at ten times the highest control.
const HIGHEST_RATE: f32 = 2000.0;
/// Even a regular pace strays by this share.
const LEAST_JITTER: f32 = 0.02;

const OPENINGS: &[&str] = &["fires", "waits"];
pub const OPENING: Control =
    Control::choice("opening", OPENINGS, "What it does at time zero, and when raised from 0");
pub const KEY_TRACKING: Control =
    Control::choice("key_tracking", &["off", "on"], "Whether pitch follows the note");
pub const VARIATION: Control = Control::share("variation", 0.5, "How much each one differs");
pub const REGULARITY: Control = Control::share("regularity", 0.0, "From random times to a pace");
/// It has a lane, but no layer stores it.
pub static TRIGGER: Control = Control::choice("trigger", &["off", "on"], "Fires as it turns on");

/// The control for how often a one-shot fires unasked.
pub const fn rate(most: f32, help: &'static str) -> Control {
    Control::new("rate", Unit::Rate, [0.0, most], 0.0, help).with_middle(0.02 * most)
}

/// A call for a one-shot.
#[derive(Clone, Copy)]
pub struct Cue {
    /// Semitones above middle C.
    pub key: f32,
    pub velocity: f32,
    /// Samples into the next hop.
    pub delay: usize,
}

impl Cue {
    /// As middle C at full velocity.
    pub const PLAIN: Self = Self { key: 0.0, velocity: 1.0, delay: 0 };

    /// The factor on frequencies, given the value of [`KEY_TRACKING`].
    pub fn pitch(self, key_tracking: f32) -> f32 {
        (key_tracking * self.key / 12.0).exp2()
    }
}

/// The places among a one-shot's controls of those that fire it.
#[derive(Clone, Copy)]
pub struct Firing {
    pub opening: usize,
    /// Absent if the sound keeps its own pace.
    pub rate: Option<usize>,
    pub regularity: Option<usize>,
    pub between: Between,
}

/// What a one-shot plays between cues.
#[derive(Clone, Copy)]
pub enum Between {
    Silence,
    Bed,
    /// It keeps going as much as the control at this place says.
    Sustain(usize),
}

impl Firing {
    /// For a sound whose `rate` is followed by [`REGULARITY`] and [`OPENING`].
    pub const fn paced(rate: usize, between: Between) -> Self {
        Self { rate: Some(rate), regularity: Some(rate + 1), opening: rate + 2, between }
    }

    /// Whether it is silent until it fires. `value` reads a control.
    pub fn rests(&self, value: impl Fn(usize) -> f32) -> bool {
        match self.between {
            Between::Silence => true,
            Between::Bed => false,
            Between::Sustain(control) => value(control) == 0.0,
        }
    }

    /// Whether the control at this place is one of its own.
    #[cfg(feature = "editor")]
    pub fn reads(&self, control: usize) -> bool {
        [Some(self.opening), self.rate, self.regularity].contains(&Some(control))
            || matches!(self.between, Between::Sustain(sustain) if sustain == control)
    }

    /// Whether it fires at time zero.
    pub fn opens(&self, controls: &[f32]) -> bool {
        let is_going = matches!(self.between, Between::Sustain(at) if controls[at] > 0.0);
        controls[self.opening] == 0.0 && !is_going
    }
}

/// What may fire a one-shot in this hop, beside cues.
#[derive(Clone, Copy, PartialEq)]
pub enum Unasked {
    /// Time zero is still to come.
    NotYet,
    Nothing,
    Rate,
    RateAndOpening,
}

/// One layer's cues for the next hop.
pub struct Cues {
    firing: Firing,
    pub due: Vec<Cue>,
    /// Whether the opening is still to come.
    pub is_unopened: bool,
    random: Random,
    /// The wait for the next one at the rate, in mean waits. It is drawn when it is first needed.
    wait: Option<f32>,
}

impl Cues {
    pub fn new(firing: Firing) -> Self {
        let due = Vec::with_capacity(MOST_CUES);
        Self { firing, due, is_unopened: false, random: Random::new(0), wait: None }
    }

    pub fn seed(&mut self, random: Random, afresh: bool) {
        self.random = random;
        self.wait.take_if(|_| afresh);
    }

    pub fn push(&mut self, cue: Cue) {
        if self.due.len() < MOST_CUES {
            self.due.push(cue);
        }
    }

    /// Adds the opening if this is its hop. A cue stands in for it.
    pub fn open(&mut self, controls: &[f32], unasked: Unasked) {
        let opens = unasked != Unasked::NotYet
            && std::mem::take(&mut self.is_unopened)
            && unasked == Unasked::RateAndOpening
            && self.firing.opens(controls);
        if opens {
            self.wait = Some(self.draw_wait(controls));
            if self.due.is_empty() {
                self.push(Cue::PLAIN);
            }
        }
    }

    /// Adds those that the rate brings in this hop.
    pub fn keep_pace(&mut self, controls: &[f32], unasked: Unasked, frames: Frames) {
        let rate = self.firing.rate.map_or(0.0, |at| controls[at].min(HIGHEST_RATE));
        if rate == 0.0 || matches!(unasked, Unasked::NotYet | Unasked::Nothing) {
            return;
        }
        let expected = rate * frames.hop_seconds();
        let mut wait = self.wait.unwrap_or_else(|| {
            // A pace that is joined at random is part of the way to its next beat.
            lerp(self.random.exponential(), self.random.uniform(), self.regularity(controls))
        });
        while wait < expected {
            let delay = (wait / expected * frames.hop() as f32) as usize;
            self.push(Cue { delay: delay.min(frames.hop() - 1), ..Cue::PLAIN });
            wait += self.draw_wait(controls);
        }
        self.wait = Some(wait - expected);
    }

    fn draw_wait(&mut self, controls: &[f32]) -> f32 {
        let paced = 1.0 + LEAST_JITTER * self.random.bell();
        lerp(self.random.exponential(), paced, self.regularity(controls))
    }

    fn regularity(&self, controls: &[f32]) -> f32 {
        self.firing.regularity.map_or(0.0, |at| controls[at])
    }
}
