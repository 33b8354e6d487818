//! What a project saves of one instance: its lanes, its preset and its choice of files.

use std::hash::{BuildHasher, RandomState};
use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{Arc, LazyLock, Mutex, MutexGuard, PoisonError};

use nice_plug::prelude::{ParamPtr, Params, nice_error};

use super::fallback::Fallback;
use super::files::Files;
use super::geometry::Geometry;
use super::lane::Lane;
#[cfg(feature = "editor")]
use super::link;
use super::osc::Osc;
use super::state::{self, Fields, State};
use crate::propagation::Tracing;
use crate::scene::Tweak;
use crate::scene::globals::LISTENER;
use crate::scene::link::handover::{self, Receiver, Sender};
use crate::scene::link::signals::Publisher;
use crate::{Error, Layout, Param, Preset, Scene, Stage, Synth};

const DEFAULT_PRESET: &str = "rain";

pub struct Session {
    /// The only field that the audio thread touches.
    lanes: Arc<[Lane]>,
    loaded: Arc<Mutex<Loaded>>,
    pub osc: Osc,
    fallback: Arc<Fallback>,
    /// Whether the editor's window is open.
    #[cfg(feature = "editor")]
    pub(super) is_watched: Arc<std::sync::atomic::AtomicBool>,
}

pub(super) struct Loaded {
    /// As it was loaded or edited. The lanes may have moved since.
    pub preset: Preset,
    pub files: Files,
    pub geometry: Geometry,
    /// How many states the host has loaded.
    pub restores: u64,
    /// Goes up whenever the preset is replaced.
    pub revision: u64,
    /// What OSC has changed in the preset since the editor last looked.
    pub unseen: Vec<Tweak>,
    /// Present while the plugin is active.
    pub connection: Option<Connection>,
}

pub(super) struct Connection {
    pub sample_rate: u32,
    pub layout: Layout,
    pub stages: Sender,
    #[cfg(feature = "editor")]
    pub link: link::EditorEnd,
}

/// The audio thread's ends of a [`Connection`].
pub struct Ends {
    pub stages: Receiver,
    pub signals: Publisher,
    #[cfg(feature = "editor")]
    pub link: link::AudioEnd,
}

impl Default for Session {
    fn default() -> Self {
        let preset = Preset::factory(DEFAULT_PRESET).expect("the default preset is built in");
        let default = |param| if param == Param::SEED { fresh_seed() } else { preset.value(param) };
        let fallback = Arc::default();
        let lanes: Arc<[Lane]> =
            Param::all().map(|param| Lane::new(param, default(param), &fallback)).collect();
        let loaded = Arc::new(Mutex::new(Loaded {
            preset,
            files: Files::default(),
            geometry: Geometry::default(),
            restores: 0,
            revision: 0,
            unseen: Vec::new(),
            connection: None,
        }));
        Self {
            osc: Osc::new(lanes.clone(), loaded.clone()),
            lanes,
            loaded,
            fallback,
            #[cfg(feature = "editor")]
            is_watched: Arc::default(),
        }
    }
}

impl Session {
    /// One for each of [`Param::all`], in that order.
    pub fn lanes(&self) -> &[Lane] {
        &self.lanes
    }

    /// Builds a synth for the present state, and the channels by which changes reach it.
    pub fn connect(&self, sample_rate: u32, layout: Layout) -> Result<(Synth, Ends), Error> {
        let mut loaded = self.lock();
        let output = loaded.files.output(layout);
        let synth = Synth::new(
            &self.scene(&loaded.files, &self.with_lanes(&loaded.preset), &[]),
            sample_rate,
            output.clone(),
        )?;
        self.fallback.set_output(Some(output));
        let (stages, receiver) = handover::channel();
        let mut signals = Publisher::default();
        #[cfg(feature = "editor")]
        let (link, audio_end) = link::channel(sample_rate, self.is_watched.clone(), &mut signals);
        loaded.connection = Some(Connection {
            sample_rate,
            layout,
            stages,
            #[cfg(feature = "editor")]
            link,
        });
        drop(loaded);
        self.log_notices();
        self.osc.connect(Some(signals.reader(sample_rate, Arc::default())));
        Ok((
            synth,
            Ends {
                stages: receiver,
                signals,
                #[cfg(feature = "editor")]
                link: audio_end,
            },
        ))
    }

    pub fn disconnect(&self) {
        self.osc.connect(None);
        self.lock().connection = None;
        self.fallback.set_output(None);
    }

    /// A line for each way in which the output or OSC is not what was chosen.
    pub fn notices(&self) -> Vec<String> {
        let fallback = self.fallback.notice(self.lanes[Param::OUTPUT_MODE.index()].value());
        let osc = self.osc.status().and_then(|status| Some(status.problem?.to_string()));
        let Loaded { files, preset, .. } = &*self.lock();
        let unplayed = files
            .field_layers(preset)
            .into_iter()
            .chain(files.world_layers(&self.with_lanes(preset)))
            .filter_map(Result::err);
        let problems = files.problems().iter().cloned().chain(fallback).chain(osc);
        problems.chain(unplayed.map(|error| error.to_string())).collect()
    }

    fn log_notices(&self) {
        for notice in self.notices() {
            nice_error!("Squall: {notice}");
        }
    }

    fn restore(&self, State { preset, lanes, paths, geometry }: State) -> Result<(), Error> {
        let mut loaded = self.lock();
        let files = loaded.files.with(paths);
        self.stage(&mut loaded, preset, &lanes, files)?;
        (loaded.geometry, loaded.restores) = (geometry, loaded.restores + 1);
        loaded.unseen.clear();
        drop(loaded);
        self.log_notices();
        Ok(())
    }

    /// Changes everything or, on an error, nothing.
    pub(super) fn stage(
        &self,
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
                    Stage::new(&self.scene(&files, &preset, lanes), *sample_rate, output.clone())?,
                    write_lanes,
                );
                self.fallback.set_output(Some(output));
            }
            None => write_lanes(),
        }
        (loaded.preset, loaded.files) = (preset, files);
        loaded.revision += 1;
        Ok(())
    }

    /// It has the listener where the lanes are about to be, so that a world's first paths are right.
    fn scene(&self, files: &Files, preset: &Preset, moved: &[(Param, f32)]) -> Scene {
        let mut scene = files.scene(preset);
        for lane in &self.lanes()[LISTENER] {
            let new = moved.iter().find(|(param, _)| *param == lane.param);
            scene.set(lane.param, new.map_or(lane.value(), |(_, value)| *value));
        }
        scene
    }

    /// Says how the next [`Self::connect`] finds a world's paths.
    pub fn set_tracing(&self, tracing: Tracing) {
        self.lock().files.tracing = tracing;
    }

    pub(super) fn with_lanes(&self, preset: &Preset) -> Preset {
        let mut preset = preset.clone();
        for lane in self.lanes() {
            state::write_lane(&mut preset, lane.param, lane.unmodulated_value());
        }
        preset
    }

    pub(super) fn lock(&self) -> MutexGuard<'_, Loaded> {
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
        let osc = self.osc.save();
        let loaded = self.lock();
        let mut fields =
            state::save(&self.with_lanes(&loaded.preset), loaded.files.paths(), loaded.geometry);
        fields.extend(osc);
        fields
    }

    fn deserialize_fields(&self, fields: &Fields) {
        // `state::filter` has already reported a state that does not read.
        match state::read(fields).map(|state| self.restore(state)) {
            Ok(Ok(())) => self.osc.restore(fields),
            Ok(Err(error)) => nice_error!("Squall ignored a saved state: {error}"),
            Err(_) => {}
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

#[cfg(all(test, feature = "editor"))]
mod tests {
    use super::*;
    use crate::plugin::Paths;

    #[test]
    fn a_file_that_fails_and_a_mode_that_does_not_fit_are_reported() {
        let session = Session::default();
        session.lanes[Param::OUTPUT_MODE.index()].restore(Param::OUTPUT_MODE.max());
        let _playing = session.connect(48_000, Layout::Quad).unwrap();
        assert_eq!(
            session.notices(),
            ["the output mode custom has no speaker list, so quad plays"]
        );

        let fixture = |name| format!("{}/tests/fixtures/{name}", env!("CARGO_MANIFEST_DIR"));
        let list = fixture("speakers.json");
        let paths = Paths { hrtf: list.clone(), speakers: list, ..Paths::default() };
        session.choose_files(paths.clone()).unwrap();
        let refused = format!("{}: not a SOFA file, or a damaged one", paths.hrtf);
        let expected = [
            format!("the HRTF did not load, so the built-in one plays: {refused}"),
            "the output mode custom does not fit a 4-channel bus, so quad plays".into(),
        ];
        assert_eq!((session.notices(), session.paths()), (expected.into(), paths));

        session.choose_files(Paths { hrtf: fixture("head.sofa"), ..Paths::default() }).unwrap();
        session.choose_files(Paths { hrtf: fixture("gone.sofa"), ..Paths::default() }).unwrap();
        assert!(session.notices()[0].starts_with("the HRTF did not load, so the last one stays"));
    }
}
