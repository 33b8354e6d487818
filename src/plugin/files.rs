//! The files that an instance's output uses. They are saved by path, and never in a preset.

use std::path::Path;

use crate::io::{load_hrtf, load_speakers};
use crate::{Error, Hrtf, Layout, Output, Speakers};

/// The choice of files. An empty path stands for none.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Paths {
    /// A SOFA file for the mode `binaural`.
    pub hrtf: String,
    /// A speaker list for the mode `custom`.
    pub speakers: String,
}

#[derive(Clone, Default)]
pub struct Files {
    /// Kept even if a file does not load, so that the choice outlives an unplugged drive.
    paths: Paths,
    hrtf: Option<Hrtf>,
    speakers: Option<Speakers>,
    problems: Vec<String>,
}

impl Files {
    /// Reads both files. One that fails leaves what was there before, and a problem that says so.
    #[must_use]
    pub fn with(&self, paths: Paths) -> Self {
        let mut files = Self { problems: Vec::new(), ..self.clone() };
        let hrtf =
            load(&paths.hrtf, load_hrtf, &mut files.hrtf, ["HRTF", "the built-in one plays"]);
        let speakers = load(
            &paths.speakers,
            load_speakers,
            &mut files.speakers,
            ["speaker list", "there is none"],
        );
        Self { paths, problems: hrtf.into_iter().chain(speakers).collect(), ..files }
    }

    pub fn paths(&self) -> &Paths {
        &self.paths
    }

    /// A line for each file that did not load.
    pub fn problems(&self) -> &[String] {
        &self.problems
    }

    /// The output for a bus whose usual layout is `bus`.
    pub fn output(&self, bus: Layout) -> Output {
        let output = self.hrtf.clone().into_iter().fold(bus.into(), Output::with_hrtf);
        self.speakers.clone().into_iter().fold(output, Output::with_speakers)
    }
}

/// Replaces `loaded`, or returns why it could not.
fn load<T>(
    path: &str,
    read: fn(&Path) -> Result<T, Error>,
    loaded: &mut Option<T>,
    [what, without]: [&str; 2],
) -> Option<String> {
    let read = (!path.is_empty()).then(|| read(Path::new(path))).transpose();
    let error = read.map(|new| *loaded = new).err()?;
    let instead = if loaded.is_some() { "the last one stays" } else { without };
    Some(format!("the {what} did not load, so {instead}: {error}"))
}
