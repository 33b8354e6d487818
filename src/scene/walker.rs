//! Follows the listener through a baked field, for the layer that plays one of its sources.

use super::field::FieldPart;
use crate::dsp::math::{lerp, stride};
use crate::engine::{Engine, Frames, HOPS_PER_LONG_HOP};
use crate::sounds::hearing::Hearing;
use crate::space::{Listener, Scatter, Source, Vector};

/// A walker covers 6 cm between two looks at the field, whose cells are about a metre apart.
const FRAMES_PER_LOOK: u32 = 4;
/// Turns the steps between looks, and the jump at a wall, into glides.
const EASING_SECONDS: f32 = 0.05;
/// By this many easing times, what is left of any step is 120 dB down.
const EASINGS_TO_ARRIVE: f32 = 14.0;
/// Amplitudes. The lower one stands for silence, so that what still rings can come back from it.
const LEVELS: [f32; 2] = [1e-6, 16.0];

/// What is heard at one place.
#[derive(Clone, Copy)]
struct Spot {
    level: f32,
    hearing: Hearing,
    scatter: Scatter,
}

pub struct Walker {
    part: FieldPart,
    /// Marks the layer's routes in the engine.
    pub tag: u16,
    /// Where the field was last looked at, and how many frames ago.
    looked: Option<(Vector, u32)>,
    target: Spot,
    /// Its level is the one at the end of this frame.
    now: Spot,
    /// The level at the start of this frame, and the factor by which it changes in each hop.
    level: f32,
    glide: f32,
    stride: f32,
    frames_to_arrive: u32,
}

impl Walker {
    /// `layer` is the layer's place in its scene.
    pub fn new(part: FieldPart, layer: usize, frames: Frames) -> Self {
        let spot = Spot { level: LEVELS[0], hearing: Hearing::PLAIN, scatter: Scatter::even() };
        let easings = frames.long_hop_seconds() / EASING_SECONDS;
        Self {
            part,
            tag: 1 + layer as u16,
            looked: None,
            target: spot,
            now: spot,
            level: spot.level,
            glide: 1.0,
            stride: stride(frames.long_hop_seconds(), EASING_SECONDS),
            frames_to_arrive: (EASINGS_TO_ARRIVE / easings) as u32,
        }
    }

    /// The next frame is already at the listener's place.
    pub fn restart(&mut self) {
        self.looked = None;
        (self.target.hearing, self.target.scatter) = (Hearing::PLAIN, Scatter::even());
    }

    /// Moves on by a frame, and returns whether anything may have changed.
    pub fn advance(&mut self, position: Vector) -> bool {
        let age = match self.looked {
            Some((place, age)) if place == position || age + 1 < FRAMES_PER_LOOK => {
                self.looked = Some((place, age.saturating_add(1)));
                age
            }
            earlier => {
                self.look(position);
                if earlier.is_none() {
                    self.now = self.target;
                }
                0
            }
        };
        // The frame after the arrival ends its glide.
        if age > self.frames_to_arrive + 1 {
            return false;
        }
        self.level = self.now.level;
        let (now, target) = (&mut self.now, &self.target);
        if age < self.frames_to_arrive {
            now.level = lerp(now.level, target.level, self.stride);
            now.scatter.approach(&target.scatter, self.stride);
            // The shape keeps the power and only affects new events, so it has no need to ease.
            let air_metres = lerp(now.hearing.air_metres, target.hearing.air_metres, self.stride);
            now.hearing = Hearing { air_metres, ..target.hearing };
        } else {
            *now = *target;
        }
        self.glide = (now.level / self.level).powf(1.0 / HOPS_PER_LONG_HOP as f32);
        true
    }

    pub fn hearing(&self) -> Hearing {
        let power = if self.level > LEVELS[0] { self.level * self.level } else { 0.0 };
        Hearing { power, ..self.now.hearing }
    }

    pub fn source(&self, listener: &Listener) -> Source {
        Source::scattered(&self.now.scatter, listener)
    }

    /// Call it each hop. The impacts that are still sounding follow the level, as the bed does.
    pub fn adjust(&self, engine: &mut Engine) {
        if self.glide != 1.0 {
            engine.rescale(self.tag, self.glide);
        }
    }

    fn look(&mut self, position: Vector) {
        let arrivals = self.part.arrivals(position.to_array());
        self.looked = Some((position, 0));
        self.target = match self.part.hearing(&arrivals) {
            Some(hearing) => Spot {
                level: hearing.power.sqrt().clamp(LEVELS[0], LEVELS[1]),
                hearing,
                scatter: Scatter::fit(&arrivals.harmonics),
            },
            None => Spot { level: LEVELS[0], ..self.target },
        };
    }
}
