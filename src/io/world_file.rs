//! Worlds on disk.

use std::path::Path;

use super::read_text;
use crate::Error;
use crate::propagation::World;

/// Reads and validates a world file, with the meshes and material files that it names. Those are
/// found from the world's own folder.
pub fn load_world(path: &Path) -> Result<World, Error> {
    let folder = path.parent().unwrap_or(Path::new(""));
    World::from_json_with(&read_text(path)?, |name| read_text(&folder.join(name)))
        .map_err(|error| error.at(path.display()))
}
