//! Plays a layer and measures it as the recording was measured.

use crate::analysis::cochlea::Cochlea;
use crate::analysis::statistics::Statistics;
use crate::dsp::math::amplitude_from_db;
use crate::scene::Layer;
use crate::{Error, Layout, Param, Scene, Synth};

pub const RATE: u32 = 48_000;
/// Keeps every peak away from the limiter. It is taken off again afterwards.
const HEADROOM_DB: f32 = 40.0;

pub struct Audition {
    cochlea: Cochlea,
    samples: Vec<f32>,
}

impl Audition {
    pub fn new(seconds: usize) -> Self {
        let length = seconds * RATE as usize;
        Self { cochlea: Cochlea::new(length, RATE), samples: vec![0.0; length] }
    }

    /// The statistics of one take of the layer in mono.
    pub fn measure(&mut self, layer: Layer, seed: u32) -> Result<Statistics, Error> {
        let mut synth = Synth::new(&Scene::new(vec![layer]), RATE, Layout::Mono)?;
        synth.set(Param::SEED, seed as f32);
        synth.set(Param::find("master_gain")?, -HEADROOM_DB);
        let latency = synth.latency();
        synth.process(&mut [&mut self.samples[..latency]]);
        synth.process(&mut [&mut self.samples]);
        let gain = amplitude_from_db(HEADROOM_DB);
        self.samples.iter_mut().for_each(|sample| *sample *= gain);
        Ok(Statistics::of(&self.cochlea.hear(&self.samples)))
    }

    /// The last take.
    pub fn samples(&self) -> &[f32] {
        &self.samples
    }
}
