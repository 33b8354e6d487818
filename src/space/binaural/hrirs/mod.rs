//! From a SOFA file to short, equalized head-related impulse responses.
//!
//! `cargo xtask hrtf` compiles this module too, so it imports nothing from the rest of the crate.

mod equalize;
pub mod sofa;
mod transform;

/// The built-in set holds samples and directions as 16-bit integers, in this many steps to 1.
pub const ASSET_SCALE: f32 = 8192.0;

/// The responses of both ears to one direction.
pub struct Pair {
    /// A unit vector: ahead, left, up.
    pub direction: [f32; 3],
    /// Left, then right.
    pub ears: [Vec<f32>; 2],
}

/// Responses of one length, at most 2.6 ms, in which the two ears' powers add to 1.
pub struct Hrirs {
    pub rate: f32,
    pub pairs: Vec<Pair>,
}

impl Hrirs {
    /// The error is the cause, to follow the file's name.
    pub fn from_sofa(bytes: &[u8]) -> Result<Self, String> {
        // The parser is not ours, and a panic would take the host down.
        let measured = std::panic::catch_unwind(|| sofa::read(bytes));
        equalize::equalize(&measured.unwrap_or_else(|_| Err(sofa::UNREADABLE.into()))?)
    }
}

fn cosine(a: [f32; 3], b: [f32; 3]) -> f32 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}
