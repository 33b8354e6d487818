//! One placed instance of a sound, as data.

use std::sync::Arc;

use super::anchors::Anchors;
use super::trajectory::Trajectory;
use crate::control::Curve;
use crate::placement::Common;
use crate::sounds::{INTENSITY, Sound};
use crate::timbre::Timbre;

#[derive(Clone, Debug, PartialEq)]
pub struct Layer {
    pub sound: &'static Sound,
    /// Tells apart the layers of one sound. It may be empty.
    pub name: String,
    pub mute: bool,
    /// While any layer has this set, those that do not are silent.
    pub solo: bool,
    /// One value for each of the sound's controls.
    pub values: Vec<f32>,
    /// What intensity does to each control.
    pub curves: Vec<Option<Curve>>,
    /// What it is made of, along its intensity lane.
    pub anchors: Anchors,
    pub trajectory: Option<Trajectory>,
}

/// Identifies a layer in both a preset and its stage. An index would not, because a stage also has
/// a silent layer for each sound that the preset lacks.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LayerKey {
    pub sound: &'static Sound,
    /// How many layers of the same sound come before it.
    pub ordinal: usize,
}

impl Layer {
    /// A layer with the sound's default controls and curves.
    pub fn new(sound: &'static Sound, timbre: Arc<Timbre>) -> Self {
        let curve = |id| sound.curves.iter().find(|(of, _)| *of == id).map(|(_, points)| *points);
        Self {
            sound,
            name: String::new(),
            mute: false,
            solo: false,
            values: sound.controls().map(|control| control.default).collect(),
            curves: sound
                .controls()
                .map(|control| curve(control.id).map(Curve::exponential))
                .collect(),
            anchors: Anchors::single(timbre),
            trajectory: None,
        }
    }

    /// The index of the anchor nearest to its intensity.
    pub fn nearest_anchor(&self) -> usize {
        self.anchors.blend(self.values[INTENSITY]).nearest()
    }

    /// The timbre of that anchor.
    pub fn timbre(&self) -> &Arc<Timbre> {
        &self.anchors[self.nearest_anchor()].timbre
    }

    #[cfg(any(test, feature = "analysis"))]
    pub fn timbre_mut(&mut self) -> &mut Arc<Timbre> {
        let nearest = self.nearest_anchor();
        &mut self.anchors[nearest].timbre
    }

    pub fn common(&self) -> Common {
        self.sound.common(&self.values)
    }

    /// Sets the control called `id`, held to its range, and returns the value that it took.
    #[cfg(feature = "analysis")]
    pub fn set(&mut self, id: &str, value: f32) -> f32 {
        let mut controls = self.sound.controls().zip(&mut self.values);
        let (control, slot) = controls.find(|(control, _)| control.id == id).expect("a known id");
        *slot = control.clamp(value);
        *slot
    }
}
