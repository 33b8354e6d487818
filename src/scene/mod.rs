//! What is to be played, as plain data: layers, global controls, macros, weather and trajectories.
//!
//! A preset stores a [`Scene`], and the editor changes one. Nothing here runs by itself:
//! [`Stage::new`](crate::Stage::new) compiles a scene into something that the audio thread can play.
//! A [`Param`] names one of a scene's controls for the outside world.

mod anchors;
pub(crate) mod globals;
mod labels;
pub(crate) mod lane;
mod layer;
pub(crate) mod modulation;
mod param;
mod size;
mod sources;
pub(crate) mod trajectory;

pub(crate) use anchors::{Anchor, Anchors};
pub(crate) use globals::{Globals, PlayMode};
pub(crate) use layer::{Layer, LayerKey};
pub use param::Param;
pub(crate) use param::Target;

use std::sync::Arc;

use crate::Field;
use crate::control::Control;
use crate::propagation::{Tracing, World};
use modulation::{Address, Modulation};

/// What a [`Synth`](crate::Synth) plays: layers of sounds, and the controls that they share.
///
/// [`Preset::scene`](crate::Preset::scene) makes one.
#[derive(Clone, Debug, PartialEq)]
pub struct Scene {
    /// One value for each of the [`Globals`].
    pub(crate) globals: Vec<f32>,
    pub(crate) layers: Vec<Layer>,
    pub(crate) field: Option<Arc<Field>>,
    /// It refers to layers by index, so it must be renumbered when they are moved or removed.
    pub(crate) modulation: Box<Modulation>,
    pub(crate) world: Option<(Arc<World>, Tracing)>,
}

impl Scene {
    pub(crate) fn new(layers: Vec<Layer>) -> Self {
        let globals = Globals::LIST.iter().map(|control| control.default).collect();
        Self { globals, layers, field: None, world: None, modulation: Box::default() }
    }

    pub(crate) fn key(&self, index: usize) -> LayerKey {
        let sound = self.layers[index].sound;
        let ordinal = self.layers[..index].iter().filter(|layer| layer.sound == sound).count();
        LayerKey { sound, ordinal }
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

#[cfg(feature = "editor")]
impl Scene {
    /// The layers that fire at time zero.
    pub(crate) fn opening_layers(&self) -> impl Iterator<Item = LayerKey> {
        let opens = |layer: &Layer| layer.sound.firing.is_some_and(|it| it.opens(&layer.values));
        (0..self.layers.len()).filter(move |&at| opens(&self.layers[at])).map(|at| self.key(at))
    }

    /// Whether mute and solo let a layer through.
    pub(crate) fn is_audible(&self, index: usize) -> bool {
        let layer = &self.layers[index];
        !layer.mute && (layer.solo || self.layers.iter().all(|other| !other.solo))
    }

    /// Refuses layers, curves and timbres that a preset file could not hold.
    pub(crate) fn check(&self) -> Result<(), crate::Error> {
        self.check_size()?;
        self.modulation.check()?;
        crate::error::check_each("layers", &self.layers, |layer| {
            let mut trajectory = layer.trajectory.iter();
            trajectory.try_for_each(|it| it.check()).map_err(|error| error.at("trajectory"))?;
            let mut curves = layer.curves.iter().flatten();
            curves.try_for_each(|it| it.check()).map_err(|error| error.at("curves"))?;
            layer.anchors.check(layer.sound)
        })
    }
}
