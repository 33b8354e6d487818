//! Finds a wind's gusts and resonances.

use super::background::Background;
use super::numbers::{
    around, centred, deviation, figures, largest, mean, rounded, running_mean, slope, smooth_bands,
};
use super::spectrogram::Spectrogram;
use crate::dsp::math::{SILENCE_DB, db_from_power};
use crate::dsp::{Bands, erb};
use crate::timbre::{Gusts, Knots, Resonance};

/// Points a second at which gusts are read.
const RATE: f32 = 4.0;
/// The deviation in decibels that gustiness 0.5 gives a band whose response is 1.
const GUST_DB: f32 = 2.4;
/// The share of the common motion that goes to the gusts. The flutter takes up the rest.
const GUST_SHARE: f32 = 0.8;
const FRAME_SECONDS: f32 = 0.085;
const RESONANCE_HZ: [f32; 2] = [150.0, 6000.0];
/// A peak must stand this far over the spectrum within a third of its frequency.
const PROMINENCE: f32 = 1.7;
const MAX_RESONANCES: usize = 8;

/// A resonance that `wind_type` brings in, since a recording shows only its own type. Each pair is
/// for the howl at type 0.5 and the whistle at 1.
struct Voice {
    hz: [f32; 2],
    /// Against the rush.
    level_db: [f32; 2],
    width_hz: [f32; 2],
    skirt_hz: [f32; 2],
    response: f32,
    delay: f32,
}

/// The first has the howl and the whistle of two real winds (`docs/development/models.md`). The
/// others sound in the stronger gusts, one after another. Held together they would make a chord.
#[rustfmt::skip]
const VOICES: [Voice; 3] = [
    Voice { hz: [310.0, 660.0], level_db: [-4.0, -10.0], width_hz: [120.0, 0.0], skirt_hz: [170.0, 28.0], response: 2.5, delay: 0.0 },
    Voice { hz: [480.0, 800.0], level_db: [-9.0, -11.0], width_hz: [20.0, 0.0], skirt_hz: [110.0, 32.0], response: 3.0, delay: 0.7 },
    Voice { hz: [700.0, 1250.0], level_db: [-15.0, -17.0], width_hz: [10.0, 0.0], skirt_hz: [90.0, 40.0], response: 3.5, delay: 1.5 },
];
/// Together they make the pitch waver by 7%, as in those winds. A smooth glide sounds like a siren.
const VOICE_GLIDE: f32 = 0.6;
const VOICE_TURBULENCE: f32 = 0.12;
/// The rush leans a little towards the spectra of those winds, at types 0.5 and 1.
const TYPES_DB: [&[f32]; 3] = [
    &[0.0],
    &[0.0, 0.5, -0.5, -1.0, -1.5, -1.5, -1.5, -1.5, -2.0],
    &[1.0, 0.5, 0.0, -0.5, -0.5, -0.5, -0.5, -1.0, -1.0],
];

pub struct Found {
    pub gusts: Gusts,
    pub resonances: Vec<Resonance>,
}

pub fn find(samples: &[f32], rate: u32, background: &Background) -> Found {
    let levels = background.levels(RATE);
    let tops = background.quantile(0.5).map(|power| power.powf(0.15));
    let level = |at: usize| (Bands::from_fn(|band| levels[band][at]) * tops).sum() / tops.sum();
    let gust = centred(&running_mean(&(0..levels[0].len()).map(level).collect::<Vec<_>>(), 1));
    let depth = deviation(&gust).max(1e-3);

    let response =
        Bands::from_fn(|band| GUST_SHARE * slope(&gust, &levels[band]) * depth / GUST_DB);
    let changes: Vec<f32> = gust.windows(2).map(|pair| (pair[1] - pair[0]) * RATE).collect();
    // The gust model's slope has a deviation of 1.8 times its speed, over its own deviation.
    let hz = figures((deviation(&changes) / depth / 1.8).clamp(0.15, 2.0), 2);
    let response = smooth_bands(&response, 1).map(|exponent| exponent.clamp(0.15, 4.0));
    let speeds: Vec<f32> = gust.iter().map(|db| 1.0 + 0.25 * db / depth).collect();
    Found {
        gusts: Gusts {
            hz,
            response: Knots(response.to_vec()),
            types: TYPES_DB.map(|change| Knots(change.to_vec())).into(),
        },
        resonances: resonances(samples, rate, &speeds),
    }
}

fn resonances(samples: &[f32], rate: u32, speeds: &[f32]) -> Vec<Resonance> {
    let picture = Spectrogram::new(samples, rate, FRAME_SECONDS, 1.5 * RESONANCE_HZ[1]);
    let whole = running_mean(&picture.noise(picture.density.len())[0], 1);
    let moments = picture.noise(((rate as f32 / RATE) as usize).div_ceil(picture.hop) * 2);
    let bin_of = |hz: f32| ((hz / picture.bin_hz) as usize).min(whole.len() * 2 / 3);
    let lowest = |values: &[f32]| values.iter().copied().fold(f32::MAX, f32::min);

    let mut found: Vec<(f32, Resonance)> = Vec::new();
    for bin in bin_of(RESONANCE_HZ[0])..bin_of(RESONANCE_HZ[1]) {
        let reach = (bin / 3).max(4);
        let base = lowest(&whole[bin - reach..bin]).max(lowest(&whole[bin..bin + reach]));
        if whole[bin] < PROMINENCE * base || whole[bin] < largest(around(&whole, bin, reach / 2)) {
            continue;
        }
        let excess: f32 = around(&whole, bin, reach / 2).iter().map(|x| (x - base).max(0.0)).sum();
        let (hz, width) =
            (bin as f32 * picture.bin_hz, excess / (whole[bin] - base) * picture.bin_hz);
        // The pitch at each moment, over the usual one, against the wind's speed then.
        let pitch = |moment: &Vec<f32>| {
            let near =
                (bin - reach / 2..=bin + reach / 2).map(|at| (at as f32, moment[at].powi(2)));
            let (sum, weight) = near.fold((0.0, 1e-37), |(s, w), (at, x)| (s + at * x, w + x));
            sum / weight / bin as f32
        };
        let pitches: Vec<f32> = moments.iter().map(pitch).collect();
        let speeds: Vec<f32> = speeds.chunks(2).map(mean).take(pitches.len()).collect();
        let resonance = Resonance {
            level: Knots::flat(db_from_power(excess * picture.bin_hz)),
            hz: Knots::flat(hz.round()),
            width_hz: Knots::flat((0.3 * width).round()),
            skirt_hz: Knots::flat((0.7 * width).round().max(1.0)),
            glide: rounded((1.5 * slope(&speeds, &pitches)).clamp(0.0, 1.0), 100.0),
            response: 1.0,
            delay: rounded(0.15 * found.len() as f32 % 1.0, 100.0),
            turbulence: 0.0,
        };
        found.push((whole[bin] / base, resonance));
    }
    found.sort_by(|a, b| b.0.total_cmp(&a.0));
    found.into_iter().take(MAX_RESONANCES).map(|(_, resonance)| resonance).collect()
}

/// A howl and a whistle that are silent at type 0 and suit a rush of these band powers.
pub fn voices(rush: &Bands) -> impl Iterator<Item = Resonance> {
    // Rumble is weighted down as the ear does, so that it does not set their level.
    let heard = Bands::from_fn(|band| (erb::centre_hz(band) / 500.0).powi(2).min(1.0)) * *rush;
    let rush_db = db_from_power(heard.sum()).round();
    VOICES.into_iter().map(move |Voice { hz, level_db, width_hz, skirt_hz, response, delay }| {
        let from = |first: f32, [howl, whistle]: [f32; 2]| Knots(vec![first, howl, whistle]);
        Resonance {
            level: from(SILENCE_DB, level_db.map(|db| (rush_db + db).max(SILENCE_DB))),
            hz: from((0.7 * hz[0]).round(), hz),
            width_hz: from(width_hz[0], width_hz),
            skirt_hz: from(skirt_hz[0], skirt_hz),
            glide: VOICE_GLIDE,
            response,
            delay,
            turbulence: VOICE_TURBULENCE,
        }
    })
}
