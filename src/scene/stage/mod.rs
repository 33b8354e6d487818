//! A scene with everything that it needs to play, built away from the audio thread.

mod render;

use std::fmt;

use super::mixer::Mixer;
use super::modulation::Modulator;
use super::param::Target;
use super::player::Player;
use super::smoothing::Smoothed;
use super::surroundings::Surroundings;
use super::walker::Walker;
use super::{LayerKey, Param, Scene, globals};
use crate::dsp::{Random, vector};
use crate::engine::{Engine, Frames, HOPS_PER_LONG_HOP};
use crate::sounds::Cue;
use crate::space::{Listener, Panner};
use crate::{Error, Output};

/// The hops before time zero in which frames overlap fully and short events get under way.
pub(super) const RUN_UP_HOPS: usize = 4 * HOPS_PER_LONG_HOP;
/// The parts in which a loaded stage gets its layers ready, so that no one block has it all to do.
const REHEARSALS: usize = 5;

/// A scene that is ready for [`Synth::load`](crate::Synth::load).
///
/// Building and dropping one allocate, so do both on another thread than the audio thread.
pub struct Stage {
    engine: Engine,
    pub(super) panner: Panner,
    pub(super) players: Vec<Player>,
    /// The places of the players that have work between long frames, unless that is to be found.
    busy: Vec<usize>,
    knows_busy: bool,
    /// How many rehearsals it has had since the restart.
    rehearsals: usize,
    pub(super) modulator: Modulator,
    mixer: Mixer,
    /// One value for each of [`globals::CONTROLS`].
    pub(super) globals: Vec<f32>,
    /// The listener's controls, and where they have brought the listener.
    pose: Smoothed,
    listener: Listener,
    surroundings: Surroundings,
    noise: Random,
    /// Names the stream of its noise and reverb.
    pub(super) noise_name: String,
    /// Hops since the start of the run-up.
    hops: u64,
    /// One hop of each output channel, and then of the reverb send.
    buses: Vec<f32>,
}

impl Stage {
    /// Prepares `scene` for a synth of this sample rate and output, which may be a
    /// [`Layout`](crate::Layout).
    pub fn new(
        scene: &Scene,
        sample_rate: u32,
        output: impl Into<Output>,
    ) -> Result<Box<Self>, Error> {
        Self::build(scene, sample_rate, output.into())
    }

    fn build(scene: &Scene, sample_rate: u32, output: Output) -> Result<Box<Self>, Error> {
        let (frames, level, globals) = (Frames::new(sample_rate)?, vector::level(), &scene.globals);
        let panner = Panner::new(output, frames.short_bin_hz(), level);
        let channels = panner.output().channels();
        let players = scene.layers.iter().enumerate();
        let players = players.map(|(at, layer)| Player::new(layer, scene.key(at).ordinal, frames));
        let pose = globals::CONTROLS[globals::LISTENER].iter();
        let mut engine = Engine::new(frames, channels, panner.ears(), level);
        engine.configure(panner.channels(), panner.is_binaural());
        // The table is built on first use, which must not be on the audio thread.
        Param::SEED.target();
        let mut stage = Box::new(Self {
            engine,
            panner,
            players: players.collect(),
            busy: Vec::with_capacity(scene.layers.len()),
            knows_busy: false,
            rehearsals: 0,
            modulator: Modulator::new(&scene.modulation, globals, frames.long_hop_seconds()),
            mixer: Mixer::new(frames, globals::room(globals), globals[globals::LFE_SEND], level),
            globals: globals.clone(),
            pose: Smoothed::new(pose, &globals[globals::LISTENER], frames.long_hop_seconds()),
            listener: Listener::default(),
            surroundings: Surroundings::new(&scene.globals, frames),
            noise: Random::new(0),
            noise_name: "noise".into(),
            hops: 0,
            buses: vec![0.0; (channels + 1) * frames.hop()],
        });
        for (layer, part) in scene.field_parts() {
            stage.players[layer].walker = Some(Box::new(Walker::new(part, layer, frames)));
        }
        stage.surroundings.enter_world(scene, &mut stage.players, frames, &stage.panner)?;
        stage.follow_switches();
        // What this works out holds on the audio thread too, unless the listener or the mode differs.
        (0..REHEARSALS).for_each(|_| stage.rehearse());
        Ok(stage)
    }

    /// For when a layer's mute or solo has changed.
    pub(super) fn follow_switches(&mut self) {
        let has_solo = self.players.iter().any(|player| player.solo);
        self.players.iter_mut().for_each(|player| player.follow_switches(has_solo));
    }

    pub(super) fn frames(&self) -> Frames {
        self.engine.frames()
    }

    /// The hops until it is halfway between two long frames.
    pub(super) fn hops_to_lull(&self) -> usize {
        (HOPS_PER_LONG_HOP * 3 / 2 - self.hops as usize % HOPS_PER_LONG_HOP) % HOPS_PER_LONG_HOP
    }

    pub(super) fn channels(&self) -> usize {
        self.panner.output().channels()
    }

    pub(super) fn master_gain(&self) -> f32 {
        self.globals[globals::MASTER_GAIN]
    }

    pub(super) fn can_replace(&self, other: &Self) -> bool {
        self.frames() == other.frames() && self.channels() == other.channels()
    }

    /// Takes over the values that belong to the instance and not to a preset, and its time.
    pub(super) fn inherit(&mut self, other: &Self) {
        for index in (0..self.globals.len()).filter(|&index| !globals::is_in_preset(index)) {
            self.set_global(index, other.globals[index]);
        }
        self.modulator.seconds = other.modulator.seconds;
        for player in &mut self.players {
            let key = player.key();
            let Some(mover) = &mut player.mover else { continue };
            let same = other.players.iter().find(|it| it.key() == key);
            same.and_then(|it| it.mover.as_ref()).into_iter().for_each(|it| mover.take_over(it));
        }
    }

    /// Puts time zero at this frame of a timeline, for the storm and the trajectories.
    pub(super) fn locate(&mut self, position: i64) {
        // The first long frame has its centre one long hop into the run-up.
        let lead = (RUN_UP_HOPS - HOPS_PER_LONG_HOP) * self.frames().hop();
        let seconds = (position as f64 - lead as f64) / f64::from(self.frames().rate());
        self.modulator.seconds = seconds;
        self.players.iter_mut().flat_map(|it| &mut it.mover).for_each(|it| it.locate(seconds));
    }

    /// `value` must be valid for `param`.
    pub(super) fn set(&mut self, param: Param, value: f32) {
        match param.target() {
            Target::Global(index) => self.set_global(index, value),
            Target::Sound(sound, index) => {
                let first = self.players.iter_mut().find(|player| player.sound == sound);
                first.into_iter().for_each(|player| player.controls.set(index, value));
            }
            Target::Trigger(_) => {}
        }
    }

    fn set_global(&mut self, index: usize, value: f32) {
        self.globals[index] = value;
        self.mixer.reverb.set(globals::room(&self.globals));
        self.mixer.lfe_send = self.globals[globals::LFE_SEND];
        if globals::LISTENER.contains(&index) {
            self.pose.set(index - globals::LISTENER.start, value);
        } else if globals::MODULATION.contains(&index) {
            self.modulator.knobs.set(index - globals::MODULATION.start, value);
        } else if index == globals::SEED {
            self.modulator.reseed(value);
        } else if globals::SURROUNDINGS.contains(&index) {
            self.surroundings.controls.set(index - globals::SURROUNDINGS.start, value);
        }
    }

    /// Whether the layers that are turned up are all one-shots, and there is one.
    pub(super) fn is_percussive(&self) -> bool {
        let players = self.players.iter().enumerate();
        let mut heard = players.filter(|(layer, it)| self.modulator.is_turned_up(*layer, it));
        heard.clone().next().is_some() && heard.all(|(_, player)| player.rests())
    }

    /// Fires one layer, or with `None` every one-shot.
    pub(super) fn fire(&mut self, layer: Option<LayerKey>, cue: Cue) {
        let is_meant = |player: &&mut Player| layer.is_none_or(|key| key == player.key());
        self.players.iter_mut().filter(is_meant).for_each(|player| player.fire(cue));
        self.knows_busy = false;
    }

    /// Goes back to the start of the run-up. One-shots fire at time zero if it `opens`.
    pub(super) fn restart(&mut self, random: &Random, opens: bool) {
        self.engine.reset();
        (self.hops, self.rehearsals) = (0, 0);
        self.noise = random.named(&self.noise_name);
        self.players.iter_mut().for_each(|player| player.restart(random, opens));
    }

    /// Takes new streams without a break.
    pub(super) fn reseed(&mut self, random: &Random) {
        self.noise = random.named(&self.noise_name);
        self.players.iter_mut().for_each(|player| player.reseed(random));
    }
}

impl fmt::Debug for Stage {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        (formatter.debug_struct("Stage"))
            .field("layers", &self.players.len())
            .field("sample_rate", &self.frames().rate())
            .field("channels", &self.channels())
            .finish_non_exhaustive()
    }
}
