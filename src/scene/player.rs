//! Plays one layer: from its controls, through its sound, into the engine.

use super::Layer;
use super::medium::Medium;
use super::modulation::Offsets;
use super::smoothing::Smoothed;
use super::trajectory::Mover;
use super::walker::Walker;
use crate::dsp::math::smoothstep;
use crate::dsp::stretch::stretch;
use crate::dsp::varispeed::Varispeed;
use crate::dsp::{Bands, Random};
use crate::engine::{Engine, Frames, LongBins};
use crate::propagation::Effect;
use crate::sounds::firing::{Cues, Unasked};
use crate::sounds::foley::Foley;
use crate::sounds::hearing::{Hearing, Shape};
use crate::sounds::reception::Reception;
use crate::sounds::{
    Activity, Colour, Control, Cue, Curve, Frame, INTENSITY, Model, Noises, Parts, Placement, Play,
    SIDES, Sound, Unit, common,
};
use crate::space::{Anchor, Extent, Listener, Panner, Source, Spread};

/// Below this intensity a layer fades out, so that 0 is silent whatever its curves say.
const FADE_INTENSITY: f32 = 0.02;
/// A whoosh or an echo goes out to the edges of the width, twice as far as a swell does.
const MODEL_REACH: f32 = 2.0;

static HEARD: Control = Control::share("heard", 1.0, "The gain that mute and solo leave");

pub struct Player {
    pub sound: &'static Sound,
    /// How many layers of the same sound come before it. With the sound, it names its streams.
    pub ordinal: u64,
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
            ordinal: ordinal as u64,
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
                Play::Model(model) => Some(model(&layer.timbre, frames)),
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
        self.random = scene_random.named(self.sound.name).branch(self.ordinal);
        if !self.is_asleep {
            self.seed(false);
        }
    }

    /// For when the panner has changed mode.
    pub fn forget_spreads(&mut self) {
        self.spreads.iter_mut().for_each(|(_, known)| *known = None);
        self.placement.reception.iter_mut().for_each(|reception| reception.forget_spreads());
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

        self.add_wide_noise(engine, panner, &mut noises);
        for (side, powers) in noises.sides.iter().enumerate() {
            if *powers != Bands::ZERO {
                noises.wide_bins = LongBins::ZERO;
                self.add_noise(engine, panner, 1 + side, powers, &mut noises.wide_bins);
            }
        }
    }

    /// Fires what is due in the next short hop, and plays that hop of a sound made of bodies.
    pub fn play_hop(
        &mut self,
        engine: &mut Engine,
        panner: &Panner,
        listener: &Listener,
        unasked: Unasked,
    ) {
        self.take_cues(engine, panner, listener, unasked);
        self.walker.iter().for_each(|walker| walker.adjust(engine));
        if !self.is_asleep {
            self.parts.play_hop(engine);
        }
        let Some(foley) = &mut self.foley else { return };
        if !self.is_asleep {
            foley.act(&self.scaled);
        } else if foley.is_faded() {
            return;
        }
        let played = foley.render(engine, panner, &self.placement, self.treble);
        if let Some(activity) = &mut self.activity {
            let squares: f32 = played.iter().map(|sample| sample * sample).sum();
            activity.energy +=
                squares * self.placement.direct.powi(2) / engine.frames().rate() as f32;
        }
    }

    /// Fires it in the next hop, if it is a one-shot that is not silent.
    pub fn fire(&mut self, cue: Cue) {
        self.cues.iter_mut().for_each(|cues| cues.push(cue));
    }

    /// Whether it is a one-shot that is silent until it fires.
    pub fn rests(&self) -> bool {
        self.sound.firing.is_some_and(|firing| firing.rests(|at| self.controls.target(at)))
    }

    fn take_cues(
        &mut self,
        engine: &mut Engine,
        panner: &Panner,
        listener: &Listener,
        unasked: Unasked,
    ) {
        let Some(cues) = &mut self.cues else { return };
        if self.is_asleep {
            let (control, lane) = (self.sound.control(INTENSITY), self.controls.target(INTENSITY));
            cues.is_unopened = self.offsets.apply(INTENSITY, control, lane) == 0.0
                || cues.is_unopened && self.heard.target(0) > 0.0;
        } else {
            cues.open(&self.scaled, unasked);
        }
        if !cues.due.is_empty() && self.rests() {
            self.catch_up(listener);
        }
        let doppler = self.doppler();
        let Some(cues) = &mut self.cues else { return };
        if self.is_asleep {
            return cues.due.clear();
        }
        cues.keep_pace(&self.scaled, unasked, engine.frames());
        for cue in cues.due.drain(..) {
            cues.is_unopened = false;
            self.activity.iter_mut().for_each(|activity| activity.signals.onsets += 1);
            self.parts.fire(cue.velocity);
            self.foley.iter_mut().for_each(|foley| foley.fire(&self.scaled, cue));
            if let Some(model) = &mut self.model {
                let (placement, colour) = (&self.placement, &self.colour);
                let (activity, noises) = (self.activity.as_mut(), &mut { Noises::SILENT });
                let mut frame =
                    Frame { engine, panner, placement, colour, activity, noises, doppler };
                model.fire(&self.scaled, cue, &mut frame);
            }
        }
    }

    /// Ends the controls' glide, so that a cue takes the values that were set along with it.
    fn catch_up(&mut self, listener: &Listener) {
        self.controls.jump();
        self.follow_controls(listener);
        self.place(listener);
        if self.placement.direct != 0.0 && std::mem::take(&mut self.is_asleep) {
            self.seed(true);
        }
    }

    fn seed(&mut self, afresh: bool) {
        let random = self.random.fork();
        self.parts.seed(&random, afresh);
        self.foley.iter_mut().for_each(|foley| foley.seed(&random, afresh));
        self.model.iter_mut().for_each(|model| model.seed(random.named("model"), afresh));
        self.cues.iter_mut().for_each(|cues| cues.seed(random.named("cues"), afresh));
    }

    fn follow_controls(&mut self, listener: &Listener) {
        let intensity = self.value(INTENSITY);
        let controls = self.controls.iter().zip(&self.curves).enumerate();
        for (scaled, (index, ((control, lane), curve))) in self.scaled.iter_mut().zip(controls) {
            let value = self.offsets.apply(index, control, lane);
            *scaled = control.to_linear(value) * curve.as_ref().map_or(1.0, |c| c.at(intensity));
        }
        self.follow_trajectory(listener);
        let shared = &self.scaled[self.sound.own_controls.len()..];
        let gain =
            shared[common::GAIN] * smoothstep(intensity / FADE_INTENSITY) * self.heard.value(0);
        let perspective = self.sound.perspective().map(|index| self.scaled[index]);
        let (hearing, metres, tag) = match &self.walker {
            Some(walker) => (walker.hearing(), None, walker.tag),
            None if self.placement.reception.is_some() => (Hearing::PLAIN, None, 0),
            None => (Hearing::PLAIN, Some(shared[common::DISTANCE]), 0),
        };
        let hearing = perspective.into_iter().fold(hearing, Hearing::in_perspective);
        let gain = gain * hearing.power.sqrt();
        (self.placement.shape, self.placement.tag) = (hearing.shape, tag);
        self.placement.direct = gain / metres.unwrap_or(1.0);
        self.placement.send = gain * shared[common::REVERB];
        self.treble = shared[common::BRIGHTNESS];
        let medium = &mut self.medium;
        (medium.direct, medium.metres) = (self.placement.direct, metres);
        medium.air_metres = hearing.air_metres;
    }

    fn follow_trajectory(&mut self, listener: &Listener) {
        // A field has its sources in fixed places.
        let (Some(mover), None) = (&mut self.mover, &self.walker) else { return };
        let (own, shared) = self.scaled.split_at_mut(self.sound.own_controls.len());
        mover.place(shared, listener);
        shared[common::GAIN] *= mover.fade;
        // What comes nearer is heard faster as well as higher. A tape does both at once.
        match self.foley.as_mut().and_then(|foley| foley.tape.as_mut()) {
            Some(tape) => tape.set_ratio(mover.doppler),
            None => (own.iter_mut().zip(self.sound.own_controls))
                .filter(|(_, control)| control.unit == Unit::Rate)
                .for_each(|(rate, _)| *rate *= mover.doppler),
        }
    }

    fn doppler(&self) -> f32 {
        self.mover.as_ref().map_or(1.0, |mover| mover.doppler)
    }

    fn place(&mut self, listener: &Listener) {
        let shared = &self.scaled[self.sound.own_controls.len()..];
        let extent =
            Extent::new(shared[common::AZIMUTH], shared[common::ELEVATION], shared[common::WIDTH]);
        let anchor = Anchor::from_choice(shared[common::ANCHOR]);
        self.placement.source = match &self.walker {
            Some(walker) => walker.source(listener),
            None => Source::new(extent, shared[common::DISTANCE], anchor, listener),
        };
        self.medium.apply(shared, listener, &mut self.placement, &mut self.colour);
        self.listener = *listener;
    }

    fn add_wide_noise(&mut self, engine: &mut Engine, panner: &Panner, noises: &mut Noises) {
        let whole: f32 = noises.lean.iter().sum();
        if whole > 0.0 {
            for (side, lean) in noises.lean.into_iter().enumerate().filter(|it| it.1 > 0.0) {
                let mut bins = LongBins::from_fn(|bin| noises.wide_bins[bin] * (lean / whole));
                self.add_noise(
                    engine,
                    panner,
                    1 + side,
                    &(noises.wide * (lean / whole)),
                    &mut bins,
                );
            }
        } else if self.model.is_none() || noises.wide != Bands::ZERO {
            self.add_noise(engine, panner, 0, &noises.wide, &mut noises.wide_bins);
        }
    }

    /// Adds `powers` to `bins`, and plays the sum through the spread numbered `place`.
    fn add_noise(
        &mut self,
        engine: &mut Engine,
        panner: &Panner,
        place: usize,
        powers: &Bands,
        bins: &mut LongBins,
    ) {
        let Placement { source, direct, send, .. } = self.placement;
        let doppler = self.doppler();
        engine.equalize(&(*powers * self.colour.band_powers), bins);
        self.colour.cut(bins, engine.frames());
        if doppler != 1.0 {
            *bins = stretch(bins, doppler);
        }
        if let Some(activity) = &mut self.activity {
            let power = bins.iter().sum::<f32>() * direct * direct;
            activity.energy += power * engine.frames().long_hop_seconds();
        }
        if let Some(reception) = &mut self.placement.reception {
            return reception.add_noise(engine, panner, bins, [direct * direct, send * send]);
        }
        let (spread, known) = &mut self.spreads[place];
        if known.replace(source) != Some(source) {
            let reach = if self.model.is_some() { MODEL_REACH } else { 1.0 };
            let part = place.checked_sub(1).map_or(source, |side| source.part(reach * SIDES[side]));
            panner.spread(&part, spread);
        }
        engine.noise(bins, spread, direct * direct, send * send);
    }
}
