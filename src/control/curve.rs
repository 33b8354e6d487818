//! The curves through which intensity scales gains and rates, and macros and weather move controls.

use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use crate::dsp::math::lerp;
use crate::error::{Error, check_count, check_each, check_range};

/// A factor as a function of intensity. It holds its end values beyond its ends.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Curve {
    /// Pairs of intensity and factor, in rising order of intensity.
    pub points: Vec<[f32; 2]>,
    #[serde(default, deserialize_with = "crate::json::any_case")]
    pub shape: Interpolation,
}

/// How a curve runs from one point to the next.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Interpolation {
    /// The factor changes by equal differences.
    #[default]
    Linear,
    /// The factor changes by equal ratios. A segment that starts or ends at zero is linear.
    Exponential,
}

impl Curve {
    pub const MAX_POINTS: usize = 64;
    pub const LARGEST_FACTOR: f32 = 1000.0;

    pub fn exponential(points: &[[f32; 2]]) -> Self {
        Self { points: points.to_vec(), shape: Interpolation::Exponential }
    }

    pub fn linear(points: Vec<[f32; 2]>) -> Self {
        Self { points, shape: Interpolation::Linear }
    }

    pub fn at(&self, intensity: f32) -> f32 {
        let next = self.points.partition_point(|point| point[0] <= intensity);
        let before = next.checked_sub(1).and_then(|index| self.points.get(index));
        match (before, self.points.get(next)) {
            (Some(&[start, from]), Some(&[end, to])) => {
                // The gap between two valid points can be denormal, and so be flushed to zero.
                let share = (intensity - start) / (end - start).max(f32::MIN_POSITIVE);
                match self.shape {
                    Interpolation::Exponential if from > 0.0 && to > 0.0 => {
                        lerp(from.ln(), to.ln(), share).exp()
                    }
                    _ => lerp(from, to, share),
                }
            }
            (Some(point), None) | (None, Some(point)) => point[1],
            (None, None) => 1.0,
        }
    }

    pub fn check(&self) -> Result<(), Error> {
        self.check_as(["intensity", "factor"], 0.0..=Self::LARGEST_FACTOR)
    }

    /// Checks a curve whose outputs must lie in `range`. Errors call its input and output by `names`.
    pub fn check_as(&self, names: [&str; 2], range: RangeInclusive<f32>) -> Result<(), Error> {
        check_count("points", self.points.len(), 1..=Self::MAX_POINTS)?;
        check_each("points", &self.points, |&[input, output]| {
            check_range(names[0], input, 0.0..=1.0)?;
            check_range(names[1], output, range.clone())
        })?;
        match self.points.windows(2).position(|pair| pair[1][0] <= pair[0][0]) {
            Some(index) => {
                let cause = format!("the {} must rise from point to point", names[0]);
                Err(Error::new(cause).at(format!("points[{}]", index + 1)))
            }
            None => Ok(()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shapes_give_the_arithmetic_and_geometric_means_and_ends_hold() {
        let exponential = Curve::exponential(&[[0.1, 0.0], [0.2, 1.0], [0.6, 9.0]]);
        let linear = Curve { shape: Interpolation::Linear, ..exponential.clone() };
        for (curve, intensity, factor) in [
            (&linear, 0.4, 5.0),
            (&exponential, 0.4, 3.0),
            (&exponential, 0.15, 0.5),
            (&exponential, 0.0, 0.0),
            (&exponential, 1.0, 9.0),
        ] {
            assert!((curve.at(intensity) - factor).abs() < 1e-5);
        }
    }

    #[test]
    fn points_that_all_but_touch_give_a_number_on_the_audio_thread() {
        let curve = std::hint::black_box(Curve::linear(vec![[1.5e-38, 2.0], [1.6e-38, 3.0]]));
        assert_eq!(curve.check(), Ok(()));
        crate::dsp::denormals::flushed(|| assert_eq!(curve.at(curve.points[0][0]), 2.0));
    }
}
