//! The loading of a preset that the host has chosen.

use super::Session;
use crate::{Error, Param, Preset};

impl Session {
    /// Crossfades to `preset`. The lanes that presets do not store stay as they are, and the caller
    /// must have the host read the others again. On an error nothing changes.
    pub fn open_preset(&self, preset: Preset) -> Result<(), Error> {
        let stored = Param::all().filter(|param| param.is_in_preset());
        let lanes: Vec<_> = stored.map(|param| (param, preset.value(param))).collect();
        let mut loaded = self.lock();
        let has_new_names = !loaded.preset.macros().eq(preset.macros());
        let files = loaded.files.clone();
        self.load(&mut loaded, preset, &lanes, files)?;
        // An open editor starts afresh, as after a state.
        loaded.restore_count += 1;
        loaded.osc_tweaks.clear();
        drop(loaded);
        self.news.post(true, has_new_names);
        Ok(())
    }
}
