//! The first estimate of a layer, and the layer that a setting of the parameters makes of it.

use std::sync::Arc;

use super::parameters::{
    FIRST_FAST_FLUTTER, FLUTTER_HZ, FitParameter, FitParameters, shifted_share,
};
use super::peals;
use super::pool::{Pool, Undetected};
use crate::analysis::cochlea::{Cochlea, bandwidths};
use crate::analysis::events::{self, Event};
use crate::analysis::input::{Excerpt, cutoff};
use crate::analysis::kind::Kind;
use crate::analysis::numbers::{figures, knots, level_knots, rounded};
use crate::analysis::statistics::Statistics;
use crate::analysis::{cycles, swells, wind};
use crate::dsp::math::{SILENCE_DB, db_from_power, interpolate};
use crate::dsp::{Bands, erb};
use crate::scene::Layer;
use crate::timbre::Part;
use crate::timbre::{Bed, Cycle, Detail, Flutter, Gusts, Knots, Resonance, Swell, Swells, Timbre};

/// The share of the background that the bed starts with. Undetected events bring the rest.
const BED_SHARE: f32 = 0.8;
/// An event in a lull counts as one of at most this many times its energy at the usual level.
const LULL_BOOST: f32 = 3.0;
/// Neighbouring bands that flutter apart sound like a phaser, so they start closely correlated.
const USUAL_NEIGHBOUR_CORRELATION: f32 = 0.85;
const FLUTTER_KNOTS: usize = 16;

pub struct Draft {
    pub kind: &'static Kind,
    pub highest_hz: Option<f32>,
    bed: Bands,
    /// In decibels, at each of [`FLUTTER_HZ`].
    pub flutter: [Bands; FLUTTER_HZ.len()],
    /// One for each of the sound's populations.
    pub pools: Vec<Pool>,
    pub swells: Option<swells::Found>,
    pub wind: Option<wind::Found>,
    cycles: Vec<Cycle>,
    /// For thunder, how far each band is played as peals.
    peal_reach: Option<Bands>,
    pub(super) detail: Option<Detail>,
    /// The length of what it was drafted from.
    pub seconds: f32,
}

impl Draft {
    pub(super) fn new(
        excerpt: &Excerpt,
        kind: &'static Kind,
        target: &Statistics,
        cycles: Vec<Cycle>,
        event_bytes: usize,
        cochlea: &mut Cochlea,
    ) -> Self {
        let (samples, rate) = (&excerpt.samples[..], excerpt.rate);
        let highest_hz = cutoff::highest_hz(samples, rate);
        let (mut events, background) =
            events::find(samples, rate, highest_hz, kind.min_ring_cells, cochlea);
        events.retain(|event| {
            let is_clear = event.salience(&background.at(event.frame())) >= kind.min_event_cells;
            is_clear && (kind.has_lone_rings || event.burst.is_some())
        });
        let swells =
            kind.swells.map(|scale| swells::fit(&background, &target.levels.to_power(), scale));
        let bed = swells.as_ref().map_or(background.quantile(0.5), |found| found.floor);
        // The long frames would spill a much louder first band into the second.
        let mut bed = bed;
        bed[0] = bed[0].min(2.0 * bed[1]);
        // The pulses of a cycle were found as events too, but it is the bed that plays them.
        let cycling = cycles::share(&cycles);
        let bed =
            bed + cycling * target.levels.to_power().zip(&bed, |all, bed| (all - bed).max(0.0));
        events.iter_mut().for_each(|event| event.scale(&cycling.map(|it| (1.0 - it).powi(2))));
        let usual = swells.as_ref().map_or(bed, |found| bed + found.swells.usual_power());
        let has_peals = kind.sound().populations.contains(&peals::NAME);
        let peal_reach = has_peals.then(|| peals::reach(&usual, &bed));
        if let Some(reach) = peal_reach {
            events.iter_mut().for_each(|event| event.scale(&peals::left_over(&reach)));
        }
        if kind.follows {
            for event in &mut events {
                event.scale(&usual.zip(&background.at(event.frame()), |usual, then| {
                    (usual / then).min(LULL_BOOST)
                }));
            }
        }
        let (seconds, count) = (excerpt.seconds(), events.len().max(1));
        let (sound, crack_limit) = (kind.sound(), crack_limit(&target.levels));
        let pool = |name: &&str| {
            let is_own = |event: &&Event| kind.population(event.class(&usual)) == *name;
            let own: Vec<Event> = events.iter().filter(is_own).cloned().collect();
            let only_if = |class, rate| {
                if kind.population(class) == *name { rate } else { 0.0 }
            };
            let undetected = Undetected {
                faint_burst: only_if(events::Class::Noisy, kind.faint_burst_rate),
                faint_bubble: only_if(events::Class::Chirped, kind.faint_bubble_rate),
            };
            // Half of the room is shared equally, so that a small population keeps its variety.
            let share =
                0.5 * own.len() as f32 / count as f32 + 0.5 / sound.populations.len() as f32;
            Pool::new(own, &usual, seconds, undetected, (share * event_bytes as f32) as usize)
                .with_crack_limit(&crack_limit)
        };
        Self {
            kind,
            highest_hz,
            bed: bed * BED_SHARE,
            flutter: [Bands::ZERO; FLUTTER_HZ.len()],
            pools: sound.populations.iter().map(pool).collect(),
            swells,
            wind: sound.plays(Part::Gusts).then(|| wind::find(samples, rate, &background)),
            cycles,
            peal_reach,
            detail: None,
            seconds,
        }
    }

    /// Every parameter that would change this draft, at 0.
    pub(super) fn parameters(&self) -> FitParameters {
        FitParameters::new(FitParameter::all().filter(|&parameter| match parameter {
            FitParameter::Flutter(0) => self.swells.is_none(),
            FitParameter::Flutter(_)
            | FitParameter::Bed
            | FitParameter::Steady
            | FitParameter::Skew
            | FitParameter::Suddenness
            | FitParameter::Together { .. }
            | FitParameter::NeighbourCorrelation { .. } => true,
            FitParameter::SwellDecay => self.swells.is_some(),
            FitParameter::Swells => self.swells.is_some() || self.wind.is_some(),
            _ => self.pools.iter().any(|pool| pool.depends_on(parameter)),
        }))
    }

    pub(super) fn layer(&self, parameters: &FitParameters) -> Layer {
        let sound = self.kind.sound();
        let follow = if self.kind.follows { 1.0 } else { 0.0 };
        let populations = sound.populations.iter().zip(&self.pools);
        let events = (populations.clone()).filter_map(|(name, pool)| {
            Some((name.to_string(), pool.population(parameters, follow)?))
        });
        let mut timbre = Timbre {
            highest_hz: self.highest_hz,
            bed: Some(self.bed(parameters)),
            gusts: self.wind.as_ref().map(|found| gusts(&found.gusts, parameters)),
            resonances: self.resonances(parameters),
            swells: self.swells.as_ref().map(|found| swells(&found.swells, parameters)),
            cycles: self.cycles.clone(),
            detail: self.detail.clone(),
            events: events.collect(),
            ..Timbre::default()
        };
        self.peal_reach.inspect(|reach| peals::add(&mut timbre, reach));
        let mut layer = Layer::new(sound, Arc::new(timbre));
        for (name, pool) in populations.filter(|(name, _)| **name != peals::NAME) {
            layer.set(&format!("rate_{name}"), figures(pool.rate(), 3));
        }
        if let (Some(found), Some(control)) = (&self.swells, sound.swell_rate) {
            layer.set(control, figures(found.rate, 3));
        }
        layer
    }

    fn bed(&self, parameters: &FitParameters) -> Bed {
        let share = |parameter: FitParameter, usual: f32| {
            knots(
                &parameters.curve(parameter).map(|change| shifted_share(usual, change)),
                parameter.rule().knots,
            )
        };
        let flutter = FLUTTER_HZ.into_iter().enumerate().map(|(index, hz)| {
            let fast = index >= FIRST_FAST_FLUTTER;
            let depth =
                self.flutter[index] * parameters.curve(FitParameter::Flutter(index)).map(f32::exp);
            Flutter {
                hz,
                depth: knots(&depth.map(|db| db.min(10.0)), FLUTTER_KNOTS),
                together: share(FitParameter::Together { fast }, self.kind.togetherness),
                link: share(
                    FitParameter::NeighbourCorrelation { fast },
                    USUAL_NEIGHBOUR_CORRELATION,
                ),
            }
        });
        Bed {
            levels: level_knots(
                (self.bed * parameters.power(FitParameter::Bed)).map(db_from_power)
                    + parameters.equalizer_db,
            ),
            steady: share(FitParameter::Steady, self.kind.steadiness),
            flutter: flutter.collect(),
            suddenness: share(FitParameter::Suddenness, self.kind.suddenness),
            skew: knots(
                &parameters.curve(FitParameter::Skew).map(|skew| skew.clamp(-0.8, 0.5)),
                FitParameter::Skew.rule().knots,
            ),
        }
    }

    fn resonances(&self, parameters: &FitParameters) -> Vec<Resonance> {
        let Some(found) = &self.wind else { return Vec::new() };
        let equalized = found.resonances.iter().map(|resonance| {
            let db = resonance.level.0[0] + erb::read(&parameters.equalizer_db, resonance.hz.0[0]);
            Resonance { level: Knots::flat(rounded(db.max(SILENCE_DB), 10.0)), ..resonance.clone() }
        });
        equalized.chain(wind::voices(&(self.bed * parameters.equalizer_db.to_power()))).collect()
    }
}

/// The share of each band that cracks can carry. Short frames leak downwards, so where a recording
/// has little bass, the long frames must take over higher up.
fn crack_limit(levels_db: &Bands) -> Bands {
    /// The leak into the bass falls by a decibel in this many hertz, from this frequency up.
    const HZ_PER_DB: f32 = 30.0;
    const FROM_HZ: f32 = 150.0;
    let density = levels_db.zip(&bandwidths(), |db, width| db - db_from_power(width));
    let bass = density[1].min(density[2]);
    let leak = |band: usize| density[band] - (erb::centre_hz(band) - FROM_HZ) / HZ_PER_DB;
    Bands::from_fn(|band| (bass - leak(band)).min(0.0)).to_power()
}

fn gusts(found: &Gusts, parameters: &FitParameters) -> Gusts {
    let response = found.response.to_bands() * parameters.curve(FitParameter::Swells).map(f32::exp);
    Gusts {
        hz: found.hz,
        response: knots(&response.map(|power| power.min(6.0)), FLUTTER_KNOTS),
        types: found.types.clone(),
    }
}

fn swells(found: &Swells, parameters: &FitParameters) -> Swells {
    let change =
        parameters.power(FitParameter::Swells).map(db_from_power) + parameters.equalizer_db;
    let decay_factor = parameters.curve(FitParameter::SwellDecay).map(f32::exp);
    let fall = |Knots(times): &Knots| {
        let stretch =
            |knot: usize| interpolate(&decay_factor.0, knot as f32 / (times.len() - 1) as f32);
        Knots(
            (0..times.len())
                .map(|knot| figures((times[knot] * stretch(knot)).clamp(0.01, 60.0), 3))
                .collect(),
        )
    };
    let shape = |shape: &Swell| Swell {
        levels: level_knots(shape.levels.to_bands() + change),
        fall: fall(&shape.fall),
        ..shape.clone()
    };
    Swells { shapes: found.shapes.iter().map(shape).collect(), ..*found }
}
