//! Presets on disk.

use std::path::Path;

use super::{AtomicFile, read_text};
use crate::{Error, Preset};

/// Reads and validates a preset file.
pub fn load_preset(path: &Path) -> Result<Preset, Error> {
    Preset::from_json(&read_text(path)?).map_err(|error| error.at(path.display()))
}

/// Writes a preset file. On failure, any file already at `path` is left as it was.
pub fn save_preset(path: &Path, preset: &Preset) -> Result<(), Error> {
    let mut file = AtomicFile::create(path)?;
    file.write(preset.to_json().as_bytes())?;
    file.commit()
}
