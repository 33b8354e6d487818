//! Open Sound Control over UDP. `docs/osc.md` is its manual.

pub(crate) mod addresses;
pub(crate) mod packet;
mod server;
mod settings;
mod sockets;

pub(crate) use server::{Instrument, Server, Status};
pub use settings::Settings;
