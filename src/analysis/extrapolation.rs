//! The curves that take a timbre fitted to one recording to lighter and heavier weather.
//!
//! A sound's own curves only scale gains and rates, and stored presets depend on them. These also
//! change the colour and the texture. `docs/development/models.md` gives the physics.

use super::numbers::figures;
use crate::control::Curve;
use crate::scene::Layer;
use crate::sounds::rain::ENERGY_EXPONENT;

type Points = &'static [[f32; 2]];

/// The rainfall rises by this many powers of ten over the lane, from 0.16 to 100 mm an hour.
const RAINFALL_DECADES: f32 = 2.8;
/// The mean diameter goes as the rainfall to this power (Marshall and Palmer 1948).
const DIAMETER_EXPONENT: f32 = 0.21;
/// The drops a second, their amplitude and that of the wash, as they are to be heard. In fact the
/// level would rise by 36 dB, half of it above the middle, which no mix has room for.
const DROP_COUNT: Points = &[[0.0, 0.003], [0.05, 0.05], [0.2, 0.3], [0.5, 1.0], [1.0, 10.0]];
const DROP_AMPLITUDE: Points = &[[0.0, 0.4], [0.05, 0.4], [0.2, 0.45], [0.5, 1.0], [1.0, 0.85]];
const WASH_AMPLITUDE: Points = &[[0.0, 0.01], [0.05, 0.06], [0.2, 0.22], [0.5, 1.0], [1.0, 3.5]];

const RAIN: &[(&str, Points)] = &[
    // A recording's bass is mostly the place's, and does not rise with the rain.
    ("brightness", &[[0.0, 0.5], [0.5, 1.0], [1.0, 2.3]]),
    ("wetness", &[[0.0, 0.5], [0.3, 1.0], [0.6, 1.0], [1.0, 1.6]]),
    ("gustiness", &[[0.7, 1.0], [1.0, 1.3]]),
];
const FIRE: &[(&str, Points)] = &[
    // The roar of the flames grows faster than the crackle, and larger flames roar lower.
    ("brightness", &[[0.0, 1.5], [0.5, 1.0], [1.0, 0.6]]),
];
const STREAM: &[(&str, Points)] = &[
    // Fast water drags down clouds of bubbles, which ring far below any one of them.
    ("brightness", &[[0.0, 1.6], [0.5, 1.0], [1.0, 0.6]]),
    ("gain_bubbles", BUBBLE_AMPLITUDE),
    ("gain_splashes", BUBBLE_AMPLITUDE),
    ("rate_bubbles", &[[0.0, 0.02], [0.1, 0.25], [0.5, 1.0], [1.0, 14.0]]),
    ("rate_splashes", &[[0.0, 0.002], [0.1, 0.1], [0.5, 1.0], [1.0, 14.0]]),
];
/// A trickle has many small bubbles, and in a torrent no single one stands out.
const BUBBLE_AMPLITUDE: Points = &[[0.0, 0.2], [0.1, 0.22], [0.5, 1.0], [1.0, 0.75]];
const WIND: &[(&str, Points)] = &[
    // Faster air sheds smaller eddies, but its rumble grows too.
    ("brightness", &[[0.0, 0.7], [0.5, 1.0], [1.0, 1.2]]),
    // It stirs more leaves, until they merge into a hiss.
    ("gain_leaves", &[[0.0, 0.2], [0.5, 1.0], [1.0, 1.1]]),
    ("rate_leaves", &[[0.0, 0.02], [0.5, 1.0], [1.0, 8.0]]),
];

/// Gives a fitted `layer` these curves, if its sound has any. At 0.5 they change nothing.
pub fn add_curves(layer: &mut Layer) {
    let tables = [("rain", RAIN), ("fire", FIRE), ("stream", STREAM), ("wind", WIND)];
    let table = tables.iter().find(|(name, _)| *name == layer.sound.name);
    let mut curves: Vec<_> = table
        .into_iter()
        .flat_map(|it| it.1)
        .map(|&(id, points)| (id, Curve::exponential(points)))
        .collect();
    if layer.sound.name == "rain" {
        curves.extend(drop_curves());
    }
    for (id, curve) in curves {
        layer.curves[layer.sound.control_index(id).expect("a known id")] = Some(curve);
    }
}

/// The drop size, with gains and rates that allow for what it does to the count and the level.
fn drop_curves() -> impl Iterator<Item = (&'static str, Curve)> {
    let size =
        |intensity: f32| 10.0_f32.powf(DIAMETER_EXPONENT * RAINFALL_DECADES * (intensity - 0.5));
    let curve = |heard: Points, exponent: f32| {
        let point = |&[at, factor]: &[f32; 2]| [at, figures(factor * size(at).powf(exponent), 3)];
        Curve::exponential(&Vec::from_iter(heard.iter().map(point)))
    };
    let (rate, gain) = (curve(DROP_COUNT, 3.0), curve(DROP_AMPLITUDE, -0.5 * ENERGY_EXPONENT));
    let rates = ["rate_water", "rate_solids", "rate_leaves"].map(|id| (id, rate.clone()));
    let gains = ["gain_water", "gain_solids", "gain_leaves"].map(|id| (id, gain.clone()));
    let wash = ("gain_background", curve(WASH_AMPLITUDE, 1.5 - 0.5 * ENERGY_EXPONENT));
    let size = ("drop_size", curve(&[[0.0, 1.0], [0.5, 1.0], [1.0, 1.0]], 1.0));
    rates.into_iter().chain(gains).chain([wash, size])
}
