//! Changes a playing layer's timbre, curves or trajectory, and fires nothing.
//!
//! A new timbre needs a new generator. For a moment both play through the layer's one spatializer,
//! at the gains of an equal-power crossfade.

use std::f32::consts::FRAC_PI_2;
use std::mem::swap;

use super::LayerPlayer;
use crate::engine::FrameSizes;
use crate::generate::Generator;
use crate::scene::Layer;

const CROSSFADE_SECONDS: f32 = 0.1;
/// The old generator runs on at no gain for this many long frames, while its grains ramp down.
const SILENT_FRAMES: u32 = 2;

/// The generator from before the last edit.
pub(super) struct Outgoing {
    /// It cannot be dropped on the audio thread, so it stays until the next edit takes it away.
    pub generator: Generator,
    /// The long frames since the edit, for as long as the generator plays.
    frames: Option<u32>,
    fade_frames: u32,
}

impl Outgoing {
    pub fn new(sizes: FrameSizes) -> Self {
        let fade_frames = (CROSSFADE_SECONDS / sizes.long_hop_seconds()).ceil() as u32;
        Self { generator: Generator::silent(), frames: None, fade_frames }
    }

    /// The amplitudes of the old generator and of the new, or `None` if only the new one plays.
    pub fn gains(&self) -> Option<[f32; 2]> {
        let share = (self.frames? as f32 / self.fade_frames as f32).min(1.0);
        Some([1.0 - share, share].map(|share| (FRAC_PI_2 * share).sin()))
    }

    /// Moves on by a long frame.
    pub fn advance(&mut self) {
        self.frames = self.frames.map(|frames| frames + 1).filter(|&frames| {
            frames < self.fade_frames + SILENT_FRAMES || self.generator.is_fading_out()
        });
    }
}

impl LayerPlayer {
    pub fn is_changing(&self) -> bool {
        self.outgoing.frames.is_some()
    }

    pub fn finish_change(&mut self) {
        self.outgoing.frames = None;
    }

    /// Goes from playing `old` to playing `new`, by swapping pieces with the player that was built
    /// for `new`.
    pub fn apply_edit(&mut self, edited: &mut Self, old: &Layer, new: &Layer) {
        self.controls.apply_edit(&mut edited.controls, self.key.ordinal == 0);
        if let Some(cues) = self.cues.as_mut().filter(|_| self.is_asleep) {
            // An edit that brings the layer in must not fire it, as turning it up by hand does.
            cues.is_opening_pending = false;
        }
        if old.trajectory != new.trajectory {
            swap(&mut self.mover, &mut edited.mover);
            if let (Some(mover), Some(old)) = (&mut self.mover, &edited.mover) {
                mover.take_over(old);
            }
        }
        let has_same_timbres = old.anchors.shares_timbres_with(&new.anchors);
        if !has_same_timbres || self.generator.resamples() != edited.generator.resamples() {
            // Waves start again so that a new shape is heard at once. Thunder would fall silent.
            let keeps_swells = self.cues.is_some() || old.timbre().swells == new.timbre().swells;
            self.change_generator(&mut edited.generator, keeps_swells);
        }
    }

    /// Takes `generator`, and leaves in its place the one from the edit before.
    fn change_generator(&mut self, generator: &mut Generator, keeps_swells: bool) {
        swap(&mut self.generator, generator);
        swap(&mut self.outgoing.generator, generator);
        self.follow_intensity();
        if !self.is_asleep {
            self.generator.seed(&self.random.fork(), true);
            self.generator.take_over(&self.outgoing.generator, keeps_swells);
        }
        let is_sounding = !self.is_asleep || self.outgoing.generator.is_fading_out();
        self.outgoing.frames = is_sounding.then_some(0);
    }
}
