//! The quantities that refinement may turn, each a curve across the bands.

use crate::dsp::Bands;

pub const FLUTTER_HZ: [f32; 7] = [0.15, 0.55, 1.4, 2.8, 5.6, 11.0, 22.0];
/// The flutters from this one up count as fast.
pub const FIRST_FAST_FLUTTER: usize = 3;

/// Gains and depths are natural logs of amplitude, and shares are log-odds. At 0 each leaves the
/// first estimate as it is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Dial {
    LoudBursts,
    QuietBursts,
    /// The bursts that are too quiet to find one by one.
    Grit,
    /// How much the grit's spectra differ from one another.
    GritVariety,
    Bodies,
    Snap,
    Rings,
    /// The bubbles that are too quiet to find one by one.
    Fizz,
    /// The height of the swells, or the depth of the gusts.
    Swells,
    /// How long the swells take to die away.
    Ebb,
    Flutter(usize),
    Skew,
    Suddenness,
    Together {
        fast: bool,
    },
    Link {
        fast: bool,
    },
}

impl Dial {
    pub fn all() -> impl Iterator<Item = Self> {
        use Dial::*;
        let shares = [false, true].into_iter().flat_map(|fast| [Together { fast }, Link { fast }]);
        [
            LoudBursts,
            QuietBursts,
            Grit,
            GritVariety,
            Bodies,
            Snap,
            Rings,
            Fizz,
            Swells,
            Ebb,
            Skew,
            Suddenness,
        ]
        .into_iter()
        .chain((0..FLUTTER_HZ.len()).map(Flutter))
        .chain(shares)
    }

    pub fn knots(self) -> usize {
        match self {
            Self::GritVariety | Self::Snap => 1,
            Self::Bodies | Self::Skew | Self::Link { .. } => 6,
            Self::Suddenness | Self::Ebb => 4,
            Self::Together { .. } => 8,
            _ => 12,
        }
    }

    /// A change that is clearly measurable and still about linear.
    pub fn step(self) -> f32 {
        match self {
            Self::Snap | Self::Suddenness | Self::Together { .. } | Self::Link { .. } => 0.8,
            Self::Skew => 0.2,
            _ => 0.35,
        }
    }

    /// Keeps a band whose statistics cannot be met from being pushed ever further.
    pub fn highest(self) -> f32 {
        match self {
            Self::LoudBursts | Self::QuietBursts | Self::Bodies | Self::Rings | Self::Ebb => 1.0,
            _ => 4.0,
        }
    }

    /// How strongly it is held to the first estimate. What was measured directly is trusted most.
    pub fn stiffness(self) -> f32 {
        match self {
            Self::LoudBursts | Self::Swells | Self::Ebb => 0.004,
            Self::QuietBursts | Self::Rings | Self::Bodies | Self::Skew => 0.002,
            _ => 0.0005,
        }
    }
}

/// A setting of every dial, and an equalizer over the whole.
#[derive(Clone)]
pub struct Dials {
    pub knots: Vec<(Dial, Vec<f32>)>,
    pub equalizer_db: Bands,
}

impl Dials {
    /// These dials at 0. The others stay there.
    pub fn new(dials: impl Iterator<Item = Dial>) -> Self {
        let knots = dials.map(|dial| (dial, vec![0.0; dial.knots()])).collect();
        Self { knots, equalizer_db: Bands::ZERO }
    }

    pub fn curve(&self, dial: Dial) -> Bands {
        let found = self.knots.iter().find(|(known, _)| *known == dial);
        found.map_or(Bands::ZERO, |(_, knots)| Bands::from_knots(knots))
    }

    /// A gain's curve as a factor of power.
    pub fn power(&self, dial: Dial) -> Bands {
        self.curve(dial).map(|gain| (2.0 * gain).exp())
    }
}

/// `share` with `change` added to its log-odds.
pub fn shifted_share(share: f32, change: f32) -> f32 {
    let odds = share / (1.0 - share) * change.exp();
    odds / (1.0 + odds)
}
