//! Output files that appear whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf, is_separator};

use tempfile::TempPath;

use super::system_error;
use crate::Error;

/// A file that is written beside its target and takes its place on [`commit`](Self::commit).
///
/// Dropped before that, it leaves nothing behind and an existing file stays whole. Symbolic links
/// are followed. A device, a pipe or [standard output](is_standard_output) is written to directly.
pub struct AtomicFile {
    path: PathBuf,
    // Closed before the draft is removed, as Windows requires.
    writer: BufWriter<File>,
    draft: Option<Draft>,
}

struct Draft {
    path: TempPath,
    target: PathBuf,
}

impl AtomicFile {
    /// Starts a file that is to end up at `path`.
    pub fn create(path: &Path) -> Result<Self, Error> {
        let (file, draft) = open(path).map_err(|error| cannot_write(path, error))?;
        Ok(Self { path: path.to_owned(), writer: BufWriter::with_capacity(1 << 16, file), draft })
    }

    /// Appends `bytes`.
    pub fn write(&mut self, bytes: &[u8]) -> Result<(), Error> {
        self.writer.write_all(bytes).map_err(|error| cannot_write(&self.path, error))
    }

    /// Puts the finished file in place.
    pub fn commit(mut self) -> Result<(), Error> {
        let failed = |error| cannot_write(&self.path, error);
        self.writer.flush().map_err(failed)?;
        let Some(draft) = self.draft else { return Ok(()) };
        // Otherwise a power cut could leave the new name on an empty file.
        let synced = self.writer.get_ref().sync_all();
        drop(self.writer);
        synced.and_then(|()| Ok(draft.path.persist(draft.target)?)).map_err(failed)
    }
}

/// Fails if `output` is the file `input`, under any spelling of its path.
pub fn refuse_to_overwrite(input: &Path, output: &Path) -> Result<(), Error> {
    match (input.canonicalize(), output.canonicalize()) {
        (Ok(read), Ok(written)) if read == written && read.is_file() => {
            Err(cannot_write(output, io::Error::other("it is also an input")))
        }
        _ => Ok(()),
    }
}

/// Whether `path` is `-` or `/dev/stdout`, on any system.
pub fn is_standard_output(path: &Path) -> bool {
    path.as_os_str() == "-" || path.as_os_str() == "/dev/stdout"
}

/// Opening it by name would fail for a socket, and would replace a file that it is redirected to.
fn standard_output() -> io::Result<File> {
    #[cfg(not(windows))]
    let own = std::os::fd::AsFd::as_fd(&io::stdout()).try_clone_to_owned()?;
    #[cfg(windows)]
    let own = std::os::windows::io::AsHandle::as_handle(&io::stdout()).try_clone_to_owned()?;
    Ok(own.into())
}

fn open(path: &Path) -> io::Result<(File, Option<Draft>)> {
    if is_standard_output(path) {
        return Ok((standard_output()?, None));
    }
    if path.is_dir() || path.to_string_lossy().ends_with(is_separator) {
        return Err(io::Error::other("it names a folder"));
    }
    let permissions = match fs::metadata(path) {
        Ok(old) if !old.is_file() => return Ok((File::options().write(true).open(path)?, None)),
        // A rename would get round the protection.
        Ok(old) if old.permissions().readonly() => return Err(io::Error::other("it is read-only")),
        Ok(old) => Some(old.permissions()),
        Err(error) if error.kind() == ErrorKind::NotFound => None,
        Err(error) => return Err(error),
    };
    let target = follow_links(std::path::absolute(path)?);
    let folder = target.parent().filter(|folder| folder.is_dir());
    let folder = folder.ok_or_else(|| io::Error::other("its folder does not exist"))?;
    // Opened here and not by tempfile, which would make it private to the user.
    let draft = tempfile::Builder::new()
        .prefix(".squall-")
        .suffix(".part")
        .make_in(folder, |path| File::create_new(path))?;
    let (file, path) = draft.into_parts();
    if let Some(permissions) = permissions {
        // FAT drives and some network shares have no permissions to keep.
        let _ = file.set_permissions(permissions);
    }
    Ok((file, Some(Draft { path, target })))
}

/// Unlike `canonicalize`, this also follows a link to a file that does not exist yet.
fn follow_links(mut path: PathBuf) -> PathBuf {
    const MAX_LINKS: usize = 40;
    for _ in 0..MAX_LINKS {
        let Ok(next) = fs::read_link(&path) else { break };
        path.pop();
        path.push(next);
    }
    path
}

fn cannot_write(path: &Path, error: io::Error) -> Error {
    system_error(error).at(format_args!("cannot write {}", path.display()))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn write(path: &Path, text: &str) -> Result<(), Error> {
        let mut file = AtomicFile::create(path)?;
        file.write(text.as_bytes())?;
        file.commit()
    }

    #[test]
    fn an_abandoned_file_leaves_only_the_old_one() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("out");
        write(&path, "old").unwrap();
        AtomicFile::create(&path).unwrap().write(&[1; 1 << 17]).unwrap();
        assert_eq!(fs::read_to_string(&path).unwrap(), "old");
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
    }

    #[cfg(unix)]
    #[test]
    fn permissions_are_those_of_an_ordinary_write() {
        use std::os::unix::fs::PermissionsExt;
        let folder = tempfile::tempdir().unwrap();
        let [ours, plain] = ["ours", "plain"].map(|name| folder.path().join(name));
        let mode = |path| fs::metadata(path).unwrap().permissions().mode() & 0o777;
        write(&ours, "").unwrap();
        fs::write(&plain, "").unwrap();
        assert_eq!(mode(&ours), mode(&plain));

        fs::set_permissions(&ours, fs::Permissions::from_mode(0o640)).unwrap();
        write(&ours, "").unwrap();
        assert_eq!(mode(&ours), 0o640);
        fs::set_permissions(&ours, fs::Permissions::from_mode(0o444)).unwrap();
        assert!(write(&ours, "").unwrap_err().to_string().contains("read-only"));
    }

    #[cfg(unix)]
    #[test]
    fn a_link_is_followed_whether_or_not_its_target_exists() {
        let folder = tempfile::tempdir().unwrap();
        let link = folder.path().join("link");
        std::os::unix::fs::symlink("target", &link).unwrap();
        for text in ["first", "second"] {
            write(&link, text).unwrap();
            assert!(link.is_symlink());
            assert_eq!(fs::read_to_string(folder.path().join("target")).unwrap(), text);
        }
    }

    #[cfg(unix)]
    #[test]
    fn a_pipe_is_written_to_and_not_replaced() {
        let folder = tempfile::tempdir().unwrap();
        let pipe = folder.path().join("pipe");
        assert!(std::process::Command::new("mkfifo").arg(&pipe).status().unwrap().success());
        let reader = std::thread::spawn({
            let pipe = pipe.clone();
            || fs::read_to_string(pipe).unwrap()
        });
        write(&pipe, "through").unwrap();
        assert!(!pipe.is_file());
        assert_eq!(reader.join().unwrap(), "through");
    }
}
