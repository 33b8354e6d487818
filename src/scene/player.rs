//! Plays one layer: from its controls, through its sound, into the engine.

use super::Layer;
use super::smoothing::Smoothed;
use crate::dsp::math::smoothstep;
use crate::dsp::{Bands, Random};
use crate::engine::{Engine, Frames, LongBins};
use crate::sounds::foley::{Cue, Foley};
use crate::sounds::{
    Activity, Colour, Control, Curve, Frame, INTENSITY, Noises, Parts, Placement, Play, SIDES,
    Sound, common,
};
use crate::space::{Anchor, Extent, Listener, Panner, Source, Spread};

/// Below this intensity a layer fades out, so that 0 is silent whatever its curves say.
const FADE_INTENSITY: f32 = 0.02;

static HEARD: Control = Control::share("heard", 1.0, "The gain that mute and solo leave");

pub struct Player {
    pub sound: &'static Sound,
    /// How many layers of the same sound come before it. With the sound, it names its streams.
    pub ordinal: u64,
    pub controls: Smoothed,
    pub mute: bool,
    pub solo: bool,
    heard: Smoothed,
    /// Present while an editor is watching.
    pub activity: Option<Activity>,
    curves: Vec<Option<Curve>>,
    /// The controls as the sound takes them: linear, and scaled by their curves.
    scaled: Vec<f32>,
    parts: Parts,
    /// Present if the sound is made of bodies.
    foley: Option<Box<Foley>>,
    random: Random,
    is_asleep: bool,
    placement: Placement,
    /// The listener that the placement was worked out for.
    listener: Listener,
    colour: Colour,
    treble: f32,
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
            mute: layer.mute,
            solo: layer.solo,
            heard: Smoothed::new([&HEARD].into_iter(), &[1.0], frames.long_hop_seconds()),
            activity: None,
            curves: layer.curves.clone(),
            scaled: layer.values.clone(),
            parts: Parts::new(sound, &layer.timbre, frames),
            foley: match sound.play {
                Play::Bodies(action) => Some(Box::new(Foley::new(action, &layer.timbre, frames))),
                Play::Atoms(_) => None,
            },
            random: Random::new(0),
            is_asleep: true,
            colour: Colour::tilted(1.0, layer.timbre.range_hz(), frames),
            placement: Placement { source, direct: 0.0, send: 0.0 },
            listener,
            treble: 1.0,
            spreads: Default::default(),
        }
    }

    /// Starts again from the steady state, with the controls at their targets.
    pub fn restart(&mut self, scene_random: &Random) {
        self.is_asleep = true;
        self.foley.iter_mut().for_each(|foley| foley.stop());
        self.reseed(scene_random);
        self.controls.jump();
        self.heard.jump();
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
    }

    /// Schedules the next long frame.
    pub fn play(
        &mut self,
        engine: &mut Engine,
        panner: &Panner,
        listener: &Listener,
        is_run_up: bool,
    ) {
        let has_changed = self.controls.advance() | self.heard.advance();
        if has_changed {
            self.follow_controls(engine.frames());
        }
        let is_silent = self.placement.direct == 0.0;
        let was_asleep = std::mem::replace(&mut self.is_asleep, is_silent);
        if is_silent {
            return;
        }
        if has_changed || self.listener != *listener {
            self.place(listener);
        }
        if let Some(activity) = &mut self.activity {
            activity.seconds += engine.frames().long_hop_seconds();
        }
        if was_asleep {
            self.seed(true);
        }
        let Play::Atoms(play) = self.sound.play else { return };
        let mut noises = Noises::SILENT;
        let (placement, colour, activity) = (&self.placement, &self.colour, self.activity.as_mut());
        let mut frame =
            Frame { engine, panner, placement, colour, activity, noises: &mut noises, is_run_up };
        play(&mut self.parts, &self.scaled, &mut frame);

        self.add_noise(engine, panner, 0, &noises.wide, &mut noises.wide_bins);
        for (side, powers) in noises.sides.iter().enumerate() {
            if *powers != Bands::ZERO {
                noises.wide_bins = LongBins::ZERO;
                self.add_noise(engine, panner, 1 + side, powers, &mut noises.wide_bins);
            }
        }
    }

    /// Plays the next short hop of a sound that is made of bodies. See [`Foley::act`].
    pub fn play_hop(&mut self, engine: &mut Engine, panner: &Panner, may_fire: bool) {
        let Some(foley) = &mut self.foley else { return };
        if !self.is_asleep {
            foley.act(&self.scaled, may_fire);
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

    /// Fires it, if it is a one-shot that is not silent.
    pub fn fire(&mut self, cue: Cue) {
        if let (Some(foley), false) = (&mut self.foley, self.is_asleep) {
            foley.fire(&self.scaled, cue);
        }
    }

    fn seed(&mut self, afresh: bool) {
        let random = self.random.fork();
        self.parts.seed(&random, afresh);
        self.foley.iter_mut().for_each(|foley| foley.seed(&random, afresh));
    }

    fn follow_controls(&mut self, frames: Frames) {
        let intensity = self.controls.value(INTENSITY);
        let controls = self.controls.iter().zip(&self.curves);
        for (scaled, ((control, value), curve)) in self.scaled.iter_mut().zip(controls) {
            *scaled = control.to_linear(value) * curve.as_ref().map_or(1.0, |c| c.at(intensity));
        }
        let shared = &self.scaled[self.sound.own_controls.len()..];
        let gain =
            shared[common::GAIN] * smoothstep(intensity / FADE_INTENSITY) * self.heard.value(0);
        self.placement.direct = gain / shared[common::DISTANCE];
        self.placement.send = gain * shared[common::REVERB];
        if self.treble != shared[common::BRIGHTNESS] {
            self.treble = shared[common::BRIGHTNESS];
            self.colour = Colour::tilted(self.treble, self.colour.range_hz, frames);
        }
    }

    fn place(&mut self, listener: &Listener) {
        let shared = &self.scaled[self.sound.own_controls.len()..];
        let extent =
            Extent::new(shared[common::AZIMUTH], shared[common::ELEVATION], shared[common::WIDTH]);
        let anchor = Anchor::from_choice(shared[common::ANCHOR]);
        self.placement.source = Source::new(extent, shared[common::DISTANCE], anchor, listener);
        self.listener = *listener;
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
        let Placement { source, direct, send } = self.placement;
        let (spread, known) = &mut self.spreads[place];
        if known.replace(source) != Some(source) {
            let part = place.checked_sub(1).map_or(source, |side| source.part(SIDES[side]));
            panner.spread(&part, spread);
        }
        engine.equalize(&(*powers * self.colour.band_powers), bins);
        self.colour.cut(bins, engine.frames());
        if let Some(activity) = &mut self.activity {
            let power = bins.iter().sum::<f32>() * direct * direct;
            activity.energy += power * engine.frames().long_hop_seconds();
        }
        engine.noise(bins, spread, direct * direct, send * send);
    }
}
