//! `squall render --field`: puts a scene in a baked world.

use std::path::Path;
use std::sync::Arc;

use squall::io::load_field;
use squall::{Error, Param, Preset, Scene};

use crate::console;

/// The scene of `preset` in the field at `path`. It warns of each source that will not be heard, and
/// fails if no source has a layer. `is_moved` says whether the command sets or automates a parameter.
pub fn scene(
    preset: &Preset,
    path: &Path,
    is_moved: impl Fn(Param) -> bool,
) -> Result<Scene, Error> {
    let field = Arc::new(load_field(path)?);
    let scene = preset.scene().with_field(field.clone());
    let layers = scene.field_layers();
    let has_layer = layers.iter().any(Result::is_ok);
    for (source, layer) in field.sources().iter().zip(layers) {
        let (name, place) = (source.name(), path.display());
        let intensity = Param::find(&format!("{name}_intensity"));
        match (layer, intensity) {
            (Err(error), _) if !has_layer => return Err(error.at(place)),
            (Err(error), _) => console::warn(format_args!("{place}: {error}")),
            (_, Ok(param)) if preset.value(param) == 0.0 && !is_moved(param) => console::warn(
                format_args!("{place}: the source `{name}` is silent, because {} is 0", param.id()),
            ),
            _ => {}
        }
    }
    Ok(scene)
}
