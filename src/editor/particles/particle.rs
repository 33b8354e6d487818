//! One particle, and how each kind moves. Speeds are in heights of the picture a second.

use std::f32::consts::TAU;

use egui::{Pos2, Vec2, pos2, vec2};

use super::HORIZON;
use crate::dsp::Random;
use crate::space::Direction;

/// The width of the picture in heights, as far as motion goes.
const ASPECT: f32 = 3.0;
const HEARTH: f32 = 0.88;
const HEARTH_RADIUS: f32 = 0.025;
const SPLASH_SECONDS: f32 = 0.3;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Drop,
    Splash,
    Flame,
    Spark,
    Leaf,
    /// A streak of moving air.
    Wisp,
    /// An event of any other sound, such as a bubble in a stream.
    Glint,
}

#[derive(Clone, Copy)]
pub struct Particle {
    pub kind: Kind,
    pub place: Pos2,
    pub velocity: Vec2,
    /// From 0 at birth to 1.
    pub age: f32,
    /// From 0 at the horizon to 1 at the foot of the picture.
    pub nearness: f32,
    pub strength: f32,
    /// In radians, for whatever turns or flutters.
    pub phase: f32,
    seconds: f32,
}

/// Where a direction, along the axes of the head, lies across the panorama.
pub fn x_of(direction: Direction) -> f32 {
    0.5 - direction.y.atan2(direction.x) / TAU
}

impl Kind {
    /// The speed that a wind of 1 gives it, and the seconds that it takes to follow a gust.
    fn drag(self) -> (f32, f32) {
        match self {
            Self::Drop => (0.7, 0.1),
            Self::Flame => (0.16, 0.3),
            Self::Spark => (0.35, 0.5),
            Self::Leaf => (0.85, 0.12),
            Self::Wisp => (1.5, 0.05),
            Self::Splash | Self::Glint => (0.0, 1.0),
        }
    }
}

impl Particle {
    pub fn new(kind: Kind, x: f32, strength: f32, wind: f32, random: &mut Random) -> Self {
        let (nearness, luck) = (random.uniform(), random.uniform());
        let blown = wind * kind.drag().0;
        let (y, velocity, seconds) = match kind {
            Kind::Drop => (0.0, vec2(blown, strength * (1.2 + 1.1 * nearness)), 2.0),
            Kind::Flame => {
                (HEARTH, vec2(0.0, -strength * (0.15 + 0.3 * luck)), 0.5 + 0.4 * nearness)
            }
            Kind::Spark => {
                (HEARTH - 0.05, vec2(0.2 * random.bell(), -0.3 - 0.5 * luck), 0.5 + nearness)
            }
            Kind::Leaf => (0.25 + 0.55 * luck, vec2(blown, 0.0), 2.0 + nearness),
            Kind::Wisp => (0.1 + 0.7 * luck, vec2(blown, 0.0), 0.7),
            Kind::Splash | Kind::Glint => (ground(nearness), Vec2::ZERO, 0.4 + 0.5 * luck),
        };
        // Even a fire that is heard as a point has a bed of embers, with the tallest flames within.
        let aside = if kind == Kind::Flame { random.bipolar() } else { 0.0 };
        let (x, seconds) = (x + HEARTH_RADIUS * aside, seconds * (1.0 - 0.5 * aside.abs()));
        let phase = TAU * random.uniform();
        Self { kind, place: pos2(x, y), velocity, age: 0.0, nearness, strength, phase, seconds }
    }

    /// Returns whether it lives on.
    pub fn advance(&mut self, seconds: f32, wind: f32) -> bool {
        let (speed, lag) = self.kind.drag();
        self.velocity.x += (speed * wind - self.velocity.x) * (seconds / lag).min(1.0);
        self.phase += seconds * (2.0 + 4.0 * wind);
        match self.kind {
            // A gust lifts leaves, and they sink in a lull.
            Kind::Leaf => self.velocity.y = 0.1 - 0.08 * wind + 0.12 * (0.5 * self.phase).sin(),
            Kind::Flame => self.velocity.y -= 0.3 * self.strength * seconds,
            Kind::Spark => self.velocity.x += 1.5 * (2.0 * self.phase).sin() * seconds,
            _ => {}
        }
        self.place += vec2(self.velocity.x / ASPECT, self.velocity.y) * seconds;
        self.place.x = self.place.x.rem_euclid(1.0);
        self.age += seconds / self.seconds;
        if self.kind == Kind::Drop && self.place.y >= ground(self.nearness) {
            (self.kind, self.age, self.seconds) = (Kind::Splash, 0.0, SPLASH_SECONDS);
            (self.place.y, self.velocity) = (ground(self.nearness), Vec2::ZERO);
        }
        self.age < 1.0
    }
}

fn ground(nearness: f32) -> f32 {
    HORIZON + 0.01 + (0.98 - HORIZON) * nearness
}
