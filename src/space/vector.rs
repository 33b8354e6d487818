//! Points and directions: `x` ahead, `y` to the left, `z` up.

use std::ops::{Add, Mul, Sub};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Vector {
    pub x: f32,
    pub y: f32,
    pub z: f32,
}

/// A vector of length 1.
pub type Direction = Vector;

impl Vector {
    pub const AHEAD: Self = Self::new(1.0, 0.0, 0.0);
    pub const UP: Self = Self::new(0.0, 0.0, 1.0);

    pub const fn new(x: f32, y: f32, z: f32) -> Self {
        Self { x, y, z }
    }

    pub fn from_degrees(azimuth: f32, elevation: f32) -> Direction {
        let (left, ahead) = azimuth.to_radians().sin_cos();
        let (up, level) = elevation.to_radians().sin_cos();
        Self::new(ahead * level, left * level, up)
    }

    /// The azimuth and the elevation.
    pub fn to_degrees(self) -> [f32; 2] {
        let Self { x, y, z } = self;
        [y.atan2(x), z.atan2(x.hypot(y))].map(f32::to_degrees)
    }

    pub fn to_array(self) -> [f32; 3] {
        [self.x, self.y, self.z]
    }

    /// Combines two vectors axis by axis.
    pub fn zip(self, other: Self, combine: impl Fn(f32, f32) -> f32) -> Self {
        Self::new(combine(self.x, other.x), combine(self.y, other.y), combine(self.z, other.z))
    }

    pub fn dot(self, other: Self) -> f32 {
        self.x * other.x + self.y * other.y + self.z * other.z
    }

    pub fn cross(self, other: Self) -> Self {
        Self::new(
            self.y * other.z - self.z * other.y,
            self.z * other.x - self.x * other.z,
            self.x * other.y - self.y * other.x,
        )
    }

    pub fn length(self) -> f32 {
        self.dot(self).sqrt()
    }

    /// Ahead, for a vector too short to have a direction.
    pub fn direction(self) -> Direction {
        let length = self.length();
        if length > 1e-9 { self * length.recip() } else { Self::AHEAD }
    }
}

impl From<[f32; 3]> for Vector {
    fn from([x, y, z]: [f32; 3]) -> Self {
        Self { x, y, z }
    }
}

impl Add for Vector {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self::new(self.x + other.x, self.y + other.y, self.z + other.z)
    }
}

impl Sub for Vector {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self::new(self.x - other.x, self.y - other.y, self.z - other.z)
    }
}

impl Mul<f32> for Vector {
    type Output = Self;

    fn mul(self, factor: f32) -> Self {
        Self::new(self.x * factor, self.y * factor, self.z * factor)
    }
}
