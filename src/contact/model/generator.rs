//! The four sources of a texture's signal.

use serde::{Deserialize, Serialize};

use super::Sample;
use crate::error::{Error, check_count, check_each, check_range};

/// What a contact runs over.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", try_from = "Keys")]
#[non_exhaustive]
pub enum Generator {
    /// A fixed grain, as of wood or stone.
    Bumps(Bumps),
    /// Loose pieces, as of gravel, sand, leaves or foil.
    Particles(Particles),
    /// A smooth surface that squeaks or creaks.
    StickSlip(StickSlip),
    /// Loops in order of rising speed. The two nearest the contact's speed are mixed, each at its
    /// own pitch. Presets do not store them, and serializing them fails.
    #[serde(skip)]
    Recorded(Vec<Sample>),
}

/// A generator as a file has it. Read as an enum, a second key would be reported as bad JSON.
#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "an object with `bumps`, `particles` or `stick_slip`")]
struct Keys {
    bumps: Option<Bumps>,
    particles: Option<Particles>,
    stick_slip: Option<StickSlip>,
}

impl TryFrom<Keys> for Generator {
    type Error = &'static str;

    fn try_from(keys: Keys) -> Result<Self, Self::Error> {
        match (keys.bumps, keys.particles, keys.stick_slip) {
            (Some(bumps), None, None) => Ok(Self::Bumps(bumps)),
            (None, Some(particles), None) => Ok(Self::Particles(particles)),
            (None, None, Some(friction)) => Ok(Self::StickSlip(friction)),
            _ => Err("needs exactly one of `bumps`, `particles` and `stick_slip`"),
        }
    }
}

/// Bumps of random width, height and separation.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Bumps {
    /// How many are met in a metre.
    pub per_metre: f32,
    /// The share of the surface that they cover.
    pub cover: f32,
    /// The standard deviation of their heights, in decibels.
    pub spread: f32,
    /// At 1, height is proportional to width. At 0 the two are independent.
    pub height_by_width: f32,
    /// If not 0, each place keeps its bump, and the pattern repeats after this many metres.
    pub period: f32,
}

/// Collisions between loose pieces, each a burst of noise through a resonance of its own.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Particles {
    /// How many collisions a metre of travel causes.
    pub per_metre: f32,
    /// The standard deviation of their levels, in decibels.
    pub spread: f32,
    /// The share of them that another one sets off, in avalanches.
    pub cluster: f32,
    /// The median time in which one falls to 1/e.
    pub decay_ms: f32,
    /// The median frequency of their resonances.
    pub hz: f32,
    /// The median quality factor of their resonances.
    pub q: f32,
    /// The standard deviation of frequency, in octaves. Decay and quality vary with it.
    pub scatter: f32,
}

/// Surfaces that stick until the spring between them gives way.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct StickSlip {
    /// The metres that the spring stretches before it slips, for each newton of normal force.
    pub stretch: f32,
    /// The standard deviation of that, as a share.
    pub jitter: f32,
    /// How strongly the body's own ringing times the slips, which locks them to a mode.
    pub feedback: f32,
}

impl Default for Bumps {
    fn default() -> Self {
        Self { per_metre: 3000.0, cover: 0.3, spread: 5.0, height_by_width: 0.0, period: 0.0 }
    }
}

impl Default for Particles {
    fn default() -> Self {
        Self {
            per_metre: 600.0,
            spread: 8.0,
            cluster: 0.5,
            decay_ms: 1.0,
            hz: 3000.0,
            q: 3.0,
            scatter: 0.8,
        }
    }
}

impl Default for StickSlip {
    fn default() -> Self {
        Self { stretch: 1e-3, jitter: 0.05, feedback: 10.0 }
    }
}

impl Generator {
    pub(super) fn check(&self) -> Result<(), Error> {
        match self {
            Self::Bumps(bumps) => {
                check_range("per_metre", bumps.per_metre, 0.1..=1e6)?;
                check_range("cover", bumps.cover, 0.001..=0.95)?;
                check_range("spread", bumps.spread, 0.0..=20.0)?;
                check_range("height_by_width", bumps.height_by_width, 0.0..=1.0)?;
                check_range("period", bumps.period, 0.0..=1000.0)
            }
            Self::Particles(particles) => {
                check_range("per_metre", particles.per_metre, 0.1..=1e6)?;
                check_range("spread", particles.spread, 0.0..=20.0)?;
                check_range("cluster", particles.cluster, 0.0..=0.95)?;
                check_range("decay_ms", particles.decay_ms, 0.05..=100.0)?;
                check_range("hz", particles.hz, 20.0..=20_000.0)?;
                check_range("q", particles.q, 0.3..=200.0)?;
                check_range("scatter", particles.scatter, 0.0..=3.0)
            }
            Self::StickSlip(friction) => {
                check_range("stretch", friction.stretch, 1e-7..=1.0)?;
                check_range("jitter", friction.jitter, 0.0..=1.0)?;
                check_range("feedback", friction.feedback, 0.0..=1e4)
            }
            Self::Recorded(loops) => {
                check_count("loops", loops.len(), 1..=16)?;
                check_each("loops", loops, Sample::check)?;
                let rises = loops.is_sorted_by(|slower, faster| slower.speed < faster.speed);
                rises.then_some(()).ok_or_else(|| Error::new("their speeds must rise").at("loops"))
            }
        }
    }
}
