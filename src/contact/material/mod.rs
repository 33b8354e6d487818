//! Ready-made bodies.

mod shapes;
mod solids;
mod surfaces;

use super::model::Body;

/// The size, in metres, at which the materials are tabulated.
const USUAL_SIZE: f32 = 0.2;

/// What a ready-made [`Body`] is made of. The last four are loose, and do not ring.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Material {
    /// A board.
    Wood,
    /// A bowl.
    Glass,
    /// A dish.
    Ceramic,
    /// A steel plate.
    Metal,
    /// A slab.
    Stone,
    /// A thin box.
    Plastic,
    /// A bed of small stones.
    Gravel,
    /// Dry sand.
    Sand,
    /// Dry leaves.
    Leaves,
    /// Creased metal foil.
    Foil,
}

impl Material {
    /// Every material.
    pub const ALL: &[Self] = &[
        Self::Wood,
        Self::Glass,
        Self::Ceramic,
        Self::Metal,
        Self::Stone,
        Self::Plastic,
        Self::Gravel,
        Self::Sand,
        Self::Leaves,
        Self::Foil,
    ];
}

impl Body {
    /// A body that is `size` metres across, held to between 0.02 and 2.
    pub fn of(material: Material, size: f32) -> Self {
        let scale = super::collision::held(size, 0.02, 2.0) / USUAL_SIZE;
        let solid = solids::of(material);
        Self {
            mass: solid.map_or(100.0, |solid| solid.mass * scale.powi(3)),
            surface: surfaces::of(material),
            resonator: solid.map(|solid| solid.resonator(scale)).unwrap_or_default(),
        }
    }

    /// At the size at which a layer's `size` control leaves it alone.
    pub(crate) fn usual(material: Material) -> Self {
        Self::of(material, USUAL_SIZE)
    }
}
