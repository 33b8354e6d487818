//! Plays one layer: its controls drive its generator, whose sound its spatializer places.
//!
//! The stage calls [`LayerPlayer::play_frame`] once per long frame, and then
//! [`LayerPlayer::play_hop`] in each hop for as long as the player is busy. A layer that cannot be
//! heard is *asleep*: its generator does not run, and restarts at the steady state when it wakes.

mod controls;
mod edit;
mod hops;
mod mover;

use crate::dsp::Random;
use crate::generate::bodies::BodyGenerator;
use crate::generate::{CueScheduler, Generator, Parts, Synthesis};
use crate::placement::{
    Activity, Placement, RenderContext, RenderTarget, SignalRoute, Spatializer,
};
use crate::scene::{Layer, LayerKey};
use crate::sounds::INTENSITY;
use controls::LayerControls;
use edit::Outgoing;
use mover::Mover;

pub struct LayerPlayer {
    /// It also names the layer's random streams, so they do not depend on other sounds' layers.
    pub key: LayerKey,
    pub controls: LayerControls,
    generator: Generator,
    outgoing: Outgoing,
    pub spatializer: Spatializer,
    /// Follows the layer's trajectory, if it has one.
    pub mover: Option<Box<Mover>>,
    /// `None` if the sound cannot be fired.
    cues: Option<CueScheduler>,
    /// `None` while nobody reads the layer's signals.
    pub activity: Option<Activity>,
    /// Whether a weather rule follows its gusts, which must then go on while it is muted.
    pub leads_weather: bool,
    random: Random,
    is_asleep: bool,
    /// Whether its sound outlasts its intensity, so that the generator must do the fading.
    lingers: bool,
}

impl LayerPlayer {
    pub fn new(layer: &Layer, key: LayerKey, placement: Placement, target: &RenderTarget) -> Self {
        let (sound, timbre, sizes) = (layer.sound, layer.timbre(), target.engine.sizes());
        let trajectory = layer.trajectory.as_ref();
        let generator = match sound.synthesis {
            Synthesis::Atoms(play) => {
                let timbres: Vec<_> = layer.anchors.timbres().collect();
                let parts = Parts::new(&timbres, sound.parts, sound.populations, target);
                Generator::Atoms(Box::new(parts), play)
            }
            Synthesis::Bodies(action) => {
                let route = SignalRoute::new(&placement, &target.panner, sizes);
                let has_doppler = trajectory.is_some_and(|it| it.doppler > 0.0);
                let bodies = BodyGenerator::new(action, timbre, route, has_doppler, sizes);
                Generator::Bodies(Box::new(bodies))
            }
            Synthesis::Model(build) => Generator::Model(build(sizes)),
        };
        Self {
            key,
            controls: LayerControls::new(layer, sizes.long_hop_seconds()),
            generator,
            outgoing: Outgoing::new(sizes),
            spatializer: Spatializer::new(placement, timbre.range_hz(), sizes),
            mover: trajectory.map(|it| Box::new(Mover::new(it, sizes.long_hop_seconds()))),
            cues: sound.firing.map(CueScheduler::new),
            activity: None,
            leads_weather: false,
            random: Random::new(0),
            is_asleep: true,
            lingers: false,
        }
    }

    /// Starts again from the steady state, with the controls at their targets.
    /// A one-shot fires at time zero only if it `opens`.
    pub fn restart(&mut self, scene_random: &Random, opens: bool) {
        if let Some(cues) = &mut self.cues {
            cues.due.clear();
            cues.is_opening_pending = opens;
        }
        self.is_asleep = true;
        self.generator.stop();
        self.reseed(scene_random);
        self.controls.jump();
        self.spatializer.restart();
    }

    /// Takes new random streams without a break.
    pub fn reseed(&mut self, scene_random: &Random) {
        self.random = scene_random.named(self.key.sound.name).branch(self.key.ordinal as u64);
        if !self.is_asleep {
            self.seed(false);
        }
    }

    /// The speed of the wind that it plays over its mean, or 1 if it plays none.
    pub fn gust(&self) -> f32 {
        if self.is_asleep { 1.0 } else { self.generator.gust() }
    }

    /// After a restart, does ahead of time the work that only its first frame would have.
    pub fn prepare(&mut self, target: &mut RenderTarget) {
        // A trajectory, a field or a world gives no position until the first frame.
        if self.mover.is_some() || !self.spatializer.is_free() {
            return;
        }
        self.controls.advance();
        self.wake(target);
        if !self.is_asleep {
            self.generate(target, |generator, _, context| generator.prepare(context));
        }
    }

    /// Schedules the next long frame.
    pub fn play_frame(&mut self, target: &mut RenderTarget) {
        self.outgoing.advance();
        self.mover.iter_mut().for_each(|mover| mover.tick());
        let has_changed = self.controls.advance()
            | self.controls.take_offset_change()
            | self.spatializer.advance(&target.listener)
            | self.mover.is_some()
            | (self.lingers != self.would_linger());
        if has_changed {
            self.apply_controls(target);
        }
        let is_needed = self.leads_weather && self.controls.scaled()[INTENSITY] > 0.0;
        let is_silent = self.spatializer.is_silent() && !is_needed;
        let was_asleep = std::mem::replace(&mut self.is_asleep, is_silent);
        if is_silent {
            if !was_asleep {
                self.generate(target, |generator, _, context| generator.end_frames(context));
            }
            return;
        }
        if has_changed || self.spatializer.needs_locating(&target.listener) {
            self.spatializer.locate(&self.controls.common, &target.listener);
        }
        if let Some(activity) = &mut self.activity {
            let seconds = target.engine.sizes().long_hop_seconds();
            activity.begin_frame(
                seconds,
                self.controls.value(INTENSITY),
                self.spatializer.source(),
            );
        }
        if was_asleep {
            self.seed(true);
        }
        self.generate(target, Generator::play_frame);
    }

    /// Applies the controls between two long frames, and wakes if they make the layer audible.
    fn wake(&mut self, target: &RenderTarget) {
        self.apply_controls(target);
        if !self.spatializer.is_silent() {
            self.spatializer.locate(&self.controls.common, &target.listener);
            if std::mem::take(&mut self.is_asleep) {
                self.seed(true);
            }
        }
    }

    fn apply_controls(&mut self, target: &RenderTarget) {
        let controls = &mut self.controls;
        controls.update();
        // The sources of a field or a world stay where they are.
        if let Some(mover) = self.mover.as_mut().filter(|_| self.spatializer.is_free()) {
            mover.apply(&mut controls.common, &target.listener);
            // A source that approaches is heard faster as well as higher. Resampling does both.
            let is_resampled = match &mut self.generator {
                Generator::Bodies(bodies) => bodies.set_doppler(mover.doppler),
                _ => false,
            };
            if !is_resampled {
                controls.scale_rates(mover.doppler);
            }
        }
        let perspective = self.key.sound.perspective().map(|index| controls.scaled()[index]);
        self.lingers = self.would_linger();
        let controls = &self.controls;
        let gain = if self.lingers { controls.gain() } else { controls.gain() * controls.fade() };
        self.spatializer.set_level(gain, perspective, &controls.common);
        self.follow_intensity();
    }

    fn would_linger(&self) -> bool {
        !self.is_asleep && self.generator.lingers()
    }

    /// Brings the generator and the cut-offs to the intensity's place among the anchors.
    fn follow_intensity(&mut self) {
        let blend = self.controls.blend();
        self.generator.follow(blend, if self.lingers { self.controls.fade() } else { 1.0 });
        self.spatializer.set_range(self.controls.anchors.range_hz(blend));
    }

    /// Calls `step` with the generator, the values of the sound's own controls, and a context.
    /// During an edit's crossfade it is called for the outgoing generator too, which is not metered.
    fn generate(
        &mut self,
        target: &mut RenderTarget,
        step: impl Fn(&mut Generator, &[f32], &mut RenderContext),
    ) {
        let doppler = self.mover.as_ref().map_or(1.0, |mover| mover.doppler);
        let values = self.controls.scaled();
        let mut play = |generator: &mut _, layer: &mut _, activity: Option<&mut _>| {
            step(generator, values, &mut RenderContext::new(target, layer, activity, doppler));
        };
        let (layer, activity) = (&mut self.spatializer, self.activity.as_mut());
        match self.outgoing.gains() {
            None => play(&mut self.generator, layer, activity),
            Some([old, new]) => {
                layer.with_gain(old, |layer| play(&mut self.outgoing.generator, layer, None));
                layer.with_gain(new, |layer| play(&mut self.generator, layer, activity));
            }
        }
    }

    fn seed(&mut self, restarts: bool) {
        let random = self.random.fork();
        self.generator.seed(&random, restarts);
        self.cues.iter_mut().for_each(|cues| cues.seed(random.named("cues"), restarts));
    }
}
