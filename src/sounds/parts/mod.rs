//! The players for a timbre's parts, from which every sound is put together.

mod deck;
mod evening;
mod flutter;
mod following;
mod gusts;
mod heard;
mod impact;
mod loudness;
mod shower;
mod swarm;
mod swells;
mod tails;

#[cfg(feature = "editor")]
pub use heard::heard_levels;
pub use swarm::GrainStyle;
#[cfg(feature = "editor")]
pub use swarm::grain_loudness;
pub use swells::SwellStyle;

use super::{Frame, Sound, Timbre};
use crate::dsp::math::SILENCE_DB;
use crate::dsp::{Bands, Random};
use crate::engine::{Engine, Frames};
use evening::Evening;
use flutter::Flutters;
use gusts::Wind;
use shower::Shower;
use swarm::Swarm;
use swells::SwellPlayer;

/// One layer's timbre, ready to play. Call [`Self::background`] first in each frame.
pub struct Parts {
    bed: Bands,
    flutters: Flutters,
    evening: Evening,
    wind: Option<Wind>,
    swells: Option<SwellPlayer>,
    swarm: Option<Box<Swarm>>,
    /// One place for each of the sound's populations.
    showers: Vec<Option<Shower>>,
    /// This frame's flutter, as a factor of power.
    flutter: Bands,
    /// The power of the bed and swells in this frame and as a rule, for events that follow them.
    power: Bands,
    usual_power: Bands,
}

impl Parts {
    pub fn new(sound: &Sound, timbre: &Timbre, frames: Frames) -> Self {
        let levels = timbre.bed.as_ref().map(|bed| bed.levels.to_bands());
        let shower = |name: &&str| timbre.events.get(*name).map(|all| Shower::new(all, frames));
        Self {
            bed: levels.unwrap_or(Bands::splat(SILENCE_DB)).to_power(),
            flutters: Flutters::new(timbre.bed.as_ref()),
            evening: Evening::default(),
            wind: sound.has_gusts.then(|| Wind::new(timbre, frames)),
            swells: timbre.swells.as_ref().map(SwellPlayer::new),
            swarm: timbre
                .grains
                .as_ref()
                .and_then(|it| Swarm::new(it.collection(), frames))
                .map(Box::new),
            showers: sound.populations.iter().map(shower).collect(),
            flutter: Bands::ZERO,
            power: Bands::ZERO,
            usual_power: Bands::ZERO,
        }
    }

    /// Gives each part a stream of its own. With `afresh` they also forget what they were playing,
    /// and the next frame is already at the steady state.
    pub fn seed(&mut self, random: &Random, afresh: bool) {
        if afresh {
            self.evening = Evening::default();
        }
        self.flutters.seed(random.named("flutter"), afresh);
        self.wind.iter_mut().for_each(|wind| wind.seed(random.named("gusts"), afresh));
        self.swells.iter_mut().for_each(|swells| swells.seed(random.named("swells"), afresh));
        self.swarm.iter_mut().for_each(|swarm| swarm.seed(random.named("grains"), afresh));
        for (index, shower) in self.showers.iter_mut().enumerate() {
            shower.iter_mut().for_each(|shower| shower.seed(random.branch(index as u64), afresh));
        }
    }

    /// Plays the bed at the amplitude `gain`.
    pub fn background(&mut self, frame: &mut Frame, gain: f32) {
        self.move_bed(frame, 1.0);
        self.play_bed(frame, gain);
    }

    /// As [`Self::background`], under gusts. Returns the wind's speed over its mean.
    pub fn gusty_background(&mut self, frame: &mut Frame, gain: f32, gustiness: f32) -> f32 {
        self.move_bed(frame, (2.0 * gustiness).sqrt());
        let Some(wind) = &mut self.wind else { return 1.0 };
        let gust = wind.blow(frame.seconds(), gustiness);
        self.power *= wind.response(gust);
        self.play_bed(frame, gain);
        frame.signal(|signals| signals.gust = gust);
        gust
    }

    /// The wind's speed over its mean in the last frame.
    pub fn gust(&self) -> f32 {
        self.wind.as_ref().map_or(1.0, Wind::gust)
    }

    /// Plays the resonances. `speed` is 1 for the wind that the timbre describes.
    pub fn resonances(&mut self, frame: &mut Frame, gain: f32, speed: f32, wind_type: f32) {
        self.wind.iter().for_each(|wind| wind.resonate(frame, gain, speed, wind_type));
    }

    /// Plays swells at `rate` a second.
    pub fn swells(&mut self, frame: &mut Frame, rate: f32, gain: f32, style: SwellStyle) {
        let Some(swells) = &mut self.swells else { return };
        let sides = swells.play(frame, rate, style);
        for (sum, side) in frame.noises.sides.iter_mut().zip(sides) {
            let power = side * self.flutter;
            *sum += power * (gain * gain);
            self.power += power;
        }
        self.usual_power += swells.usual_power();
        frame.signal(|signals| {
            let power: f32 = sides.iter().map(|side| (*side * self.flutter).sum()).sum();
            // The usual power is half of that at a usual peak.
            signals.swell = gain * gain * power / (2.0 * swells.usual_power().sum());
        });
    }

    /// Starts a swell in the next frame, at the amplitude `velocity`.
    pub fn fire(&mut self, velocity: f32) {
        self.swells.iter_mut().for_each(|swells| swells.cued = swells.cued.max(velocity));
    }

    /// Plays the population at this place in the sound's list, at `rate` a second.
    pub fn events(&mut self, frame: &mut Frame, population: usize, rate: f32, gain: f32) {
        if let Some(Some(shower)) = self.showers.get_mut(population)
            && (rate > 0.0 || !shower.is_at_rest())
        {
            shower.following.update(&self.power, &self.usual_power);
            shower.play(frame, rate, gain);
        }
    }

    /// Plays grains at `rate` a second.
    pub fn grains(&mut self, frame: &mut Frame, rate: f32, gain: f32, style: GrainStyle) {
        self.swarm.iter_mut().for_each(|swarm| swarm.play(frame, rate, gain, style));
    }

    /// Plays the next short hop of the parts that are made in the time domain.
    pub fn play_hop(&mut self, engine: &mut Engine) {
        self.swarm.iter_mut().for_each(|swarm| swarm.play_hop(engine));
    }

    pub fn has_hops(&self) -> bool {
        self.swarm.is_some()
    }

    fn play_bed(&self, frame: &mut Frame, gain: f32) {
        frame.noises.wide += self.power * (gain * gain);
        frame.signal(|signals| signals.energy = gain * gain * self.power.sum() / self.bed.sum());
    }

    fn move_bed(&mut self, frame: &Frame, depth: f32) {
        let flutter = self.flutters.advance(frame.seconds(), depth);
        self.flutter = self.evening.apply(flutter, &frame.placement.shape, frame.seconds());
        self.power = self.bed * self.flutter;
        self.usual_power = self.bed;
    }
}
