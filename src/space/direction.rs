//! Directions from the listener, and the patch of sky that a source fills.

use std::f32::consts::{PI, TAU};

use crate::dsp::Random;

/// A unit vector: `x` ahead, `y` to the left, `z` up.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Direction {
    pub x: f32,
    pub y: f32,
    pub z: f32,
}

impl Direction {
    pub fn from_degrees(azimuth: f32, elevation: f32) -> Self {
        let (left, ahead) = azimuth.to_radians().sin_cos();
        let (up, level) = elevation.to_radians().sin_cos();
        Self { x: ahead * level, y: left * level, z: up }
    }
}

/// A cap of the sphere, from a point at width 0 to the whole sphere at width 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Extent {
    centre: Direction,
    /// At right angles to the centre and to each other.
    left: Direction,
    up: Direction,
    width: f32,
    /// One minus the cosine of the angle from the centre to the rim.
    depth: f32,
}

impl Extent {
    pub fn new(azimuth: f32, elevation: f32, width: f32) -> Self {
        Self {
            centre: Direction::from_degrees(azimuth, elevation),
            left: Direction::from_degrees(azimuth + 90.0, 0.0),
            up: Direction::from_degrees(azimuth, elevation + 90.0),
            width,
            depth: 1.0 - (PI * width).cos(),
        }
    }

    pub fn width(&self) -> f32 {
        self.width
    }

    /// A smaller cap inside this one, on its left at `side` 1 and on its right at -1.
    #[must_use]
    pub fn part(&self, side: f32) -> Self {
        const SIZE: f32 = 0.6;
        let (sine, cosine) = (side * (1.0 - SIZE) * PI * self.width).sin_cos();
        Self {
            centre: self.combine(cosine, sine, 0.0),
            left: self.combine(-sine, cosine, 0.0),
            up: self.up,
            width: SIZE * self.width,
            depth: 1.0 - (PI * SIZE * self.width).cos(),
        }
    }

    /// Any direction in the cap, all equally likely.
    pub fn draw(&self, random: &mut Random) -> Direction {
        self.point(random.uniform(), random.uniform())
    }

    /// `count` directions that cover the cap evenly, in pairs mirrored from left to right.
    pub fn cover(&self, count: usize) -> impl Iterator<Item = Direction> {
        const GOLDEN_TURN: f32 = 0.618_034;
        let pairs = count / 2;
        (0..pairs).flat_map(move |index| {
            let turn = 0.5 * ((index as f32 + 0.5) * GOLDEN_TURN).fract();
            [turn, -turn].map(|turn| self.point((index as f32 + 0.5) / pairs as f32, turn))
        })
    }

    /// The point with a share `area` of the cap nearer the centre, `turn` turns from the top.
    fn point(&self, area: f32, turn: f32) -> Direction {
        let along = 1.0 - area * self.depth;
        let across = (1.0 - along * along).max(0.0).sqrt();
        let (left, up) = (TAU * turn).sin_cos();
        self.combine(along, across * left, across * up)
    }

    fn combine(&self, along: f32, left: f32, up: f32) -> Direction {
        Direction {
            x: along * self.centre.x + left * self.left.x + up * self.up.x,
            y: along * self.centre.y + left * self.left.y + up * self.up.y,
            z: along * self.centre.z + left * self.left.z + up * self.up.z,
        }
    }
}
