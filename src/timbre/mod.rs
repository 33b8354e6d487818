//! What a sound is made of, as a preset stores it: statistics, shapes and grains, with no timeline.
//!
//! This is plain data that can be checked, compared and edited. Analysis produces it, and a layer's
//! [generator](crate::generate) prepares its own copy to play from.
//!
//! `docs/reference/presets.md` describes every key.

mod bed;
mod blend;
mod contact;
mod cycles;
mod detail;
mod events;
mod grains;
mod image;
mod knots;
pub mod ranges;
mod swells;
mod tones;
mod wind;

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

pub use bed::{Bed, Flutter};
pub use blend::Blend;
pub use contact::Pair;
pub use cycles::Cycle;
pub use detail::Detail;
pub use events::*;
pub use grains::Grains;
pub use image::Image;
pub use knots::Knots;
pub use swells::{Swell, Swells};
pub use tones::{SustainedPartial, ToneFamily};
pub use wind::{Gusts, Resonance};

use crate::dsp::math::SILENCE_DB;
use crate::error::{Error, check_count, check_each, check_range};
use crate::json;

/// What a level in decibels may be.
pub const LEVELS: std::ops::RangeInclusive<f32> = SILENCE_DB..=24.0;
const MAX_RESONANCES: usize = 32;

/// A kind of material that a timbre can hold. Each sound lists the kinds that it plays.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Part {
    /// Continuous noise, and the cut-offs of the whole layer.
    Bed,
    /// The wind's speed, and the resonances that it blows.
    Gusts,
    Swells,
    /// The fine spectrum and the stereo image: what the place and the microphones add.
    Place,
    /// Sustained tones, and the cycles of the bed.
    Periodic,
    Grains,
    /// The two bodies of a contact sound.
    Contact,
    /// Drips and trickles from wet surfaces. They have no key, and borrow the timbre's impacts.
    Runoff,
}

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
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub tones: Vec<ToneFamily>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub cycles: Vec<Cycle>,
    /// Colours the noise and the events alike.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub detail: Option<Detail>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub image: Option<Image>,
    #[serde(skip_serializing_if = "BTreeMap::is_empty", deserialize_with = "json::unique_keys")]
    pub events: BTreeMap<String, Population>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub contact: Option<Pair>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub grains: Option<Grains>,
}

fn is_zero(value: &f32) -> bool {
    *value == 0.0
}

impl Timbre {
    /// The frequencies that its cut-offs pass.
    pub fn range_hz(&self) -> [f32; 2] {
        [self.lowest_hz.unwrap_or(0.0), self.highest_hz.unwrap_or(f32::MAX)]
    }

    /// Those of all its tone families.
    pub fn partials(&self) -> impl Iterator<Item = &SustainedPartial> {
        self.tones.iter().flat_map(|family| &family.partials)
    }

    /// The samples that its grains take up in memory, or why they are not valid.
    pub fn grain_samples(&self) -> Result<usize, Error> {
        self.grains
            .as_ref()
            .map_or(Ok(0), |it| it.origin().check())
            .map_err(|error| error.at("grains"))
    }

    /// Each key that is present, besides `events`, with the part that it belongs to.
    pub fn parts(&self) -> impl Iterator<Item = (&'static str, Part)> {
        let keys = [
            ("lowest_hz", Part::Bed, self.lowest_hz.is_some()),
            ("highest_hz", Part::Bed, self.highest_hz.is_some()),
            ("bed", Part::Bed, self.bed.is_some()),
            ("contact", Part::Contact, self.contact.is_some()),
            ("grains", Part::Grains, self.grains.is_some()),
            ("gusts", Part::Gusts, self.gusts.is_some()),
            ("resonances", Part::Gusts, !self.resonances.is_empty()),
            ("swells", Part::Swells, self.swells.is_some()),
            ("tones", Part::Periodic, !self.tones.is_empty()),
            ("cycles", Part::Periodic, !self.cycles.is_empty()),
            ("detail", Part::Place, self.detail.is_some()),
            ("image", Part::Place, self.image.is_some()),
        ];
        keys.into_iter().filter_map(|(key, part, is_present)| is_present.then_some((key, part)))
    }

    /// Refuses values out of range, and any population that is not one of `populations`.
    pub fn check(&self, populations: &[&str]) -> Result<(), Error> {
        check_range("lowest_hz", self.lowest_hz.unwrap_or(0.0), 0.0..=500.0)?;
        check_range("highest_hz", self.highest_hz.unwrap_or(20_000.0), 1000.0..=20_000.0)?;
        self.bed.iter().try_for_each(Bed::check).map_err(|error| error.at("bed"))?;
        self.gusts.iter().try_for_each(Gusts::check).map_err(|error| error.at("gusts"))?;
        self.swells.iter().try_for_each(Swells::check).map_err(|error| error.at("swells"))?;
        self.contact.iter().try_for_each(Pair::check).map_err(|error| error.at("contact"))?;
        self.grain_samples()?;
        self.detail.iter().try_for_each(Detail::check)?;
        self.image.iter().try_for_each(Image::check).map_err(|error| error.at("image"))?;
        check_count("cycles", self.cycles.len(), 0..=Cycle::MAX)?;
        check_each("cycles", &self.cycles, Cycle::check)?;
        check_count("tones", self.tones.len(), 0..=ToneFamily::MAX_PARTIALS)?;
        check_each("tones", &self.tones, ToneFamily::check)?;
        check_count(
            "the partials of `tones`",
            self.partials().count(),
            0..=ToneFamily::MAX_PARTIALS,
        )?;
        check_count("resonances", self.resonances.len(), 0..=MAX_RESONANCES)?;
        check_each("resonances", &self.resonances, Resonance::check)?;
        self.events.iter().try_for_each(|(name, population)| {
            if !populations.contains(&name.as_str()) {
                let known = populations.iter().copied();
                return Err(Error::unknown("population", name, known).at("events"));
            }
            population.check().map_err(|error| error.at(format!("events.{name}")))
        })
    }
}
