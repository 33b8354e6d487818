//! Layers, their parameters, and the synthesizer that plays them.

#[cfg(feature = "editor")]
mod editing;
mod field;
mod gate;
pub(crate) mod globals;
mod labels;
mod layer;
mod mixer;
mod param;
mod player;
mod smoothing;
mod stage;
mod stages;
#[cfg(feature = "cli")]
mod stems;
mod synth;
mod triggers;
mod walker;

#[cfg(feature = "editor")]
pub(crate) use editing::Tweak;
pub(crate) use layer::{Layer, LayerKey};
pub use param::Param;
pub use stage::Stage;
pub use synth::{Start, Synth};

use param::Target;

/// What a [`Synth`] plays: layers of sounds, and the controls that they share.
///
/// [`Preset::scene`](crate::Preset::scene) makes one.
#[derive(Clone, Debug, PartialEq)]
pub struct Scene {
    /// One value for each of [`globals::CONTROLS`].
    pub(crate) globals: Vec<f32>,
    pub(crate) layers: Vec<Layer>,
    pub(crate) field: Option<std::sync::Arc<crate::Field>>,
}

impl Scene {
    pub(crate) const MOST_LAYERS: usize = 256;

    pub(crate) fn new(layers: Vec<Layer>) -> Self {
        Self {
            globals: globals::CONTROLS.iter().map(|control| control.default).collect(),
            layers,
            field: None,
        }
    }

    /// A parameter's value, unless it belongs to a sound that has no layer.
    pub(crate) fn value(&self, param: Param) -> Option<f32> {
        match param.target() {
            Target::Global(index) => Some(self.globals[index]),
            Target::Sound(sound, index) => self
                .layers
                .iter()
                .find(|layer| layer.sound == sound)
                .map(|layer| layer.values[index]),
            Target::Trigger(_) => None,
        }
    }

    /// Sets a parameter, unless it belongs to a sound that has no layer.
    pub(crate) fn set(&mut self, param: Param, value: f32) {
        let value = param.clamp(value);
        match param.target() {
            Target::Global(index) => self.globals[index] = value,
            Target::Sound(sound, index) => {
                let first = self.layers.iter_mut().find(|layer| layer.sound == sound);
                first.into_iter().for_each(|layer| layer.values[index] = value);
            }
            Target::Trigger(_) => {}
        }
    }
}
