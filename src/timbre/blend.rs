//! A place between two of a layer's anchors, and the means by which their figures meet there.

use crate::dsp::math::lerp;
use crate::dsp::{Bands, Random};

/// `share` of the way from the anchor with the index `lower` to the one with the index `upper`.
/// At an anchor both are its index, and every mean gives that anchor's figure exactly.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Blend {
    pub lower: usize,
    pub upper: usize,
    pub share: f32,
}

/// One number, or one for each band.
pub trait Figure: Copy {
    fn combine(self, other: Self, how: impl Fn(f32, f32) -> f32) -> Self;
}

impl Figure for f32 {
    fn combine(self, other: Self, how: impl Fn(f32, f32) -> f32) -> Self {
        how(self, other)
    }
}

impl Figure for Bands {
    fn combine(self, other: Self, how: impl Fn(f32, f32) -> f32) -> Self {
        self.zip(&other, how)
    }
}

impl Blend {
    pub fn at_anchor(index: usize) -> Self {
        Self { lower: index, upper: index, share: 0.0 }
    }

    /// Where `intensity` lies among the anchors' rising `intensities`. The end ones hold beyond.
    pub fn at(intensities: impl IntoIterator<Item = f32>, intensity: f32) -> Self {
        let mut below: Option<(usize, f32)> = None;
        for (upper, end) in intensities.into_iter().enumerate() {
            match below {
                _ if end < intensity => below = Some((upper, end)),
                Some((lower, start)) if end > intensity => {
                    let share = (intensity - start) / (end - start).max(f32::MIN_POSITIVE);
                    return Self { lower, upper, share };
                }
                _ => return Self::at_anchor(upper),
            }
        }
        Self::at_anchor(below.map_or(0, |(last, _)| last))
    }

    pub fn is_between(self) -> bool {
        self.lower != self.upper
    }

    pub fn nearest(self) -> usize {
        if self.share > 0.5 { self.upper } else { self.lower }
    }

    /// One of the two, each as often as it counts. At an anchor it draws nothing from `random`.
    pub fn pick(self, random: &mut Random) -> usize {
        if self.is_between() && random.uniform() < self.share { self.upper } else { self.lower }
    }

    /// How much the anchor with this index counts.
    pub fn weight(self, index: usize) -> f32 {
        f32::from(index == self.lower) * (1.0 - self.share)
            + f32::from(index == self.upper) * self.share
    }

    /// For a part that some anchors lack: the blend among those that have it, and their weight.
    pub fn among<T>(self, parts: &[Option<T>]) -> (Self, f32) {
        match [self.lower, self.upper].map(|index| parts[index].is_some()) {
            [true, true] => (self, 1.0),
            [true, false] => (Self::at_anchor(self.lower), 1.0 - self.share),
            [false, true] => (Self::at_anchor(self.upper), self.share),
            [false, false] => (self, 0.0),
        }
    }

    /// The arithmetic mean of what `figure` gives for each anchor's index.
    pub fn linear<F: Figure>(self, figure: impl Fn(usize) -> F) -> F {
        self.mean(figure, |from, to| lerp(from, to, self.share))
    }

    /// The geometric mean, for frequencies and times. They must be above zero.
    pub fn ratio<F: Figure>(self, figure: impl Fn(usize) -> F) -> F {
        self.mean(figure, |from, to| from * (to / from).powf(self.share))
    }

    /// The mean of two powers that is even in loudness, which goes as about their fourth root. It is
    /// close to the mean in decibels, yet a sound can also grow out of silence.
    pub fn power<F: Figure>(self, figure: impl Fn(usize) -> F) -> F {
        self.mean(figure, |from, to| lerp(from.sqrt().sqrt(), to.sqrt().sqrt(), self.share).powi(4))
    }

    /// As [`Self::power`] in each band, and with no dip in the total where the spectra differ.
    pub fn spectrum(self, powers: impl Fn(usize) -> Bands) -> Bands {
        let bands = self.power(&powers);
        if !self.is_between() {
            return bands;
        }
        bands * (self.power(|index| powers(index).sum()) / bands.sum().max(f32::MIN_POSITIVE))
    }

    fn mean<F: Figure>(self, figure: impl Fn(usize) -> F, how: impl Fn(f32, f32) -> f32) -> F {
        let lower = figure(self.lower);
        if self.is_between() { lower.combine(figure(self.upper), how) } else { lower }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_finds_its_neighbours_and_holds_beyond_the_ends() {
        let at = |intensity| Blend::at([0.25, 0.5, 1.0], intensity);
        for (intensity, index) in [(0.0, 0), (0.25, 0), (0.5, 1), (1.0, 2), (2.0, 2)] {
            assert_eq!(at(intensity), Blend::at_anchor(index));
        }
        assert_eq!(at(0.625), Blend { lower: 1, upper: 2, share: 0.25 });
        assert_eq!([0, 1, 2].map(|index| at(0.625).weight(index)), [0.0, 0.75, 0.25]);
    }

    #[test]
    fn spectra_with_nothing_in_common_keep_their_power_on_the_way() {
        let lines = |index| Bands::from_fn(|band| f32::from(band == index));
        let halfway = Blend::at([0.0, 1.0], 0.5).spectrum(lines);
        assert!((halfway[0] - 0.5).abs() < 1e-6 && (halfway[1] - 0.5).abs() < 1e-6);
    }
}
