//! Gusts, and the resonances that they blow.

use serde::{Deserialize, Serialize};

use super::ranges::{self, span};
use super::{Knots, LEVELS, is_zero};
use crate::error::{Error, check_count, check_range};

const MAX_TYPES: usize = 9;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Gusts {
    /// The speed of the fastest motion.
    pub hz: f32,
    /// How the bed answers, band by band: its level goes as the wind's speed to this power.
    pub response: Knots,
    /// What the wind's type does to the bed, in decibels by band, in even steps from type 0 to 1.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub types: Vec<Knots>,
}

impl Gusts {
    /// The longest that a gust can take to reach a resonance.
    pub const LONGEST_DELAY: f32 = 2.0;

    pub(super) fn check(&self) -> Result<(), Error> {
        check_range("hz", self.hz, span(ranges::GUST_HZ))?;
        self.response.check("response", 0.0..=6.0)?;
        check_count("types", self.types.len(), 0..=MAX_TYPES)?;
        let mut types = self.types.iter().enumerate();
        types.try_for_each(|(index, change)| change.check(&format!("types[{index}]"), -60.0..=60.0))
    }
}

/// A band of noise. Its lists run from `wind_type` 0 to 1, and not across the bands.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Resonance {
    /// In dBFS RMS, at the preset's speed of 0.5 between gusts and lulls.
    pub level: Knots,
    pub hz: Knots,
    /// The width of its flat top.
    pub width_hz: Knots,
    /// The distance over which each side falls by 10 dB.
    pub skirt_hz: Knots,
    /// At 1 the frequency is proportional to the wind's speed, as for a wire. At 0 it is fixed.
    #[serde(default)]
    pub glide: f32,
    /// Its amplitude goes as the gusts' speed to this power. A high one sounds only in gusts.
    #[serde(default = "proportional")]
    pub response: f32,
    /// Seconds that a gust takes to reach it.
    #[serde(default)]
    pub delay: f32,
    /// The deviation of the quick eddies at its own place, as a share of the wind's speed.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub turbulence: f32,
}

fn proportional() -> f32 {
    1.0
}

impl Resonance {
    pub(super) fn check(&self) -> Result<(), Error> {
        self.level.check("level", LEVELS)?;
        self.hz.check("hz", 20.0..=20_000.0)?;
        self.width_hz.check("width_hz", 0.0..=20_000.0)?;
        self.skirt_hz.check("skirt_hz", 1.0..=20_000.0)?;
        check_range("response", self.response, 0.0..=6.0)?;
        check_range("glide", self.glide, 0.0..=1.0)?;
        check_range("turbulence", self.turbulence, 0.0..=0.3)?;
        check_range("delay", self.delay, 0.0..=Gusts::LONGEST_DELAY)
    }
}
