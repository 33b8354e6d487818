//! A population through all the anchors, which between two of them is still one population.
//!
//! There an event has one rarity, and its loudness in decibels lies between those that the two
//! densities give for it. So the density moves as a whole, and never has two humps. The impact comes
//! from either pool, tinted so that both have the same colour on average.

use std::sync::Arc;

use super::pool::Pool;
use crate::dsp::{Bands, Random};
use crate::engine::FrameSizes;
use crate::timbre::{Blend, Cluster, Timbre};

/// A tint raises a band's power by at most this factor, since a pool may hold next to nothing there.
const MAX_TINT: f32 = 16.0;

pub struct Pools {
    /// Those of the anchors that have the population.
    pools: Vec<Pool>,
    /// For each anchor, its index among them.
    indices: Vec<Option<usize>>,
    /// From each pool to the next: the [overlap](crate::generate::parts::loudness::LoudnessDensity::overlap).
    overlaps: Vec<f32>,
    /// Among the pools.
    pub blend: Blend,
    /// How much the anchors that have the population count.
    pub presence: f32,
    /// The factor on each energy that makes up for densities of unlike shape.
    make_up: f32,
    /// What the tints cannot give the mean event, in each band. It is folded into the bed.
    shortfall: Bands,
    pub cluster: Cluster,
    pub max_distinct_rate: f32,
    pub detune: f32,
}

impl Pools {
    /// Gives `None` if no anchor has the population called `name`.
    pub fn new(name: &'static str, timbres: &[&Arc<Timbre>], sizes: FrameSizes) -> Option<Self> {
        let mut pools = Vec::new();
        let indices = (timbres.iter())
            .map(|timbre| {
                pools.push(Pool::new(name, timbre, sizes)?);
                Some(pools.len() - 1)
            })
            .collect();
        let overlap = |pair: &[Pool]| pair[0].density.own().overlap(pair[1].density.own());
        Some(Self {
            cluster: pools.first()?.cluster,
            overlaps: pools.windows(2).map(overlap).collect(),
            pools,
            indices,
            blend: Blend::default(),
            presence: 0.0,
            make_up: 1.0,
            shortfall: Bands::ZERO,
            max_distinct_rate: 0.0,
            detune: 0.0,
        })
    }

    /// Takes a blend among the anchors.
    pub fn set_blend(&mut self, blend: Blend) {
        let (among, presence) = blend.among(&self.indices);
        self.presence = presence;
        let (Some(lower), Some(upper)) = (self.indices[among.lower], self.indices[among.upper])
        else {
            return;
        };
        let blend = Blend { lower, upper, ..among };
        self.blend = blend;
        self.cluster = Cluster {
            chance: self.linear(|pool| pool.cluster.chance),
            gap: blend.ratio(|index| self.pools[index].cluster.gap),
            likeness: self.linear(|pool| pool.cluster.likeness),
        };
        self.detune = self.linear(|pool| pool.detune);
        self.max_distinct_rate = self.linear(|pool| pool.max_distinct_rate.recip()).recip();
        self.shortfall = Bands::ZERO;
        if !blend.is_between() {
            (self.make_up, self.pools[lower].tint) = (1.0, Bands::splat(1.0));
            return;
        }
        // This is exact for log-normal densities, and halfway for any.
        self.make_up = self.overlaps[lower].powf(-4.0 * blend.share * (1.0 - blend.share));
        let wanted = self.mean_spectrum();
        let drawn_energy = self.mean_loudness();
        for index in [lower, upper] {
            let pool = &mut self.pools[index];
            let own = pool.mean_spectrum * (drawn_energy / pool.mean_loudness);
            pool.tint = wanted.zip(&own, |wanted, own| (wanted / own).min(MAX_TINT));
            let missing = wanted.zip(&(own * pool.tint), |wanted, given| (wanted - given).max(0.0));
            self.shortfall += missing * blend.weight(index);
        }
    }

    /// The mean of a figure over the pools in the blend.
    pub fn linear(&self, figure: impl Fn(&Pool) -> f32) -> f32 {
        self.blend.linear(|index| figure(&self.pools[index]))
    }

    pub fn all(&self) -> &[Pool] {
        &self.pools
    }

    /// The one or two in the blend.
    pub fn playing(&mut self) -> &mut [Pool] {
        &mut self.pools[self.blend.lower..=self.blend.upper]
    }

    /// The mean of the energies that [`Self::draw`] gives.
    pub fn mean_loudness(&self) -> f32 {
        self.blend.ratio(|index| self.pools[index].mean_loudness)
    }

    /// The energy of the mean event in each band.
    pub fn mean_spectrum(&self) -> Bands {
        self.blended_energy(|pool| pool.mean_spectrum)
    }

    /// The energy that no drawn event holds, for each event that the rate asks for.
    pub fn folded_spectrum(&self) -> Option<Bands> {
        let lower = &self.pools[self.blend.lower].density;
        if lower.folded_spectrum().is_none() {
            return self.blend.is_between().then_some(self.shortfall);
        }
        let folded = |pool: &Pool| pool.density.folded_spectrum().copied().unwrap_or_default();
        Some(self.blended_energy(folded) + self.shortfall * lower.drawn_energy())
    }

    /// The energy of an event of this rarity, the pool that is to play it, and the impact's index.
    #[inline]
    pub fn draw(&self, rarity: f32, random: &mut Random) -> (f32, &Pool, usize) {
        let Blend { lower, upper, .. } = self.blend;
        let first = self.pools[lower].density.draw(rarity, random);
        if lower == upper {
            return (first.0, &self.pools[lower], first.1);
        }
        let drawn = [first, self.pools[upper].density.draw(rarity, random)];
        let energy = self.make_up * self.blend.ratio(|index| drawn[index - lower].0);
        let picked = self.blend.pick(random);
        (energy, &self.pools[picked], drawn[picked - lower].1)
    }

    /// A spectrum of each pool, at the geometric mean of their energies as the events are.
    fn blended_energy(&self, spectrum: impl Fn(&Pool) -> Bands) -> Bands {
        let spectrum = |index: usize| spectrum(&self.pools[index]);
        let energy = |index| spectrum(index).sum().max(1e-30);
        let colour = self.blend.spectrum(|index| spectrum(index) * energy(index).recip());
        colour * self.blend.ratio(energy)
    }
}
