//! The editor driven as a user would, against a playing plugin and a host that answers late.

mod anchors;
mod audio;
mod controls;
mod edits;
mod export;
mod field;
mod osc;
mod particles;
mod presets;
mod recording;
mod rig;
mod scene;
mod shaping;
mod world;
