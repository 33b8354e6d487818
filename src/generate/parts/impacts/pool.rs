//! One anchor's impacts of a population, ready to be drawn from.

use std::sync::Arc;

use super::filter::EventFilter;
use super::prepared::PreparedImpact;
use super::tails::Tail;
use crate::dsp::Bands;
use crate::engine::{BandMap, FrameSizes};
use crate::generate::parts::cache::Cache;
use crate::generate::parts::loudness::{ArrivingLoudness, LoudnessDensity};
use crate::timbre::{Cluster, Surge, Timbre};

/// Noisy impacts a second. The ear cannot tell more apart, so the quieter ones beyond are folded.
const MAX_DISTINCT_RATE: f32 = 1500.0;

static PREPARED: Cache<Vec<PreparedImpact>> = Cache::new();

pub struct Pool {
    /// The quietest first.
    pub impacts: Arc<Vec<PreparedImpact>>,
    pub density: ArrivingLoudness,
    pub cluster: Cluster,
    pub surge: Surge,
    pub follow: f32,
    pub detune: f32,
    /// The tail of the mean event, and the energy of all its parts.
    pub mean_tail: Tail,
    pub mean_spectrum: Bands,
    /// The mean of its loudness density, as an energy.
    pub mean_loudness: f32,
    pub max_distinct_rate: f32,
    /// The factors on its power that give it the colour of the blend.
    pub tint: Bands,
    /// That, with everything else that colours this frame's events.
    pub filter: EventFilter,
}

impl Pool {
    /// Gives `None` if the timbre has no population called `name`.
    pub fn new(name: &'static str, timbre: &Arc<Timbre>, sizes: FrameSizes) -> Option<Self> {
        let population = timbre.events.get(name)?;
        let mut sorted: Vec<_> = population.impacts.iter().collect();
        sorted.sort_by(|a, b| a.level.total_cmp(&b.level));
        let levels: Vec<f32> = sorted.iter().map(|impact| impact.level).collect();
        let density = LoudnessDensity::new(&population.loudness, &levels);
        let impacts = PREPARED.get(timbre, name, sizes, || {
            let map = BandMap::short(sizes);
            sorted.iter().map(|one| PreparedImpact::new(one, timbre, sizes, &map)).collect()
        });

        let (mut mean_tail, mut mean_spectrum) = (Tail::default(), Bands::ZERO);
        for (impact, energy) in impacts.iter().zip(density.mean_energies(impacts.len())) {
            impact.tail.iter().for_each(|tail| mean_tail.add(tail, &Bands::splat(energy)));
            mean_spectrum += impact.energy() * energy;
        }
        let mean_cost =
            impacts.iter().map(PreparedImpact::cost).sum::<f32>() / impacts.len() as f32;
        Some(Self {
            mean_loudness: density.mean_energy().max(1e-30),
            density: ArrivingLoudness::new(density, |index| impacts[index].energy()),
            impacts,
            cluster: population.cluster,
            surge: population.surge,
            follow: population.follow,
            detune: population.detune,
            mean_tail,
            mean_spectrum,
            max_distinct_rate: MAX_DISTINCT_RATE / mean_cost,
            tint: Bands::splat(1.0),
            filter: EventFilter::new(sizes),
        })
    }
}
