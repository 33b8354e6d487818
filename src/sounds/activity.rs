//! What a layer has played, for meters and pictures.

use crate::space::Direction;

/// Covers the direct sound, before the master gain. Energies are in seconds at 0 dBFS RMS.
#[derive(Clone, Copy, Default)]
pub struct Activity {
    pub seconds: f32,
    pub energy: f32,
    /// The strongest event: where it came from, along the axes of the head, and its energy.
    pub loudest: Option<(Direction, f32)>,
}

impl Activity {
    /// `direction` is only asked if the event is the strongest so far.
    pub fn add_event(&mut self, energy: f32, direction: impl FnOnce() -> Direction) {
        self.energy += energy;
        if self.loudest.is_none_or(|(_, most)| energy > most) {
            self.loudest = Some((direction(), energy));
        }
    }
}
