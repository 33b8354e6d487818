//! The window of the plugin and of `squall-app`. `docs/editor.md` is its manual.
//!
//! [`window`] ties it to the host, [`app`] lays it out, and the views edit the [`document`].

mod app;
mod closing;
mod document;
mod header;
mod history;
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
