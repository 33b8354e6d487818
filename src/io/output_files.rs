//! The files that describe an output: a SOFA file of ears, and a list of speakers.

use std::path::Path;

use super::text::{plain_file, read_text, read_up_to};
use crate::{Error, Hrtf, Speakers};

/// Several times the densest published sets.
const MOST_SOFA_MEGABYTES: usize = 512;

/// Reads and equalizes a SOFA file.
pub fn load_hrtf(path: &Path) -> Result<Hrtf, Error> {
    let bytes = read_up_to(plain_file(path)?, MOST_SOFA_MEGABYTES);
    bytes.and_then(|bytes| Hrtf::from_sofa(&bytes)).map_err(|error| error.at(path.display()))
}

/// Reads and validates a speaker list.
pub fn load_speakers(path: &Path) -> Result<Speakers, Error> {
    Speakers::from_json(&read_text(plain_file(path)?)?).map_err(|error| error.at(path.display()))
}
