//! What a layer has played, for meters and pictures.

use super::Signals;
use crate::space::{Direction, Source};

/// Covers the direct sound, before the master gain. Energies are in seconds at 0 dBFS RMS.
#[derive(Clone, Copy, Default)]
pub struct Activity {
    pub seconds: f32,
    pub energy: f32,
    /// The strongest event: where it came from, along the axes of the head, and its energy.
    pub loudest: Option<(Direction, f32)>,
    /// Those of the last frame, with the onsets of them all.
    pub signals: Signals,
    /// Where it was in the last frame.
    pub source: Option<Source>,
}

impl Activity {
    /// The sound's parts then add to the signals as they play.
    pub fn begin_frame(&mut self, seconds: f32, intensity: f32, source: Source) {
        self.seconds += seconds;
        self.signals = Signals { intensity, onsets: self.signals.onsets, ..Signals::default() };
        self.source = Some(source);
    }

    /// `direction` is only asked if the event is the strongest so far.
    pub fn add_event(&mut self, energy: f32, direction: impl FnOnce() -> Direction) {
        self.energy += energy;
        if self.loudest.is_none_or(|(_, most)| energy > most) {
            self.loudest = Some((direction(), energy));
        }
    }
}
