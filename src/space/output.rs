//! The bus that a synth plays into.

use super::{Hrtf, Layout, Mode, Speakers};

/// A bus of a fixed number of channels, and what is known of the ears or speakers at its end.
///
/// Make one from a [`Layout`] or from [`Speakers`], which it then carries while `output_mode` is
/// `auto`. Any other mode that fits plays on its first channels.
#[derive(Clone, Debug)]
pub struct Output {
    usual: Mode,
    channels: usize,
    hrtf: Option<Hrtf>,
    speakers: Option<Speakers>,
}

impl Output {
    /// Uses these ears for the mode `binaural`, in place of the built-in ones.
    #[must_use]
    pub fn with_hrtf(self, hrtf: Hrtf) -> Self {
        Self { hrtf: Some(hrtf), ..self }
    }

    /// Uses these speakers for the mode `custom`. The number of channels stays as it is, so a list
    /// with more than that does not play.
    #[must_use]
    pub fn with_speakers(self, speakers: Speakers) -> Self {
        let fits = self.usual != Mode::Custom || speakers.channels() <= self.channels;
        if fits { Self { speakers: Some(speakers), ..self } } else { self }
    }

    /// The number of channels.
    pub fn channels(&self) -> usize {
        self.channels
    }

    /// The speaker mask for a WAV file of it, while `output_mode` is `auto`.
    pub fn channel_mask(&self) -> u32 {
        if let Mode::Standard(layout) = self.usual { layout.channel_mask() } else { 0 }
    }

    /// The mode that plays for a value of `output_mode`: that one if it fits, or else the nearest.
    pub(crate) fn mode(&self, choice: f32) -> Mode {
        let fits = |channels| channels <= self.channels;
        match Mode::from_choice(choice) {
            Some(Mode::Standard(mut layout)) => {
                while !fits(layout.channels()) {
                    layout = layout.narrower();
                }
                Mode::Standard(layout)
            }
            Some(Mode::Custom) if self.speakers().is_some_and(|rig| fits(rig.channels())) => {
                Mode::Custom
            }
            _ => self.usual,
        }
    }

    pub(crate) fn speakers(&self) -> Option<&Speakers> {
        self.speakers.as_ref()
    }

    pub(super) fn hrtf(&self) -> &Hrtf {
        self.hrtf.as_ref().unwrap_or_else(|| Hrtf::built_in())
    }
}

impl From<Layout> for Output {
    fn from(layout: Layout) -> Self {
        let (usual, channels) = (Mode::Standard(layout), layout.channels());
        Self { usual, channels, hrtf: None, speakers: None }
    }
}

impl From<Speakers> for Output {
    fn from(speakers: Speakers) -> Self {
        let channels = speakers.channels();
        Self { usual: Mode::Custom, channels, hrtf: None, speakers: Some(speakers) }
    }
}
