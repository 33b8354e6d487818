//! A synth to play with, by parameter id and in seconds.

use squall::{Layout, Output, Param, Preset, Scene, Stage, Synth};

use crate::audio::{Audio, RATE};

pub struct Rig {
    pub synth: Synth,
    rate: u32,
    output: Output,
}

impl Rig {
    pub fn new(preset: &Preset, rate: u32, output: impl Into<Output>) -> Self {
        Self::of_scene(&preset.scene(), rate, output)
    }

    pub fn of_scene(scene: &Scene, rate: u32, output: impl Into<Output>) -> Self {
        let output = output.into();
        Self { synth: Synth::new(scene, rate, output.clone()).unwrap(), rate, output }
    }

    pub fn mono(preset: &Preset) -> Self {
        Self::new(preset, RATE as u32, Layout::Mono)
    }

    pub fn stereo(preset: &Preset) -> Self {
        Self::new(preset, RATE as u32, Layout::Stereo)
    }

    pub fn set(&mut self, id: &str, value: f32) -> &mut Self {
        self.synth.set(Param::find(id).unwrap(), value);
        self
    }

    pub fn choose(&mut self, id: &str, choice: &str) -> &mut Self {
        self.set(id, Param::find(id).unwrap().parse(choice).unwrap())
    }

    /// Starts a crossfade. The last one must be over.
    pub fn load(&mut self, scene: &Scene) {
        self.synth.take_retired();
        self.synth.load(Stage::new(scene, self.rate, self.output.clone()).unwrap()).unwrap();
    }

    pub fn play(&mut self, seconds: f64) -> Audio {
        let frames = (seconds * f64::from(self.rate)).round() as usize;
        // A sample that the synth fails to write stays NaN.
        let mut audio = vec![vec![f32::NAN; frames]; self.output.channels()];
        self.synth.process(&mut audio.iter_mut().map(Vec::as_mut_slice).collect::<Vec<_>>());
        Audio(audio)
    }
}
