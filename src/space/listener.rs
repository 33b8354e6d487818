//! Where the listener is, and which way the head is turned.

use super::{Direction, Vector};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Listener {
    /// In metres from the origin of the world.
    pub position: Vector,
    /// Through the nose, the left ear and the crown.
    axes: [Direction; 3],
}

impl Listener {
    /// In degrees, and in this order: `yaw` turns to the left, `pitch` lifts the nose, and `roll`
    /// lifts the left ear.
    pub fn new(position: Vector, yaw: f32, pitch: f32, roll: f32) -> Self {
        let ahead = Direction::from_degrees(yaw, pitch);
        let (sine, cosine) = yaw.to_radians().sin_cos();
        let level_left = Vector::new(-sine, cosine, 0.0);
        let (sine, cosine) = roll.to_radians().sin_cos();
        let left = level_left * cosine + ahead.cross(level_left) * sine;
        Self { position, axes: [ahead, left, ahead.cross(left)] }
    }

    /// A vector of the world along the axes of the head.
    pub fn sees(&self, vector: Vector) -> Vector {
        let [x, y, z] = self.axes.map(|axis| axis.dot(vector));
        Vector { x, y, z }
    }
}

impl Default for Listener {
    fn default() -> Self {
        Self::new(Vector::default(), 0.0, 0.0, 0.0)
    }
}
