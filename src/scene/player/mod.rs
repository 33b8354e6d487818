//! Plays one layer: from its controls, through its sound, into the engine.

mod controls;
mod hops;
mod noise;

use super::medium::Medium;
use super::modulation::Offsets;
use super::smoothing::Smoothed;
use super::trajectory::Mover;
use super::walker::Walker;
use super::{Layer, LayerKey};
use crate::dsp::Random;
use crate::dsp::varispeed::Varispeed;
use crate::engine::{Engine, Frames};
use crate::propagation::Effect;
use crate::sounds::firing::Cues;
use crate::sounds::foley::Foley;
use crate::sounds::hearing::Shape;
use crate::sounds::reception::Reception;
use crate::sounds::{
    Activity, Colour, Control, Curve, Frame, INTENSITY, Model, Noises, Parts, Placement, Play,
    SIDES, Sound,
};
use crate::space::{Anchor, Extent, Listener, Panner, Source, Spread};

static HEARD: Control = Control::share("heard", 1.0, "The gain that mute and solo leave");

pub struct Player {
    pub sound: &'static Sound,
    /// How many layers of the same sound come before it. With the sound, it names its streams.
    ordinal: usize,
    /// The lanes. [`Self::value`] adds the macros and the weather.
    pub controls: Smoothed,
    pub offsets: Offsets,
    /// Whether a rule follows its gusts, which must then go on while it is muted.
    pub is_followed: bool,
    /// Present if the layer has a trajectory.
    pub mover: Option<Box<Mover>>,
    pub mute: bool,
    pub solo: bool,
    heard: Smoothed,
    /// Present while somebody reads the signals.
    pub activity: Option<Activity>,
    curves: Vec<Option<Curve>>,
    /// The controls as the sound takes them: linear, scaled by their curves, and with the place
    /// that the trajectory has reached.
    scaled: Vec<f32>,
    parts: Parts,
    /// Present if the sound is made of bodies.
    foley: Option<Box<Foley>>,
    /// Present if the sound has a player of its own.
    model: Option<Box<dyn Model>>,
    /// Present if it can be fired.
    cues: Option<Cues>,
    random: Random,
    is_asleep: bool,
    pub placement: Placement,
    pub medium: Medium,
    /// The listener that the placement was worked out for.
    listener: Listener,
    colour: Colour,
    treble: f32,
    /// Present if the layer plays a source of a field, which then says where it is.
    pub walker: Option<Box<Walker>>,
    /// For the whole width and then each side, with the source that it was worked out for.
    spreads: [(Spread, Option<Source>); 1 + SIDES.len()],
}

impl Player {
    pub fn new(layer: &Layer, ordinal: usize, frames: Frames) -> Self {
        let (sound, listener) = (layer.sound, Listener::default());
        let source = Source::new(Extent::new(0.0, 0.0, 0.0), 1.0, Anchor::Head, &listener);
        Self {
            sound,
            ordinal,
            controls: Smoothed::new(sound.controls(), &layer.values, frames.long_hop_seconds()),
            offsets: Offsets::new(layer.values.len()),
            is_followed: false,
            mover: (layer.trajectory.as_ref())
                .map(|trajectory| Box::new(Mover::new(trajectory, frames.long_hop_seconds()))),
            mute: layer.mute,
            solo: layer.solo,
            heard: Smoothed::new([&HEARD].into_iter(), &[1.0], frames.long_hop_seconds()),
            activity: None,
            curves: layer.curves.clone(),
            scaled: layer.values.clone(),
            parts: Parts::new(sound, &layer.timbre, frames),
            foley: match sound.play {
                Play::Bodies(action) => {
                    let mut foley = Box::new(Foley::new(action, &layer.timbre, frames));
                    let shifts = layer.trajectory.as_ref().is_some_and(|it| it.doppler > 0.0);
                    foley.tape = shifts.then(|| Varispeed::new(frames.hop()));
                    Some(foley)
                }
                _ => None,
            },
            model: match sound.play {
                Play::Model(model) => Some(model(frames)),
                _ => None,
            },
            cues: sound.firing.map(Cues::new),
            random: Random::new(0),
            is_asleep: true,
            colour: Colour::tilted(1.0, layer.timbre.range_hz(), frames),
            placement: Placement {
                source,
                direct: 0.0,
                send: 0.0,
                shape: Shape::PLAIN,
                tag: 0,
                effect: Effect::CLEAR,
                passed: 1.0,
                reception: None,
            },
            listener,
            treble: 1.0,
            medium: Medium::new(frames),
            walker: None,
            spreads: Default::default(),
        }
    }

    pub fn key(&self) -> LayerKey {
        LayerKey { sound: self.sound, ordinal: self.ordinal }
    }

    /// From now on it plays along a world's paths, which last up to this many seconds.
    pub fn enter_world(&mut self, frames: Frames, panner: &Panner, longest_delay: f32) {
        self.placement.reception = Some(Box::new(Reception::new(frames)));
        self.foley.iter_mut().for_each(|it| it.outlet.enter_world(frames, panner, longest_delay));
    }

    /// Starts again from the steady state, with the controls at their targets.
    /// A one-shot fires at time zero only if it `opens`.
    pub fn restart(&mut self, scene_random: &Random, opens: bool) {
        if let Some(cues) = &mut self.cues {
            cues.due.clear();
            cues.is_unopened = opens;
        }
        self.is_asleep = true;
        self.foley.iter_mut().for_each(|foley| foley.stop());
        self.reseed(scene_random);
        self.controls.jump();
        self.heard.jump();
        self.walker.iter_mut().for_each(|walker| walker.restart());
    }

    /// A control where its lane, the macros and the weather have it.
    pub fn value(&self, index: usize) -> f32 {
        self.offsets.apply(index, self.sound.control(index), self.controls.value(index))
    }

    /// As [`Self::value`], as a share of the knob's travel.
    pub fn travel(&self, index: usize) -> f32 {
        self.sound.control(index).travel_of(self.value(index))
    }

    /// The speed of the wind that it plays over its mean, or 1 if it plays none.
    pub fn gust(&self) -> f32 {
        if self.is_asleep { 1.0 } else { self.parts.gust() }
    }

    /// Fades it in or out. `has_solo` says whether any layer is soloed.
    pub fn follow_switches(&mut self, has_solo: bool) {
        self.heard.set(0, f32::from(!self.mute && (self.solo || !has_solo)));
    }

    pub fn reseed(&mut self, scene_random: &Random) {
        self.random = scene_random.named(self.sound.name).branch(self.ordinal as u64);
        if !self.is_asleep {
            self.seed(false);
        }
    }

    /// For when the panner has changed mode.
    pub fn forget_spreads(&mut self) {
        self.spreads.iter_mut().for_each(|(_, known)| *known = None);
        self.placement.reception.iter_mut().for_each(|reception| reception.forget_spreads());
    }

    /// After a restart, does ahead of time what its first frame would have had to.
    pub fn rehearse(&mut self, panner: &Panner, listener: &Listener) {
        // These are placed by what moves on with the frames.
        if self.mover.is_some() || self.walker.is_some() || self.placement.reception.is_some() {
            return;
        }
        self.controls.advance();
        self.heard.advance();
        self.wake(listener);
        if !self.is_asleep && self.foley.is_none() {
            let has_sides = self.sound.swell_rate.is_some() || self.model.is_some();
            (0..=usize::from(has_sides) * SIDES.len()).for_each(|place| self.aim(place, panner));
        }
    }

    /// Takes up the controls as they are, and starts to play if they make it audible.
    fn wake(&mut self, listener: &Listener) {
        self.follow_controls(listener);
        if self.placement.direct != 0.0 {
            self.place(listener);
            if std::mem::take(&mut self.is_asleep) {
                self.seed(true);
            }
        }
    }

    /// Schedules the next long frame.
    pub fn play(&mut self, engine: &mut Engine, panner: &Panner, listener: &Listener) {
        self.mover.iter_mut().for_each(|mover| mover.tick());
        let has_changed = self.controls.advance()
            | self.heard.advance()
            | self.offsets.take_change()
            | self.mover.is_some();
        let has_walked = self.walker.as_mut().is_some_and(|it| it.advance(listener.position));
        let has_changed = has_changed || has_walked;
        if has_changed {
            self.follow_controls(listener);
        }
        let is_needed = self.is_followed && self.scaled[INTENSITY] > 0.0;
        let is_silent = self.placement.direct == 0.0 && !is_needed;
        let was_asleep = std::mem::replace(&mut self.is_asleep, is_silent);
        if is_silent {
            return;
        }
        if has_changed || self.medium.is_stale || self.listener != *listener {
            self.place(listener);
        }
        let intensity = self.activity.as_ref().map(|_| self.value(INTENSITY));
        if let (Some(activity), Some(intensity)) = (&mut self.activity, intensity) {
            let seconds = engine.frames().long_hop_seconds();
            activity.begin_frame(seconds, intensity, self.placement.source);
        }
        if was_asleep {
            self.seed(true);
        }
        if self.foley.is_some() {
            return;
        }
        let (mut noises, doppler) = (Noises::SILENT, self.doppler());
        let (placement, colour, activity) = (&self.placement, &self.colour, self.activity.as_mut());
        let mut frame =
            Frame { engine, panner, placement, colour, activity, noises: &mut noises, doppler };
        if let Play::Atoms(play) = self.sound.play {
            play(&mut self.parts, &self.scaled, &mut frame);
        }
        self.model.iter_mut().for_each(|model| model.play(&self.scaled, &mut frame));

        self.add_noises(engine, panner, &mut noises);
    }

    fn seed(&mut self, afresh: bool) {
        let random = self.random.fork();
        self.parts.seed(&random, afresh);
        self.foley.iter_mut().for_each(|foley| foley.seed(&random, afresh));
        self.model.iter_mut().for_each(|model| model.seed(random.named("model"), afresh));
        self.cues.iter_mut().for_each(|cues| cues.seed(random.named("cues"), afresh));
    }
}
