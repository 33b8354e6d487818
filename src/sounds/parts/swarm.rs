//! Schedules grains: Poisson in time or at a pace, with loudness drawn from a density.

use std::sync::Arc;

use super::deck::Deck;
use super::heard::Heard;
use super::loudness::Density;
use crate::dsp::math::{exp2, lerp};
use crate::dsp::{BANDS, Bands, Random, erb};
use crate::engine::{Engine, Frames};
use crate::sounds::Frame;
use crate::sounds::timbre::Loudness;
use crate::texture::grains::{Collection, Sounding, Voices};

/// The width of a step of the density, in decibels.
const STEP_DB: f32 = 1.5;
/// A grain over itself sounds like an echo, so another is tried this many times.
const TRIES: usize = 3;
/// However short they are, no more grains a second can be told apart.
const MOST_DISTINCT_RATE: f32 = 2000.0;
/// Bounds the work of starting the grains that are under way at the start.
const MOST_EARLIER: f32 = 2000.0;

/// What a sound's controls do to each new grain.
#[derive(Clone, Copy)]
pub struct GrainStyle {
    /// A factor on its frequencies.
    pub speed: f32,
    /// The standard deviation of that, in octaves.
    pub detune: f32,
    pub regularity: f32,
}

pub struct Swarm {
    collection: Arc<Collection>,
    density: Heard,
    /// From the loudest step down: its share of the grains, and their mean length in seconds.
    loads: Vec<[f32; 2]>,
    longest: f32,
    voices: Voices,
    rarities: Deck,
    random: Random,
    /// The wait for the next grain, in mean waits.
    wait: f32,
    /// The energy of grains that found no voice, which the bed gives out over a grain's length.
    spilt: Bands,
    doppler: f32,
    is_fresh: bool,
}

impl Swarm {
    /// Gives `None` if the grains are all silent.
    pub fn new(collection: &Arc<Collection>, frames: Frames) -> Option<Self> {
        let grains = &collection.grains;
        let levels: Vec<f32> = grains.iter().map(|grain| grain.level).collect();
        let density = Density::new(&histogram(&levels)?, &levels);
        let loads = density.steps.iter().map(|step| {
            let seconds: f32 = grains[step.impacts.clone()].iter().map(|it| it.seconds).sum();
            [step.share, seconds / step.impacts.len() as f32]
        });
        Some(Self {
            collection: collection.clone(),
            loads: loads.collect(),
            longest: grains.iter().fold(0.0, |longest, grain| grain.seconds.max(longest)),
            voices: Voices::new(collection.clone(), frames),
            rarities: Deck::new(density.least_rarity()),
            density: Heard::new(density, |index| grains[index].spectrum).always_folding(),
            random: Random::new(0),
            wait: 0.0,
            spilt: Bands::ZERO,
            doppler: 1.0,
            is_fresh: true,
        })
    }

    pub fn seed(&mut self, random: Random, afresh: bool) {
        self.random = random;
        if afresh {
            self.voices.clear();
            self.rarities.gather();
            (self.wait, self.spilt, self.is_fresh) = (self.random.uniform(), Bands::ZERO, true);
        }
    }

    pub fn play(&mut self, frame: &mut Frame, rate: f32, gain: f32, style: GrainStyle) {
        let (seconds, asked) = (frame.seconds(), if gain > 0.0 { rate } else { 0.0 });
        self.doppler = frame.doppler;
        let most_rate = self.most_rate(asked * frame.placement.shape.scale, style.speed);
        let drawn = asked * self.density.follow(&frame.placement.shape, asked, most_rate);
        // The voices run a hop ahead of the engine.
        let lead = (frame.onset(0.0) - 1.0) * frame.engine.frames().hop_seconds();
        let earlier =
            if std::mem::take(&mut self.is_fresh) { self.longest / style.speed } else { 0.0 };
        let earlier = earlier.min(MOST_EARLIER / drawn);

        frame.signal(|signals| signals.spawn_rate += drawn);
        let expected = drawn * (earlier + seconds);
        while self.wait < expected {
            self.start(frame, lead - earlier + self.wait / drawn, gain, style);
            self.wait += lerp(self.random.exponential(), 1.0, style.regularity);
        }
        self.wait -= expected;

        let given = self.spilt * (seconds / self.loads[0][1]).min(1.0);
        self.spilt += given * -1.0;
        let folded = self.density.wash().map_or(Bands::ZERO, |wash| *wash * (asked * gain * gain));
        let wash = folded + given * seconds.recip();
        if wash != Bands::ZERO {
            frame.noises.wide += transposed(&wash, style.speed);
        }
        // Grains are played against the loudest, so that long ones follow it as the listener moves.
        let (filter, gain) = (&frame.colour.bin_amplitudes, gain * self.density.loudest().sqrt());
        self.voices.aim(filter, |mut place| frame.lasting_route(gain, &mut place));
    }

    /// Plays the next short hop.
    pub fn play_hop(&mut self, engine: &mut Engine) {
        self.voices.render(engine, self.doppler);
    }

    /// How many of `rate` grains a second can have voices, if the loudest get them first.
    fn most_rate(&self, rate: f32, speed: f32) -> f32 {
        let (mut free, mut fitting) = (Voices::BUSY * speed, 0.0);
        for &[share, seconds] in &self.loads {
            let count = (rate * share).min(free / seconds);
            (free, fitting) = (free - count * seconds, fitting + count);
        }
        if free > 1e-3 { MOST_DISTINCT_RATE } else { fitting.min(MOST_DISTINCT_RATE) }
    }

    fn start(&mut self, frame: &mut Frame, onset: f32, gain: f32, style: GrainStyle) {
        let mut random = self.random.fork();
        let (rarity, place) = (self.rarities.deal(&mut random), random.fork());
        let speed = style.speed * exp2(style.detune * random.bell());
        let draws: [_; TRIES] = std::array::from_fn(|_| self.density.draw(rarity, &mut random));
        let unheard = draws.into_iter().find(|&(_, grain)| !self.voices.is_playing(grain));
        let (energy, grain) = unheard.unwrap_or(draws[0]);
        let (share, chosen) = (energy / self.density.loudest(), &self.collection.grains[grain]);
        if onset + chosen.seconds / speed <= 0.0 {
            return;
        }
        let sounding = Sounding { grain, energy: share, speed, onset, place: place.clone() };
        if self.voices.start(sounding) {
            frame.report(gain * energy.sqrt(), &place);
        } else {
            self.spilt += chosen.spectrum * (energy * gain * gain);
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
