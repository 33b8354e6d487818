//! Files and sockets, in and out. Every error about a file names that file.
//!
//! Presets, worlds, fields, recordings, automation and MIDI are read and checked here, so the
//! modules below see only text, bytes or samples. For a render, `delivery` plays a synth from a
//! score, sets its loudness and hands the samples to a [`WavWriter`]. Files are written through an
//! [`AtomicFile`], so a failure leaves no partial one. `osc` serves the plugin's parameters and
//! signals over the network.
//!
//! Public only so that Squall's programs can reach it. It may change in any release.

mod atomic;
mod automation;
#[cfg(any(feature = "cli", feature = "editor"))]
mod delivery;
mod load;
#[cfg(any(feature = "cli", feature = "editor", fuzzing))]
mod midi;
#[cfg(feature = "plugin")]
pub mod osc;
mod preset_file;
#[cfg(feature = "analysis")]
mod recording;
pub(crate) mod text;
mod wav;

pub use atomic::{AtomicFile, is_standard_output, refuse_to_overwrite};
pub use automation::Automation;
#[cfg(any(feature = "cli", feature = "editor"))]
pub use delivery::{Delivery, DeliveryReport, Inputs, Level, Recipe, Score};
pub use load::{load_field, load_hrtf, load_speakers, load_world};
#[cfg(any(feature = "cli", feature = "editor", fuzzing))]
pub use midi::Notes;
pub use preset_file::{load_preset, save_preset, user_preset_folder};
#[cfg(feature = "analysis")]
pub use recording::Recording;
pub use wav::{Encoding, WavFormat, WavWriter};

use crate::Error;

/// The system's reason for a failed file operation, without its error number.
pub(crate) fn system_error(error: std::io::Error) -> Error {
    let text = error.to_string();
    Error::new(text.split(" (os error").next().unwrap_or(&text))
}
