//! The three kinds of generator, behind the one interface that a layer's player calls.

use super::bodies::{Action, BodyGenerator};
use super::model::Silence;
use super::{Cue, Model, Parts};
use crate::dsp::Random;
use crate::engine::FrameSizes;
use crate::placement::{NoiseKind, RenderContext};
use crate::timbre::Blend;

/// Schedules one long frame of a timbre's parts, given the values of the sound's own controls.
type PlayParts = fn(&mut Parts, &[f32], &mut RenderContext);

/// How a sound is made. Its gains reach it as amplitudes, already scaled by their curves.
#[derive(Clone, Copy)]
pub enum Synthesis {
    /// From its timbre's bed, swells, gusts, events and grains.
    Atoms(PlayParts),
    /// By moving the two bodies of its timbre's `contact`.
    Bodies(Action),
    /// By a model of its own, which this function builds.
    Model(fn(FrameSizes) -> Box<dyn Model>),
}

/// A sound's [`Synthesis`], with the state of one layer that plays it.
pub enum Generator {
    Atoms(Box<Parts>, PlayParts),
    Bodies(Box<BodyGenerator>),
    Model(Box<dyn Model>),
}

impl Generator {
    /// One that plays nothing, and owns no memory.
    pub fn silent() -> Self {
        Self::Model(Box::new(Silence))
    }

    /// Carries on with the slow motions of `old`, which played the timbre before an edit: the flutter,
    /// the gusts, the gesture and, if it `keeps_swells`, the swells that are under way.
    pub fn take_over(&mut self, old: &Self, keeps_swells: bool) {
        match (self, old) {
            (Self::Atoms(parts, _), Self::Atoms(old, _)) => parts.take_over(old, keeps_swells),
            (Self::Bodies(bodies), Self::Bodies(old)) => bodies.take_over(old),
            _ => {}
        }
    }

    /// Whether it makes a Doppler shift by resampling, which is settled when it is built.
    pub fn resamples(&self) -> bool {
        matches!(self, Self::Bodies(bodies) if bodies.resamples())
    }

    /// Moves among the layer's anchors. Call it before the first [`Self::seed`]. All that does not
    /// [linger](Self::lingers) is to play at the amplitude `fade`.
    pub fn follow(&mut self, blend: Blend, fade: f32) {
        if let Self::Atoms(parts, _) = self {
            parts.follow(blend, fade);
        }
    }

    /// Whether some of its sound would go on if the intensity fell to 0, as drips do.
    pub fn lingers(&self) -> bool {
        matches!(self, Self::Atoms(parts, _) if parts.lingers())
    }

    /// Takes new random streams. If it `restarts`, it also forgets what it was playing, and its
    /// next frame is already at the steady state.
    pub fn seed(&mut self, random: &Random, restarts: bool) {
        match self {
            Self::Atoms(parts, _) => parts.seed(random, restarts),
            Self::Bodies(bodies) => bodies.seed(random, restarts),
            Self::Model(model) => model.seed(random.named("model"), restarts),
        }
    }

    /// Drops any signal that it has yet to give the engine.
    pub fn stop(&mut self) {
        if let Self::Bodies(bodies) = self {
            bodies.stop();
        }
    }

    /// Does ahead of time the work that only its first frame would have.
    pub fn prepare(&self, context: &mut RenderContext) {
        match self {
            Self::Atoms(parts, _) => parts.prepare(context),
            Self::Bodies(_) => {}
            Self::Model(_) => context.prepare_noises(NoiseKind::Moving, true, false),
        }
    }

    /// Fires in the engine's next hop.
    pub fn fire(&mut self, values: &[f32], cue: Cue, context: &mut RenderContext) {
        match self {
            Self::Atoms(parts, _) => parts.fire(cue.velocity),
            Self::Bodies(bodies) => bodies.fire(values, cue),
            Self::Model(model) => model.fire(values, cue, context),
        }
    }

    /// Schedules the next long frame.
    pub fn play_frame(&mut self, values: &[f32], context: &mut RenderContext) {
        match self {
            Self::Atoms(parts, play) => {
                parts.play_frame(context, |parts, context| play(parts, values, context))
            }
            Self::Bodies(_) => {}
            Self::Model(model) => {
                context.play_noises(NoiseKind::Moving, |context| model.play(values, context));
            }
        }
    }

    /// Takes the place of the first long frame in which its layer is silent.
    pub fn end_frames(&mut self, context: &mut RenderContext) {
        if let Self::Atoms(parts, _) = self {
            parts.collect_detail(context);
        }
    }

    /// Whether it makes anything in the time domain, for which it needs [`Self::play_hop`].
    pub fn has_hops(&self) -> bool {
        match self {
            Self::Atoms(parts, _) => parts.has_hops(),
            Self::Bodies(_) => true,
            Self::Model(_) => false,
        }
    }

    /// Plays the next hop of its grains, tones or bodies.
    pub fn play_hop(&mut self, values: &[f32], context: &mut RenderContext) {
        match self {
            Self::Atoms(parts, _) => parts.play_hop(context.engine),
            Self::Bodies(bodies) => {
                bodies.act(values);
                bodies.render(context);
            }
            Self::Model(_) => {}
        }
    }

    /// Whether it still needs [`Self::fade_out_hop`] after its layer has fallen silent.
    pub fn is_fading_out(&self) -> bool {
        matches!(self, Self::Bodies(bodies) if !bodies.is_faded())
    }

    /// Plays a hop of what still rings, while the signal's gain ramps down.
    pub fn fade_out_hop(&mut self, context: &mut RenderContext) {
        if let Self::Bodies(bodies) = self
            && !bodies.is_faded()
        {
            bodies.render(context);
        }
    }

    /// The speed of the wind that it plays over its mean, or 1 if it plays none.
    pub fn gust(&self) -> f32 {
        if let Self::Atoms(parts, _) = self { parts.gust() } else { 1.0 }
    }
}
