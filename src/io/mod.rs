//! Files in and out. Every error from here names the file it is about.
//!
//! Public only so that Squall's programs can reach it. It may change in any release.

mod atomic;
mod automation;
#[cfg(feature = "cli")]
mod delivery;
mod field_file;
#[cfg(any(feature = "cli", fuzzing))]
mod midi;
#[cfg(feature = "plugin")]
pub mod osc;
mod output_files;
mod preset_file;
#[cfg(feature = "analysis")]
mod recording;
pub(crate) mod text;
mod wav;
mod world_file;

pub use atomic::{AtomicFile, refuse_to_overwrite};
pub use automation::Automation;
#[cfg(feature = "cli")]
pub use delivery::{Mix, Report, Score};
pub use field_file::load_field;
#[cfg(any(feature = "cli", fuzzing))]
pub use midi::Notes;
pub use output_files::{load_hrtf, load_speakers};
pub use preset_file::{load_preset, save_preset};
#[cfg(feature = "analysis")]
pub use recording::Recording;
pub use text::read_text;
pub use wav::{Encoding, WavFormat, WavWriter};
pub use world_file::load_world;

use crate::Error;

/// The system's reason for a failed file operation, without its error number.
pub(crate) fn system_error(error: std::io::Error) -> Error {
    let text = error.to_string();
    Error::new(text.split(" (os error").next().unwrap_or(&text))
}
