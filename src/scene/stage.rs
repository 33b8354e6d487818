//! A scene with everything that it needs to play, built away from the audio thread.

use fearless_simd::Level;

use super::param::Target;
use super::player::Player;
use super::{Param, Scene, globals};
use crate::dsp::Random;
use crate::engine::{Engine, Frames, HOPS_PER_LONG_HOP};
use crate::space::{Panner, Reverb};
use crate::{Error, Layout};

/// The hops before time zero in which frames overlap fully and short events get under way.
pub(super) const RUN_UP_HOPS: usize = 4 * HOPS_PER_LONG_HOP;
/// The reverb starts here, on the last long frame that holds nothing of a sound fired at time zero.
const REVERB_START_HOP: u64 = (RUN_UP_HOPS - HOPS_PER_LONG_HOP) as u64;

/// A scene that is ready for [`Synth::load`](crate::Synth::load).
///
/// Building and dropping one allocate, so do both on another thread than the audio thread.
pub struct Stage {
    layout: Layout,
    engine: Engine,
    panner: Panner,
    players: Vec<Player>,
    reverb: Reverb,
    /// One value for each of [`globals::CONTROLS`].
    globals: Vec<f32>,
    pub(super) master_gain: f32,
    noise: Random,
    /// Hops since the start of the run-up.
    hops: u64,
    /// One hop of each output channel, and then of the reverb send.
    buses: Vec<f32>,
}

impl Stage {
    /// Prepares `scene` for a synth of this sample rate and layout.
    pub fn new(scene: &Scene, sample_rate: u32, layout: Layout) -> Result<Box<Self>, Error> {
        let frames = Frames::new(sample_rate)?;
        let players = scene.layers.iter().enumerate().map(|(index, layer)| {
            let earlier = scene.layers[..index].iter().filter(|other| other.sound == layer.sound);
            Player::new(layer, earlier.count(), frames)
        });
        // The table is built on first use, which must not be on the audio thread.
        Param::SEED.target();
        Ok(Box::new(Self {
            layout,
            engine: Engine::new(frames, layout.channels(), Level::new()),
            panner: Panner::new(layout),
            players: players.collect(),
            reverb: Reverb::new(
                globals::room(&scene.globals),
                sample_rate,
                frames.hop(),
                Level::new(),
            ),
            globals: scene.globals.clone(),
            master_gain: scene.globals[globals::MASTER_GAIN],
            noise: Random::new(0),
            hops: 0,
            buses: vec![0.0; (layout.channels() + 1) * frames.hop()],
        }))
    }

    pub(super) fn frames(&self) -> Frames {
        self.engine.frames()
    }

    pub(super) fn can_replace(&self, other: &Self) -> bool {
        self.frames() == other.frames() && self.layout == other.layout
    }

    /// `value` must be valid for `param`.
    pub(super) fn set(&mut self, param: Param, value: f32) {
        match param.target() {
            Target::Global(globals::MASTER_GAIN) => self.master_gain = value,
            Target::Global(index) => {
                self.globals[index] = value;
                self.reverb.set(globals::room(&self.globals));
            }
            Target::Sound(sound, index) => {
                let first = self.players.iter_mut().find(|player| player.sound == sound);
                first.into_iter().for_each(|player| player.controls.set(index, value));
            }
        }
    }

    /// Goes back to the start of the run-up.
    pub(super) fn restart(&mut self, random: &Random) {
        self.engine.reset();
        self.reverb.reset();
        self.hops = 0;
        self.noise = random.named("noise");
        self.players.iter_mut().for_each(|player| player.restart(random));
    }

    /// Takes new streams without a break.
    pub(super) fn reseed(&mut self, random: &Random) {
        self.noise = random.named("noise");
        self.players.iter_mut().for_each(|player| player.reseed(random));
    }

    /// The next hop of each channel, one after another, or `None` if it is silent.
    pub(super) fn render(&mut self) -> Option<&[f32]> {
        if self.engine.starts_long_frame() {
            // A frame's stretch ends one and a half long hops after the frame starts.
            let is_run_up = self.hops + (HOPS_PER_LONG_HOP * 3 / 2) as u64 <= RUN_UP_HOPS as u64;
            for player in &mut self.players {
                player.play(&mut self.engine, &self.panner, is_run_up);
            }
        }
        let mut sounds = self.engine.render(self.noise.branch(self.hops), &mut self.buses);
        let (channels, hop) = (self.layout.channels(), self.frames().hop());
        let (output, send) = self.buses.split_at_mut(channels * hop);
        if self.hops == REVERB_START_HOP {
            self.reverb.prime(self.noise.named("reverb"));
        }
        if self.hops < REVERB_START_HOP {
            self.reverb.overhear(send);
        } else if let Some(wet) = self.reverb.process(send, channels) {
            let gain = (channels as f32).sqrt().recip();
            output.iter_mut().zip(wet).for_each(|(sample, wet)| *sample += gain * *wet);
            sounds = true;
        }
        self.hops += 1;
        sounds.then_some(&self.buses[..self.layout.channels() * self.frames().hop()])
    }
}
