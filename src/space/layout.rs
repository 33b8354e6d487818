//! The output formats.

use std::fmt;
use std::str::FromStr;

use crate::Error;

/// The widest layout.
pub const MAX_CHANNELS: usize = 16;

/// An output format.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Layout {
    /// One channel.
    Mono,
    /// Left and right loudspeakers.
    #[default]
    Stereo,
}

impl Layout {
    /// Every layout.
    pub const ALL: &'static [Self] = &[Self::Mono, Self::Stereo];

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Mono => "mono",
            Self::Stereo => "stereo",
        }
    }

    /// The number of output channels.
    pub fn channels(self) -> usize {
        match self {
            Self::Mono => 1,
            Self::Stereo => 2,
        }
    }

    /// The speaker mask for a WAV file.
    pub fn channel_mask(self) -> u32 {
        match self {
            Self::Mono => 0x4,
            Self::Stereo => 0x3,
        }
    }

    /// The usual layout for a bus of this many channels.
    pub fn for_channels(channels: usize) -> Option<Self> {
        Self::ALL.iter().copied().find(|layout| layout.channels() == channels)
    }
}

impl fmt::Display for Layout {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(self.name())
    }
}

impl FromStr for Layout {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let layouts = || Self::ALL.iter().copied();
        layouts()
            .find(|layout| layout.name().eq_ignore_ascii_case(name.trim()))
            .ok_or_else(|| Error::unknown("layout", name, layouts().map(Self::name)))
    }
}
