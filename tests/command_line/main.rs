//! Runs the `squall` program as a user would.

mod analyze;
mod bake;
mod delivery;
mod files;
mod lane;
mod layouts;
mod likeness;
mod lists;
#[cfg(unix)]
mod long_renders;
mod metadata;
mod mistakes;
mod recordings;
mod render;
#[path = "../common/spectrum.rs"]
#[expect(dead_code, reason = "it is shared with the tests of the synth")]
mod spectrum;
mod walk;
mod workspace;
mod world;
