//! Squall synthesizes weather and environmental sound.
//!
//! A [`Preset`] holds a [`Scene`], and a [`Synth`] plays it:
//!
//! ```
//! use squall::{Layout, Param, Preset, Synth};
//!
//! let mut synth = Synth::new(&Preset::factory("rain")?.scene(), 48_000, Layout::Stereo)?;
//! synth.set(Param::find("rain_intensity")?, 0.8);
//!
//! let (mut left, mut right) = ([0.0; 512], [0.0; 512]);
//! synth.process(&mut [&mut left, &mut right]);
//! assert!(left.iter().any(|&sample| sample != 0.0));
//! # Ok::<(), squall::Error>(())
//! ```
//!
//! A game that plays it on an audio thread drives it through a [`Remote`].
//!
//! Without default features the crate has no plugin, window, file or command-line dependency. Items that
//! these pages do not show serve Squall's own programs, and may change in any release.

#![warn(missing_docs, clippy::undocumented_unsafe_blocks)]

#[cfg(feature = "analysis")]
#[doc(hidden)]
pub mod analysis;
pub mod contact;
mod dsp;
#[cfg(feature = "editor")]
mod editor;
mod engine;
mod error;
#[cfg(any(fuzzing, all(test, feature = "cli", feature = "plugin")))]
#[doc(hidden)]
pub mod fuzz;
#[cfg(feature = "io")]
#[doc(hidden)]
pub mod io;
mod json;
#[cfg(feature = "plugin")]
mod plugin;
mod preset;
pub mod propagation;
mod scene;
mod sounds;
mod space;
mod texture;

pub use error::Error;
#[cfg(feature = "app")]
#[doc(hidden)]
pub use plugin::Squall as Plugin;
pub use preset::Preset;
#[doc(hidden)]
pub use scene::probe;
pub use scene::{Param, Scene, Stage, Start, Synth};
pub use scene::{Remote, RemoteSynth};
pub use sounds::Signals;
pub use space::{Hrtf, Layout, Output, Speakers};
#[cfg(feature = "bake")]
#[doc(hidden)]
pub use texture::bake;
pub use texture::{Arrivals, Field, FieldSource};
