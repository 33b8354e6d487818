//! Puts the bundles in the user's plugin folders.

use std::path::Path;
use std::{fs, io};

use anyhow::{Context, Result};

use crate::bundle;
use crate::folders::PluginFolders;

/// `options` are those of `cargo build`.
pub fn run(options: &[&str]) -> Result<()> {
    let folders = PluginFolders::of_current_user()?;
    let bundled = bundle::build(&[vec!["bundle", "squall"], bundle::in_profile(options)].concat())?;
    for (name, folder) in bundle::NAMES.into_iter().zip([&folders.clap, &folders.vst3]) {
        install(&bundled, name, folder)
            .with_context(|| format!("cannot install {name} in {}", folder.display()))?;
        println!("Installed {}", folder.join(name).display());
    }
    Ok(())
}

/// Copies first and renames after: writing over a library crashes a host that has it loaded, and
/// a failed copy must leave the installed version whole.
fn install(bundled: &Path, name: &str, folder: &Path) -> Result<()> {
    fs::create_dir_all(folder)?;
    let scratch = tempfile::Builder::new().prefix(".squall-").tempdir_in(folder)?;
    let (new, old) = (scratch.path().join("new"), scratch.path().join("old"));
    let installed = folder.join(name);
    copy_tree(&bundled.join(name), &new)?;

    let replacing = installed.symlink_metadata().is_ok();
    if replacing {
        fs::rename(&installed, &old).context("cannot move the old version; is a host using it?")?;
    }
    if let Err(error) = fs::rename(&new, &installed) {
        if replacing {
            fs::rename(&old, &installed).context("cannot put the old version back")?;
        }
        return Err(error.into());
    }
    Ok(())
}

/// A bundle is a file or a folder, depending on the format and the platform.
pub fn copy_tree(from: &Path, to: &Path) -> io::Result<()> {
    if !from.is_dir() {
        return fs::copy(from, to).map(drop);
    }
    fs::create_dir(to)?;
    for entry in fs::read_dir(from)? {
        let entry = entry?;
        copy_tree(&entry.path(), &to.join(entry.file_name()))?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use tempfile::tempdir;

    fn write(path: &Path, text: &str) {
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }

    fn names_in(folder: &Path) -> Vec<String> {
        let entries = fs::read_dir(folder).unwrap();
        let mut names: Vec<_> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    #[test]
    fn a_folder_bundle_is_replaced_whole_and_its_neighbours_stay() {
        let (bundled, folder) = (tempdir().unwrap(), tempdir().unwrap());
        write(&bundled.path().join("Squall.vst3/Contents/library"), "new");
        write(&folder.path().join("Squall.vst3/Contents/stale"), "old");
        write(&folder.path().join("Other.vst3"), "other");

        install(bundled.path(), "Squall.vst3", folder.path()).unwrap();

        assert_eq!(names_in(folder.path()), ["Other.vst3", "Squall.vst3"]);
        assert_eq!(names_in(&folder.path().join("Squall.vst3/Contents")), ["library"]);
    }

    #[test]
    fn a_library_in_use_is_not_written_over() {
        let (bundled, folder) = (tempdir().unwrap(), tempdir().unwrap());
        let installed = folder.path().join("Squall.clap");
        write(&bundled.path().join("Squall.clap"), "new");
        write(&installed, "old");
        let in_use = fs::File::open(&installed).unwrap();

        install(bundled.path(), "Squall.clap", folder.path()).unwrap();

        assert_eq!(io::read_to_string(in_use).unwrap(), "old");
        assert_eq!(fs::read_to_string(installed).unwrap(), "new");
    }

    #[test]
    fn a_failed_copy_leaves_the_installed_version() {
        let (empty, folder) = (tempdir().unwrap(), tempdir().unwrap());
        write(&folder.path().join("Squall.clap"), "old");

        assert!(install(empty.path(), "Squall.clap", folder.path()).is_err());

        assert_eq!(names_in(folder.path()), ["Squall.clap"]);
        assert_eq!(fs::read_to_string(folder.path().join("Squall.clap")).unwrap(), "old");
    }
}
