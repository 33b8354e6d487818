//! Plays the built CLAP plugin in a real host.
//!
//! `SQUALL_CLAP` names the bundle to load. Without it, the tests load the library that cargo built
//! alongside them.

#[path = "../common/audio.rs"]
mod audio;
mod bounces;
mod command_line;
mod field;
mod host;
mod layouts;
mod parameters;
mod playing;
mod remote;
mod state;
mod take;
#[cfg(all(feature = "editor", target_os = "linux"))]
mod window;
