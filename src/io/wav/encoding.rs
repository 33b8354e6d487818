//! Samples as bytes: float as they are, and integers with dither.

use crate::dsp::Random;

/// How a WAV file stores a sample.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Encoding {
    /// 32-bit float.
    Float,
    /// 16-bit integer, with dither.
    Int16,
    /// 24-bit integer, with dither.
    Int24,
}

impl Encoding {
    /// The one with samples of this many bits.
    pub fn of_bits(bits: u16) -> Option<Self> {
        [Self::Int16, Self::Int24, Self::Float].into_iter().find(|it| 8 * it.bytes() == bits)
    }

    pub(crate) fn bytes(self) -> u16 {
        match self {
            Self::Float => 4,
            Self::Int16 => 2,
            Self::Int24 => 3,
        }
    }

    /// Triangular dither of two steps makes the error's mean and power independent of the signal
    /// (Lipshitz, Wannamaker and Vanderkooy 1992). Digital silence stays silent.
    pub(super) fn append(self, sample: f32, dither: &mut Random, bytes: &mut Vec<u8>) {
        if self == Self::Float {
            return bytes.extend(sample.to_le_bytes());
        }
        let full_scale = f64::from(1 << (8 * self.bytes() - 1));
        let noise = if sample == 0.0 { 0.0 } else { dither.uniform() - dither.uniform() };
        let steps = (f64::from(sample) * full_scale + f64::from(noise)).round();
        let steps = steps.clamp(-full_scale, full_scale - 1.0) as i32;
        bytes.extend(&steps.to_le_bytes()[..self.bytes().into()]);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn steps(sample: f32, count: usize) -> Vec<f64> {
        let (mut dither, mut bytes) = (Random::new(1), Vec::new());
        (0..count).for_each(|_| Encoding::Int16.append(sample, &mut dither, &mut bytes));
        bytes.as_chunks().0.iter().map(|pair| i16::from_le_bytes(*pair).into()).collect()
    }

    #[test]
    fn the_error_has_no_mean_and_a_quarter_step_of_power_at_any_input() {
        for input in [0.1, 0.25, 0.5, -0.4, 100.0] {
            let errors = steps(input as f32 / 32_768.0, 40_000).into_iter().map(|it| it - input);
            let (mean, power) = errors.fold((0.0, 0.0), |(a, b), it| (a + it, b + it * it));
            // Four standard errors.
            assert!((mean / 4e4).abs() < 0.01 && (power / 4e4 - 0.25).abs() < 0.009, "{input}");
        }
    }

    #[test]
    fn silence_stays_silent_and_full_scale_does_not_wrap() {
        assert!(steps(0.0, 100).iter().all(|&step| step == 0.0));
        assert!(steps(1.0, 100).iter().all(|&step| step == 32_767.0));
    }
}
