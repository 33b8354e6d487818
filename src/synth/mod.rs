//! The real-time half: the synthesizer that the plugin, the command line and games all run.
//!
//! A [`Stage`] is a scene compiled for playing, with a player for each layer. The [`Synth`] renders
//! the current stage a hop at a time, crossfades when another is loaded, applies the gate and the
//! limiter, and cuts the hops into the caller's blocks. Other threads reach it through the [`link`].

mod blocks;
mod gate;
mod keyboard;
pub(crate) mod link;
mod monitoring;
mod notes;
mod player;
pub mod probe;
mod remote;
mod stage;
mod stages;
mod start;
#[cfg(any(feature = "cli", feature = "editor"))]
mod stems;
mod triggers;
mod tweak;

pub(crate) use keyboard::NoteEvent;
#[cfg(feature = "editor")]
pub(crate) use monitoring::Reading;
pub use remote::{Remote, RemoteSynth};
pub use stage::Stage;
pub use start::Start;
pub(crate) use tweak::Tweak;

use std::fmt;

use crate::dsp::limiter::Limiter;
use crate::dsp::{Random, denormals};
use crate::generate::Cue;
use crate::scene::{LayerKey, Param, Scene, Target};
use crate::{Error, Output};
use gate::Gate;
use stages::Stages;
use triggers::Triggers;

/// An onset needs both of the frames that overlap it. The limiter then looks one more hop ahead.
const ENGINE_LATENCY_HOPS: usize = 2;
const LATENCY_HOPS: usize = ENGINE_LATENCY_HOPS + 1;
/// Further cues on one sample are dropped.
const MAX_CUES: usize = 128;

/// Plays a [`Scene`].
///
/// Only [`Synth::new`] and dropping it allocate. Every other method is safe on the audio thread.
/// The output depends on the samples at which calls are made, and never on the block size.
pub struct Synth {
    stages: Stages,
    gate: Gate,
    limiter: Limiter,
    hop: usize,
    seed: u64,
    position: i64,
    /// Scenes loaded since the start. It salts the seed, or each would replay the same first events.
    loads: u64,
    /// A restart waits for the next sample, so that values set after the call still apply from it.
    pending_start: Option<Start>,
    /// Cues wait for the next sample too, so that a restart does not clear them.
    cues: Vec<(Option<LayerKey>, Cue)>,
    triggers: Triggers,
    has_played: bool,
    /// False while it has only waited for its first note since the start.
    may_sound: bool,
    /// The finished hop of each channel, and how much of it has been handed out.
    ready: Vec<f32>,
    handed_out: usize,
    /// The gate's gains for the last two hops, which is how long the engine takes to catch up.
    gains: [Vec<f32>; ENGINE_LATENCY_HOPS],
    /// After a restart the new sound is silent for the latency. This holds the old sound, fading
    /// out over that time, for each channel.
    fade_out: Vec<f32>,
    fade_out_handed_out: usize,
}

impl Synth {
    /// A synth whose first sample, after the latency, is already at the steady state.
    ///
    /// `output` may be a [`Layout`](crate::Layout). Fails if the sample rate is outside 8 to 768 kHz.
    pub fn new(scene: &Scene, sample_rate: u32, output: impl Into<Output>) -> Result<Self, Error> {
        let stage = Stage::new(scene, sample_rate, output)?;
        let (hop, channels) = (stage.sizes().hop(), stage.channels());
        Ok(Self {
            stages: Stages::new(stage),
            gate: Gate::new(sample_rate),
            limiter: Limiter::new(channels, hop, sample_rate),
            hop,
            seed: 0,
            position: 0,
            loads: 0,
            pending_start: Some(Start::default()),
            cues: Vec::with_capacity(MAX_CUES),
            triggers: Triggers::new(),
            has_played: false,
            may_sound: false,
            ready: vec![0.0; channels * hop],
            handed_out: hop,
            gains: std::array::from_fn(|_| vec![0.0; hop]),
            fade_out: vec![0.0; channels * LATENCY_HOPS * hop],
            fade_out_handed_out: 0,
        })
    }

    /// The fixed delay, in frames, from a note or a start to the output.
    pub fn latency(&self) -> usize {
        LATENCY_HOPS * self.hop
    }

    /// As [`Self::latency`], for a synth that has yet to be made.
    #[cfg(feature = "plugin")]
    pub(crate) fn latency_at(sample_rate: u32) -> Result<usize, Error> {
        Ok(LATENCY_HOPS * crate::engine::FrameSizes::new(sample_rate)?.hop())
    }

    /// Moves a parameter smoothly to `value`, held to its range. One that is no number is ignored.
    ///
    /// A trigger such as `shot_trigger` fires at the next sample when it goes from 0 to 1.
    pub fn set(&mut self, param: Param, value: f32) {
        if value.is_nan() {
            return;
        }
        let value = param.clamp(value);
        match param.target() {
            Target::Global(_) if param == Param::SEED && self.seed != value as u64 => {
                self.seed = value as u64;
                self.stages.current.reseed(&self.random());
            }
            Target::Global(control) => self.gate.set(control, value),
            Target::Trigger(sound) => self.trigger(sound, value),
            Target::Sound(..) => {}
        }
        self.stages.current.set(param, value);
    }

    /// Says whether the transport runs, for the play mode `transport`. At first it does.
    pub fn set_playing(&mut self, is_playing: bool) {
        self.gate.set_playing(is_playing);
    }

    /// Fires one layer at the next sample, or with `None` every one-shot.
    pub(crate) fn cue(&mut self, layer: Option<LayerKey>, cue: Cue) {
        if self.cues.len() < MAX_CUES {
            self.cues.push((layer, cue));
        }
    }

    /// Restarts at the next sample. What follows depends only on the scene, the parameters
    /// and `start`.
    pub fn restart(&mut self, start: Start) {
        self.pending_start = Some(start);
        self.stages.finish();
    }

    /// Crossfades to another scene, whose parameter values replace those that presets store.
    /// It fires no one-shot.
    ///
    /// Hands `stage` back if it was built for another rate or channel count, or if the last crossfade is
    /// still running: try again later. Call [`Self::take_retired`] in each block.
    pub fn load(&mut self, stage: Box<Stage>) -> Result<(), Box<Stage>> {
        if stage.is_edit_of(&self.stages.current) {
            return self.stages.edit(stage);
        }
        self.loads += 1;
        self.stages.load(stage, &self.random()).inspect_err(|_| self.loads -= 1)
    }

    /// A stage that has finished fading out, to be dropped on another thread.
    pub fn take_retired(&mut self) -> Option<Box<Stage>> {
        self.stages.take_retired()
    }

    /// Overwrites `channels` with the next block, which is as long as the shortest of them.
    ///
    /// Channels beyond the output's are silenced. No sample exceeds -1 dBFS.
    pub fn process(&mut self, channels: &mut [&mut [f32]]) {
        let length = channels.iter().map(|channel| channel.len()).min().unwrap_or(0);
        if length == 0 {
            return;
        }
        denormals::flushed(|| self.fill(channels, length));
    }

    fn random(&self) -> Random {
        Random::new(self.seed).branch(self.position as u64).branch(self.loads)
    }
}

impl fmt::Debug for Synth {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_struct("Synth").field("stage", &self.stages.current).finish_non_exhaustive()
    }
}
