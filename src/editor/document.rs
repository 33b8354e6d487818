//! The preset being edited, kept in step with the host and the audio thread.
//!
//! Views change [`Document::preset`] as plain data. At the end of each repaint the difference is
//! sent in the cheapest form that can carry it: a host gesture, a tweak, or a new stage.

use std::sync::Arc;

use super::history::History;
use crate::scene::{Globals, Layer};
use crate::session::Session;
use crate::synth::Tweak;
use crate::{Error, Param, Preset};

/// During a drag a new stage goes out at most this often, which lets each crossfade end.
const REBUILD_SECONDS: f64 = 0.2;
/// A host keeps values as 0 to 1, and gives them back this far off, as a share of their range.
const HOST_ROUNDING: f32 = 2e-6;

const MASTER: usize = Globals::INDEX.master_gain;

/// Where parameter changes go, so that automation records them.
pub trait Host {
    fn begin(&self, param: Param);
    fn set(&self, param: Param, value: f32);
    fn end(&self, param: Param);
}

pub struct Document {
    session: Arc<Session>,
    /// Its globals also hold the values that belong to the instance, which no file stores.
    pub preset: Preset,
    /// The preset as it was last sent to the session.
    sent: Preset,
    /// The preset as it was last loaded or saved.
    saved: Preset,
    /// The value of `saved` before a load that is not yet in the history.
    saved_before: Option<Preset>,
    /// The master level that the last preset brought. Any other is the user's own.
    preset_master: f32,
    /// What was open before the user began to browse, and its saved state.
    left: Option<[Preset; 2]>,
    /// Each lane as it was last read. A change reaches a lane some time after it is sent.
    lanes: Vec<f32>,
    /// How many states the host had loaded when the preset was read.
    restore_count: u64,
    /// The parameters whose gestures are open.
    held: Vec<Param>,
    /// The preset from before the edit that is under way.
    before: Option<Preset>,
    history: History,
    /// Whether this repaint's change is an undo or a redo.
    is_replaying: bool,
    rebuilt_at: f64,
    /// Whether the user has chosen a preset whose one-shots are still to be heard.
    is_audition: bool,
}

impl Document {
    pub fn new(session: Arc<Session>) -> Self {
        let restore_count = session.restore_count();
        let lanes: Vec<f32> = Param::all().map(|param| session.value(param)).collect();
        let mut preset = session.preset();
        instance_params().for_each(|param| write(&mut preset, param, lanes[param.index()]));
        let original = Preset::factory(&preset.name).ok();
        Self {
            session,
            preset_master: original.map_or(0.0, |it| it.scene.globals[MASTER]),
            sent: preset.clone(),
            saved: preset.clone(),
            saved_before: None,
            left: None,
            preset,
            lanes,
            restore_count,
            held: Vec::new(),
            before: None,
            history: History::default(),
            is_replaying: false,
            is_audition: false,
            rebuilt_at: f64::NEG_INFINITY,
        }
    }

    /// Takes in what the host and OSC have changed.
    pub fn pull(&mut self, host: &dyn Host) {
        if self.restore_count != self.session.restore_count() {
            self.release(host);
            *self = Self::new(self.session.clone());
        }
        for tweak in self.session.take_osc_tweaks() {
            let copies = [&mut self.preset, &mut self.sent].into_iter().chain(&mut self.before);
            copies.for_each(|preset| tweak.store_in(&mut preset.scene));
        }
        for (param, last) in Param::all().zip(&mut self.lanes) {
            let value = self.session.value(param);
            if std::mem::replace(last, value) == value || self.held.contains(&param) {
                continue;
            }
            let rounding = if param.is_stepped() { 0.0 } else { HOST_ROUNDING };
            if (value - self.sent.value(param)).abs() > rounding * (param.max() - param.min()) {
                let copies = [&mut self.preset, &mut self.sent].into_iter().chain(&mut self.before);
                copies.for_each(|preset| write(preset, param, value));
            }
        }
    }

    /// Sends out what the views have changed. While `is_editing`, it all counts as one step.
    /// A change that cannot be played is taken back.
    pub fn push(&mut self, host: &dyn Host, is_editing: bool, now: f64) -> Result<(), Error> {
        let is_replaying = std::mem::take(&mut self.is_replaying);
        let mut outcome = Ok(());
        if self.preset != self.sent {
            let needs_stage = !can_share_stage(&self.preset, &self.sent);
            if needs_stage
                && is_editing
                && (0.0..REBUILD_SECONDS).contains(&(now - self.rebuilt_at))
            {
                return Ok(());
            }
            if !is_replaying {
                self.before.get_or_insert_with(|| self.sent.clone());
            }
            if needs_stage {
                self.rebuilt_at = now;
            }
            outcome = self.send(host, needs_stage);
            match outcome {
                Ok(()) => self.sent = self.preset.clone(),
                Err(_) => self.preset = self.sent.clone(),
            }
        }
        // Fire the one-shots only after the crossfade, which would soften their attacks.
        if now - self.rebuilt_at >= REBUILD_SECONDS && std::mem::take(&mut self.is_audition) {
            self.preset.scene.opening_layers().for_each(|layer| self.session.fire(layer));
        }
        if !is_editing {
            self.release(host);
        }
        outcome
    }

    fn send(&mut self, host: &dyn Host, needs_stage: bool) -> Result<(), Error> {
        let values = Param::all().map(|param| (param, self.preset.value(param)));
        let moved: Vec<_> = values.filter(|&(param, new)| new != self.sent.value(param)).collect();
        if needs_stage {
            self.preset.scene.check()?;
            let send = if self.saved_before.is_some() { Session::replace } else { Session::edit };
            send(&self.session, &self.preset, &moved)?;
        } else {
            self.session
                .adjust(&self.preset, Tweak::between(&self.sent.scene, &self.preset.scene))?;
        }
        for (param, value) in moved {
            if !self.held.contains(&param) {
                self.held.push(param);
                host.begin(param);
            }
            host.set(param, value);
        }
        Ok(())
    }

    /// Ends the edit that is under way.
    pub fn release(&mut self, host: &dyn Host) {
        self.held.drain(..).for_each(|param| host.end(param));
        let saved = self.saved_before.take();
        if let Some(before) = self.before.take() {
            self.history.record(before, self.sent.clone(), saved);
        }
    }

    /// Puts `preset` in place of the present one, as a step that can be undone. Once the user has
    /// set the master level, it stays where it is.
    pub fn load(&mut self, mut preset: Preset) {
        instance_params().for_each(|param| write(&mut preset, param, self.preset.value(param)));
        match self.preset.scene.globals[MASTER] {
            own if own != self.preset_master => preset.scene.globals[MASTER] = own,
            _ => self.preset_master = preset.scene.globals[MASTER],
        }
        self.saved_before.get_or_insert(std::mem::replace(&mut self.saved, preset.clone()));
        (self.preset, self.is_audition) = (preset, true);
    }

    /// As [`Self::load`], and keeps the last sound that was the user's own for [`Self::go_back`].
    pub fn browse(&mut self, preset: Preset) {
        if self.left.is_none() || self.is_modified() {
            self.left = Some([self.preset.clone(), self.saved.clone()]);
        }
        self.load(preset);
    }

    /// The preset that [`Self::go_back`] would open.
    pub fn left(&self) -> Option<&Preset> {
        self.left.as_ref().map(|[preset, _]| preset)
    }

    /// Ends the browsing, with any unsaved changes back in place.
    pub fn go_back(&mut self) {
        let Some([preset, saved]) = self.left.take() else { return };
        self.load(preset);
        (self.saved, self.is_audition) = (saved, false);
    }

    /// As [`Self::load`], for a preset that is in no file. Returns whether anything changed.
    pub fn paste(&mut self, preset: Preset) -> bool {
        let (saved, before) = (self.saved.clone(), self.preset.clone());
        self.load(preset);
        self.saved = saved;
        self.preset != before
    }

    pub fn is_modified(&self) -> bool {
        let mut globals = Param::all().filter(|it| it.is_in_preset() && it.sound().is_none());
        self.preset.scene.layers != self.saved.scene.layers
            || self.preset.scene.modulation != self.saved.scene.modulation
            || globals.any(|param| self.preset.value(param) != self.saved.value(param))
    }

    pub fn history(&self) -> &History {
        &self.history
    }

    pub fn undo(&mut self) {
        self.replay(History::undo);
    }

    pub fn redo(&mut self) {
        self.replay(History::redo);
    }

    fn replay(
        &mut self,
        step: for<'a> fn(&'a mut History, &mut Preset) -> Option<[&'a Preset; 2]>,
    ) {
        if self.before.is_some() {
            return;
        }
        let Some([from, to]) = step(&mut self.history, &mut self.saved) else { return };
        let mut next = to.clone();
        // What the step did not touch stays where automation has since put it.
        for param in Param::all().filter(|&param| from.value(param) == to.value(param)) {
            write(&mut next, param, self.preset.value(param));
        }
        if [to, &self.preset].iter().all(|other| can_share_stage(from, other)) {
            let moved_since = Tweak::between(&from.scene, &self.preset.scene);
            let tweaks = moved_since.into_iter().chain(Tweak::between(&from.scene, &to.scene));
            tweaks.for_each(|tweak| tweak.store_in(&mut next.scene));
        }
        (self.preset, self.is_replaying) = (next, true);
    }
}

fn instance_params() -> impl Iterator<Item = Param> {
    Param::all().filter(|param| !param.is_in_preset())
}

fn write(preset: &mut Preset, param: Param, value: f32) {
    if !param.is_in_preset() {
        preset.scene.set(param, value);
    } else if preset.value(param) != value {
        preset.set(param, value);
    }
}

/// Whether a stage built for one can play the other.
fn can_share_stage(a: &Preset, b: &Preset) -> bool {
    let is_moved_alike = a.scene.modulation.plays_as(&b.scene.modulation);
    let (a, b) = (&a.scene.layers, &b.scene.layers);
    let alike = |(a, b): (&Layer, &Layer)| {
        a.sound == b.sound
            && a.curves == b.curves
            && a.anchors == b.anchors
            && a.trajectory == b.trajectory
    };
    is_moved_alike && a.len() == b.len() && a.iter().zip(b).all(alike)
}
