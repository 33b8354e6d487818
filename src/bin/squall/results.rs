//! The file that long work ends in, and the picture that may go with it.

use std::path::{Path, PathBuf, absolute};

use squall::Error;
use squall::io::{AtomicFile, is_standard_output, refuse_to_overwrite};

pub struct Results {
    file: AtomicFile,
    plot: Option<AtomicFile>,
}

impl Results {
    /// Call it before the work, so that a path that cannot be written fails at once.
    pub fn create(inputs: &[PathBuf], output: &Path, plot: Option<&Path>) -> Result<Self, Error> {
        for result in [output].into_iter().chain(plot) {
            inputs.iter().try_for_each(|input| refuse_to_overwrite(input, result))?;
        }
        if let Some(plot) = plot {
            let share_stdout = is_standard_output(plot) && is_standard_output(output);
            if share_stdout || place(plot) == place(output) {
                let cause = "the output and the plot need a file each";
                return Err(Error::new(cause).at(plot.display()));
            }
        }
        Ok(Self {
            file: AtomicFile::create(output)?,
            plot: plot.map(AtomicFile::create).transpose()?,
        })
    }

    /// The file goes first, so that a picture that fails does not cost the work.
    pub fn commit(
        mut self,
        bytes: &[u8],
        draw: impl FnOnce() -> Result<Vec<u8>, Error>,
    ) -> Result<(), Error> {
        self.file.write(bytes)?;
        self.file.commit()?;
        let Some(mut plot) = self.plot else { return Ok(()) };
        plot.write(&draw()?)?;
        plot.commit()
    }
}

/// One spelling of the path of a file that may not exist yet.
fn place(path: &Path) -> PathBuf {
    let resolve = || {
        let whole = absolute(path).ok()?;
        Some(whole.parent()?.canonicalize().ok()?.join(whole.file_name()?))
    };
    resolve().unwrap_or_else(|| path.to_owned())
}
