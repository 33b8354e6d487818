//! Real spherical harmonics to third order, as AmbiX has them: ACN order and SN3D weights.

use super::{Direction, Gains};

#[inline(always)]
pub fn encode(Direction { x, y, z }: Direction) -> Gains {
    let [root_3, root_15, root_3_8, root_5_8] = [3.0, 15.0, 0.375, 0.625].map(f32::sqrt);
    let (xx, yy, zz) = (x * x, y * y, z * z);
    [
        1.0,
        y,
        z,
        x,
        root_3 * x * y,
        root_3 * y * z,
        1.5 * zz - 0.5,
        root_3 * x * z,
        0.5 * root_3 * (xx - yy),
        root_5_8 * y * (3.0 * xx - yy),
        root_15 * x * y * z,
        root_3_8 * y * (5.0 * zz - 1.0),
        0.5 * z * (5.0 * zz - 3.0),
        root_3_8 * x * (5.0 * zz - 1.0),
        0.5 * root_15 * z * (xx - yy),
        root_5_8 * x * (xx - 3.0 * yy),
    ]
}

/// A channel's amplitude against the first one's, for sound that comes from everywhere alike.
pub fn diffuse_gain(channel: usize) -> f32 {
    ((2 * channel.isqrt() + 1) as f32).sqrt().recip()
}
