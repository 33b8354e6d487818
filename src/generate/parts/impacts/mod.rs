//! Schedules the impacts of one population, such as rain's drops on leaves.
//!
//! Clusters start at Poisson times, at a rate that surges. Each event may set off another, and
//! each draws its loudness and then an impact that suits it. Events loud enough to be told apart
//! play as atoms. The energy of the others is *folded*: added to the bed's noise at equal power.

mod filter;
mod pool;
mod pools;
mod prepared;
mod tails;

use std::sync::Arc;

use super::loudness::StratifiedSampler;
use crate::dsp::math::{LOG2_POWER_PER_DB, exp2};
use crate::dsp::poisson::PoissonClock;
use crate::dsp::wander::Wander;
use crate::dsp::{Bands, Random};
use crate::engine::FrameSizes;
use crate::placement::RenderContext;
use crate::timbre::{Blend, Cluster, Timbre};
pub use filter::{EventFilter, following};
pub use pool::Pool;
use pools::Pools;
pub use prepared::{PreparedImpact, Strike};
use tails::{Tail, Tails};

/// Distance and echoes multiply the events, which then mask each other. At most this many times the
/// rate are drawn, or this many a second if that is more. The rest are folded.
const MAX_ARRIVAL_FACTOR: f32 = 2.0;
const MAX_ARRIVAL_RATE: f32 = 500.0;
/// Bounds the work whatever the curves and surges ask for. The events grow louder instead.
const MAX_RATE: f32 = 30_000.0;
const MAX_PENDING: usize = 1024;
/// The standard deviation of the gaps within a cluster, in octaves.
const GAP_OCTAVES: f32 = 1.3;
/// An event that is about as loud as the one that set it off has that one's rarity times a factor
/// in this range. The factors' reciprocals average 1, which preserves the loudness density.
const SIMILAR_RARITY: [f32; 2] = [0.3, 2.36];

struct Event {
    /// In frames from the start of the context's span.
    moment: f32,
    rarity: f32,
    /// Each event has a random stream of its own, so that folding one does not re-roll the next.
    random: Random,
}

pub struct ImpactScheduler {
    pools: Pools,
    /// The factors on the power of this frame's events, and on their partials' frequencies.
    colour: Bands,
    pitch: f32,
    random: Random,
    rarities: StratifiedSampler,
    wander: Wander,
    /// Times the first event of each cluster.
    clock: PoissonClock,
    /// Later events of clusters, which fall in later frames.
    pending: Vec<Event>,
    tails: Tails,
    is_first_frame: bool,
}

impl ImpactScheduler {
    /// Gives `None` if no anchor has the population called `name`.
    pub fn new(name: &'static str, timbres: &[&Arc<Timbre>], sizes: FrameSizes) -> Option<Self> {
        let pools = Pools::new(name, timbres, sizes)?;
        let rarities = pools.all().iter().map(|pool| pool.density.own().min_rarity());
        Some(Self {
            rarities: StratifiedSampler::new(rarities.fold(1.0, f32::min)),
            pools,
            colour: Bands::splat(1.0),
            pitch: 1.0,
            random: Random::new(0),
            wander: Wander::new(Random::new(0)),
            clock: PoissonClock::default(),
            pending: Vec::with_capacity(MAX_PENDING),
            tails: Tails::new(sizes.long_hop_seconds()),
            is_first_frame: true,
        })
    }

    pub fn blend(&mut self, blend: Blend) {
        self.pools.set_blend(blend);
    }

    /// The energy of the mean event by band, and the pool that counts most.
    pub fn mean_event(&self) -> (Bands, &Pool) {
        let energy = self.pools.mean_spectrum() * self.pools.presence;
        (energy, &self.pools.all()[self.pools.blend.nearest()])
    }

    /// Has the next events follow a background whose power is `now` against its `usual`, with these
    /// further factors on their power and on their partials' frequencies.
    pub fn colour(&mut self, now: &Bands, usual: &Bands, tint: &Bands, pitch: f32) {
        let colour = following(self.pools.linear(|pool| pool.follow), now, usual) * *tint;
        self.pools.playing().iter_mut().for_each(|pool| pool.filter.set(colour * pool.tint));
        (self.colour, self.pitch) = (colour, pitch);
    }

    pub fn seed(&mut self, mut random: Random, restarts: bool) {
        self.wander.seed(random.fork(), restarts);
        if restarts {
            self.clock = PoissonClock::new(random.exponential());
            self.rarities.restart();
            self.pending.clear();
            self.is_first_frame = true;
        }
        self.random = random;
    }

    /// Goes on with the events of `old` if they are all noise, as peals are. Clicks and partials
    /// that both played would add up in the crossfade.
    pub fn take_over(&mut self, old: &Self) {
        if self.pools.all().iter().flat_map(|pool| pool.impacts.iter()).all(|it| it.cost() == 0.0) {
            (self.random, self.clock) = (old.random.clone(), old.clock);
            (self.tails, self.is_first_frame) = (old.tails.clone(), old.is_first_frame);
            self.rarities.take_over(&old.rarities);
        }
    }

    /// Whether it has nothing left to play but new events.
    pub fn is_idle(&self) -> bool {
        !self.is_first_frame && self.pending.is_empty() && self.tails.is_empty()
    }

    pub fn play(&mut self, context: &mut RenderContext, rate: f32, gain: f32) {
        let (seconds, rate) = (context.seconds(), rate * self.pools.presence);
        let asked = rate * self.surge_factor(seconds);
        let max_rate = (MAX_ARRIVAL_FACTOR * rate).clamp(MAX_ARRIVAL_RATE, MAX_RATE);
        let mut surging = asked;
        for pool in self.pools.playing() {
            surging = asked * pool.density.follow(context.arrivals(), rate, max_rate);
        }
        if let Some(folded) = self.pools.folded_spectrum() {
            context.noises.wide += folded * self.colour * (asked * gain * gain);
        }
        let power = gain * gain * (surging / MAX_RATE).max(1.0);
        let mut clusters = surging.min(MAX_RATE) * (1.0 - self.pools.cluster.chance) * seconds;
        if std::mem::take(&mut self.is_first_frame) {
            self.settle_tails(gain * gain * rate * seconds);
            self.start_clusters_under_way(clusters, seconds);
        }
        if power == 0.0 {
            clusters = 0.0;
        } else {
            context.report(|signals| signals.spawn_rate += surging);
        }

        let mut index = 0;
        while let Some(event) = self.pending.get(index) {
            if event.moment < 1.0 {
                let event = self.pending.swap_remove(index);
                self.play_cluster(context, event, surging, power);
            } else {
                index += 1;
            }
        }
        while let Some(wait) = self.clock.next_within(clusters) {
            let event = self.new_event(wait / clusters);
            self.play_cluster(context, event, surging, power);
            self.clock.schedule(self.random.exponential());
        }
        self.clock.advance(clusters);
        self.pending.iter_mut().for_each(|event| event.moment -= 1.0);
        context.noises.wide += self.tails.advance() * self.colour;
    }

    /// The factor on the rate, with a mean of 1.
    fn surge_factor(&mut self, seconds: f32) -> f32 {
        let hz = self.pools.blend.ratio(|index| self.pools.all()[index].surge.hz);
        let octaves = self.pools.linear(|pool| pool.surge.depth) * LOG2_POWER_PER_DB;
        self.wander.advance_gain(hz * seconds, octaves)
    }

    /// Fills the tails as if `events` mean events had always come in each frame.
    fn settle_tails(&mut self, events: f32) {
        let (mut mean, energy) = (Tail::default(), self.pools.mean_loudness());
        for (index, pool) in self.pools.all().iter().enumerate() {
            let share = self.pools.blend.weight(index) * pool.density.drawn_energy();
            let count = events * share * energy / pool.mean_loudness;
            mean.add(&pool.mean_tail, &(pool.tint * count));
        }
        self.tails.settle(&mean);
    }

    fn new_event(&mut self, moment: f32) -> Event {
        let mut random = self.random.fork();
        Event { moment, rarity: self.rarities.draw(&mut random), random }
    }

    /// Adds the later events of clusters that began before the start. Without them, a population with
    /// long clusters would start too sparse.
    fn start_clusters_under_way(&mut self, clusters_per_frame: f32, seconds: f32) {
        let Cluster { chance, gap, .. } = self.pools.cluster;
        let mean_gap = gap * exp2(0.5 * std::f32::consts::LN_2 * GAP_OCTAVES.powi(2)) / seconds;
        let under_way = clusters_per_frame * chance / (1.0 - chance) * mean_gap;
        for _ in 0..((under_way + self.random.uniform()) as usize).min(MAX_PENDING) {
            let moment = mean_gap * self.random.exponential();
            let event = self.new_event(moment);
            self.pending.push(event);
        }
    }

    /// Plays an event, and the rest of its cluster as far as they fall in this frame.
    fn play_cluster(
        &mut self,
        context: &mut RenderContext,
        mut event: Event,
        rate: f32,
        power: f32,
    ) {
        let Cluster { chance, gap, likeness } = self.pools.cluster;
        loop {
            let own_random = event.random.fork();
            self.play_event(context, &event, own_random, rate, power);
            let Event { moment, rarity, random } = &mut event;
            if random.uniform() >= chance {
                return;
            }
            *moment += gap * exp2(GAP_OCTAVES * random.bell()) / context.seconds();
            let [min, max] = SIMILAR_RARITY;
            let similar = *rarity * (min + (max - min) * random.uniform());
            let is_similar = random.uniform() < likeness && similar < 1.0;
            *rarity = if is_similar { similar } else { self.rarities.draw(random) };
            if *moment >= 1.0 && self.pending.len() < MAX_PENDING {
                return self.pending.push(event);
            }
            // If the list of pending events is full it sounds early, which keeps the rate.
            *moment = moment.fract();
        }
    }

    fn play_event(
        &mut self,
        context: &mut RenderContext,
        event: &Event,
        mut random: Random,
        rate: f32,
        power: f32,
    ) {
        let (energy, pool, index) = self.pools.draw(event.rarity, &mut random);
        let (energy, impact) = (energy * power, &pool.impacts[index]);
        impact.tail.iter().for_each(|tail| self.tails.add(tail, energy, &pool.tint));

        let louder_rate = rate * event.rarity;
        let played = louder_rate < self.pools.max_distinct_rate && {
            let pitch = self.pitch * exp2(self.pools.detune / 12.0 * random.bell());
            // The more events a second are louder than this one, the sooner they mask its decay.
            let depth_db = (55.0 - 10.0 * louder_rate.log10()).clamp(25.0, 60.0);
            let (moment, filter) = (event.moment, &pool.filter);
            let strike = Strike { energy, moment, pitch, depth_db, filter, place: None };
            impact.strike(context, &strike, random)
        };
        if !played {
            context.noises.wide +=
                impact.prompt_energy * pool.filter.band_powers * (energy / context.seconds());
        }
    }
}
