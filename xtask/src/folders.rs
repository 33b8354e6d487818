//! Where hosts look for one user's plugins.

use std::env;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

/// The folders named by the CLAP and VST3 specifications. None needs administrator rights.
pub struct PluginFolders {
    pub clap: PathBuf,
    pub vst3: PathBuf,
}

impl PluginFolders {
    pub fn of_current_user() -> Result<Self> {
        let variable = if cfg!(windows) { "LOCALAPPDATA" } else { "HOME" };
        let base = env::var_os(variable)
            .map(PathBuf::from)
            .filter(|path| path.is_absolute())
            .with_context(|| format!("{variable} is not set to an absolute path"))?;
        Ok(Self::under(&base, env::consts::OS))
    }

    fn under(base: &Path, os: &str) -> Self {
        let (clap, vst3) = match os {
            "macos" => ("Library/Audio/Plug-Ins/CLAP", "Library/Audio/Plug-Ins/VST3"),
            "windows" => ("Programs/Common/CLAP", "Programs/Common/VST3"),
            _ => (".clap", ".vst3"),
        };
        Self { clap: base.join(clap), vst3: base.join(vst3) }
    }
}
