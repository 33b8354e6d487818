//! A drop: its tap, the bubble that its crater traps, and the droplets that its jet throws up.

use super::event::{self, Atoms, Crack, Event, Ring, hump};
use super::firing::{self, Between, Firing};
use super::{Control, Cue, INTENSITY, Sound};
use crate::dsp::math::{lerp, power_from_db};
use crate::dsp::{Bands, Random, bubble};

const SIZE: usize = 1;
const DEPTH: usize = 2;
const SPLASH: usize = 3;
const VARIATION: usize = 4;
const KEY_TRACKING: usize = 5;
const RATE: usize = 6;

/// The energy of a drop at full intensity.
const LOUDEST_DB: f32 = -28.0;
/// The bubble of a middling drop is 3 mm in radius.
const BUBBLE_HZ: f32 = 1000.0;
/// The `size` control spans this many octaves.
const SIZE_OCTAVES: f32 = 3.5;
/// For a middling drop: when its crater closes, and when the droplets come down again.
const CRATER_SECONDS: f32 = 0.022;
const FLIGHT_SECONDS: f32 = 0.14;
const MOST_DROPLETS: f32 = 5.0;

pub static SOUND: Sound = Sound::of_model(
    "drop",
    &[
        Control::share("intensity", 0.5, "From a short fall to a long one"),
        Control::share("size", 0.5, "From a high tick to a deep plop"),
        Control::share("depth", 0.8, "From wet stone to a pool, where it leaves a bubble"),
        Control::share("splash", 0.4, "Droplets that it throws up"),
        firing::VARIATION,
        firing::KEY_TRACKING,
        firing::rate(200.0, "Drops that fall by themselves"),
        firing::REGULARITY,
        firing::OPENING,
    ],
    Some(Firing::paced(RATE, Between::Silence)),
    event::model::<Drip>,
);

struct Drip {
    energy: f32,
    /// Against a middling drop's.
    radius: f32,
    depth: f32,
    droplets: usize,
    variation: f32,
    random: Random,
}

impl Event for Drip {
    fn new(controls: &[f32], cue: Cue, mut random: Random) -> Self {
        let (force, variation) = (controls[INTENSITY] * cue.velocity, controls[VARIATION]);
        let octaves = SIZE_OCTAVES * (controls[SIZE] - 0.5) + 0.6 * variation * random.bell();
        let droplets = MOST_DROPLETS * controls[SPLASH] * (0.5 + force);
        Self {
            energy: force * force * power_from_db(LOUDEST_DB + 4.0 * variation * random.bell()),
            radius: octaves.exp2() / cue.pitch(controls[KEY_TRACKING]),
            depth: controls[DEPTH],
            droplets: (droplets + random.uniform()) as usize,
            variation,
            random,
        }
    }

    fn begin(&mut self, atoms: &mut Atoms) {
        let place = self.random.fork();
        self.land(atoms, 0.0, self.energy, self.radius, &place);
        for _ in 0..self.droplets {
            let flight = FLIGHT_SECONDS * self.radius.sqrt() * (0.6 * self.random.bell()).exp2();
            // On stone they skid off at once, with no jet to lift them.
            let time = flight * lerp(0.15, 1.0, self.depth);
            let energy = self.energy * power_from_db(-17.0 + 5.0 * self.random.bell());
            let radius = self.radius * (-1.2 + 0.6 * self.random.bell()).exp2();
            self.land(atoms, time, energy, radius, &place);
        }
    }
}

impl Drip {
    fn land(&mut self, atoms: &mut Atoms, time: f32, energy: f32, radius: f32, place: &Random) {
        let (random, depth) = (&mut self.random, self.depth);
        // Water gives way, so it is struck more softly than stone.
        let tap_energy = energy * lerp(0.25, 0.015, depth.sqrt());
        let tap = Crack {
            spectrum: hump(3500.0 / radius.sqrt() * (0.3 * random.bell()).exp2(), 1.5),
            decay: Bands::splat(lerp(0.004, 0.0015, depth) * radius.sqrt()),
            snap: 0.5,
        };
        atoms.crack(time, tap_energy, &tap, place, random.fork());

        // A film of water traps only a small bubble.
        let hz = (BUBBLE_HZ / radius / lerp(0.35, 1.0, depth)).clamp(60.0, 16_000.0);
        let damping = bubble::damping(hz);
        // The pitch rises as the bubble nears the surface.
        let rise = 0.1 * (2.0 * self.variation * random.bell()).exp2().min(2.0);
        let bubble = Ring { hz, damping, rise, attack: 0.5 / hz };
        let closing = CRATER_SECONDS * depth * radius.sqrt() * (0.25 * random.bell()).exp2();
        atoms.ring(time + closing, energy * depth * depth, bubble, place);
    }
}
