//! The window of the plugin and of `squall-app`. `docs/editor.md` is its manual.
//!
//! [`window`] ties it to the host, and [`app`] lays it out. Each repaint pulls the session's
//! changes into the [`document`], lets the [`views`] edit that as plain data, and pushes the
//! difference back to the session. [`live`] turns the audio thread's readings into meters and
//! spectra. All of this runs on the window's thread, and slow work runs in a [`job`].

mod app;
mod closing;
mod document;
mod export;
mod header;
mod history;
mod host_keys;
mod job;
mod keys;
mod layers;
mod live;
mod particles;
mod presets;
mod recording;
mod status;
#[cfg(test)]
mod tests;
mod theme;
mod views;
mod widgets;
mod window;
mod words;

pub use window::Window;
