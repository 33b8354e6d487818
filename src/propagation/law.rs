//! How a sound's level falls with distance.

use super::air::REFERENCE_METRES;
use crate::space::NEAREST_METRES;

/// How amplitude falls with distance, as a layer's `falloff` chooses. Every law gives 1 at 1 m.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum DistanceLaw {
    /// 1/r, as in the open air: 6 dB for each doubling.
    #[default]
    Inverse,
    /// 1/r², for what is to be heard only close by.
    InverseSquare,
    /// No fall at all, for quiet ambience.
    None,
}

impl DistanceLaw {
    pub(crate) const NAMES: &[&str] = &["inverse", "square", "none"];

    /// The law at this place in [`Self::NAMES`].
    pub(crate) fn from_choice(choice: f32) -> Self {
        match choice as usize {
            1 => Self::InverseSquare,
            2 => Self::None,
            _ => Self::Inverse,
        }
    }

    /// The amplitude at a distance. Within 1 m both falling laws go as 1/r, down to 0.25 m.
    pub fn gain(self, metres: f32) -> f32 {
        let metres = metres.max(NEAREST_METRES);
        match self {
            Self::Inverse => metres.recip(),
            Self::InverseSquare => (metres * metres.max(REFERENCE_METRES)).recip(),
            Self::None => 1.0,
        }
    }
}
