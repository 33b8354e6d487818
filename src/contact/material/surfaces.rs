//! The surface of each material.

use super::Material;
use crate::contact::model::{Bumps, Generator, Particles, Surface, Texture};

pub fn of(material: Material) -> Surface {
    match material {
        Material::Wood => solid(6e7, 1.6, [12_000.0, 1.0, 0.4]),
        Material::Glass => solid(1e9, 1.2, [30_000.0, 0.25, 0.5]),
        Material::Ceramic => solid(1e9, 1.2, [20_000.0, 0.5, 0.6]),
        Material::Metal => solid(2e9, 1.3, [24_000.0, 0.7, 0.5]),
        Material::Stone => solid(8e8, 1.4, [7000.0, 1.3, 0.7]),
        Material::Plastic => solid(4e7, 1.8, [14_000.0, 0.8, 0.4]),
        // Per metre, decibels of spread, share in avalanches, milliseconds, hertz, Q and octaves.
        Material::Gravel => loose(
            60.0,
            &[
                ([600.0, 8.0, 0.8, 1.1, 3100.0, 2.6, 0.6], 0.09),
                ([600.0, 4.0, 0.6, 6.0, 700.0, 0.6, 0.6], 0.025),
            ],
        ),
        Material::Sand => loose(
            40.0,
            &[
                ([5000.0, 7.0, 0.8, 0.3, 4500.0, 1.2, 0.8], 0.03),
                ([900.0, 5.0, 0.6, 3.0, 700.0, 1.0, 0.8], 0.012),
            ],
        ),
        Material::Leaves => loose(
            90.0,
            &[
                ([700.0, 8.0, 0.75, 0.45, 4400.0, 1.3, 0.8], 0.12),
                ([900.0, 5.0, 0.6, 5.0, 2600.0, 0.8, 1.0], 0.016),
            ],
        ),
        Material::Foil => loose(
            50.0,
            &[
                ([700.0, 7.0, 0.75, 0.4, 6200.0, 6.0, 0.55], 0.1),
                ([300.0, 7.0, 0.7, 1.2, 2600.0, 1.5, 0.6], 0.04),
            ],
        ),
    }
}

/// A fine grain that hisses, and rarer flaws that tick. `heard` is the share that needs no body.
fn solid(stiffness: f32, damping: f32, [per_metre, roughness, heard]: [f32; 3]) -> Surface {
    let texture = |bumps, gain: f32| Texture {
        generator: Generator::Bumps(bumps),
        direct: gain * heard,
        to_own: gain,
        to_other: gain,
        gain_by_speed: [[0.0, 0.0], [0.1, 0.025], [1.0, 0.08], [10.0, 0.25]].into(),
        cutoff_by_slip: [[0.0, 500.0], [0.02, 1200.0], [0.3, 9000.0], [2.0, 16_000.0]].into(),
        // A body is pushed by the slope of the bumps, and not by their height.
        lowest_hz: 2000.0,
        ..Texture::default()
    };
    let grain = Bumps { per_metre, spread: 4.0, ..Bumps::default() };
    let flaws = Bumps { per_metre: 90.0, cover: 0.02, spread: 5.0, ..Bumps::default() };
    Surface {
        stiffness,
        damping,
        click: 0.08,
        grazing: 2e-4 * roughness,
        textures: vec![texture(grain, roughness), texture(flaws, 2.5 * roughness)],
        ..Surface::default()
    }
}

/// Populations of particles, each with its gain.
fn loose(settle_ms: f32, populations: &[([f32; 7], f32)]) -> Surface {
    let texture =
        |&([per_metre, spread, cluster, decay_ms, hz, q, scatter], gain): &([f32; 7], f32)| {
            let particles = Particles { per_metre, spread, cluster, decay_ms, hz, q, scatter };
            Texture {
                generator: Generator::Particles(particles),
                gain_by_speed: [[0.0, 0.4 * gain], [1.0, gain], [10.0, 1.6 * gain]].into(),
                gain_by_force: [[0.0, 0.0], [0.1, 0.6], [1.0, 1.0], [10.0, 1.8], [100.0, 2.5]]
                    .into(),
                cutoff_by_slip: [[0.0, 4000.0], [0.5, 14_000.0]].into(),
                order: 1,
                rolling: 0.6,
                lowest_hz: 250.0,
                settle_ms,
                direct: 1.0,
                to_own: 0.0,
                to_other: 0.1,
                ..Texture::default()
            }
        };
    Surface {
        // Pieces give way, so an impact is a dull push. They still strike each other sharply.
        stiffness: 1e5,
        damping: 8.0,
        click: 0.6,
        grazing: 0.01,
        textures: populations.iter().map(texture).collect(),
        ..Surface::default()
    }
}
