//! What a plugin instance and its window share: the lanes, the preset, the chosen files and OSC.
//!
//! The host, the editor and the OSC server all change one [`Session`]. A change reaches the audio
//! thread in one of three ways. A parameter is stored in its [`Lane`], which the audio thread reads
//! in each block. Any other control goes as a tweak through the [link](crate::synth::link). A
//! change of structure is compiled into a new [`Stage`] on the caller's thread and sent through the
//! same link. Meters and samples come back to the editor through `monitor`, and [`host_news`] holds
//! what the host has yet to be told.
//!
//! - The host's main thread activates the session ([`connection`]), and saves and restores it
//!   ([`saving`]).
//! - The editor's thread calls the methods in `editing`.
//! - The OSC server's thread applies messages ([`osc`]).
//! - The audio thread owns the [`AudioEnds`] and reads the lanes. It takes no lock.

mod connection;
#[cfg(feature = "editor")]
mod editing;
mod fallback;
mod files;
mod host_news;
mod lane;
mod loaded;
#[cfg(feature = "editor")]
mod monitor;
mod notices;
mod osc;
mod presets;
mod refused;
mod saving;
pub mod state;
mod window_geometry;

use std::hash::{BuildHasher, RandomState};
use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{Arc, LazyLock, Mutex, MutexGuard, PoisonError};

pub use connection::AudioEnds;
pub use lane::Lane;
#[cfg(feature = "app")]
pub use osc::INITIAL_OSC_SETTINGS;
#[cfg(feature = "editor")]
pub use {
    editing::Bus,
    files::Paths,
    monitor::{LoopedClip, Readings},
    window_geometry::WindowGeometry,
};

use crate::scene::globals::LISTENER;
use crate::{Error, Output, Param, Preset, Scene, Stage};
use connection::Connection;
use fallback::Fallback;
use files::Files;
use host_news::HostNews;
use loaded::Loaded;
use osc::Osc;

const DEFAULT_PRESET: &str = "rain";

pub struct Session {
    /// These are atomics, and the only part of the session that the audio thread reads.
    lanes: Arc<[Lane]>,
    /// Each lane's [number](Lane::id) with its index, in order of number.
    lane_ids: Box<[(u32, usize)]>,
    pub news: HostNews,
    /// Shared with the OSC server's thread.
    loaded: Arc<Mutex<Loaded>>,
    pub osc: Osc,
    /// Shared with the lane of `output_mode`, which may be asked for its text on any thread.
    fallback: Arc<Fallback>,
    /// Whether the editor's window is open. The audio thread reads it through its own clone.
    #[cfg(feature = "editor")]
    is_editor_open: Arc<std::sync::atomic::AtomicBool>,
}

impl Default for Session {
    fn default() -> Self {
        let preset = Preset::factory(DEFAULT_PRESET).expect("the default preset is built in");
        let default = |param| if param == Param::SEED { fresh_seed() } else { preset.value(param) };
        let fallback = Arc::default();
        let lanes: Arc<[Lane]> =
            Param::all().map(|param| Lane::new(param, default(param), &fallback)).collect();
        let mut lane_ids: Box<[_]> = lanes.iter().map(Lane::id).zip(0..).collect();
        lane_ids.sort_unstable();
        let loaded = Arc::new(Mutex::new(Loaded::new(preset)));
        Self {
            osc: Osc::new(lanes.clone(), loaded.clone()),
            lanes,
            lane_ids,
            news: HostNews::default(),
            loaded,
            fallback,
            #[cfg(feature = "editor")]
            is_editor_open: Arc::default(),
        }
    }
}

impl Session {
    /// One for each of [`Param::all`], in that order.
    pub fn lanes(&self) -> &[Lane] {
        &self.lanes
    }

    pub fn lane(&self, param: Param) -> &Lane {
        &self.lanes[param.index()]
    }

    /// The lane with this [number](Lane::id). Safe on the audio thread.
    pub fn find_lane(&self, id: u32) -> Option<&Lane> {
        let found = self.lane_ids.binary_search_by_key(&id, |&(id, _)| id).ok()?;
        Some(&self.lanes[self.lane_ids[found].1])
    }

    /// The name that the host shows. A macro's has the preset's name for it added.
    pub fn name_of(&self, param: Param) -> String {
        match self.lock().preset.macros().find(|(named, _)| *named == param) {
            Some((_, name)) => format!("{}: {name}", param.name()),
            None => param.name().into(),
        }
    }

    /// Makes `preset`, `lanes` and `files` current, and crossfades to them if the plugin is active.
    /// On an error nothing changes.
    fn load(
        &self,
        loaded: &mut Loaded,
        preset: Preset,
        lanes: &[(Param, f32)],
        files: Files,
    ) -> Result<(), Error> {
        self.load_with(Stage::new, loaded, preset, lanes, files)
    }

    /// As [`Self::load`], with the stage that `compile` makes.
    fn load_with(
        &self,
        compile: fn(&Scene, u32, Output) -> Result<Box<Stage>, Error>,
        loaded: &mut Loaded,
        preset: Preset,
        lanes: &[(Param, f32)],
        files: Files,
    ) -> Result<(), Error> {
        let write_lanes =
            || lanes.iter().for_each(|(param, value)| self.lanes[param.index()].restore(*value));
        match &mut loaded.connection {
            Some(Connection { sample_rate, layout, stages, .. }) => {
                let output = files.output(*layout);
                stages.send(
                    compile(&self.scene(&files, &preset, lanes), *sample_rate, output.clone())?,
                    write_lanes,
                );
                self.fallback.set_output(Some(output));
            }
            None => write_lanes(),
        }
        (loaded.preset, loaded.files, loaded.refused) = (preset, files, None);
        loaded.revision += 1;
        Ok(())
    }

    /// The scene to compile. Its listener is at the lanes' values after `moved` is applied, so that
    /// a world's first paths are traced from the right place.
    fn scene(&self, files: &Files, preset: &Preset, moved: &[(Param, f32)]) -> Scene {
        let mut scene = files.scene(preset);
        for lane in &self.lanes()[LISTENER] {
            let new = moved.iter().find(|(param, _)| *param == lane.param);
            scene.set(lane.param, new.map_or(lane.value(), |(_, value)| *value));
        }
        scene
    }

    /// A copy of `preset` with the lanes' current values written into it.
    fn with_lanes(&self, preset: &Preset) -> Preset {
        let mut preset = preset.clone();
        for lane in self.lanes() {
            state::write_lane(&mut preset, lane.param, lane.unmodulated_value());
        }
        preset
    }

    fn lock(&self) -> MutexGuard<'_, Loaded> {
        self.loaded.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Counts up from a random start, so that no two fresh instances in a host draw the same seed.
fn fresh_seed() -> f32 {
    static NEXT: LazyLock<AtomicU32> =
        LazyLock::new(|| AtomicU32::new(RandomState::new().hash_one(()) as u32));
    let seeds = (Param::SEED.max() - Param::SEED.min()) as u32 + 1;
    Param::SEED.min() + (NEXT.fetch_add(1, Ordering::Relaxed) % seeds) as f32
}
