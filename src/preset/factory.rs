//! The presets that are built in.

use std::sync::OnceLock;

use super::Preset;
use crate::Error;
use crate::scene::Layer;
use crate::sounds::Sound;

/// Names and texts, in order of name. `build.rs` lists the `presets` folder.
const FILES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/factory.rs"));

/// Each is parsed once, and every instance shares its timbres.
static PARSED: [OnceLock<Result<Preset, Error>>; FILES.len()] =
    [const { OnceLock::new() }; FILES.len()];

pub fn names() -> impl Iterator<Item = &'static str> {
    FILES.iter().map(|(name, _)| *name)
}

pub fn find(name: &str) -> Result<Preset, Error> {
    let Some(index) = names().position(|known| known.eq_ignore_ascii_case(name)) else {
        return Err(Error::unknown("preset", name, names()));
    };
    let (name, text) = FILES[index];
    PARSED[index].get_or_init(|| Preset::from_json(text).map_err(|error| error.at(name))).clone()
}

/// The layer of the factory preset that has the sound's own name.
pub fn default_layer(sound: &'static Sound) -> Layer {
    let first = find(sound.name).ok().and_then(|preset| preset.scene.layers.into_iter().next());
    first.unwrap_or_else(|| Layer::new(sound, Default::default()))
}
