//! Files in and out. Every error from here names the file it is about.

#[cfg(feature = "analysis")]
mod recording;

#[cfg(feature = "analysis")]
pub use recording::Recording;

use crate::Error;

/// The system's reason for a failed file operation, without its error number.
fn system_error(error: std::io::Error) -> Error {
    let text = error.to_string();
    Error::new(text.split(" (os error").next().unwrap_or(&text))
}
