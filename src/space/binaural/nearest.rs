//! Finds the nearest of some directions.

use crate::space::Direction;

/// The low bits of a search key, which hold the index. Directions 2.5° apart number under 8,192.
const INDEX: u32 = (1 << 13) - 1;

/// Directions laid out so that trying them all vectorizes, which at this size beats a tree.
#[derive(Default)]
pub struct Nearest {
    x: Vec<f32>,
    y: Vec<f32>,
    z: Vec<f32>,
    indices: Vec<u32>,
}

impl Nearest {
    pub fn insert(&mut self, index: usize, direction: Direction) {
        self.x.push(direction.x);
        self.y.push(direction.y);
        self.z.push(direction.z);
        self.indices.push(index as u32);
    }

    /// The index that the nearest was inserted with.
    #[inline(always)]
    pub fn find(&self, to: Direction) -> usize {
        let mut best = u32::MAX;
        for (((x, y), z), index) in self.x.iter().zip(&self.y).zip(&self.z).zip(&self.indices) {
            let (x, y, z) = (x - to.x, y - to.y, z - to.z);
            // Squared distances sort as their bits do.
            best = best.min((x * x + y * y + z * z).to_bits() & !INDEX | index);
        }
        (best & INDEX) as usize
    }
}
