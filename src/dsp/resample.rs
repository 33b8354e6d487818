//! Changes the sample rate of a whole clip, by cutting or padding its spectrum.

use realfft::RealFftPlanner;

/// `from` and `to` are in hertz.
pub fn resample(input: &[f32], from: u32, to: u32) -> Vec<f32> {
    // Whole seconds are a whole number of samples at both rates.
    let (old, new) = (from as usize, to as usize);
    let seconds = input.len().div_ceil(old).max(1);
    let mut planner = RealFftPlanner::<f32>::new();
    let forward = planner.plan_fft_forward(seconds * old);
    let inverse = planner.plan_fft_inverse(seconds * new);
    let (mut padded, mut bins) = (input.to_vec(), forward.make_output_vec());
    padded.resize(forward.len(), 0.0);
    // The lengths come from the plans, and the outer bins are real, so neither call can fail.
    _ = forward.process(&mut padded, &mut bins);
    bins.truncate(seconds * old.min(new) / 2);
    bins.resize(inverse.complex_len(), 0.0.into());
    let mut samples = inverse.make_output_vec();
    _ = inverse.process(&mut bins, &mut samples);
    samples.truncate((input.len() as u64 * new as u64 / old as u64) as usize);
    samples.iter_mut().for_each(|sample| *sample /= forward.len() as f32);
    samples
}
