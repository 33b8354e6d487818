//! What a sound is made of, as a preset stores it: statistics, shapes and grains, with no timeline.
//!
//! `docs/presets.md` describes every key.

mod bed;
mod contact;
mod events;
mod grains;
mod knots;
pub mod ranges;
mod swells;
mod wind;

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

pub use bed::{Bed, Flutter};
pub use contact::Pair;
pub use events::*;
pub use grains::Grains;
pub use knots::Knots;
pub use swells::{Swell, Swells};
pub use wind::{Gusts, Resonance};

use super::{Play, Sound};
use crate::dsp::math::SILENCE_DB;
use crate::error::{Error, check_count, check_each, check_range};
use crate::json;

/// What a level in decibels may be.
pub const LEVELS: std::ops::RangeInclusive<f32> = SILENCE_DB..=24.0;
const MOST_RESONANCES: usize = 32;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Timbre {
    /// Cut-offs far steeper than the bands can draw, as a recorder or a codec leaves.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lowest_hz: Option<f32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub highest_hz: Option<f32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub bed: Option<Bed>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub gusts: Option<Gusts>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub resonances: Vec<Resonance>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub swells: Option<Swells>,
    #[serde(skip_serializing_if = "BTreeMap::is_empty", deserialize_with = "json::unique_keys")]
    pub events: BTreeMap<String, Population>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub contact: Option<Pair>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub grains: Option<Grains>,
}

impl Timbre {
    /// The frequencies that its cut-offs pass.
    pub fn range_hz(&self) -> [f32; 2] {
        [self.lowest_hz.unwrap_or(0.0), self.highest_hz.unwrap_or(f32::MAX)]
    }

    /// The samples that its grains count for, if they are valid.
    pub fn grain_samples(&self) -> Result<usize, Error> {
        self.grains
            .as_ref()
            .map_or(Ok(0), |it| it.origin().check())
            .map_err(|error| error.at("grains"))
    }

    /// Refuses values out of range, and parts that `sound` would not play.
    pub fn check(&self, sound: &Sound) -> Result<(), Error> {
        let has_bodies = matches!(sound.play, Play::Bodies(_));
        let has_bed = matches!(sound.play, Play::Atoms(_));
        for (key, present, played) in [
            ("lowest_hz", self.lowest_hz.is_some(), has_bed),
            ("highest_hz", self.highest_hz.is_some(), has_bed),
            ("bed", self.bed.is_some(), has_bed),
            ("contact", self.contact.is_some(), has_bodies),
            ("grains", self.grains.is_some(), *sound == super::grains::SOUND),
            ("gusts", self.gusts.is_some(), sound.has_gusts),
            ("resonances", !self.resonances.is_empty(), sound.has_gusts),
            ("swells", self.swells.is_some(), sound.swell_rate.is_some()),
        ] {
            if present && !played {
                return Err(Error::new(format!("{} does not play these", sound.name)).at(key));
            }
        }
        check_range("lowest_hz", self.lowest_hz.unwrap_or(0.0), 0.0..=500.0)?;
        check_range("highest_hz", self.highest_hz.unwrap_or(20_000.0), 1000.0..=20_000.0)?;
        self.bed.iter().try_for_each(Bed::check).map_err(|error| error.at("bed"))?;
        self.gusts.iter().try_for_each(Gusts::check).map_err(|error| error.at("gusts"))?;
        self.swells.iter().try_for_each(Swells::check).map_err(|error| error.at("swells"))?;
        self.contact.iter().try_for_each(Pair::check).map_err(|error| error.at("contact"))?;
        self.grain_samples()?;
        check_count("resonances", self.resonances.len(), 0..=MOST_RESONANCES)?;
        check_each("resonances", &self.resonances, Resonance::check)?;
        self.events.iter().try_for_each(|(name, population)| {
            if !sound.populations.contains(&name.as_str()) {
                let known = sound.populations.iter().copied();
                return Err(Error::unknown("population", name, known).at("events"));
            }
            population.check().map_err(|error| error.at(format!("events.{name}")))
        })
    }
}
