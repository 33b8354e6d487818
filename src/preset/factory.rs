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
    let Some(index) = names().position(|known| known.eq_ignore_ascii_case(name.trim())) else {
        return Err(Error::unknown("preset", name, names()));
    };
    let (name, text) = FILES[index];
    PARSED[index].get_or_init(|| Preset::from_json(text).map_err(|error| error.at(name))).clone()
}

/// The first layer of `sound` in the factory preset called `name`. Adds that preset's credits to
/// `credits`.
pub fn borrow(
    name: &str,
    sound: &'static Sound,
    credits: &mut Vec<String>,
) -> Result<Layer, Error> {
    let Preset { scene, credits: mut owed, .. } = find(name)?;
    let layer = scene.layers.into_iter().find(|layer| layer.sound == sound);
    let layer =
        layer.ok_or_else(|| Error::new(format!("`{name}` has no layer of {}", sound.name)))?;
    owed.retain(|credit| !credits.contains(credit));
    credits.extend(owed);
    Ok(layer)
}

/// As [`borrow`], from the factory preset that has the sound's own name.
pub fn default_layer(sound: &'static Sound, credits: &mut Vec<String>) -> Layer {
    borrow(sound.name, sound, credits).unwrap_or_else(|_| Layer::new(sound, Default::default()))
}
