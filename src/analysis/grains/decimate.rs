//! Lowers a recording's sample rate by a whole factor.

use std::f32::consts::PI;

use crate::analysis::input::Excerpt;
use crate::analysis::numbers::dot;

/// The filter reaches this many output samples each way, and cuts at this share of their band.
const REACH: usize = 24;
const PASSED: f32 = 0.9;

pub fn to_at_most(highest_rate: u32, excerpt: &mut Excerpt) {
    let factor = excerpt.rate.div_ceil(highest_rate) as usize;
    if factor == 1 {
        return;
    }
    let reach = REACH * factor;
    let tap = |at: usize| {
        let offset = at as f32 + 0.5 - reach as f32;
        let window = (0.5 * PI * offset / reach as f32).cos().powi(4);
        (PI * PASSED * offset / factor as f32).sin() / (PI * offset) * window
    };
    let taps: Vec<f32> = (0..2 * reach).map(tap).collect();
    let windows = excerpt.samples.windows(taps.len()).step_by(factor);
    excerpt.samples = windows.map(|window| dot(window, &taps)).collect();
    excerpt.rate /= factor as u32;
}
