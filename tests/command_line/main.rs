//! Runs the `squall` program as a user would.

mod analyze;
mod bake;
mod delivery;
mod files;
mod layouts;
mod lists;
#[cfg(unix)]
mod long_renders;
mod mistakes;
mod render;
mod walk;
mod workspace;
mod world;
