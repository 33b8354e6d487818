//! The ERB scale (Glasberg and Moore 1990) and the 32 bands on it.
//!
//! A band is a triangle that reaches from the centre of the band below to that of the band above,
//! so a row of band powers describes a spectrum without steps.

use std::sync::LazyLock;

use super::{BANDS, Bands};

/// Where the first band's triangle starts.
pub const LOWEST_HZ: f32 = 20.0;
/// Where the last band's triangle ends.
pub const HIGHEST_HZ: f32 = 20_000.0;

static KNOTS_HZ: LazyLock<[f32; BANDS + 2]> = LazyLock::new(|| {
    let (low, high) = (number(LOWEST_HZ), number(HIGHEST_HZ));
    std::array::from_fn(|knot| hertz(low + (high - low) * knot as f32 / (BANDS + 1) as f32))
});

/// The number of ERBs below `hz`.
pub fn number(hz: f32) -> f32 {
    21.4 * (1.0 + 0.00437 * hz).log10()
}

/// The equivalent rectangular bandwidth of the ear at `hz`.
#[cfg(feature = "analysis")]
pub fn width(hz: f32) -> f32 {
    24.7 * (1.0 + 0.00437 * hz)
}

/// The inverse of [`number`].
pub fn hertz(number: f32) -> f32 {
    (10.0_f32.powf(number / 21.4) - 1.0) / 0.00437
}

/// Where a band's triangle starts, peaks and ends, in hertz.
pub fn triangle(band: usize) -> [f32; 3] {
    [KNOTS_HZ[band], KNOTS_HZ[band + 1], KNOTS_HZ[band + 2]]
}

pub fn centre_hz(band: usize) -> f32 {
    KNOTS_HZ[band + 1]
}

/// `hz` as a fractional band index, held to the first and last bands.
pub fn position(hz: f32) -> f32 {
    let above = KNOTS_HZ[1..=BANDS].partition_point(|&centre| centre < hz).clamp(1, BANDS - 1);
    let (low, high) = (centre_hz(above - 1), centre_hz(above));
    (above - 1) as f32 + ((hz - low) / (high - low)).clamp(0.0, 1.0)
}

/// The value at `hz` of a quantity that is known at the band centres.
pub fn read(bands: &Bands, hz: f32) -> f32 {
    super::math::interpolate(&bands.0, position(hz) / (BANDS - 1) as f32)
}

/// One unit of power at `hz`, divided between the two bands around it.
pub fn line(hz: f32) -> Bands {
    let place = position(hz);
    Bands::from_fn(|band| (1.0 - (band as f32 - place).abs()).max(0.0))
}

/// The share of a band's power that lies below `hz`.
pub fn share_below(band: usize, hz: f32) -> f32 {
    let [start, peak, end] = triangle(band);
    let hz = hz.clamp(start, end);
    if hz < peak {
        (hz - start).powi(2) / ((peak - start) * (end - start))
    } else {
        1.0 - (end - hz).powi(2) / ((end - peak) * (end - start))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn position_inverts_the_centres_and_holds_beyond_them() {
        for band in 0..BANDS {
            assert!((position(centre_hz(band)) - band as f32).abs() < 1e-4);
        }
        assert_eq!((position(0.0), position(1e6)), (0.0, 31.0));
    }
}
