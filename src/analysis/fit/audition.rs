//! Plays layers and measures them as the recording was measured.

use crate::analysis::cochlea::Cochlea;
use crate::analysis::statistics::Statistics;
use crate::analysis::stereo::StereoStatistics;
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

    /// The statistics of one take of the layers in mono.
    pub fn measure(&mut self, layers: Vec<Layer>, seed: u32) -> Result<Statistics, Error> {
        render(layers, seed, Layout::Mono, [&mut self.samples])?;
        Ok(Statistics::of(&self.cochlea.hear(&self.samples)))
    }

    /// The image of one take of the layer in stereo.
    pub fn measure_stereo(&mut self, layer: Layer, seed: u32) -> Result<StereoStatistics, Error> {
        let mut right = vec![0.0; self.samples.len()];
        render(vec![layer], seed, Layout::Stereo, [&mut self.samples, &mut right])?;
        Ok(StereoStatistics::of([&self.samples, &right], &mut self.cochlea))
    }

    /// The last take.
    pub fn samples(&self) -> &[f32] {
        &self.samples
    }
}

/// The first `length` samples of the layers in mono.
pub fn take(layers: Vec<Layer>, length: usize) -> Result<Vec<f32>, Error> {
    let mut samples = vec![0.0; length];
    render(layers, 0, Layout::Mono, [&mut samples])?;
    Ok(samples)
}

fn render<const CHANNELS: usize>(
    layers: Vec<Layer>,
    seed: u32,
    layout: Layout,
    mut channels: [&mut [f32]; CHANNELS],
) -> Result<(), Error> {
    let mut synth = Synth::new(&Scene::new(layers), RATE, layout)?;
    synth.set(Param::SEED, seed as f32);
    synth.set(Param::find("master_gain")?, -HEADROOM_DB);
    let latency = synth.latency();
    synth.process(&mut channels.each_mut().map(|channel| &mut channel[..latency]));
    synth.process(&mut channels);
    let gain = amplitude_from_db(HEADROOM_DB);
    channels.into_iter().flatten().for_each(|sample| *sample *= gain);
    Ok(())
}
