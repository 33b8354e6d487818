//! Fields on disk.

use std::path::Path;

use super::text::{plain_file, read_up_to};
use crate::{Error, Field};

/// Reads and checks a field file.
pub fn load_field(path: &Path) -> Result<Field, Error> {
    let bytes = read_up_to(plain_file(path)?, Field::MAX_BYTES >> 20);
    bytes.and_then(|bytes| Field::from_bytes(&bytes)).map_err(|error| error.at(path.display()))
}
