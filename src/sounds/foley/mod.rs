//! Plays a sound that is made of bodies, a short hop at a time.

mod hand;
mod props;

pub use hand::Hand;
#[cfg(feature = "analysis")]
pub use props::GRAVITY;
pub use props::{Blow, MATERIALS, Prop, Props, Stroke};

use super::{Placement, Timbre};
use crate::contact::Clock;
use crate::dsp::Random;
use crate::dsp::tilt::Tilt;
use crate::engine::{Engine, Frames, Stream};
use crate::space::Panner;

/// Takes the steps out of a brightness that moves once a long frame.
const TILT_SECONDS: f32 = 0.005;

/// What a sound does with its bodies.
#[derive(Clone, Copy)]
pub enum Action {
    /// Called every hop.
    Steady(fn(&mut Props, &mut Hand, &[f32])),
    /// Fired at time zero, by notes, and at the rate that the control at this index sets.
    OneShot { fire: fn(&mut Props, &mut Hand, &[f32], Cue), rate: usize },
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
    fn unplayed(delay: usize) -> Self {
        Self { key: 0.0, velocity: 1.0, delay }
    }
}

pub struct Foley {
    action: Action,
    props: Props,
    hand: Hand,
    tilt: Tilt,
    stream: Stream,
    signal: Vec<f32>,
    clock: Clock,
    has_opened: bool,
}

impl Foley {
    pub fn new(action: Action, timbre: &Timbre, frames: Frames) -> Self {
        let clock = Clock::new(frames);
        let is_one_shot = matches!(action, Action::OneShot { .. });
        Self {
            action,
            props: Props::new(timbre.contact.clone().unwrap_or_default(), is_one_shot, clock),
            hand: Hand::new(&Random::new(0), clock),
            tilt: Tilt::new(clock.rate),
            stream: Stream::new(frames),
            signal: vec![0.0; clock.hop],
            clock,
            has_opened: false,
        }
    }

    /// Takes new streams. With `afresh` it also forgets what it was playing.
    pub fn seed(&mut self, random: &Random, afresh: bool) {
        self.props.seed(random.named("bodies"), afresh);
        if afresh {
            self.hand = Hand::new(random, self.clock);
            self.stop();
            self.has_opened = false;
        } else {
            self.hand.reseed(random);
        }
    }

    /// Falls silent at once.
    pub fn stop(&mut self) {
        self.stream.reset();
    }

    /// Whether it has faded out, or has nothing left to fade.
    pub fn is_faded(&self) -> bool {
        self.stream.is_muted() || self.stream.is_drained()
    }

    pub fn fire(&mut self, controls: &[f32], cue: Cue) {
        if let Action::OneShot { fire, .. } = self.action {
            fire(&mut self.props, &mut self.hand, controls, cue);
        }
    }

    /// Acts for a hop. A one-shot fires unasked only if it `may_fire`.
    pub fn act(&mut self, controls: &[f32], may_fire: bool) {
        match self.action {
            Action::Steady(act) => act(&mut self.props, &mut self.hand, controls),
            Action::OneShot { rate, .. } if may_fire => {
                if !std::mem::replace(&mut self.has_opened, true) {
                    self.fire(controls, Cue::unplayed(0));
                }
                if let Some(delay) = self.hand.chance(controls[rate]) {
                    self.fire(controls, Cue::unplayed(delay));
                }
            }
            Action::OneShot { .. } => {}
        }
    }

    /// Renders the hop after the engine's next, which completes that one's frame. Returns it as it
    /// is before the placement's gains, or nothing if it is silent.
    pub fn render(
        &mut self,
        engine: &mut Engine,
        panner: &Panner,
        at: &Placement,
        treble: f32,
    ) -> &[f32] {
        let sounds = self.props.render(&mut self.signal);
        if !sounds && self.stream.is_drained() {
            return &[];
        }
        if self.stream.is_drained() {
            self.tilt.reset(treble);
        }
        self.tilt.process(&mut self.signal, treble, self.clock.stride(TILT_SECONDS));
        self.stream.aim(panner, &at.source, [at.direct, at.send], engine);
        engine.stream(&mut self.stream, sounds.then_some(&self.signal));
        &self.signal
    }
}
