//! The gain over the whole output, sample by sample: play mode, notes, fade-in and master gain.

use crate::dsp::math::{smoothstep, stride};
use crate::scene::globals::{ATTACK, CONTROLS, MASTER_GAIN, PLAY_MODE, RELEASE};

const KEYS: usize = 128;
/// The values of `play_mode`.
const TRANSPORT: f32 = 1.0;
pub const NOTES: f32 = 2.0;
const MASTER_SMOOTHING_SECONDS: f32 = 0.005;

pub struct Gate {
    rate: f64,
    mode: f32,
    attack: f32,
    release: f32,
    is_playing: bool,
    /// One-shots have envelopes of their own, so notes do not gate a scene of nothing else.
    pub is_percussive: bool,
    /// The velocity of each key that is held.
    keys: [f32; KEYS],
    /// The envelope. The gain is its square, as MIDI has it for velocity.
    level: f64,
    /// Where the envelope was when it last rested or rose, so that any release takes its time.
    height: f64,
    fade: f64,
    fade_step: f64,
    master: f32,
    master_stride: f32,
}

impl Gate {
    pub fn new(rate: u32) -> Self {
        Self {
            rate: rate.into(),
            mode: CONTROLS[PLAY_MODE].default,
            attack: CONTROLS[ATTACK].default,
            release: CONTROLS[RELEASE].default,
            is_playing: true,
            is_percussive: false,
            keys: [0.0; KEYS],
            level: 0.0,
            height: 0.0,
            fade: 1.0,
            fade_step: 1.0,
            master: 1.0,
            master_stride: stride(1.0, MASTER_SMOOTHING_SECONDS * rate as f32),
        }
    }

    /// Takes a valid value of any global control, and keeps those that are its own.
    pub fn set(&mut self, control: usize, value: f32) {
        match control {
            PLAY_MODE => self.mode = value,
            ATTACK => self.attack = value,
            RELEASE => self.release = value,
            _ => {}
        }
    }

    pub fn set_playing(&mut self, is_playing: bool) {
        self.is_playing = is_playing;
    }

    /// A velocity of 0 lets the key go.
    pub fn press(&mut self, key: u8, velocity: f32) {
        if let Some(held) = self.keys.get_mut(usize::from(key)) {
            *held = if velocity > 0.0 { velocity.min(1.0) } else { 0.0 };
        }
    }

    pub fn release_all(&mut self) {
        self.keys.fill(0.0);
    }

    pub fn follows_notes(&self) -> bool {
        self.mode == NOTES
    }

    pub fn is_closing(&self) -> bool {
        self.target() == 0.0
    }

    /// Fades in from here. A held note starts its attack again.
    pub fn restart(&mut self, fade_seconds: f32, master_db: f32) {
        self.level = if self.mode == NOTES && !self.is_percussive { 0.0 } else { self.target() };
        self.height = self.level;
        self.master = CONTROLS[MASTER_GAIN].to_linear(master_db);
        self.fade = if fade_seconds > 0.0 { 0.0 } else { 1.0 };
        self.fade_step = (f64::from(fade_seconds) * self.rate).recip();
    }

    /// Writes the next gains.
    pub fn fill(&mut self, gains: &mut [f32], master_db: f32) {
        let (target, master) = (self.target(), CONTROLS[MASTER_GAIN].to_linear(master_db));
        if self.level == target && self.fade == 1.0 && self.master == master {
            return gains.fill(self.gain());
        }
        for gain in gains {
            if self.level < target {
                self.level = target.min(self.level + target / (f64::from(self.attack) * self.rate));
                self.height = self.level;
            } else {
                let step = self.height / (f64::from(self.release) * self.rate);
                self.level = target.max(self.level - step);
            }
            self.fade = (self.fade + self.fade_step).min(1.0);
            let next = self.master + self.master_stride * (master - self.master);
            self.master =
                if next == self.master || (master - next).abs() < 1e-6 { master } else { next };
            *gain = self.gain();
        }
    }

    fn gain(&self) -> f32 {
        (self.level * self.level) as f32 * smoothstep(self.fade as f32) * self.master
    }

    fn target(&self) -> f64 {
        match self.mode {
            NOTES if self.is_percussive => 1.0,
            NOTES => self.keys.iter().fold(0.0, |hardest, key| key.max(hardest)).into(),
            TRANSPORT if !self.is_playing => 0.0,
            _ => 1.0,
        }
    }
}
