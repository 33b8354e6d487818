//! Schedules grains: at Poisson times or at a steady pace, with loudness drawn from a density.
//!
//! The loudest get voices, which play in the time domain. The rest are folded into the bed.

use std::sync::Arc;

use super::loudness::{ArrivingLoudness, LoudnessDensity, StratifiedSampler};
use crate::dsp::math::{exp2, lerp};
use crate::dsp::poisson::PoissonClock;
use crate::dsp::{BANDS, Bands, Random, erb};
use crate::engine::{Engine, FrameSizes};
use crate::grains::{Collection, GrainEvent, Voices};
use crate::placement::RenderContext;
use crate::timbre::{Blend, Loudness, Timbre};

/// The width of a step of the density, in decibels.
const STEP_DB: f32 = 1.5;
/// A grain that overlaps itself sounds like an echo, so up to this many are drawn to find another.
const TRIES: usize = 3;
/// However short they are, no more grains a second can be told apart.
const MAX_DISTINCT_RATE: f32 = 2000.0;
/// Bounds the work of starting the grains that are under way at the start.
const MAX_GRAINS_UNDER_WAY: f32 = 2000.0;

/// What a sound's controls do to each new grain.
#[derive(Clone, Copy)]
pub struct GrainStyle {
    /// A factor on its frequencies.
    pub speed: f32,
    /// The standard deviation of that, in octaves.
    pub detune: f32,
    pub regularity: f32,
}

/// The grains of all the anchors. Between two, each gives its share of the grains, and both are
/// brought to the same mean energy.
pub struct GrainMix {
    anchors: Vec<Option<GrainScheduler>>,
}

impl GrainMix {
    /// Gives `None` if no anchor has a grain that sounds.
    pub fn new(timbres: &[&Timbre], sizes: FrameSizes) -> Option<Self> {
        let scheduler = |it: &&Timbre| GrainScheduler::new(it.grains.as_ref()?.collection(), sizes);
        let anchors: Vec<_> = timbres.iter().map(scheduler).collect();
        anchors.iter().any(Option::is_some).then_some(Self { anchors })
    }

    pub fn blend(&mut self, blend: Blend) {
        let energy = |anchor: usize| self.anchors[anchor].as_ref().map_or(1.0, |it| it.mean_energy);
        let (among, presence) = blend.among(&self.anchors);
        let energy = among.ratio(energy);
        for (index, anchor) in self.anchors.iter_mut().enumerate() {
            let Some(anchor) = anchor else { continue };
            anchor.weight = blend.weight(index);
            if presence > 0.0 && anchor.weight > 0.0 {
                anchor.gain = (energy / anchor.mean_energy).sqrt();
            }
        }
    }

    pub fn seed(&mut self, random: Random, restarts: bool) {
        for (index, anchor) in self.anchors.iter_mut().flatten().enumerate() {
            let own = if index == 0 { random.clone() } else { random.branch(index as u64) };
            anchor.seed(own, restarts);
        }
    }

    pub fn play(&mut self, context: &mut RenderContext, rate: f32, gain: f32, style: GrainStyle) {
        for anchor in self.anchors.iter_mut().flatten() {
            anchor.play(context, rate * anchor.weight, gain * anchor.gain, style);
        }
    }

    /// Plays the next short hop.
    pub fn play_hop(&mut self, engine: &mut Engine) {
        for anchor in self.anchors.iter_mut().flatten() {
            anchor.voices.render(engine, anchor.doppler);
        }
    }
}

struct GrainScheduler {
    /// Its share of the layer's grains and voices, and the amplitude at which it plays them.
    weight: f32,
    gain: f32,
    mean_energy: f32,
    collection: Arc<Collection>,
    density: ArrivingLoudness,
    /// From the loudest step down: its share of the grains, and their mean length in seconds.
    loads: Vec<[f32; 2]>,
    longest: f32,
    voices: Voices,
    rarities: StratifiedSampler,
    random: Random,
    clock: PoissonClock,
    /// The energy of grains that found no voice, which the bed gives out over a grain's length.
    overflow: Bands,
    doppler: f32,
    is_first_frame: bool,
}

impl GrainScheduler {
    /// Gives `None` if the grains are all silent.
    fn new(collection: &Arc<Collection>, sizes: FrameSizes) -> Option<Self> {
        let grains = &collection.grains;
        let levels: Vec<f32> = grains.iter().map(|grain| grain.level).collect();
        let density = LoudnessDensity::new(&histogram(&levels)?, &levels);
        let loads = density.steps.iter().map(|step| {
            let seconds: f32 = grains[step.impacts.clone()].iter().map(|it| it.seconds).sum();
            [step.share, seconds / step.impacts.len() as f32]
        });
        Some(Self {
            weight: 1.0,
            gain: 1.0,
            mean_energy: density.mean_energy(),
            collection: collection.clone(),
            loads: loads.collect(),
            longest: grains.iter().fold(0.0, |longest, grain| grain.seconds.max(longest)),
            voices: Voices::new(collection.clone(), sizes),
            rarities: StratifiedSampler::new(density.min_rarity()),
            density: ArrivingLoudness::new(density, |index| grains[index].spectrum)
                .always_folding(),
            random: Random::new(0),
            clock: PoissonClock::default(),
            overflow: Bands::ZERO,
            doppler: 1.0,
            is_first_frame: true,
        })
    }

    fn seed(&mut self, random: Random, restarts: bool) {
        self.random = random;
        if restarts {
            self.voices.clear();
            self.rarities.restart();
            self.clock = PoissonClock::new(self.random.uniform());
            (self.overflow, self.is_first_frame) = (Bands::ZERO, true);
        }
    }

    fn play(&mut self, context: &mut RenderContext, rate: f32, gain: f32, style: GrainStyle) {
        let (seconds, asked) = (context.seconds(), if gain > 0.0 { rate } else { 0.0 });
        self.doppler = context.doppler;
        let max_rate = self.max_rate(asked * context.arrivals().scale, style.speed);
        let drawn = asked * self.density.follow(context.arrivals(), asked, max_rate);
        // The voices run a hop ahead of the engine.
        let lead = (context.onset(0.0) - 1.0) * context.sizes().hop_seconds();
        let earlier =
            if std::mem::take(&mut self.is_first_frame) { self.longest / style.speed } else { 0.0 };
        let earlier = earlier.min(MAX_GRAINS_UNDER_WAY / drawn);

        context.report(|signals| signals.spawn_rate += drawn);
        let expected = drawn * (earlier + seconds);
        while let Some(wait) = self.clock.next_within(expected) {
            self.start(context, lead - earlier + wait / drawn, gain, style);
            self.clock.schedule(lerp(self.random.exponential(), 1.0, style.regularity));
        }
        self.clock.advance(expected);

        let given = self.overflow * (seconds / self.loads[0][1]).min(1.0);
        self.overflow += given * -1.0;
        let folded = self
            .density
            .folded_spectrum()
            .map_or(Bands::ZERO, |powers| *powers * (asked * gain * gain));
        let powers = folded + given * seconds.recip();
        if powers != Bands::ZERO {
            context.noises.wide += transposed(&powers, style.speed);
        }
        // A voice's level is relative to the loudest grain's, and that gain is in the route. So a
        // long grain follows the level as the listener moves.
        let (filter, gain) =
            (&context.colour().bin_amplitudes, gain * self.density.loudest().sqrt());
        self.voices.aim(filter, |mut place| context.route_grain(gain, &mut place));
    }

    /// How many of `rate` grains a second can have voices, if the loudest get them first.
    fn max_rate(&self, rate: f32, speed: f32) -> f32 {
        let (mut free, mut fitting) = (Voices::BUSY * speed * self.weight, 0.0);
        for &[share, seconds] in &self.loads {
            let count = (rate * share).min(free / seconds);
            (free, fitting) = (free - count * seconds, fitting + count);
        }
        if free > 1e-3 { MAX_DISTINCT_RATE } else { fitting.min(MAX_DISTINCT_RATE) }
    }

    fn start(&mut self, context: &mut RenderContext, onset: f32, gain: f32, style: GrainStyle) {
        let mut random = self.random.fork();
        let (rarity, place) = (self.rarities.draw(&mut random), random.fork());
        let speed = style.speed * exp2(style.detune * random.bell());
        let draws: [_; TRIES] = std::array::from_fn(|_| self.density.draw(rarity, &mut random));
        let unused = draws.into_iter().find(|&(_, grain)| !self.voices.is_playing(grain));
        let (energy, grain) = unused.unwrap_or(draws[0]);
        let (share, chosen) = (energy / self.density.loudest(), &self.collection.grains[grain]);
        if onset + chosen.seconds / speed <= 0.0 {
            return;
        }
        let sounding = GrainEvent { grain, energy: share, speed, onset, place: place.clone() };
        if self.voices.start(sounding) {
            context.meter_event(gain * energy.sqrt(), &place);
        } else {
            self.overflow += chosen.spectrum * (energy * gain * gain);
        }
    }
}

/// The loudness density of a collection, unless its grains are all silent.
#[cfg(feature = "editor")]
pub fn grain_loudness(collection: &Collection) -> Option<Loudness> {
    histogram(&collection.grains.iter().map(|grain| grain.level).collect::<Vec<_>>())
}

/// `levels` must rise.
fn histogram(levels: &[f32]) -> Option<Loudness> {
    // The loudest lies in the middle of the top step.
    let (least, top) = (levels.first()?, levels.last()? + 0.5 * STEP_DB);
    let steps = ((top - least) / STEP_DB) as usize + 1;
    let mut shares = vec![0.0; steps];
    levels.iter().for_each(|level| shares[steps - 1 - ((top - level) / STEP_DB) as usize] += 1.0);
    Some(Loudness { from_db: top - STEP_DB * steps as f32, step_db: STEP_DB, shares })
}

/// The same power at `speed` times the frequencies.
fn transposed(powers: &Bands, speed: f32) -> Bands {
    if speed == 1.0 {
        return *powers;
    }
    let moved = |band| erb::line(erb::centre_hz(band) * speed) * powers[band];
    (0..BANDS).fold(Bands::ZERO, |sum, band| sum + moved(band))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Layout;
    use crate::dsp::vector;
    use crate::grains::Origin;
    use crate::placement::{Placement, RenderTarget, Spatializer};
    use crate::space::Panner;

    #[test]
    fn the_energy_of_a_grain_that_finds_no_voice_goes_to_the_bed() {
        let (sizes, level) = (FrameSizes::new(48_000).unwrap(), vector::level());
        let panner = Panner::new(Layout::Mono.into(), sizes.short_bin_hz(), level);
        let mut target = RenderTarget::new(Engine::new(sizes, 1, None, level), panner);
        let mut layer = Spatializer::new(Placement::Free, [0.0, f32::MAX], sizes);
        let context = &mut RenderContext::new(&mut target, &mut layer, None, 1.0);
        let origin: Origin = serde_json::from_str(r#"{"bubbles": {"count": 1}}"#).unwrap();
        let mut scheduler = GrainScheduler::new(&Arc::new(origin.collect()), sizes).unwrap();
        let energy = crate::dsp::math::power_from_db(scheduler.collection.grains[0].level);
        let style = GrainStyle { speed: 1.0, detune: 0.0, regularity: 0.0 };

        (0..1000).for_each(|_| scheduler.start(context, 0.0, 1.0, style));
        let before = scheduler.overflow.sum();
        (0..1000).for_each(|_| scheduler.start(context, 0.0, 1.0, style));
        assert!(((scheduler.overflow.sum() - before) / (1000.0 * energy) - 1.0).abs() < 0.02);

        let stored = scheduler.overflow.sum();
        (0..1000).for_each(|_| scheduler.play(context, 0.0, 1.0, style));
        assert!((context.noises.wide.sum() * context.seconds() / stored - 1.0).abs() < 0.01);
    }
}
