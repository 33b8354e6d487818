//! The scene as the listener would see it: rain, flames and leaves, moved by the sound's signals.
//!
//! It is a panorama. `x` runs once round the listener from 0 to 1, with ahead in the middle, and
//! `y` from the top at 0 to the foot at 1.

mod brush;
mod painting;
mod particle;

use egui::{Rect, Ui};

pub use particle::{Kind, Particle};

use crate::Signals;
use crate::dsp::Random;
use crate::placement::Activity;
use crate::scene::LayerKey;

const HORIZON: f32 = 0.74;
const MAX_PARTICLES: usize = 2500;
/// After a stall the picture goes on from where it was.
const MAX_STEP_SECONDS: f32 = 0.1;
const BOLT_SECONDS: f32 = 0.45;

/// The share of a layer's events that is drawn, and how many of them a second at most.
const STREAKS: (f32, f32) = (0.8, 1800.0);
const SPARKS: (f32, f32) = (0.08, 90.0);
const LEAVES: (f32, f32) = (0.012, 90.0);
const GLINTS: (f32, f32) = (0.3, 300.0);
const FLAMES_PER_SECOND: f32 = 170.0;
const WISPS_PER_SECOND: f32 = 14.0;

struct Bolt {
    x: f32,
    /// Falls from 1 to 0.
    life: f32,
    shape: Random,
}

pub struct Particles {
    pub all: Vec<Particle>,
    /// The strongest wind, which is 1 at a middling speed between gusts.
    pub wind: f32,
    /// The amplitude of the thunder, which lights the clouds.
    rumble: f32,
    bolt: Option<Bolt>,
    /// The onsets of each layer of thunder that have been drawn.
    onsets: Vec<(LayerKey, u32)>,
    /// How far the air has moved, which sets the phase of the trees and the clouds.
    /// In single precision the sway would start to stutter within a day.
    blown: f64,
    random: Random,
}

impl Default for Particles {
    fn default() -> Self {
        let (all, onsets, random) = (Vec::new(), Vec::new(), Random::new(0));
        Self { all, wind: 0.0, rumble: 0.0, bolt: None, onsets, blown: 0.0, random }
    }
}

impl Particles {
    /// Advances the particles by one repaint, and paints them.
    pub fn show(&mut self, ui: &Ui, rect: Rect, layers: &[(LayerKey, Activity)]) {
        self.advance(layers, ui.input(|input| input.unstable_dt));
        ui.painter_at(rect).add(painting::paint(self, rect));
    }

    pub fn advance(&mut self, layers: &[(LayerKey, Activity)], seconds: f32) {
        let seconds = seconds.min(MAX_STEP_SECONDS);
        let winds = layers.iter().map(|(_, it)| 2.0 * it.signals.intensity * it.signals.gust);
        (self.wind, self.rumble) = (winds.fold(0.0, f32::max), 0.0);
        self.blown += f64::from(self.wind * seconds);
        self.bolt.iter_mut().for_each(|bolt| bolt.life -= seconds / BOLT_SECONDS);
        self.bolt.take_if(|bolt| bolt.life <= 0.0);
        self.all.retain_mut(|particle| particle.advance(seconds, self.wind));
        for (layer, activity) in layers {
            self.spawn(*layer, activity, seconds);
        }
    }

    fn spawn(&mut self, layer: LayerKey, activity: &Activity, seconds: f32) {
        let Some(whole) = activity.source else { return };
        // The flames of a wide fire gather in its middle, or they would be a wall.
        let heart = whole.part(0.0).part(0.0).part(0.0).part(0.0).part(0.0);
        let Signals { intensity, energy, spawn_rate, swell, onsets, .. } = activity.signals;
        // A fitted drizzle has nearly as many events as a downpour, most of them too faint to hear.
        let heard_rate = spawn_rate * (2.0 * intensity).powi(2).min(1.0);
        let shown = |(share, most): (f32, f32)| (share * heard_rate).min(most);
        let flame = energy.powf(0.25).min(2.0);
        let emitters: &[_] = match layer.sound.name {
            "rain" => &[(Kind::Drop, whole, shown(STREAKS), 0.7 + 0.6 * intensity)],
            "fire" => &[
                (Kind::Flame, heart, FLAMES_PER_SECOND * flame.min(1.3), flame),
                (Kind::Spark, heart, shown(SPARKS), 1.0),
            ],
            "wind" => &[
                (Kind::Leaf, whole, shown(LEAVES), 1.0),
                (Kind::Wisp, whole, WISPS_PER_SECOND * self.wind * self.wind, 1.0),
            ],
            "thunder" => {
                self.rumble = self.rumble.max(swell.sqrt());
                let x = particle::x_of(whole.part(0.0).draw(&mut self.random).direction);
                return self.strike(layer, onsets, x);
            }
            _ => &[(Kind::Glint, whole, shown(GLINTS), 1.0 + swell.sqrt().min(2.0))],
        };
        for &(kind, source, rate, strength) in emitters {
            let count = (rate * seconds + self.random.uniform()) as usize;
            for _ in 0..count.min(MAX_PARTICLES - self.all.len()) {
                let x = particle::x_of(source.draw(&mut self.random).direction);
                let mut particle = Particle::new(kind, x, strength, self.wind, &mut self.random);
                // Births are spread over the time step, or the particles would fall in rows.
                particle.advance(seconds * self.random.uniform(), self.wind);
                self.all.push(particle);
            }
        }
    }

    fn strike(&mut self, layer: LayerKey, onsets: u32, x: f32) {
        if !self.onsets.contains(&(layer, onsets)) {
            let known = self.onsets.iter().position(|(key, _)| *key == layer);
            // A layer's first count may stand for thunder long past, so it only flashes if it is 1.
            if known.map(|place| self.onsets.swap_remove(place)).is_some() || onsets == 1 {
                self.bolt = Some(Bolt { x, life: 1.0, shape: self.random.fork() });
            }
            self.onsets.push((layer, onsets));
        }
    }

    #[cfg(test)]
    pub fn has_lightning(&self) -> bool {
        self.bolt.is_some()
    }
}
