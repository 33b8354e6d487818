//! Plays a sound that is made of bodies, a short hop at a time.

mod hand;
mod props;

pub use hand::Hand;
#[cfg(feature = "analysis")]
pub use props::GRAVITY;
pub use props::{Blow, MATERIALS, Prop, Props, SIZE, Stroke};

use super::outlet::Outlet;
use super::{Cue, Placement, Timbre};
use crate::contact::Clock;
use crate::dsp::Random;
use crate::dsp::tilt::Tilt;
use crate::dsp::varispeed::Varispeed;
use crate::engine::{Engine, Frames};
use crate::space::Panner;

/// Takes the steps out of a brightness that moves once a long frame.
const TILT_SECONDS: f32 = 0.005;

/// What a sound does with its bodies.
#[derive(Clone, Copy)]
pub enum Action {
    /// Called every hop.
    Steady(fn(&mut Props, &mut Hand, &[f32])),
    /// Called for each cue.
    OneShot(fn(&mut Props, &mut Hand, &[f32], Cue)),
}

pub struct Foley {
    action: Action,
    props: Props,
    hand: Hand,
    /// Present if the layer has a Doppler shift. The bodies then keep its time.
    pub tape: Option<Varispeed>,
    tilt: Tilt,
    pub outlet: Outlet,
    signal: Vec<f32>,
    clock: Clock,
}

impl Foley {
    pub fn new(action: Action, timbre: &Timbre, frames: Frames) -> Self {
        let clock = Clock::new(frames);
        let is_one_shot = matches!(action, Action::OneShot(_));
        Self {
            action,
            props: Props::new(timbre.contact.clone().unwrap_or_default(), is_one_shot, clock),
            hand: Hand::new(&Random::new(0), clock),
            tape: None,
            tilt: Tilt::new(clock.rate),
            outlet: Outlet::new(frames),
            signal: vec![0.0; clock.hop],
            clock,
        }
    }

    /// Takes new streams. With `afresh` it also forgets what it was playing.
    pub fn seed(&mut self, random: &Random, afresh: bool) {
        self.props.seed(random.named("bodies"), afresh);
        if afresh {
            self.hand = Hand::new(random, self.clock);
            self.stop();
        } else {
            self.hand.reseed(random);
        }
    }

    /// Falls silent at once.
    pub fn stop(&mut self) {
        self.outlet.reset();
        self.tape.iter_mut().for_each(Varispeed::reset);
    }

    /// Whether it has faded out, or has nothing left to fade.
    pub fn is_faded(&self) -> bool {
        self.outlet.is_muted() || self.outlet.is_drained()
    }

    pub fn fire(&mut self, controls: &[f32], cue: Cue) {
        match self.action {
            Action::Steady(_) => self.hand.gesture.start(cue.velocity),
            Action::OneShot(fire) => fire(&mut self.props, &mut self.hand, controls, cue),
        }
    }

    /// Acts for a hop.
    pub fn act(&mut self, controls: &[f32]) {
        let Action::Steady(act) = self.action else { return };
        if self.tape.is_none() {
            return act(&mut self.props, &mut self.hand, controls);
        }
        self.fill_tape(|props, hand| act(props, hand, controls));
    }

    /// Renders the hops that the tape needs, which may be none or several, each after `act`.
    fn fill_tape(&mut self, act: impl Fn(&mut Props, &mut Hand)) {
        while let Some(tape) = self.tape.as_mut().filter(|tape| tape.is_short()) {
            act(&mut self.props, &mut self.hand);
            let sounds = self.props.render(&mut self.signal);
            tape.push(&self.signal, sounds);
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
        self.fill_tape(|_, _| {});
        let sounds = match &mut self.tape {
            Some(tape) => tape.read(&mut self.signal),
            None => self.props.render(&mut self.signal),
        };
        if !sounds && self.outlet.is_drained() {
            return &[];
        }
        if self.outlet.is_drained() {
            self.tilt.reset(treble);
        }
        self.tilt.process(&mut self.signal, treble, self.clock.stride(TILT_SECONDS));
        self.outlet.play(engine, panner, at, &mut self.signal, sounds);
        &self.signal
    }
}
