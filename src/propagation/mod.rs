//! The world's geometry, and what a path through it does to a sound: materials, air and distance.

// Until the renderers land.
#![allow(dead_code, unused_imports)]

mod air;
mod catalogue;
mod effect;
mod material;
mod world;

pub use air::Air;
pub use effect::Effect;
pub use material::Material;
pub use world::World;
pub(crate) use world::{BakeSettings, Block, Bounds, Emitter, Sheet, Solid};
