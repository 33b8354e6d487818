//! Properties of the synthesizer, measured through the public API.

mod anchors;
#[path = "../fixtures/api-v1.rs"]
mod api_v1;
#[path = "../fixtures/api-v2.rs"]
mod api_v2;
#[path = "../common/audio.rs"]
mod audio;
mod clicks;
mod contact;
mod control_jumps;
mod endurance;
mod events;
mod factory;
mod field;
mod gating;
mod grains;
mod layers;
mod midi;
mod modulation;
mod one_shots;
mod palette;
mod periodic;
mod place;
mod presets;
mod propagation;
mod rain;
mod rates;
mod real_time;
mod remote;
mod repeats;
mod rig;
mod scenes;
mod script;
mod space;
#[path = "../common/spectrum.rs"]
mod spectrum;
mod timbre_corners;
mod timbres;
mod trajectories;
mod vectors;
