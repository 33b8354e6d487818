//! Measures that tests share.

use realfft::RealFftPlanner;
use realfft::num_complex::Complex32;

pub fn db(power: f64) -> f64 {
    10.0 * power.log10()
}

pub fn dot(a: &[f32], b: &[f32]) -> f64 {
    a.iter().zip(b).map(|(&a, &b)| f64::from(a) * f64::from(b)).sum()
}

pub fn energy(samples: &[f32]) -> f64 {
    dot(samples, samples)
}

pub fn correlation(a: &[f32], b: &[f32]) -> f64 {
    dot(a, b) / (energy(a) * energy(b)).sqrt()
}

/// The transform of `samples`, padded with zeros to `size`.
pub fn transform(samples: &[f32], size: usize) -> Vec<Complex32> {
    let fft = RealFftPlanner::new().plan_fft_forward(size);
    let (mut padded, mut bins) = (samples.to_vec(), fft.make_output_vec());
    padded.resize(size, 0.0);
    fft.process(&mut padded, &mut bins).unwrap();
    bins
}

/// What lies between two frequencies. The edges are soft, so the filter rings only briefly.
pub fn band(samples: &[f32], rate: u32, [low, high]: [f32; 2]) -> Vec<f32> {
    let size = (samples.len() + rate as usize / 10).next_power_of_two();
    let mut bins = transform(samples, size);
    let edge = |ratio: f32| super::math::smoothstep(0.5 + 5.0 * ratio.ln());
    for (index, bin) in bins.iter_mut().enumerate() {
        let hz = index as f32 * rate as f32 / size as f32;
        *bin *= edge(hz / low) * edge(high / hz) / size as f32;
    }
    let mut filtered = vec![0.0; size];
    RealFftPlanner::new().plan_fft_inverse(size).process(&mut bins, &mut filtered).unwrap();
    filtered.truncate(samples.len());
    filtered
}
