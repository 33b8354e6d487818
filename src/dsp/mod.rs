//! Signal-processing pieces that know nothing of Squall.
//!
//! Each file stands alone: filters, the limiter, windows, the ERB [`Bands`], seeded [`Random`]
//! streams, the Poisson clock and helpers for SIMD code. The modules above call them on their own
//! buffers, so no signal passes through this module as a whole.

pub mod bandpass;
pub mod bands;
pub mod bubble;
pub mod convolver;
pub mod denormals;
pub mod erb;
pub mod frames;
pub mod limiter;
pub mod math;
#[cfg(test)]
pub mod measure;
pub mod minimum_phase;
pub mod noise;
pub mod one_pole;
pub mod poisson;
pub mod random;
#[cfg(feature = "analysis")]
pub mod resample;
#[cfg(feature = "analysis")]
pub mod stft;
pub mod stretch;
pub mod tilt;
pub mod varispeed;
pub mod vector;
pub mod wander;
pub mod window;

pub use bands::{BANDS, Bands};
pub use random::Random;
