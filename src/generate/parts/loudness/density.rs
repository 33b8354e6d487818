//! Draws an event's loudness from the density, and an impact that suits it.

use std::ops::Range;

use crate::dsp::Random;
use crate::dsp::math::{db_from_power, power_from_db};
use crate::timbre::Loudness;

/// A step of the histogram is played by the impacts whose level is within this of its own.
const NEARBY_DB: f32 = 1.5;
/// If that gives fewer than [`FEW_CHOICES`], it looks as far as this, so rare loud events still vary.
const FARTHEST_DB: f32 = 5.0;
const FEW_CHOICES: usize = 3;

pub struct Step {
    pub top_db: f32,
    /// The share of events that are in this step or a louder one.
    rarity: f32,
    pub share: f32,
    pub impacts: Range<usize>,
}

/// A timbre's histogram of loudness, laid out for drawing from.
pub struct LoudnessDensity {
    /// The loudest first.
    pub steps: Vec<Step>,
    pub step_db: f32,
}

impl LoudnessDensity {
    /// `levels` are those of the impacts, in rising order. There must be at least one.
    pub fn new(loudness: &Loudness, levels: &[f32]) -> Self {
        let total: f32 = loudness.shares.iter().sum();
        let mut rarity = 0.0;
        let used = loudness.shares.iter().enumerate().rev().filter(|(_, share)| **share > 0.0);
        let steps = used.map(|(index, share)| {
            let top_db = loudness.from_db + loudness.step_db * (index + 1) as f32;
            rarity += share / total;
            let impacts = nearby(levels, top_db - 0.5 * loudness.step_db);
            Step { top_db, rarity, share: (share / total).max(f32::MIN_POSITIVE), impacts }
        });
        Self { steps: steps.collect(), step_db: loudness.step_db }
    }

    /// The energy of an event of this rarity, and the index of an impact for it.
    pub fn draw(&self, rarity: f32, random: &mut Random) -> (f32, usize) {
        let (energy, Step { impacts, .. }) = self.at(rarity);
        (energy, impacts.start + random.below(impacts.len()))
    }

    fn at(&self, rarity: f32) -> (f32, &Step) {
        let index = self.steps.partition_point(|step| step.rarity < rarity);
        let step = &self.steps[index.min(self.steps.len() - 1)];
        let down = (1.0 - (step.rarity - rarity) / step.share).clamp(0.0, 1.0);
        (power_from_db(step.top_db - down * self.step_db), step)
    }

    /// How alike the two are in shape, up to 1: the mean energy of events that lie halfway between
    /// them in decibels, over the geometric mean of their own mean energies.
    pub fn overlap(&self, other: &Self) -> f32 {
        // The rarest events can hold most of the energy, so the rarities go by equal ratios.
        const POINTS: usize = 1024;
        let rarest = (self.min_rarity().min(other.min_rarity()) / 64.0).max(1e-9);
        let mut sums = [0.0_f64; 3];
        for point in 0..POINTS {
            let rarity = rarest.powf((point as f32 + 0.5) / POINTS as f32);
            let [a, b] = [self, other].map(|density| f64::from(density.at(rarity).0));
            for (sum, energy) in sums.iter_mut().zip([(a * b).sqrt(), a, b]) {
                *sum += energy * f64::from(rarity);
            }
        }
        (sums[0] / (sums[1] * sums[2]).sqrt()) as f32
    }

    /// The share of events in the loudest step.
    pub fn min_rarity(&self) -> f32 {
        self.steps[0].rarity
    }

    pub fn mean_energy(&self) -> f32 {
        let tops = self.steps.iter().map(|step| step.share * power_from_db(step.top_db));
        tops.sum::<f32>() * mean_over_top(self.step_db)
    }

    /// The energy that each of `count` impacts gives to the mean event.
    pub fn mean_energies(&self, count: usize) -> Vec<f32> {
        let mean_over_top = mean_over_top(self.step_db);
        let mut energies = vec![0.0; count];
        for step in &self.steps {
            let each = step.share * power_from_db(step.top_db) / step.impacts.len() as f32;
            energies[step.impacts.clone()].iter_mut().for_each(|sum| *sum += each * mean_over_top);
        }
        energies
    }
}

/// The mean of a power that is uniform over this many decibels, against its top.
pub fn mean_over_top(width_db: f32) -> f32 {
    let nepers = (width_db / db_from_power(std::f32::consts::E)).max(1e-3);
    (1.0 - (-nepers).exp()) / nepers
}

fn nearby(levels: &[f32], db: f32) -> Range<usize> {
    let db = db.clamp(levels[0], levels[levels.len() - 1]);
    let mut start = levels.partition_point(|&level| level < db - NEARBY_DB);
    let mut end = levels.partition_point(|&level| level <= db + NEARBY_DB);
    while end - start < FEW_CHOICES {
        let below = start.checked_sub(1).map_or(f32::MAX, |index| db - levels[index]);
        let above = levels.get(end).map_or(f32::MAX, |level| level - db);
        if end > start && below.min(above) > FARTHEST_DB {
            break;
        }
        if below < above { start -= 1 } else { end += 1 }
    }
    start..end
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn draws_follow_the_histogram_and_loud_events_get_loud_impacts() {
        let loudness = Loudness { from_db: -60.0, step_db: 10.0, shares: vec![9.0, 0.0, 1.0] };
        let levels: Vec<f32> = (0..60).map(|index| -60.0 + 0.5 * index as f32).collect();
        let (density, mut random) = (LoudnessDensity::new(&loudness, &levels), Random::new(1));
        let draws: Vec<_> =
            (0..1000).map(|n| density.draw((n as f32 + 0.5) / 1000.0, &mut random)).collect();
        for (index, &(energy, impact)) in draws.iter().enumerate() {
            let step = if index < 100 { -40.0..-30.0 } else { -60.0..-50.0 };
            assert!(step.contains(&db_from_power(energy)) && step.contains(&levels[impact]));
        }
        let mean = draws.iter().map(|draw| draw.0).sum::<f32>() / 1000.0;
        assert!((density.mean_energies(60).iter().sum::<f32>() / mean - 1.0).abs() < 1e-3);
    }

    #[test]
    fn a_lone_loud_impact_is_not_replaced_by_a_far_quieter_one() {
        assert_eq!(nearby(&[-90.0, -89.0, -88.0, -20.0], -21.0), 3..4);
        assert_eq!(nearby(&[-90.0, -20.0], -60.0), 0..1);
    }
}
