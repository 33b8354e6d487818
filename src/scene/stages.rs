//! The stage that is playing, and the crossfade from the one before it.

use std::f32::consts::FRAC_PI_2;

use super::{LayerKey, Stage};
use crate::dsp::Random;
use crate::sounds::Cue;

const CROSSFADE_SECONDS: f32 = 0.1;

pub struct Stages {
    pub current: Box<Stage>,
    fading: Option<Box<Stage>>,
    retired: Option<Box<Stage>>,
    faded_hops: usize,
    fade_hops: usize,
}

impl Stages {
    pub fn new(current: Box<Stage>) -> Self {
        let fade_hops = (CROSSFADE_SECONDS / current.frames().hop_seconds()) as usize;
        Self { current, fading: None, retired: None, faded_hops: 0, fade_hops }
    }

    /// Starts the crossfade to `stage`, or hands it back if the last one is not over and collected.
    pub fn load(&mut self, mut stage: Box<Stage>, random: &Random) -> Result<(), Box<Stage>> {
        if self.fading.is_some() || !stage.can_replace(&self.current) {
            return Err(stage);
        }
        stage.inherit(&self.current);
        stage.restart(random, false);
        self.fading = Some(std::mem::replace(&mut self.current, stage));
        self.faded_hops = 0;
        Ok(())
    }

    pub fn take_retired(&mut self) -> Option<Box<Stage>> {
        let retired = self.retired.take();
        self.retire();
        retired
    }

    /// Fires both sides of a crossfade, or an edit would swallow the attack of a note.
    pub fn fire(&mut self, layer: Option<LayerKey>, cue: Cue) {
        self.current.fire(layer, cue);
        self.fading.iter_mut().for_each(|fading| fading.fire(layer, cue));
    }

    /// Ends the crossfade at once.
    pub fn cut(&mut self) {
        self.faded_hops = self.fade_hops;
        self.retire();
    }

    /// Writes the next hop of each channel.
    pub fn render(&mut self, output: &mut [f32]) {
        let hop = self.current.frames().hop();
        match self.current.render() {
            Some(samples) => output.copy_from_slice(samples),
            None => output.fill(0.0),
        }
        let Some(fading) = self.fading.as_mut().filter(|_| self.faded_hops < self.fade_hops) else {
            return;
        };
        // The two are uncorrelated, so equal power keeps the level.
        let gains = |hops: usize| (FRAC_PI_2 * hops as f32 / self.fade_hops as f32).sin_cos();
        let (start, end) = (gains(self.faded_hops), gains(self.faded_hops + 1));
        let old = fading.render();
        for (index, sample) in output.iter_mut().enumerate() {
            let along = (index % hop) as f32 / hop as f32;
            *sample *= start.0 + (end.0 - start.0) * along;
            *sample += old.map_or(0.0, |old| old[index]) * (start.1 + (end.1 - start.1) * along);
        }
        self.faded_hops += 1;
        self.retire();
    }

    fn retire(&mut self) {
        if self.faded_hops >= self.fade_hops && self.retired.is_none() {
            self.retired = self.fading.take();
        }
    }
}
