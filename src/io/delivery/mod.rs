//! Rendering to files: a score is performed, perhaps looped and split into stems, and levelled.
//!
//! A performance repeats exactly, so whatever must be known in advance is found by playing it once
//! more. Nothing is stored, and memory does not grow with the length.

mod category;
mod files;
mod looping;
mod loudness;
mod metadata;
mod mix;
mod performance;
mod recipe;

pub use files::{Delivery, DeliveryReport, Inputs};
use mix::Mix;
pub use recipe::{Level, Recipe};

use super::{Automation, Notes};
use crate::{Error, Output, Param, Scene};

/// Takes the share of the work that is done, and stops the work by failing.
type Report<'a> = &'a dyn Fn(f64) -> Result<(), Error>;

/// Everything that decides what is played.
#[derive(Clone)]
pub struct Score {
    /// The layers.
    pub scene: Scene,
    /// The sample rate.
    pub rate: u32,
    /// What the channels carry.
    pub output: Output,
    /// Values set before the first sample. Of two for one parameter, the last wins.
    pub settings: Vec<(Param, f32)>,
    /// Values that move.
    pub automation: Automation,
    /// Notes to play.
    pub notes: Notes,
    /// The length.
    pub sample_frames: u64,
    /// If it is a loop, the sample frames over which its end fades.
    pub crossfade: Option<u64>,
    /// The most sample frames that the synth gets at once.
    pub block: usize,
}

impl Score {
    /// At least one.
    pub fn sample_frames_in(seconds: f64, rate: u32) -> u64 {
        ((seconds * f64::from(rate)).round() as u64).max(1)
    }

    /// The seconds of crossfade for a loop of `seconds`: enough to pass for a gust or a swell.
    pub fn usual_crossfade(seconds: f64) -> f64 {
        (seconds / 4.0).min(2.0)
    }
}
