//! Seeded random performances that use every call of the audio thread.

use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};
use squall::{Layout, Param, Preset, Stage, Start, Synth};

use crate::audio::Audio;
use crate::field::field;

const WIDEST_BUS: usize = 16;

pub struct Dice(Xoshiro256PlusPlus);

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    pub fn below(&mut self, count: usize) -> usize {
        (self.0.next_u64() % count as u64) as usize
    }

    pub fn share(&mut self) -> f32 {
        self.below(1 << 20) as f32 / (1 << 20) as f32
    }

    /// Often an end of the range, and sometimes what no host should send.
    fn value(&mut self, param: Param) -> f32 {
        match self.below(12) {
            0 => param.min(),
            1 | 2 => param.max(),
            3 => [f32::NAN, f32::INFINITY, f32::NEG_INFINITY, -1e30, 1e-42][self.below(5)],
            _ => param.min() + self.share() * (param.max() - param.min()),
        }
    }
}

enum Action {
    Set(Param, f32),
    NoteOn(u8, f32),
    NoteOff(u8),
    AllNotesOff,
    Transport(bool),
    Restart(Start),
    Load(Box<Stage>),
}

/// Everything is built in advance, so that performing allocates only if the synth does.
pub struct Script {
    synth: Synth,
    /// Each with its frame, the last first.
    actions: Vec<(usize, Action)>,
    spent: Vec<Box<Stage>>,
    pub audio: Audio,
    pub loads: usize,
}

impl Script {
    /// Starts on the first of `presets` and loads any of them, with an action every 5 ms or so.
    pub fn new(seed: u64, presets: &[Preset], rate: u32, layout: Layout, seconds: usize) -> Self {
        let (mut dice, frames) = (Dice::new(seed), seconds * rate as usize);
        let params: Vec<Param> = Param::all().collect();
        let (mut actions, mut frame) = (Vec::new(), 0);
        while frame < frames {
            let action = match dice.below(100) {
                0..3 => Action::NoteOn([60, 64, 255][dice.below(3)], 1.5 * dice.share()),
                3 => Action::NoteOff(60),
                4 => Action::AllNotesOff,
                5 => Action::Transport(dice.below(3) > 0),
                6 | 7 => Action::Restart(Start::fading_in(0.02 * dice.share()).at(frame as i64)),
                8 | 9 => {
                    let scene = presets[dice.below(presets.len())].scene();
                    let scene = if dice.below(3) == 0 { scene.with_field(field()) } else { scene };
                    Action::Load(Stage::new(&scene, rate, layout).unwrap())
                }
                _ => {
                    let param = params[dice.below(params.len())];
                    Action::Set(param, dice.value(param))
                }
            };
            actions.push((frame, action));
            // Some fall closer together than the latency, and some on one sample.
            frame += dice.below(rate as usize / 80).saturating_sub(rate as usize / 800);
        }
        actions.reverse();
        Self {
            synth: Synth::new(&presets[0].scene(), rate, layout).unwrap(),
            spent: Vec::with_capacity(actions.len()),
            actions,
            audio: Audio(vec![vec![f32::NAN; frames]; layout.channels()]),
            loads: 0,
        }
    }

    /// Plays it all, as a host does that splits its blocks at each event.
    pub fn perform(&mut self, block: usize) {
        let (mut frame, frames) = (0, self.audio.frames());
        while frame < frames {
            while let Some((_, action)) = self.actions.pop_if(|(due, _)| *due == frame) {
                self.act(action);
            }
            let next_action = self.actions.last().map_or(frames, |(due, _)| *due);
            let end = next_action.min((frame + 1).next_multiple_of(block));
            let mut parts: [&mut [f32]; WIDEST_BUS] = Default::default();
            let channels = self.audio.0.len();
            for (part, channel) in parts.iter_mut().zip(&mut self.audio.0) {
                *part = &mut channel[frame..end];
            }
            self.synth.process(&mut parts[..channels]);
            self.spent.extend(self.synth.take_retired());
            frame = end;
        }
    }

    fn act(&mut self, action: Action) {
        match action {
            Action::Set(param, value) => self.synth.set(param, value),
            Action::NoteOn(key, velocity) => self.synth.note_on(key, velocity),
            Action::NoteOff(key) => self.synth.note_off(key),
            Action::AllNotesOff => self.synth.all_notes_off(),
            Action::Transport(is_playing) => self.synth.set_playing(is_playing),
            Action::Restart(start) => self.synth.restart(start),
            Action::Load(stage) => match self.synth.load(stage) {
                Ok(()) => self.loads += 1,
                Err(refused) => self.spent.push(refused),
            },
        }
    }
}
