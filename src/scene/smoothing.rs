//! Eases controls towards their targets, once a long frame.

use crate::dsp::math::stride;
use crate::sounds::{Control, Unit};

/// Overlapping frames already crossfade each step. This takes the edge off a jump as well.
const SMOOTHING_SECONDS: f32 = 0.02;
/// A control this close to its target, as a share of its range, has arrived.
const ARRIVED: f32 = 1e-5;

pub struct Smoothed {
    controls: Vec<&'static Control>,
    targets: Vec<f32>,
    values: Vec<f32>,
    is_moving: bool,
    /// The share of the remaining distance that one frame covers.
    stride: f32,
}

impl Smoothed {
    pub fn new(
        controls: impl Iterator<Item = &'static Control>,
        values: &[f32],
        frame_seconds: f32,
    ) -> Self {
        Self {
            controls: controls.collect(),
            targets: values.to_vec(),
            values: values.to_vec(),
            is_moving: true,
            stride: stride(frame_seconds, SMOOTHING_SECONDS),
        }
    }

    pub fn set(&mut self, index: usize, target: f32) {
        self.is_moving |= std::mem::replace(&mut self.targets[index], target) != target;
    }

    pub fn jump(&mut self) {
        self.values.copy_from_slice(&self.targets);
        self.is_moving = true;
    }

    /// Moves on by a frame, and returns whether any value may have changed.
    pub fn advance(&mut self) -> bool {
        if !std::mem::take(&mut self.is_moving) {
            return false;
        }
        for ((value, &target), control) in
            self.values.iter_mut().zip(&self.targets).zip(&self.controls)
        {
            let distance = match control.unit {
                Unit::Bearing => short_way(target - *value),
                _ => target - *value,
            };
            if distance.abs() <= ARRIVED * (control.max - control.min) || control.is_stepped() {
                *value = target;
            } else {
                *value += self.stride * distance;
                self.is_moving = true;
            }
            if control.unit == Unit::Bearing && value.abs() > 180.0 {
                *value = short_way(*value);
            }
        }
        true
    }

    /// Each control with its present value.
    pub fn iter(&self) -> impl Iterator<Item = (&'static Control, f32)> {
        self.controls.iter().copied().zip(self.values.iter().copied())
    }

    pub fn target(&self, index: usize) -> f32 {
        self.targets[index]
    }

    pub fn value(&self, index: usize) -> f32 {
        self.values[index]
    }
}

fn short_way(degrees: f32) -> f32 {
    degrees - 360.0 * (degrees / 360.0).round()
}
