//! Rain: drops on water, solids and leaves, over the wash of those too far off to tell apart.

use super::Sound;
use crate::control::{Control, controls};
use crate::dsp::{Bands, erb};
use crate::generate::{DETAIL, Parts, Synthesis};
use crate::placement::{PERSPECTIVE, RenderContext};
use crate::timbre::Part;

const DROP_RATE: &[[f32; 2]] = &[[0.0, 0.003], [0.2, 0.1], [0.5, 1.0], [1.0, 5.0]];
/// Heavier rain has larger drops (Marshall and Palmer 1948).
const DROP_GAIN: &[[f32; 2]] = &[[0.0, 0.8], [0.5, 1.0], [1.0, 1.25]];

/// A drop lands with an energy that goes as its diameter to this power: 3 for its mass, and twice
/// 0.67 for its speed, as Gunn and Kinzer's (1949) speeds have it from 1 to 3 mm.
pub const ENERGY_EXPONENT: f32 = 4.34;
/// A curve can take the size to 0, which would be endless drops of no energy, so it is held to this.
const SIZES: [f32; 2] = [0.125, 8.0];
/// Above about this frequency, a blow's spectrum falls by 12 dB an octave, for the timbre's drops.
const CORNER_HZ: f32 = 4000.0;
/// The deviation of the level as sheets pass, for each octave of gustiness.
const SHEETS_DB: f32 = 2.0;
/// Wetness from 1 up to this factor takes the runoff from nothing to its full flow.
const SOAKED: f32 = 4.0;

controls! {
    struct Controls {
        intensity: Control::share(0.5, "From single drops to a downpour"),
        gain_water: Control::gain("Level of drops on water"),
        gain_solids: Control::gain("Level of drops on hard surfaces"),
        gain_leaves: Control::gain("Level of drops on leaves"),
        gain_background: Control::gain("Level of the distant wash"),
        rate_water: Control::rate(25.0, "Drops on water"),
        rate_solids: Control::rate(25.0, "Drops on hard surfaces"),
        rate_leaves: Control::rate(436.0, "Drops on leaves"),
        perspective: PERSPECTIVE,
        detail: DETAIL,
        drop_size: Control::scale(1.0, "From mist to fat drops, for the same fall of water"),
        wetness: Control::scale(2.0, "From dry surfaces to ones that drip and run, even after the rain"),
        gustiness: Control::scale(2.0, "From an even fall to sheets"),
    }
}

pub static SOUND: Sound = Sound {
    name: "rain",
    own_controls: Controls::LIST,
    curves: &[
        ("gain_water", DROP_GAIN),
        ("gain_solids", DROP_GAIN),
        ("gain_leaves", DROP_GAIN),
        // The wash falls away faster than the drops, which leaves them bare in a drizzle.
        ("gain_background", &[[0.0, 0.01], [0.2, 0.17], [0.5, 1.0], [1.0, 3.5]]),
        ("rate_water", DROP_RATE),
        ("rate_solids", DROP_RATE),
        ("rate_leaves", DROP_RATE),
    ],
    parts: &[Part::Bed, Part::Place, Part::Runoff],
    populations: &["water", "solids", "leaves"],
    swell_rate: None,
    firing: None,
    synthesis: Synthesis::Atoms(play),
};

fn play(parts: &mut Parts, values: &[f32], context: &mut RenderContext) {
    let controls = Controls::read(values);
    parts.detail(controls.detail);

    // The same water makes fewer drops if they are larger. Each is louder, and its bubble deeper.
    let size = controls.drop_size.clamp(SIZES[0], SIZES[1]);
    let (count, amplitude) = (size.powi(-3), size.powf(0.5 * ENERGY_EXPONENT));
    parts.tint(blow_spectrum(size));

    let wash = controls.gain_background * amplitude * count.sqrt();
    let sheets_db = SHEETS_DB * controls.gustiness.log2().max(0.0);
    let flutter = controls.gustiness.min(1.0).sqrt();
    let count = count * parts.sheeting_background(context, wash, flutter, sheets_db);

    // There are no puddles to fall in while the ground is dry.
    let puddles = controls.wetness.min(1.0).powi(3);
    let water = controls.rate_water * puddles * count;
    parts.transposed_events(context, "water", water, controls.gain_water * amplitude, size.recip());
    parts.events(context, "solids", controls.rate_solids * count, controls.gain_solids * amplitude);
    parts.events(context, "leaves", controls.rate_leaves * count, controls.gain_leaves * amplitude);
    let soaking = controls.wetness.log(SOAKED).max(0.0);
    parts.runoff(context, soaking * (2.0 * controls.intensity).sqrt());
}

/// The power in each band of the blow of a drop `size` times as wide as the timbre's, against the
/// power of that one and for the same energy at the corner. A wider drop takes longer to flatten.
fn blow_spectrum(size: f32) -> Bands {
    if size == 1.0 {
        return Bands::splat(1.0);
    }
    let ratio = |over_corner: f32| {
        ((1.0 + over_corner.powi(2)) / (1.0 + (size * over_corner).powi(2))).powi(2)
    };
    Bands::from_fn(|band| ratio(erb::centre_hz(band) / CORNER_HZ) / ratio(1.0))
}
