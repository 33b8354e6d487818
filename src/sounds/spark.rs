//! A spark: a gap that breaks down with a snap, and goes on striking while the arc lasts.

use super::event::{self, Atoms, Crack, Event, Ring, hump};
use super::firing::{self, Between, Firing};
use super::{Control, Cue, Frame, INTENSITY, Sound, Unit};
use crate::dsp::math::{power_from_db, smoothstep};
use crate::dsp::wander::Wander;
use crate::dsp::{Bands, Random};

const DURATION: usize = 1;
const SIZE: usize = 2;
const BUZZ: usize = 3;
const MAINS: usize = 4;
const VARIATION: usize = 5;
const RATE: usize = 6;

/// The energy of the first snap at full intensity.
const LOUDEST_DB: f32 = -39.0;
/// A middling gap's shock wave peaks here. The `size` control spans this many octaves.
const SHOCK_HZ: f32 = 5000.0;
const SIZE_OCTAVES: f32 = 3.0;
/// The current passes zero twice in each cycle of the mains.
const STRIKES_HZ: [f32; 2] = [100.0, 120.0];
/// Streamers a second that keep no time with the mains.
const STREAMERS: f32 = 400.0;
/// How fast the arc wanders over the electrodes, and grows and shrinks.
const WANDER_HZ: f32 = 14.0;

pub static SOUND: Sound = Sound::of_model(
    "spark",
    &[
        Control::share("intensity", 0.5, "From a tick of static to a flashover"),
        Control::new("duration", Unit::Seconds, [0.0, 10.0], 0.6, "How long the arc lasts")
            .with_middle(0.5),
        Control::share("size", 0.5, "From a narrow gap to a wide one"),
        Control::share("buzz", 0.35, "From loose crackle to the buzz of the mains"),
        Control::choice("mains", &["50", "60"], "The frequency of the supply, in hertz"),
        firing::VARIATION,
        firing::rate(100.0, "Sparks that come by themselves"),
        firing::REGULARITY,
        firing::OPENING,
    ],
    Some(Firing::paced(RATE, Between::Silence)),
    event::model::<Arcing>,
);

struct Arcing {
    energy: f32,
    hz: f32,
    duration: f32,
    buzz: f32,
    period: f32,
    /// When the mains next strike, and when the next streamer does.
    next_strike: f32,
    next_streamer: f32,
    /// The arc's power against its usual.
    strength: f32,
    wander: Wander,
    place: Random,
    random: Random,
}

impl Event for Arcing {
    fn new(controls: &[f32], cue: Cue, mut random: Random) -> Self {
        let mut vary = |spread: f32| spread * controls[VARIATION] * random.bell();
        let force = controls[INTENSITY] * cue.velocity;
        let period = STRIKES_HZ[controls[MAINS] as usize].recip();
        Self {
            energy: force * force * power_from_db(LOUDEST_DB + vary(4.0)),
            hz: SHOCK_HZ * (SIZE_OCTAVES * (0.5 - controls[SIZE]) + vary(0.4)).exp2(),
            duration: controls[DURATION] * vary(0.9).exp2(),
            buzz: controls[BUZZ],
            period,
            next_strike: period,
            next_streamer: random.exponential() / STREAMERS,
            strength: 1.0,
            wander: Wander::new(random.fork()),
            place: random.fork(),
            random,
        }
    }

    fn begin(&mut self, atoms: &mut Atoms) {
        self.snap(atoms, 0.0, self.energy, 0.7 * self.hz);
    }

    fn strike(&mut self, atoms: &mut Atoms) {
        let until = atoms.until.min(self.duration);
        while self.next_strike < until {
            let energy = 0.1 * self.energy * self.buzz * self.strength;
            // The gap holds off a little longer each time, or a little less.
            let time = self.next_strike + 0.04 * self.period * self.random.uniform();
            let scatter = power_from_db(3.0 * self.random.bell());
            self.snap(atoms, time, energy * scatter, self.hz);
            // The current heats the air in step with the mains, which hums.
            let hum = Ring { hz: 0.06 * self.hz, damping: 0.2 * self.hz, rise: 0.0, attack: 0.0 };
            atoms.ring(self.next_strike, 0.08 * energy * self.buzz, hum, &self.place);
            self.next_strike += self.period;
        }
        while self.next_streamer < until {
            let octaves = self.random.bell();
            // A longer streamer is both louder and deeper.
            let energy = 0.012 * self.energy * (1.0 - self.buzz) * (2.2 * octaves).exp2();
            let hz = self.hz * (0.3 - 0.5 * octaves).exp2();
            self.snap(atoms, self.next_streamer, energy * self.strength.sqrt(), hz);
            self.next_streamer +=
                self.random.exponential() / STREAMERS / self.strength.sqrt().max(0.1);
        }
    }

    fn sound(&mut self, age: f32, frame: &mut Frame) -> bool {
        if age >= self.duration {
            return false;
        }
        let swing = self.wander.advance(WANDER_HZ * frame.seconds()).min(1.2);
        self.strength = power_from_db(5.0 * swing) * smoothstep(4.0 * (1.0 - age / self.duration));
        // The hot channel hisses between strikes.
        frame.noises.wide += hump(1.5 * self.hz, 1.0) * (0.7 * self.energy * self.strength);
        true
    }
}

impl Arcing {
    /// A shock wave's spectrum falls by 6 dB an octave above its peak.
    fn snap(&mut self, atoms: &mut Atoms, time: f32, energy: f32, hz: f32) {
        // Cold air breaks down cleanly, and a hot channel raggedly.
        let snap = if time == 0.0 { 1.0 } else { 0.7 };
        let crack = Crack { spectrum: hump(hz, 1.0), decay: Bands::splat(4.0 / hz), snap };
        atoms.crack(time, energy, &crack, &self.place, self.random.fork());
    }
}
