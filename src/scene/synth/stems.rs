//! What rendering to files needs of a synth.

use super::{Synth, gate, globals};

impl Synth {
    /// Silences all layers but one, before the first sample. Its events stay as they were. Its
    /// noise is its own, or else the stems of a scene would add up louder than the scene.
    pub(crate) fn isolate(&mut self, layer: usize) {
        let stage = &mut self.stages.current;
        stage.noise_name = format!("stem {layer}");
        let others = stage.players.iter_mut().enumerate().filter(|(index, _)| *index != layer);
        others.for_each(|(_, player)| player.mute = true);
        stage.follow_switches();
    }

    /// Whether it starts from silence, because notes play it or it has only one-shots.
    pub(crate) fn starts_from_silence(&self) -> bool {
        let stage = &self.stages.current;
        stage.is_percussive() || stage.globals[globals::PLAY_MODE] == gate::NOTES
    }

    /// Starts nothing more, and lets what is sounding die away.
    pub(crate) fn ring_out(&mut self) {
        self.set(super::Param::PLAY_MODE, gate::NOTES);
        self.all_notes_off();
    }
}
