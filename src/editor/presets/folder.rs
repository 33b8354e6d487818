//! The user's presets on disk. A name can only ever lead to a file directly in their folder.

use std::fs;
use std::path::PathBuf;

use crate::io::{load_preset, save_preset, system_error};
use crate::{Error, Preset};

const EXTENSION: &str = ".json";
/// Leaves room in the 255 bytes that most file systems allow.
const MAX_NAME_BYTES: usize = 200;

#[derive(Clone)]
pub struct Folder(Option<PathBuf>);

impl Folder {
    /// Where this platform keeps a user's data.
    pub fn usual() -> Self {
        Self(crate::io::user_preset_folder())
    }

    #[cfg(test)]
    pub fn at(path: PathBuf) -> Self {
        Self(Some(path))
    }

    /// The nearest name to `typed` that is a plain file name on every platform.
    pub fn safe_name(typed: &str) -> Result<String, Error> {
        let is_unsafe = |letter: char| letter.is_control() || r#"/\:*?"<>|"#.contains(letter);
        let plain = typed.replace(is_unsafe, " ");
        let plain = &plain[..plain.floor_char_boundary(MAX_NAME_BYTES)];
        let name = plain.trim_matches(|letter: char| letter == '.' || letter.is_whitespace());
        // Windows takes these for devices, whatever follows a dot.
        let stem = name.split('.').next().unwrap_or_default().trim_end().to_lowercase();
        let port = stem.strip_suffix(char::is_numeric).unwrap_or_default();
        if name.is_empty() {
            Err(Error::new("a preset's name needs a letter or a digit"))
        } else if ["con", "prn", "aux", "nul"].contains(&&*stem) || ["com", "lpt"].contains(&port) {
            Ok(format!("_{name}"))
        } else {
            Ok(name.into())
        }
    }

    /// The names of the presets, in no order. A folder that is not there yet has none.
    pub fn names(&self) -> Result<Vec<String>, Error> {
        let Some(root) = self.0.as_ref().filter(|root| root.exists()) else {
            return Ok(Vec::new());
        };
        let entries = fs::read_dir(root).map_err(|error| system_error(error).at(root.display()))?;
        let files = entries.flatten().filter(|entry| entry.path().is_file());
        let name = |file: fs::DirEntry| {
            let name = file.file_name().to_str()?.strip_suffix(EXTENSION)?.to_owned();
            (!name.is_empty() && !name.starts_with('.')).then_some(name)
        };
        Ok(files.filter_map(name).collect())
    }

    pub fn holds(&self, name: &str) -> bool {
        self.path(name).is_ok_and(|path| path.exists())
    }

    /// The preset takes the file's name, so that the two never disagree.
    pub fn load(&self, name: &str) -> Result<Preset, Error> {
        Ok(Preset { name: name.into(), ..load_preset(&self.path(name)?)? })
    }

    pub fn save(&self, preset: &Preset) -> Result<(), Error> {
        let (root, path) = (self.root()?, self.path(&preset.name)?);
        fs::create_dir_all(root).map_err(|error| system_error(error).at(root.display()))?;
        save_preset(&path, preset)
    }

    pub fn rename(&self, from: &str, to: &str) -> Result<(), Error> {
        let path = self.path(from)?;
        fs::rename(&path, self.path(to)?)
            .map_err(|error| system_error(error).at(path.display()))?;
        // A broken preset can be renamed too, and then keeps its text.
        self.load(to).map_or(Ok(()), |preset| self.save(&preset))
    }

    pub fn delete(&self, name: &str) -> Result<(), Error> {
        let path = self.path(name)?;
        fs::remove_file(&path).map_err(|error| system_error(error).at(path.display()))
    }

    fn root(&self) -> Result<&PathBuf, Error> {
        self.0.as_ref().ok_or_else(|| Error::new("this user has no home folder to keep presets in"))
    }

    fn path(&self, name: &str) -> Result<PathBuf, Error> {
        let file = format!("{name}{EXTENSION}");
        let path = self.root()?.join(&file);
        if path.file_name() != Some(file.as_ref()) {
            return Err(Error::new(format!("`{name}` is not a plain file name")));
        }
        Ok(path)
    }
}
