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
    /// Left and right ears, for headphones.
    Binaural,
    /// Four loudspeakers: front left and right, then back left and right.
    Quad,
    /// 5.1: left, right, centre, LFE, then surround left and right.
    Surround51,
    /// 7.1: left, right, centre, LFE, back left and right, then side left and right.
    Surround71,
    /// 7.1.4: 7.1, then top front left and right, and top back left and right.
    Surround714,
    /// First-order Ambisonics in AmbiX: 4 channels.
    Ambi1,
    /// Second-order Ambisonics in AmbiX: 9 channels.
    Ambi2,
    /// Third-order Ambisonics in AmbiX: 16 channels.
    Ambi3,
}

impl Layout {
    /// Every layout.
    pub const ALL: &'static [Self] = &[
        Self::Mono,
        Self::Stereo,
        Self::Binaural,
        Self::Quad,
        Self::Surround51,
        Self::Surround71,
        Self::Surround714,
        Self::Ambi1,
        Self::Ambi2,
        Self::Ambi3,
    ];

    /// The name on the command line.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Mono => "mono",
            Self::Stereo => "stereo",
            Self::Binaural => "binaural",
            Self::Quad => "quad",
            Self::Surround51 => "5.1",
            Self::Surround71 => "7.1",
            Self::Surround714 => "7.1.4",
            Self::Ambi1 => "ambi1",
            Self::Ambi2 => "ambi2",
            Self::Ambi3 => "ambi3",
        }
    }

    /// The number of output channels.
    pub fn channels(self) -> usize {
        match self {
            Self::Mono => 1,
            Self::Stereo | Self::Binaural => 2,
            Self::Quad | Self::Ambi1 => 4,
            Self::Surround51 => 6,
            Self::Surround71 => 8,
            Self::Ambi2 => 9,
            Self::Surround714 => 12,
            Self::Ambi3 => 16,
        }
    }

    /// The speaker mask for a WAV file. Ambisonic channels are not speakers, and have none.
    pub fn channel_mask(self) -> u32 {
        match self {
            Self::Mono => 0x4,
            Self::Stereo | Self::Binaural => 0x3,
            Self::Quad => 0x33,
            Self::Surround51 => 0x3f,
            Self::Surround71 => 0x63f,
            Self::Surround714 => 0x2_d63f,
            Self::Ambi1 | Self::Ambi2 | Self::Ambi3 => 0,
        }
    }

    /// The most alike layout that has fewer channels.
    pub(super) fn narrower(self) -> Self {
        match self {
            Self::Mono | Self::Stereo | Self::Binaural => Self::Mono,
            Self::Quad | Self::Ambi1 => Self::Stereo,
            Self::Surround51 => Self::Quad,
            Self::Surround71 => Self::Surround51,
            Self::Surround714 => Self::Surround71,
            Self::Ambi2 => Self::Ambi1,
            Self::Ambi3 => Self::Ambi2,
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
