//! Worlds on disk.

use std::path::Path;

use super::text::{plain_file, read_text, read_text_loosely};
use crate::Error;
use crate::propagation::World;

/// Reads and validates a world file, with the meshes and material files that it names. Those are
/// found from the world's own folder.
pub fn load_world(path: &Path) -> Result<World, Error> {
    let folder = path.parent().unwrap_or(Path::new(""));
    let read = |name: &str| {
        // A world from Windows may have its separators.
        let named = folder.join(name.replace('\\', "/"));
        let is_mesh = named.extension().is_some_and(|it| it.eq_ignore_ascii_case("obj"));
        plain_file(&named).and_then(if is_mesh { read_text_loosely } else { read_text })
    };
    World::parse(&read_text(plain_file(path)?)?, read).map_err(|error| error.at(path.display()))
}
