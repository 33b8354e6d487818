//! Where sounds are, and how each output layout conveys it.

mod direction;
mod layout;
mod panner;
mod reverb;

pub use direction::{Direction, Extent};
pub use layout::{Layout, MAX_CHANNELS};
pub use panner::{Panner, Route, Spread, pair};
pub use reverb::{Reverb, Room};
