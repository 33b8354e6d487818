//! How each solid material rings.

use std::array::from_fn;
use std::f32::consts::TAU;

use super::Material;
use super::shapes::Shape;
use crate::contact::model::{Diffuse, Mode, Resonator};
use crate::dsp::Random;
use crate::dsp::math::{db_from_power, power_from_db};

/// Two vectors' worth.
const MODES: usize = 32;
/// The standard deviation of the modes' levels: each radiates and is struck differently.
const SPREAD_DB: f32 = 3.5;

#[derive(Clone, Copy)]
pub struct Solid {
    shape: Shape,
    /// At the usual size, as is the lowest mode.
    pub mass: f32,
    lowest_hz: f32,
    /// Rayleigh's alpha and beta: a mode at ω decays at (alpha + beta ω²) / 2 per second.
    damping: [f32; 2],
    /// The RMS of all the modes after the unit impact, and its slope per octave.
    level_db: f32,
    tilt_db: f32,
    /// The level and decay of the diffuse band at 1 kHz, at the usual size.
    diffuse: [f32; 2],
}

/// The damping is Wang and James's (2019), except that of stone, which they do not give.
pub fn of(material: Material) -> Option<Solid> {
    use Shape::{Bowl, Plate};
    let (shape, mass, lowest_hz, damping, level_db, tilt_db, diffuse) = match material {
        Material::Wood => (Plate(1.3), 0.3, 310.0, [60.0, 2e-6], -17.0, -0.5, [-27.0, 17.0]),
        Material::Glass => (Bowl, 0.4, 880.0, [1.0, 1e-7], -24.0, 1.0, [-42.0, 9.0]),
        Material::Ceramic => (Plate(2.6), 0.5, 1150.0, [6.0, 1e-7], -24.0, 1.5, [-36.0, 12.0]),
        Material::Metal => (Plate(1.7), 1.5, 520.0, [5.0, 3e-8], -24.0, 0.5, [-44.0, 70.0]),
        Material::Stone => (Plate(1.9), 4.0, 950.0, [190.0, 6e-7], -18.0, 0.0, [-28.0, 11.0]),
        Material::Plastic => (Plate(0.8), 0.12, 380.0, [30.0, 1e-6], -20.0, 1.0, [-29.0, 14.0]),
        Material::Gravel | Material::Sand | Material::Leaves | Material::Foil => return None,
    };
    Some(Solid { shape, mass, lowest_hz, damping, level_db, tilt_db, diffuse })
}

impl Solid {
    /// For a body `scale` times the usual size.
    pub fn resonator(&self, scale: f32) -> Resonator {
        let mut random = Random::new(self.lowest_hz as u64);
        let [alpha, beta] = self.damping;
        let ratios = self.shape.ratios(MODES, &mut random);
        let mode = |ratio: f32| {
            let hz = ratio * self.lowest_hz / scale;
            let damping = 0.5 * (alpha + beta * (TAU * hz).powi(2)) * (0.3 * random.bell()).exp2();
            Mode {
                hz,
                level: self.tilt_db * ratio.log2() + SPREAD_DB * random.bell(),
                decay_ms: (1000.0 / damping).max(0.3),
                phase: 0.5 * random.below(2) as f32,
            }
        };
        let mut modes: Vec<Mode> = ratios.into_iter().map(mode).collect();
        let power = modes.iter().map(|mode| 0.5 * power_from_db(mode.level)).sum();
        modes.iter_mut().for_each(|mode| mode.level += self.level_db - db_from_power(power));
        modes.retain(|mode| (20.0..=20_000.0).contains(&mode.hz));
        Resonator { modes, diffuse: Some(self.diffuse(scale)), ..Resonator::default() }
    }

    /// It falls away steeply under the lowest mode, where the body has nothing to ring with.
    fn diffuse(&self, scale: f32) -> Diffuse {
        let [level, decay_ms] = self.diffuse;
        let octaves = |band, from_hz: f32| (Diffuse::centre_hz(band) * scale / from_hz).log2();
        Diffuse {
            levels: from_fn(|band| {
                let under = octaves(band, self.lowest_hz).min(0.0);
                level + self.tilt_db * octaves(band, 1000.0) + 7.0 * under
            }),
            decay_ms: from_fn(|band| {
                decay_ms * (-0.4 * (Diffuse::centre_hz(band) / 1000.0).log2().max(-1.5)).exp2()
            }),
        }
    }
}
