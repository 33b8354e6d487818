//! Populations of impacts, and the statistics by which they are played.

use serde::{Deserialize, Serialize};

use super::ranges::{self, span};
use super::{Knots, LEVELS, is_zero};
use crate::dsp::bubble;
use crate::error::{Error, check_count, check_each, check_range};

const MAX_IMPACTS: usize = 2000;
const MAX_PARTIALS: usize = 16;
const MAX_LOUDNESS_STEPS: usize = 128;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Population {
    pub loudness: Loudness,
    #[serde(default)]
    pub cluster: Cluster,
    #[serde(default)]
    pub surge: Surge,
    /// At 1, events get louder and quieter with the bed and the swells.
    #[serde(default)]
    pub follow: f32,
    /// The standard deviation of each event's pitch, in semitones.
    #[serde(default)]
    pub detune: f32,
    pub impacts: Vec<Impact>,
}

/// The event loudness density: a histogram of energy, in decibels against one second at 0 dBFS RMS.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Loudness {
    pub from_db: f32,
    pub step_db: f32,
    /// How common each step is, from the quietest up, on any scale.
    pub shares: Vec<f32>,
}

/// Events that come in runs.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Cluster {
    /// The chance that an event sets off another.
    pub chance: f32,
    /// The median seconds between the two.
    pub gap: f32,
    /// The chance that the second is about as loud as the first.
    pub likeness: f32,
}

/// The slow rise and fall of the rate.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Surge {
    /// The standard deviation of the rate, in decibels of power.
    pub depth: f32,
    pub hz: f32,
}

/// One kind of event. Its parts' levels are energies, in decibels against the event's loudness.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Impact {
    /// It is picked for events of about this loudness, since loud events have their own colour.
    pub level: f32,
    /// Noise on the short frames.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub crack: Option<Decaying>,
    /// The share of the crack that comes as one click.
    #[serde(skip_serializing_if = "is_zero")]
    pub snap: f32,
    /// Noise on the long frames: the thud that is too low for the short ones, and the tail.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub body: Option<Decaying>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub partials: Vec<Partial>,
}

/// Noise that dies away.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Decaying {
    pub levels: Knots,
    /// Milliseconds in which the amplitude falls to 1/e.
    pub decay_ms: Knots,
}

/// A mode, or a bubble if it rises.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Partial {
    pub hz: f32,
    #[serde(default)]
    pub level: f32,
    /// Left out, it follows from the frequency by the law for a bubble in water.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub decay_ms: Option<f32>,
    /// The share by which the frequency rises in one decay time.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub rise: f32,
}

impl Partial {
    /// The seconds over which a partial fades in. An abrupt start adds a low thump to a bubble,
    /// and an attack of this many cycles has a spectral null where that thump would be.
    pub fn attack(hz: f32, damping: f32) -> f32 {
        const CYCLES: f32 = 1.6;
        const MAX_DECAY_TIMES: f32 = 1.0;
        (CYCLES / hz).min(MAX_DECAY_TIMES / damping)
    }

    /// The amplitude's rate of decay, per second.
    pub fn damping(&self) -> f32 {
        self.decay_ms.map_or(bubble::damping(self.hz), |ms| 1000.0 / ms)
    }
}

impl Default for Cluster {
    fn default() -> Self {
        Self { chance: 0.0, gap: 0.02, likeness: 0.0 }
    }
}

impl Default for Surge {
    fn default() -> Self {
        Self { depth: 0.0, hz: 1.0 }
    }
}

impl Population {
    pub(super) fn check(&self) -> Result<(), Error> {
        self.loudness.check().map_err(|error| error.at("loudness"))?;
        check_range("cluster.chance", self.cluster.chance, span(ranges::CLUSTER_CHANCE))?;
        check_range("cluster.gap", self.cluster.gap, span(ranges::CLUSTER_GAP_SECONDS))?;
        check_range("cluster.likeness", self.cluster.likeness, 0.0..=1.0)?;
        check_range("surge.depth", self.surge.depth, span(ranges::SURGE_DB))?;
        check_range("surge.hz", self.surge.hz, span(ranges::SURGE_HZ))?;
        check_range("follow", self.follow, 0.0..=1.0)?;
        check_range("detune", self.detune, span(ranges::DETUNE_SEMITONES))?;
        check_count("impacts", self.impacts.len(), 1..=MAX_IMPACTS)?;
        check_each("impacts", &self.impacts, Impact::check)
    }
}

impl Loudness {
    fn check(&self) -> Result<(), Error> {
        check_count("shares", self.shares.len(), 1..=MAX_LOUDNESS_STEPS)?;
        check_each("shares", &self.shares, |&share| check_range("share", share, 0.0..=1e9))?;
        check_range("the sum of the shares", self.shares.iter().sum(), 1e-9..=1e12)?;
        check_range("from_db", self.from_db, LEVELS)?;
        check_range("step_db", self.step_db, 0.0..=60.0)?;
        check_range("the top step", self.from_db + self.step_db * self.shares.len() as f32, LEVELS)
    }
}

impl Impact {
    fn check(&self) -> Result<(), Error> {
        if self.crack.is_none() && self.body.is_none() && self.partials.is_empty() {
            return Err(Error::new("needs a `crack`, a `body` or `partials`"));
        }
        check_range("level", self.level, LEVELS)?;
        check_range("snap", self.snap, 0.0..=1.0)?;
        for (key, part, decays) in [
            ("crack", &self.crack, span(ranges::CRACK_MS)),
            ("body", &self.body, span(ranges::BODY_MS)),
        ] {
            let Some(part) = part else { continue };
            let checked = part.levels.check("levels", LEVELS);
            checked.and(part.decay_ms.check("decay_ms", decays)).map_err(|error| error.at(key))?;
        }
        check_count("partials", self.partials.len(), 0..=MAX_PARTIALS)?;
        check_each("partials", &self.partials, |partial| {
            check_range("hz", partial.hz, 20.0..=20_000.0)?;
            check_range("level", partial.level, LEVELS)?;
            check_range("decay_ms", partial.decay_ms.unwrap_or(1.0), span(ranges::PARTIAL_MS))?;
            check_range("rise", partial.rise, -1.0..=2.0)
        })
    }
}
