//! The force of a mass that bounces off a spring: half a sine.

use std::f32::consts::{PI, TAU};

#[derive(Clone, Copy)]
pub struct Pulse {
    /// The sum of its samples.
    pub area: f32,
    /// In samples.
    pub length: f32,
    /// Samples since its start, at the start of the hop. Negative while it waits.
    pub age: f32,
}

impl Pulse {
    /// The length that gives a pulse of `samples` its true treble. Taking the mean over each sample
    /// smears a pulse, by more at a lower rate, so this takes as much variance off beforehand.
    pub fn sharpened(samples: f32) -> f32 {
        const SMEAR: f32 = (1.0 / 12.0) / (0.25 - 2.0 / (PI * PI));
        (samples * samples - SMEAR).max(1e-4).sqrt()
    }

    pub fn is_over(&self) -> bool {
        self.age >= self.length
    }

    /// Adds this hop's part of the force.
    pub fn add_force(&self, output: &mut [f32]) {
        self.add(output, |along| -0.5 * (PI * along).cos());
    }

    /// Adds this hop's part of the sound of the body being jolted, which has no mean.
    pub fn add_click(&self, output: &mut [f32]) {
        self.add(output, |along| -0.25 * (TAU * along).cos());
    }

    /// Each sample gets its share of the `integral`, so a pulse shorter than one keeps its area.
    fn add(&self, output: &mut [f32], integral: impl Fn(f32) -> f32) {
        let up_to = |at: usize| integral(((self.age + at as f32) / self.length).clamp(0.0, 1.0));
        let end = ((self.length - self.age).ceil() as usize).min(output.len());
        for (at, sample) in output[..end].iter_mut().enumerate().skip(-self.age as usize) {
            *sample += self.area * (up_to(at + 1) - up_to(at));
        }
    }
}
