//! What the two ears get from noise that comes from many directions, in each bin of a long frame.

use std::array::from_fn;

use super::Ears;
use crate::dsp::frames::{LONG_BINS, SHORT_BINS as BINS};
use crate::dsp::vector::Row;
use crate::space::Source;

/// The bins of a long frame to each bin of the padded short frame.
const FINER: usize = LONG_BINS / (2 * BINS);

#[derive(Clone)]
pub struct EarCovariance {
    pub left: Row<LONG_BINS>,
    pub right: Row<LONG_BINS>,
    /// The real and imaginary parts of the right ear times the conjugate of the left.
    pub cross: [Row<LONG_BINS>; 2],
}

impl EarCovariance {
    pub const ZERO: Self = Self { left: Row::ZERO, right: Row::ZERO, cross: [Row::ZERO; 2] };

    #[inline(always)]
    pub fn set(&mut self, ears: &Ears, source: &Source) {
        let mut sums = [[Row::<BINS>::ZERO; 4]; 2];
        let share = (source.cover().len() as f32).recip();
        for arrival in source.cover() {
            let [left, right] = &ears.responses()[ears.nearest(arrival.direction, source.width())];
            let power = share * arrival.gain * arrival.gain;
            for ((sums, [a, b]), [c, d]) in sums.iter_mut().zip(left).zip(right) {
                for bin in 0..BINS {
                    let (a, b, c, d) = (a[bin], b[bin], c[bin], d[bin]);
                    sums[0][bin] += power * (a * a + b * b);
                    sums[1][bin] += power * (c * c + d * d);
                    sums[2][bin] += power * (c * a + d * b);
                    sums[3][bin] += power * (d * a - c * b);
                }
            }
        }
        let Self { left, right, cross: [re, im] } = self;
        for (index, row) in [&mut *left, right, re, im].into_iter().enumerate() {
            let mirror = if index == 3 { -1.0 } else { 1.0 };
            interpolate([&sums[0][index], &sums[1][index]], mirror, row);
        }
        // The curve overshoots beside a notch, and must still be a covariance there.
        for bin in 0..LONG_BINS {
            (left[bin], right[bin]) = (left[bin].max(0.0), right[bin].max(0.0));
            let cross = (re[bin] * re[bin] + im[bin] * im[bin]).max(f32::MIN_POSITIVE);
            let scale = (left[bin] * right[bin] / cross).min(1.0).sqrt();
            (re[bin], im[bin]) = (scale * re[bin], scale * im[bin]);
        }
    }
}

/// A cubic through the padded bins. The phase between the ears turns too fast for a straight line,
/// which would cost a tenth of their coherence. `mirror` is the sign at negative frequencies.
#[inline(always)]
fn interpolate([whole, half]: [&Row<BINS>; 2], mirror: f32, to: &mut Row<LONG_BINS>) {
    let mut knots = [half[BINS - 1]; 2 * BINS + 3];
    knots[0] = mirror * half[0];
    for bin in 0..BINS {
        (knots[2 * bin + 1], knots[2 * bin + 2]) = (whole[bin], half[bin]);
    }
    let places: [f32; FINER] = from_fn(|step| step as f32 / FINER as f32);
    let weights = [
        places.map(|t| -t * (t - 1.0) * (t - 2.0) / 6.0),
        places.map(|t| (t + 1.0) * (t - 1.0) * (t - 2.0) / 2.0),
        places.map(|t| -(t + 1.0) * t * (t - 2.0) / 2.0),
        places.map(|t| (t + 1.0) * t * (t - 1.0) / 6.0),
    ];
    for (bins, knots) in to.chunks_exact_mut(FINER).zip(knots.windows(4)) {
        for (step, bin) in bins.iter_mut().enumerate() {
            *bin = (0..4).map(|knot| weights[knot][step] * knots[knot]).sum();
        }
    }
}
