//! Acoustic texture, after Zhang et al. (2019): how often events of each
//! loudness arrive from an extended source, at every place in a world.

#[cfg(feature = "bake")]
pub mod bake;
mod field;
pub mod grains;

pub use field::{Arrivals, Field, FieldSource};
