//! How far the macros and the weather have moved each control of one layer.

use crate::sounds::{Control, INTENSITY, Unit};

/// Under this travel the weather lets go of a control that is off at its minimum. A lane that
/// fades to nothing then takes the sound with it.
const LET_GO_TRAVEL: f32 = 0.2;

/// In shares of a knob's travel.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Offset {
    pub macros: f32,
    pub weather: f32,
}

pub struct Offsets {
    offsets: Vec<Offset>,
    has_changed: bool,
}

impl Offsets {
    pub fn new(controls: usize) -> Self {
        Self { offsets: vec![Offset::default(); controls], has_changed: false }
    }

    pub fn set(&mut self, index: usize, offset: Offset) {
        self.has_changed |= std::mem::replace(&mut self.offsets[index], offset) != offset;
    }

    /// Whether any has changed since the last call.
    pub fn take_change(&mut self) -> bool {
        std::mem::take(&mut self.has_changed)
    }

    /// Where the control at `index` is when its lane is at `lane`.
    pub fn apply(&self, index: usize, control: &Control, lane: f32) -> f32 {
        self.offsets[index].apply(index, control, lane)
    }
}

impl Offset {
    /// With no offset the lane comes back untouched, and not rounded by a trip through its travel.
    pub fn apply(self, index: usize, control: &Control, lane: f32) -> f32 {
        if self == Self::default() {
            return lane;
        }
        let set = control.travel_of(lane) + self.macros;
        let can_be_off = index == INTENSITY || matches!(control.unit, Unit::Gain | Unit::Rate);
        let hold = if can_be_off { (set / LET_GO_TRAVEL).clamp(0.0, 1.0) } else { 1.0 };
        let travel = set + hold * self.weather;
        control.value_at(if control.unit == Unit::Bearing {
            travel.rem_euclid(1.0)
        } else {
            travel
        })
    }
}
