//! What a project saves of one instance: its lanes and its preset.

use std::hash::{BuildHasher, RandomState};
use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};

use nice_plug::prelude::{ParamPtr, Params, nice_error};

use super::handover::{self, Receiver, Sender};
use super::lane::Lane;
use super::state::{self, Fields, State};
use crate::{Error, Layout, Param, Preset, Stage, Synth};

const DEFAULT_PRESET: &str = "rain";

pub struct Session {
    /// The only field that the audio thread touches.
    lanes: Box<[Lane]>,
    loaded: Mutex<Loaded>,
}

struct Loaded {
    /// As it was loaded. The lanes may have moved since.
    preset: Preset,
    /// Present while the plugin is active.
    connection: Option<Connection>,
}

struct Connection {
    sample_rate: u32,
    layout: Layout,
    stages: Sender,
}

impl Default for Session {
    fn default() -> Self {
        let preset = Preset::factory(DEFAULT_PRESET).expect("the default preset is built in");
        let default = |param| if param == Param::SEED { fresh_seed() } else { preset.value(param) };
        let lanes = Param::all().map(|param| Lane::new(param, default(param))).collect();
        Self { lanes, loaded: Mutex::new(Loaded { preset, connection: None }) }
    }
}

impl Session {
    /// One for each of [`Param::all`], in that order.
    pub fn lanes(&self) -> &[Lane] {
        &self.lanes
    }

    /// Builds a synth for the present state, and the channel by which later states reach it.
    pub fn connect(&self, sample_rate: u32, layout: Layout) -> Result<(Synth, Receiver), Error> {
        let mut loaded = self.lock();
        let synth = Synth::new(&self.with_lanes(&loaded.preset).scene(), sample_rate, layout)?;
        let (stages, receiver) = handover::channel();
        loaded.connection = Some(Connection { sample_rate, layout, stages });
        Ok((synth, receiver))
    }

    pub fn disconnect(&self) {
        self.lock().connection = None;
    }

    /// Changes everything or, on an error, nothing.
    fn restore(&self, State { preset, lanes }: State) -> Result<(), Error> {
        let write_lanes =
            || lanes.iter().for_each(|(param, value)| self.lanes[param.index()].restore(*value));
        let mut loaded = self.lock();
        match &mut loaded.connection {
            Some(Connection { sample_rate, layout, stages }) => {
                stages.send(Stage::new(&preset.scene(), *sample_rate, *layout)?, write_lanes);
            }
            None => write_lanes(),
        }
        loaded.preset = preset;
        Ok(())
    }

    fn with_lanes(&self, preset: &Preset) -> Preset {
        let mut preset = preset.clone();
        for lane in &self.lanes {
            state::write_lane(&mut preset, lane.param, lane.unmodulated_value());
        }
        preset
    }

    fn lock(&self) -> MutexGuard<'_, Loaded> {
        self.loaded.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

// SAFETY: the pointers lead into `lanes`, which is neither moved nor freed while `self` lives.
unsafe impl Params for Session {
    fn param_map(&self) -> Vec<(String, ParamPtr, String)> {
        let entry =
            |lane: &Lane| (lane.param.id().into(), lane.as_ptr(), lane.param.group().into());
        self.lanes.iter().map(entry).collect()
    }

    fn serialize_fields(&self) -> Fields {
        state::save(&self.with_lanes(&self.lock().preset))
    }

    fn deserialize_fields(&self, fields: &Fields) {
        // `state::filter` has already reported a state that does not read.
        if let Ok(state) = state::read(fields)
            && let Err(error) = self.restore(state)
        {
            nice_error!("Squall ignored a saved state: {error}");
        }
    }
}

/// Counts up from a random start, so that no two fresh instances in a host draw the same seed.
fn fresh_seed() -> f32 {
    static NEXT: LazyLock<AtomicU32> =
        LazyLock::new(|| AtomicU32::new(RandomState::new().hash_one(()) as u32));
    let seeds = (Param::SEED.max() - Param::SEED.min()) as u32 + 1;
    Param::SEED.min() + (NEXT.fetch_add(1, Ordering::Relaxed) % seeds) as f32
}
