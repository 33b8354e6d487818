//! Impacts and contacts at work: the signals that drive resonators.

mod bumps;
mod loops;
mod particles;
mod pulse;
mod rub;
mod stick_slip;
mod strike;
mod template;

pub use rub::Rub;
pub use strike::Strike;

use crate::dsp::Random;
use crate::dsp::math::amplitude_from_db;

/// Three hops of working space.
pub struct Scratch {
    signal: Vec<f32>,
    vibration: Vec<f32>,
    silence: Vec<f32>,
}

impl Scratch {
    pub fn new(hop: usize) -> Self {
        Self { signal: vec![0.0; hop], vibration: vec![0.0; hop], silence: vec![0.0; hop] }
    }
}

/// A log-normal height with a standard deviation of `spread` decibels. Its mean square is about 1,
/// or less where the spread is so wide that the bell's bounds trim the tail.
fn height(spread: f32, random: &mut Random) -> f32 {
    const NEPERS_PER_DB: f32 = std::f32::consts::LN_10 / 20.0;
    amplitude_from_db(spread * (random.bell() - NEPERS_PER_DB * spread))
}
