//! Water on wet surfaces: it gathers while rain falls, drips from a few fixed places, and runs.
//!
//! The surfaces are one store that fills quickly and drains slowly, so the drips outlast the rain.

use super::impacts::{EventFilter, Pool, PreparedImpact, Strike};
use crate::dsp::math::{exp2, lerp, lerp_ratio, smoothing};
use crate::dsp::poisson::{PoissonClock, paced_interval};
use crate::dsp::wander::Wander;
use crate::dsp::{Bands, Random, erb};
use crate::engine::{BandMap, FrameSizes};
use crate::placement::RenderContext;
use crate::timbre::{Impact, Partial, Timbre};

/// The time constants of the store.
const FILL_SECONDS: f32 = 2.0;
const DRAIN_SECONDS: f32 = 10.0;
/// Below this flow the last place has stopped dripping.
const DRY_FLOW: f32 = 0.02;
const PLACES: usize = 8;
/// Drips a second at a flow of 1, from the slowest place to the fastest.
const DRIP_HZ: [f32; 2] = [0.35, 2.6];
/// An edge lets go of a drop whenever it is full, so its drips keep a rough beat.
const REGULARITY: f32 = 0.85;
const JITTER: f32 = 0.2;
/// A drip has the energy of this many seconds of the rain that the timbre describes.
const DRIP_SECONDS: f32 = 0.012;
const LEAST_DRIP_EVENTS: f32 = 4.0;
/// What lies below this is mostly the place's, and does not count as rain.
const RUMBLE_HZ: f32 = 700.0;
/// The share of places at which the drips land in a puddle, and ring a bubble.
const PUDDLE_SHARE: f32 = 0.35;
/// A bubble has this share of a drip's energy. All of it is at one pitch, so it stands out as much.
const BUBBLE_SHARE: f32 = 0.3;
/// Drips use this loudest share of a pool's impacts.
const LOUDEST_SHARE: f32 = 0.1;
/// The bubbles of puddles and trickles have radii of 4 mm down to 0.9 mm.
const BUBBLE_HZ: [f32; 2] = [750.0, 3400.0];
const BUBBLES: usize = 12;
/// Water runs above this flow. At a flow of 1 it makes this many bubbles a second, which have this
/// share of the rain's power.
const RUNNING_FLOW: f32 = 0.4;
const TRICKLE_RATE: f32 = 120.0;
const TRICKLE_SHARE: f32 = 0.06;
/// A trickle gurgles: its rate swings by this many octaves, at this speed.
const GURGLE_OCTAVES: f32 = 1.0;
const GURGLE_HZ: f32 = 3.0;
const DEPTH_DB: f32 = 50.0;

struct Place {
    clock: PoissonClock,
    /// Gives each of its drips the same direction, impact and pitch.
    identity: Random,
}

pub struct Runoff {
    /// How fast the water leaves: 1 for soaked surfaces in a steady rain. `None` after a restart.
    flow: Option<f32>,
    places: [Place; PLACES],
    trickle: Place,
    gurgle: Wander,
    bubbles: Vec<PreparedImpact>,
    filter: EventFilter,
    random: Random,
}

impl Runoff {
    pub fn new(sizes: FrameSizes) -> Self {
        let (map, place) = (BandMap::short(sizes), || Place {
            clock: PoissonClock::default(),
            identity: Random::new(0),
        });
        let bubble = |index: usize| {
            let hz = lerp_ratio(BUBBLE_HZ, index as f32 / (BUBBLES - 1) as f32);
            let partials = vec![Partial { hz, level: 0.0, decay_ms: None, rise: 0.1 }];
            let impact = Impact { partials, ..Impact::default() };
            PreparedImpact::new(&impact, &Timbre::default(), sizes, &map)
        };
        Self {
            flow: None,
            places: std::array::from_fn(|_| place()),
            trickle: place(),
            gurgle: Wander::new(Random::new(0)),
            bubbles: (0..BUBBLES).map(bubble).collect(),
            filter: EventFilter::new(sizes),
            random: Random::new(0),
        }
    }

    pub fn seed(&mut self, mut random: Random, restarts: bool) {
        self.gurgle.seed(random.fork(), restarts);
        if restarts {
            self.flow = None;
            for place in self.places.iter_mut().chain([&mut self.trickle]) {
                *place =
                    Place { clock: PoissonClock::new(random.uniform()), identity: random.fork() };
            }
        }
        self.random = random;
    }

    pub fn take_over(&mut self, old: &Self) {
        self.flow = old.flow;
    }

    /// Whether it would still drip if the rain stopped.
    pub fn is_wet(&self) -> bool {
        self.flow.is_some_and(|flow| flow > DRY_FLOW)
    }

    /// Plays a frame, with water arriving at `inflow`. The timbre's `bed` and `mean_events` set the
    /// level, whatever the intensity, and the drips land on the surface whose drops are loudest.
    pub fn play<'a>(
        &mut self,
        context: &mut RenderContext,
        inflow: f32,
        bed: &Bands,
        mean_events: impl Iterator<Item = (Bands, &'a Pool)>,
    ) {
        let flow = self.flow.unwrap_or(inflow);
        let time_constant = if inflow > flow { FILL_SECONDS } else { DRAIN_SECONDS };
        let flow = lerp(flow, inflow, smoothing(context.seconds(), time_constant));
        self.flow = Some(flow);
        if self.is_wet() {
            let heard =
                |powers: &Bands| powers[erb::position(RUMBLE_HZ) as usize..].iter().sum::<f32>();
            let loudest = mean_events
                .map(|(energy, pool)| (heard(&energy), pool))
                .max_by(|a, b| a.0.total_cmp(&b.0));
            let (event, surface) = loudest.unzip();
            // In a timbre that is nearly all drops, a drip is a few times the mean one.
            let power = heard(bed).max(LEAST_DRIP_EVENTS * event.unwrap_or(0.0) / DRIP_SECONDS);
            self.drip(context, flow, DRIP_SECONDS * power, surface);
            self.run(context, (flow - RUNNING_FLOW) / (1.0 - RUNNING_FLOW), TRICKLE_SHARE * power);
        }
    }

    fn drip(
        &mut self,
        context: &mut RenderContext,
        flow: f32,
        energy: f32,
        surface: Option<&Pool>,
    ) {
        for (index, Place { clock, identity }) in self.places.iter_mut().enumerate() {
            let hz = lerp_ratio(DRIP_HZ, index as f32 / (PLACES - 1) as f32);
            let span = hz * flow * context.seconds();
            while let Some(wait) = clock.next_within(span) {
                clock.schedule(paced_interval(&mut self.random, REGULARITY, JITTER).max(0.1));
                let mut traits = identity.named("traits");
                let energy = energy * exp2(traits.bipolar() + self.random.bipolar());
                let pitch = exp2(0.1 * self.random.bell());
                // Even in a puddle, only some drops trap a bubble.
                let is_puddle = traits.uniform() < PUDDLE_SHARE;
                let bubble = &self.bubbles[traits.below(BUBBLES)];
                let (impact, energy) = match surface
                    .filter(|_| !is_puddle || self.random.uniform() < 0.4)
                {
                    Some(Pool { impacts, .. }) => {
                        let depth =
                            LOUDEST_SHARE * lerp(traits.uniform(), self.random.uniform(), 0.2);
                        (
                            &impacts[((1.0 - depth) * (impacts.len() - 1) as f32).round() as usize],
                            energy,
                        )
                    }
                    None => (bubble, BUBBLE_SHARE * energy),
                };
                let (moment, filter, place) = (wait / span, &self.filter, Some(&*identity));
                let strike = Strike { energy, moment, pitch, depth_db: DEPTH_DB, filter, place };
                impact.strike(context, &strike, self.random.fork());
            }
            clock.advance(span);
        }
    }

    /// `strength` is 1 at a flow of 1, and nothing runs below 0.
    fn run(&mut self, context: &mut RenderContext, strength: f32, power: f32) {
        let gurgle = self.gurgle.advance_gain(GURGLE_HZ * context.seconds(), GURGLE_OCTAVES);
        let span = TRICKLE_RATE * strength.max(0.0) * gurgle * context.seconds();
        let Place { clock, identity } = &mut self.trickle;
        while let Some(wait) = clock.next_within(span) {
            clock.schedule(self.random.exponential());
            let energy = power / TRICKLE_RATE * self.random.exponential().powi(2) * 0.5;
            let pitch = exp2(0.2 * self.random.bipolar());
            let (moment, filter, place) = (wait / span, &self.filter, Some(&*identity));
            let strike = Strike { energy, moment, pitch, depth_db: DEPTH_DB, filter, place };
            self.bubbles[self.random.below(BUBBLES)].strike(context, &strike, self.random.fork());
        }
        clock.advance(span);
    }
}
