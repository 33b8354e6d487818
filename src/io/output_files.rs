//! The files that describe an output: a SOFA file of ears, and a list of speakers.

use std::fs;
use std::path::Path;

use super::{read_text, system_error};
use crate::{Error, Hrtf, Speakers};

/// Several times the densest published sets.
const MOST_SOFA_MEGABYTES: u64 = 512;

/// Reads and equalizes a SOFA file.
pub fn load_hrtf(path: &Path) -> Result<Hrtf, Error> {
    let read = || {
        if size_of_file(path)? > MOST_SOFA_MEGABYTES << 20 {
            let limit = format!("the {MOST_SOFA_MEGABYTES} MB limit for SOFA files");
            return Err(Error::new(format!("larger than {limit}")));
        }
        Hrtf::from_sofa(&fs::read(path).map_err(system_error)?)
    };
    read().map_err(|error| error.at(path.display()))
}

/// Reads and validates a speaker list.
pub fn load_speakers(path: &Path) -> Result<Speakers, Error> {
    let name = |error: Error| error.at(path.display());
    size_of_file(path).map_err(name)?;
    Speakers::from_json(&read_text(path)?).map_err(name)
}

/// These paths also come from saved projects, where one that names a pipe would hang the host.
fn size_of_file(path: &Path) -> Result<u64, Error> {
    let metadata = fs::metadata(path).map_err(system_error)?;
    if metadata.is_file() { Ok(metadata.len()) } else { Err(Error::new("is not a plain file")) }
}
