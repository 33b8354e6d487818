//! Presets: the file format, its validation and the factory library.
//!
//! [`Preset::from_json`] parses text into structs that mirror the file, checks every value, and
//! builds the [`Scene`] that a synth plays. [`Preset::to_json`] goes the other way. The factory
//! presets are such files, compiled into the library.

mod anchors;
mod factory;
mod file;
mod modulation;
mod pretty;
#[cfg(test)]
mod schema;
mod setting;

use crate::scene::{Layer, globals};
use crate::sounds::{INTENSITY, SOUNDS, Sound};
use crate::{Error, Param, Scene};

/// A scene with its name and credits: everything that a preset file holds.
#[derive(Clone, Debug, PartialEq)]
pub struct Preset {
    pub(crate) name: String,
    pub(crate) description: String,
    pub(crate) tags: Vec<String>,
    pub(crate) credits: Vec<String>,
    /// Only the layers that the file lists.
    pub(crate) scene: Scene,
}

#[cfg(any(feature = "cli", feature = "editor"))]
impl Preset {
    /// A name such as `rain-on-tent` as "Rain on Tent". One with capitals or spaces stays as it is.
    pub(crate) fn title_of(name: &str) -> String {
        const SMALL_WORDS: [&str; 8] = ["a", "and", "behind", "from", "in", "of", "on", "to"];
        if name.contains(|letter: char| letter.is_uppercase() || letter.is_whitespace()) {
            return name.into();
        }
        let word = |(index, word): (usize, &str)| match word.chars().next() {
            Some(first) if index == 0 || !SMALL_WORDS.contains(&word) => {
                format!("{}{}", first.to_uppercase(), &word[first.len_utf8()..])
            }
            _ => word.into(),
        };
        Vec::from_iter(name.split('-').enumerate().map(word)).join(" ")
    }

    pub(crate) fn title(&self) -> String {
        if self.name.is_empty() { "Untitled".into() } else { Self::title_of(&self.name) }
    }

    /// What takes it from light to heavy: its first macro, or else its first layer's intensity.
    pub(crate) fn main_param(&self) -> Option<Param> {
        let sound = self.scene.layers.first()?.sound;
        let intensity = || Param::all().find(|param| param.sound() == Some(sound));
        self.macros().next().map(|(param, _)| param).or_else(intensity)
    }
}

impl Preset {
    /// Reads and validates a preset. The error names the place and the cause.
    pub fn from_json(text: &str) -> Result<Self, Error> {
        file::read(text)
    }

    /// The preset as a file's text. It holds everything, so it needs no factory default to play.
    pub fn to_json(&self) -> String {
        file::write(self)
    }

    /// The factory preset of this name. The error names the nearest one.
    pub fn factory(name: &str) -> Result<Self, Error> {
        factory::find(name)
    }

    /// The names of the factory presets.
    pub fn factory_names() -> impl Iterator<Item = &'static str> {
        factory::names()
    }

    /// Its name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// One line on what it sounds like.
    pub fn description(&self) -> &str {
        &self.description
    }

    /// Words to find it by.
    pub fn tags(&self) -> &[String] {
        &self.tags
    }

    /// The recordings that it was fitted to, with their authors and licences.
    pub fn credits(&self) -> &[String] {
        &self.credits
    }

    /// The macros that have a name, such as `macro_1` with "Intensity".
    pub fn macros(&self) -> impl Iterator<Item = (Param, &str)> {
        let names = self.scene.modulation.macros.iter().map(|one| one.name.as_str());
        let params = Param::all().skip(globals::MODULATION.start);
        params.zip(names).filter(|(_, name)| !name.is_empty())
    }

    /// A parameter's value. A sound that has no layer has its defaults, at intensity 0.
    pub fn value(&self, param: Param) -> f32 {
        let absent = || Scene::new(vec![silent_layer(param.sound()?)]).value(param);
        self.scene.value(param).or_else(absent).unwrap_or(param.default_value())
    }

    /// Sets a parameter, held to its range. If its sound has no layer, this adds the factory's,
    /// with its credits, unless a file could then not hold the preset.
    ///
    /// A parameter that presets do not store is ignored, and so is a value that is no number.
    pub fn set(&mut self, param: Param, value: f32) {
        if !param.is_in_preset() || value.is_nan() {
            return;
        }
        if let (None, Some(sound)) = (self.scene.value(param), param.sound()) {
            let credited = self.credits.len();
            self.add_layer(sound).values[INTENSITY] = 0.0;
            if self.scene.check_size().is_err() {
                self.scene.layers.pop();
                self.credits.truncate(credited);
            }
        }
        self.scene.set(param, value);
    }

    /// Adds a layer with the sound's factory timbre, and the credits that are owed for it.
    pub(crate) fn add_layer(&mut self, sound: &'static Sound) -> &mut Layer {
        self.scene.layers.push_mut(factory::default_layer(sound, &mut self.credits))
    }

    /// The scene to play. Each sound that has no layer gets a silent one, so that its parameters
    /// can bring it in.
    pub fn scene(&self) -> Scene {
        let mut scene = self.scene.clone();
        let is_absent =
            |sound: &&Sound| self.scene.layers.iter().all(|layer| layer.sound != *sound);
        scene.layers.extend(SOUNDS.iter().copied().filter(is_absent).map(silent_layer));
        scene
    }
}

fn silent_layer(sound: &'static Sound) -> Layer {
    let mut layer = factory::default_layer(sound, &mut Vec::new());
    layer.values[INTENSITY] = 0.0;
    layer
}
