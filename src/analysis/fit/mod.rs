//! Turns what was found in a recording into a layer, and refines it by listening to the result.

mod audition;
mod dials;
mod draft;
mod pool;
mod refine;
mod solve;

pub use audition::{Audition, RATE as AUDITION_RATE};
pub use draft::Draft;
pub use refine::refine;
