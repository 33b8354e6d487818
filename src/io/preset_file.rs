//! Presets on disk.

use std::path::{Path, PathBuf};

use super::AtomicFile;
use super::text::{MAX_MEGABYTES, read_text};
use crate::{Error, Preset};

/// Where this platform keeps the user's presets. `None` for a user who has no home folder.
pub fn user_preset_folder() -> Option<PathBuf> {
    let folders = directories::ProjectDirs::from("", "", "Squall")?;
    Some(folders.data_dir().join("presets"))
}

/// Reads and validates a preset file.
pub fn load_preset(path: &Path) -> Result<Preset, Error> {
    Preset::from_json(&read_text(path)?).map_err(|error| error.at(path.display()))
}

/// Writes a preset file. On failure, any file already at `path` is left as it was.
pub fn save_preset(path: &Path, preset: &Preset) -> Result<(), Error> {
    let text = preset.to_json();
    if text.len() > MAX_MEGABYTES << 20 {
        let cause =
            format!("would be over the {MAX_MEGABYTES} MB limit, and could not be opened again");
        return Err(Error::new(format!("{cause}; save it with fewer layers")).at(path.display()));
    }
    let mut file = AtomicFile::create(path)?;
    file.write(text.as_bytes())?;
    file.commit()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_preset_too_large_to_open_does_not_replace_the_last_one() {
        let folder = tempfile::tempdir().unwrap();
        let (path, small) = (folder.path().join("big.json"), Preset::factory("drop").unwrap());
        save_preset(&path, &small).unwrap();
        let large = Preset { description: "x".repeat(MAX_MEGABYTES << 20), ..small.clone() };
        assert!(save_preset(&path, &large).unwrap_err().to_string().contains("32 MB"));
        assert_eq!(load_preset(&path).unwrap(), small);
    }
}
