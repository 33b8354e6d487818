//! Turns what a game asks for into tweaks, for the library and OSC alike.

use std::f32::consts::PI;

use super::param::Target;
use super::{LayerKey, Param, Tweak, globals};
use crate::sounds::{Control, Unit, common};
use crate::space::{Anchor, NEAREST_METRES, Vector};

/// In metres. Squares of it stay finite.
const FURTHEST: f32 = 1e9;

/// The nearest valid value, with a bearing taken round the circle. `None` if it is no number.
fn admit(control: &Control, value: f32) -> Option<f32> {
    let goes_round = control.unit == Unit::Bearing && value.abs() > 180.0;
    let value = if goes_round { (value + 180.0).rem_euclid(360.0) - 180.0 } else { value };
    (!value.is_nan()).then(|| control.clamp(value))
}

/// Each of these leaves out what is no number.
impl Tweak {
    /// A trigger fires at each value above 0, since its fall may never reach the audio thread.
    pub fn param(param: Param, value: f32) -> Option<Self> {
        match param.target() {
            Target::Trigger(sound) => Self::fire(LayerKey { sound, ordinal: 0 }, value),
            _ => admit(param.control(), value).map(|value| Self::Param { param, value }),
        }
    }

    /// A control of a sound's first layer is a parameter, and goes as one.
    pub fn control(layer: LayerKey, index: usize, value: f32) -> Option<Self> {
        let value = admit(layer.sound.controls().nth(index)?, value)?;
        if layer.ordinal > 0 {
            return Some(Self::Control { layer, index, value });
        }
        let param = Param::all().filter(|param| param.sound() == Some(layer.sound)).nth(index)?;
        Some(Self::Param { param, value })
    }

    pub fn fire(layer: LayerKey, velocity: f32) -> Option<Self> {
        (velocity > 0.0).then(|| Self::Fire { layer, velocity: velocity.min(1.0) })
    }

    /// Sets the listener's controls, from the one at the place `first` among them.
    pub fn listener(first: usize, values: [f32; 3]) -> impl Iterator<Item = Self> {
        let params = Param::all().skip(globals::LISTENER.start + first);
        params.zip(values).filter_map(|(param, value)| Self::param(param, value))
    }

    /// Fixes a layer at a position in the world. Without a `radius` it keeps its width.
    pub fn place(
        layer: LayerKey,
        position: [f32; 3],
        radius: Option<f32>,
    ) -> impl Iterator<Item = Self> {
        let place = Vector::from(position.map(|metres| metres.clamp(-FURTHEST, FURTHEST)));
        let ([azimuth, elevation], distance) = (place.to_degrees(), place.length());
        // A width is an angle seen from the origin, which a source close to it surrounds.
        let width = |radius: f32| 2.0 / PI * (0.5 * radius / distance.max(NEAREST_METRES)).atan();
        let values = [
            (common::ANCHOR, f32::from(Anchor::World as u8)),
            (common::AZIMUTH, azimuth),
            (common::ELEVATION, elevation),
            (common::DISTANCE, distance),
            (common::WIDTH, radius.map_or(f32::NAN, width)),
        ];
        let own = layer.sound.own_controls.len();
        (values.into_iter().filter(move |_| !distance.is_nan()))
            .filter_map(move |(shared, value)| Self::control(layer, own + shared, value))
    }
}
