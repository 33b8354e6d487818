//! Direction, width, motion and reverb in every layout.

mod direction;
mod motion;
mod reverb;
mod width;

use squall::{Output, Preset};

use crate::audio::{Audio, RATE};
use crate::rig::Rig;
use crate::timbres::{bed, bubbles, crack, drops};

/// Noise with the same power in each ERB band, which is close to pink.
fn noise() -> Preset {
    bed(&[-50.0])
}

/// Continuous noise, noisy impacts and tonal impacts, which each take their own way to the output.
pub fn atoms() -> [Preset; 3] {
    [noise(), drops(crack(), 1500.0), drops(bubbles(), 1500.0)]
}

fn play(
    preset: &Preset,
    output: impl Into<Output>,
    settings: &[(&str, f32)],
    seconds: f64,
) -> Audio {
    let mut rig = Rig::new(preset, RATE as u32, output);
    for &(id, value) in settings {
        rig.set(id, value);
    }
    rig.play(seconds).after(rig.synth.latency())
}

fn place(azimuth: f32, elevation: f32, width: f32) -> [(&'static str, f32); 3] {
    [("rain_azimuth", azimuth), ("rain_elevation", elevation), ("rain_width", width)]
}

pub fn product(audio: &Audio, a: usize, b: usize) -> f64 {
    let products = audio.0[a].iter().zip(&audio.0[b]).map(|(&a, &b)| f64::from(a) * f64::from(b));
    products.sum::<f64>() / audio.frames() as f64
}

pub fn power(audio: &Audio, channel: usize) -> f64 {
    product(audio, channel, channel)
}

pub fn total_power(audio: &Audio) -> f64 {
    (0..audio.0.len()).map(|channel| power(audio, channel)).sum()
}

fn correlation(audio: &Audio, a: usize, b: usize) -> f64 {
    product(audio, a, b) / (power(audio, a) * power(audio, b)).sqrt()
}

pub fn db(power: f64) -> f64 {
    10.0 * power.log10()
}

/// The degrees from a direction to the one in which Ambisonic output has its intensity.
pub fn degrees_off(audio: &Audio, azimuth: f32, elevation: f32) -> f64 {
    let [x, y, z] = [3, 1, 2].map(|channel| product(audio, 0, channel));
    let (left, ahead) = f64::from(azimuth).to_radians().sin_cos();
    let (up, level) = f64::from(elevation).to_radians().sin_cos();
    let along = (x * ahead + y * left) * level + z * up;
    (along / x.hypot(y).hypot(z)).clamp(-1.0, 1.0).acos().to_degrees()
}
