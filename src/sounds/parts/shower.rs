//! Schedules a population's events: Poisson in time, in runs, with a rate that surges.

use super::deck::Deck;
use super::following::Following;
use super::heard::Heard;
use super::impact::{Prepared, Strike};
use super::loudness::Density;
use super::tails::{Tail, Tails};
use crate::dsp::Random;
use crate::dsp::math::{LOG2_POWER_PER_DB, exp2};
use crate::dsp::wander::Wander;
use crate::engine::{BandMap, Frames};
use crate::sounds::Frame;
use crate::sounds::timbre::{Cluster, Population, Surge};

/// Nobody can tell more noisy impacts a second apart. The quieter ones beyond join the bed.
const MOST_DISTINCT_RATE: f32 = 1500.0;
/// Distance and echoes multiply the events, and mask them as much. So that they cost little, at most
/// this factor more are drawn, or this many a second if that is more. The rest join the bed.
const MOST_HEARD_FACTOR: f32 = 2.0;
const MOST_HEARD_RATE: f32 = 500.0;
/// Bounds the work whatever the curves and surges ask for. The events grow louder instead.
const HIGHEST_RATE: f32 = 30_000.0;
const MOST_FOLLOWERS: usize = 1024;
/// The standard deviation of the gaps within a run, in octaves.
const GAP_OCTAVES: f32 = 1.3;
/// A like follower's rarity is its leader's times a factor in this range. The reciprocals average
/// 1, so the loudness density is kept.
const LIKE_RARITY: [f32; 2] = [0.3, 2.36];

struct Event {
    /// In frames from the start of this frame's stretch.
    moment: f32,
    rarity: f32,
    /// Each event has a stream of its own, so that folding one does not re-roll the next.
    random: Random,
}

pub struct Shower {
    impacts: Vec<Prepared>,
    density: Heard,
    cluster: Cluster,
    surge: Surge,
    pub following: Following,
    detune: f32,
    /// The tail of the mean event.
    mean_tail: Tail,
    most_distinct_rate: f32,
    random: Random,
    rarities: Deck,
    wander: Wander,
    /// The wait for the next run, in mean waits. Counting so lets the rate change at any time.
    wait: f32,
    followers: Vec<Event>,
    tails: Tails,
    is_fresh: bool,
}

impl Shower {
    pub fn new(population: &Population, frames: Frames) -> Self {
        let mut sorted: Vec<_> = population.impacts.iter().collect();
        sorted.sort_by(|a, b| a.level.total_cmp(&b.level));
        let levels: Vec<f32> = sorted.iter().map(|impact| impact.level).collect();
        let density = Density::new(&population.loudness, &levels);
        let map = BandMap::short(frames);
        let impacts: Vec<_> = sorted.iter().map(|one| Prepared::new(one, frames, &map)).collect();

        let mut mean_tail = Tail::default();
        for (impact, energy) in impacts.iter().zip(density.mean_energies(impacts.len())) {
            impact.tail.iter().for_each(|tail| mean_tail.add(tail, energy));
        }
        let mean_cost = impacts.iter().map(Prepared::cost).sum::<f32>() / impacts.len() as f32;
        Self {
            rarities: Deck::new(density.least_rarity()),
            density: Heard::new(density, |index| impacts[index].energy()),
            impacts,
            cluster: population.cluster,
            surge: population.surge,
            following: Following::new(population.follow, frames),
            detune: population.detune,
            mean_tail,
            most_distinct_rate: MOST_DISTINCT_RATE / mean_cost,
            random: Random::new(0),
            wander: Wander::new(Random::new(0)),
            wait: 0.0,
            followers: Vec::with_capacity(MOST_FOLLOWERS),
            tails: Tails::new(frames.long_hop_seconds()),
            is_fresh: true,
        }
    }

    pub fn seed(&mut self, mut random: Random, afresh: bool) {
        if afresh {
            self.wander = Wander::new(random.fork());
            self.wait = random.exponential();
            self.rarities.gather();
            self.followers.clear();
            self.is_fresh = true;
        } else {
            self.wander.reseed(random.fork());
        }
        self.random = random;
    }

    /// Whether it has nothing left to play but new events.
    pub fn is_at_rest(&self) -> bool {
        !self.is_fresh && self.followers.is_empty() && self.tails.is_empty()
    }

    pub fn play(&mut self, frame: &mut Frame, rate: f32, gain: f32) {
        let seconds = frame.seconds();
        let asked = rate * self.surge_factor(seconds);
        let most_rate = (MOST_HEARD_FACTOR * rate).clamp(MOST_HEARD_RATE, HIGHEST_RATE);
        let surging = asked * self.density.follow(&frame.placement.shape, rate, most_rate);
        if let Some(wash) = self.density.wash() {
            frame.noises.wide += *wash * self.following.band_powers * (asked * gain * gain);
        }
        let power = gain * gain * (surging / HIGHEST_RATE).max(1.0);
        let mut runs = surging.min(HIGHEST_RATE) * (1.0 - self.cluster.chance) * seconds;
        if std::mem::take(&mut self.is_fresh) {
            let drawn = self.density.drawn_energy();
            self.tails.settle(&self.mean_tail, gain * gain * rate * seconds * drawn);
            self.start_runs_under_way(runs, seconds);
        }
        if power == 0.0 {
            runs = 0.0;
        } else {
            frame.signal(|signals| signals.spawn_rate += surging);
        }

        let mut index = 0;
        while let Some(follower) = self.followers.get(index) {
            if follower.moment < 1.0 {
                let event = self.followers.swap_remove(index);
                self.play_run(frame, event, surging, power);
            } else {
                index += 1;
            }
        }
        while self.wait < runs {
            let event = self.new_event(self.wait / runs);
            self.play_run(frame, event, surging, power);
            self.wait += self.random.exponential();
        }
        self.wait -= runs;
        self.followers.iter_mut().for_each(|follower| follower.moment -= 1.0);
        frame.noises.wide += self.tails.advance() * self.following.band_powers;
    }

    /// The factor on the rate, with a mean of 1.
    fn surge_factor(&mut self, seconds: f32) -> f32 {
        let octaves = self.surge.depth * LOG2_POWER_PER_DB;
        let swing = self.wander.advance(self.surge.hz * seconds);
        exp2(octaves * swing - 0.5 * std::f32::consts::LN_2 * octaves * octaves)
    }

    fn new_event(&mut self, moment: f32) -> Event {
        let mut random = self.random.fork();
        Event { moment, rarity: self.rarities.deal(&mut random), random }
    }

    /// Without these, a population that comes in long runs would start too sparse.
    fn start_runs_under_way(&mut self, runs_per_frame: f32, seconds: f32) {
        let Cluster { chance, gap, .. } = self.cluster;
        let mean_gap = gap * exp2(0.5 * std::f32::consts::LN_2 * GAP_OCTAVES.powi(2)) / seconds;
        let under_way = runs_per_frame * chance / (1.0 - chance) * mean_gap;
        for _ in 0..((under_way + self.random.uniform()) as usize).min(MOST_FOLLOWERS) {
            let moment = mean_gap * self.random.exponential();
            let event = self.new_event(moment);
            self.followers.push(event);
        }
    }

    /// Plays an event, and those of its followers that fall in this frame.
    fn play_run(&mut self, frame: &mut Frame, mut event: Event, rate: f32, power: f32) {
        loop {
            let sounding = event.random.fork();
            self.sound(frame, &event, sounding, rate, power);
            let Event { moment, rarity, random } = &mut event;
            if random.uniform() >= self.cluster.chance {
                return;
            }
            *moment += self.cluster.gap * exp2(GAP_OCTAVES * random.bell()) / frame.seconds();
            let [least, most] = LIKE_RARITY;
            let like = *rarity * (least + (most - least) * random.uniform());
            let is_like = random.uniform() < self.cluster.likeness && like < 1.0;
            *rarity = if is_like { like } else { self.rarities.deal(random) };
            if *moment >= 1.0 && self.followers.len() < MOST_FOLLOWERS {
                return self.followers.push(event);
            }
            // With no room to wait it sounds early, which keeps the rate.
            *moment = moment.fract();
        }
    }

    fn sound(
        &mut self,
        frame: &mut Frame,
        event: &Event,
        mut random: Random,
        rate: f32,
        power: f32,
    ) {
        let (energy, index) = self.density.draw(event.rarity, &mut random);
        let (energy, impact) = (energy * power, &self.impacts[index]);
        impact.tail.iter().for_each(|tail| self.tails.add(tail, energy));

        let louder_rate = rate * event.rarity;
        let played = louder_rate < self.most_distinct_rate && {
            let pitch = exp2(self.detune / 12.0 * random.bell());
            // The more events are louder, the sooner they mask this one's end.
            let depth_db = (55.0 - 10.0 * louder_rate.log10()).clamp(25.0, 60.0);
            impact.strike(
                frame,
                &Strike {
                    energy,
                    moment: event.moment,
                    pitch,
                    depth_db,
                    following: &self.following,
                },
                random,
            )
        };
        if !played {
            frame.noises.wide +=
                impact.prompt_energy * self.following.band_powers * (energy / frame.seconds());
        }
    }
}
