//! The reverb that all sounds share: one input, and up to sixteen uncorrelated outputs.

mod line;
mod network;
mod primer;
#[cfg(test)]
mod tests;
mod tuning;

use fearless_simd::{Level, dispatch};

pub use tuning::Room;

use crate::dsp::Random;
use crate::dsp::math::peak_or_nan;
use network::{Network, Shift};
use primer::Primer;
use tuning::Tuning;

const LINES: usize = 16;
/// A change of room is a crossfade of this many hops: 53 ms. Sliding the delays would bend pitch.
const RETUNE_HOPS: u32 = 40;
/// The send fades in over this many hops after priming, as the primed lines fade out.
const ENTRY_HOPS: f32 = 2.0;
/// The tail is dropped once it has fallen this far since the last input.
const TAIL_DB: f32 = 120.0;

pub struct Reverb {
    level: Level,
    rate: f32,
    network: Network,
    primer: Primer,
    wanted: Room,
    /// The room that plays, or that is fading in.
    room: Room,
    tuning: Tuning,
    /// The tuning that is fading out, and for how many hops it has been.
    former: Option<(Tuning, u32)>,
    /// How much further the tail falls before it is dropped. At zero the lines are empty.
    tail_db: f32,
    entry: f32,
    input: Vec<f32>,
    outputs: Vec<f32>,
}

impl Reverb {
    pub const PRIMING_HOPS: usize = 8;

    pub fn new(room: Room, sample_rate: u32, hop: usize, level: Level) -> Self {
        let rate = sample_rate as f32;
        let mut reverb = Self {
            level,
            rate,
            network: Network::new(rate),
            primer: Primer::new(hop),
            wanted: room,
            room,
            tuning: Tuning::new(room, rate),
            former: None,
            tail_db: 0.0,
            entry: 1.0,
            input: vec![0.0; hop],
            outputs: vec![0.0; LINES * hop],
        };
        reverb.jump();
        reverb
    }

    pub fn set(&mut self, room: Room) {
        self.wanted = room;
    }

    /// Drops the tail and what was overheard.
    pub fn reset(&mut self) {
        if std::mem::take(&mut self.tail_db) > 0.0 {
            self.network.clear();
        }
        self.primer.clear();
    }

    /// Takes a hop of the send after a reset, for [`Self::prime`].
    pub fn overhear(&mut self, send: &[f32]) {
        self.primer.record(send);
    }

    /// Starts from the tail that the overheard send would have built up by now. The work is spread
    /// over [`Self::PRIMING_HOPS`] calls, of which this is the one numbered `hop`.
    pub fn prime(&mut self, hop: usize, mut random: Random) {
        if hop == 0 {
            self.jump();
            self.entry = 0.0;
        }
        let power = self.primer.power();
        if power > 0.0 && power.is_finite() {
            self.tail_db = TAIL_DB;
            let lines = self.network.lines.iter_mut().zip(self.tuning.delays);
            for (line, delay) in lines.skip(hop).step_by(Self::PRIMING_HOPS) {
                dispatch!(self.level, _simd => self.primer.fill(line.past(delay), power, &mut random));
            }
        }
    }

    /// Whether it has no tail, and so gives nothing for a silent send.
    pub fn is_idle(&self) -> bool {
        self.tail_db <= 0.0 && self.entry == 1.0
    }

    /// Takes a hop of the send, and gives a hop of `count` outputs, one after another, unless they
    /// are silent. Each has the power of the send, less what damping takes.
    pub fn process(&mut self, send: &[f32], count: usize) -> Option<&mut [f32]> {
        let peak = peak_or_nan(send);
        let is_fed = peak > 0.0 && peak.is_finite();
        let entry = [self.entry, (self.entry + 1.0 / ENTRY_HOPS).min(1.0)];
        self.entry = entry[1];
        if self.tail_db <= 0.0 {
            if !is_fed {
                return None;
            }
            self.jump();
        }
        let (input_gain, shift) = self.retune();
        if is_fed {
            self.tail_db = TAIL_DB;
            let slope = (entry[1] - entry[0]) / send.len() as f32;
            for (index, (input, send)) in (0..).zip(self.input.iter_mut().zip(send)) {
                *input = send * input_gain * (entry[0] + slope * index as f32);
            }
        } else {
            self.tail_db -= 60.0 * send.len() as f32 / self.rate / self.room.decay;
            self.input.fill(0.0);
        }
        let outputs = &mut self.outputs[..count * send.len()];
        dispatch!(self.level, simd => self.network.run(simd, &self.input, shift.as_ref(), outputs));
        if self.tail_db <= 0.0 {
            self.network.clear();
        }
        Some(outputs)
    }

    /// Takes the wanted room at once.
    fn jump(&mut self) {
        (self.room, self.former) = (self.wanted, None);
        self.tuning = Tuning::new(self.room, self.rate);
        self.network.tune(&self.tuning);
    }

    /// Moves a hop towards the wanted room, and returns the hop's input gain and change of delays.
    fn retune(&mut self) -> (f32, Option<Shift>) {
        if self.former.is_some_and(|(_, hops)| hops == RETUNE_HOPS) {
            self.former = None;
            self.network.tune(&self.tuning);
        }
        if self.former.is_none() && self.room != self.wanted {
            self.former = Some((self.tuning, 0));
            (self.room, self.tuning) = (self.wanted, Tuning::new(self.wanted, self.rate));
        }
        let Some((former, hops)) = &mut self.former else { return (self.tuning.input_gain, None) };
        let shares = [*hops, *hops + 1].map(|hops| hops as f32 / RETUNE_HOPS as f32);
        *hops += 1;
        let between = former.towards(&self.tuning, shares[1]);
        self.network.tune(&between);
        (between.input_gain, Some(Shift { delays: self.tuning.delays, shares }))
    }
}
