//! What lies between one layer and the listener: distance, air, the shelter, or a world's paths.

use crate::engine::Frames;
use crate::propagation::{Air, DistanceLaw, Effect, Shelter};
use crate::sounds::{Colour, Placement, common};
use crate::space::Listener;

/// The editor's meters count an event at the gain of this frequency.
const METERED_HZ: f32 = 2000.0;

/// What all layers share.
#[derive(Clone, Copy, PartialEq)]
pub struct Conditions {
    pub air: Air,
    shelter: Effect,
}

impl Conditions {
    /// `value` gives each of the global controls in `SURROUNDINGS`, by its place among them.
    pub fn new(value: impl FnMut(usize) -> f32) -> Self {
        let [material, millimetres, opening, makeup, celsius, humidity] =
            std::array::from_fn(value);
        let shelter =
            Shelter { material: material as usize, metres: millimetres / 1000.0, opening, makeup };
        Self { air: Air::new(celsius, humidity), shelter: shelter.effect() }
    }

    /// As much of the shelter as a layer with these `shared` controls is behind.
    pub fn shelter_for(&self, shared: &[f32]) -> Effect {
        Effect::new(self.shelter.amplitudes().map(|it| it.powf(shared[common::SHELTER])))
    }
}

pub struct Medium {
    frames: Frames,
    pub conditions: Conditions,
    /// Whether anything that it depends on has changed, other than the layer and the listener.
    pub is_stale: bool,
    /// The direct amplitude by 1/r.
    pub direct: f32,
    /// The distance, unless a field or a world gives the level.
    pub metres: Option<f32>,
    /// More air to go through, which lowers no level.
    pub air_metres: f32,
    /// What the colour was made for.
    coloured: (f32, Effect),
}

impl Medium {
    pub fn new(frames: Frames) -> Self {
        Self {
            frames,
            conditions: Conditions { air: Air::default(), shelter: Effect::CLEAR },
            is_stale: false,
            direct: 0.0,
            metres: None,
            air_metres: 0.0,
            coloured: (1.0, Effect::CLEAR),
        }
    }

    /// Completes a placement whose source is set, from the layer's `shared` controls.
    pub fn apply(
        &mut self,
        shared: &[f32],
        listener: &Listener,
        placement: &mut Placement,
        colour: &mut Colour,
    ) {
        let law = DistanceLaw::from_choice(shared[common::DISTANCE_LAW]);
        // A source that stays put has gains by 1/r of its own, as the listener moves against it.
        let metres = self.metres.map_or(1.0, |metres| metres / placement.source.nearness());
        placement.direct = self.direct * (law.gain(metres) / DistanceLaw::Inverse.gain(metres));
        let air = self.conditions.air.effect(metres.max(1.0) + self.air_metres);
        placement.effect = air * self.conditions.shelter_for(shared);

        let mut effect = placement.effect;
        if let Some(reception) = &mut placement.reception {
            let (paths, source) = reception.face(listener);
            (effect, placement.source) = (effect * paths, source);
        }
        let wanted = (shared[common::BRIGHTNESS], effect);
        if std::mem::replace(&mut self.coloured, wanted) != wanted {
            *colour = Colour::tilted(wanted.0, colour.range_hz, self.frames)
                .through(&effect, self.frames);
            placement.passed = effect.at(METERED_HZ).powi(2);
        }
        self.is_stale = false;
    }
}
