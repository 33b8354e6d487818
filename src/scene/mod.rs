//! Layers, their parameters, and the synthesizer that plays them.

mod editing;
mod field;
pub(crate) mod globals;
mod labels;
mod layer;
pub(crate) mod link;
mod medium;
mod mixer;
pub(crate) mod modulation;
mod param;
mod player;
pub mod probe;
mod remote;
mod size;
mod smoothing;
mod stage;
mod stages;
mod steering;
mod surroundings;
mod synth;
pub(crate) mod trajectory;
mod walker;

pub(crate) use editing::Tweak;
#[cfg(feature = "editor")]
pub(crate) use field::FieldPart;
pub(crate) use layer::{Layer, LayerKey};
#[cfg(feature = "editor")]
pub(crate) use medium::Conditions;
pub use param::Param;
pub use remote::{Remote, RemoteSynth};
pub use stage::Stage;
pub use synth::{Start, Synth};

use crate::propagation::{Tracing, World};
use crate::sounds::Control;
use modulation::{Address, Modulation};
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
    /// It refers to layers by their places, so it must follow when those change.
    pub(crate) modulation: Box<Modulation>,
    pub(crate) world: Option<(std::sync::Arc<World>, Tracing)>,
}

impl Scene {
    pub(crate) fn new(layers: Vec<Layer>) -> Self {
        let globals = globals::CONTROLS.iter().map(|control| control.default).collect();
        Self { globals, layers, field: None, world: None, modulation: Box::default() }
    }

    pub(crate) fn control(&self, Address { layer, control }: Address) -> &'static Control {
        self.layers[layer].sound.control(control)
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
