//! Moves a power spectrum up or down in frequency.

use super::vector::Row;

/// Multiplies every frequency by `ratio`, and keeps the power that stays within the bins.
pub fn stretch<const BINS: usize>(powers: &Row<BINS>, ratio: f32) -> Row<BINS> {
    // Counted from the lower edge of bin 0, so that a bin covers its number up to the next.
    let origin_of = |edge: usize| (edge as f32 - 0.5) / ratio + 0.5;
    Row::from_fn(|bin| {
        // Bin 1 takes everything below it, so that nothing lands on DC.
        let (from, to) = match bin {
            0 => return 0.0,
            1 => (0.0, origin_of(2)),
            _ => (origin_of(bin), origin_of(bin + 1)),
        };
        let overlap = |old: usize| to.min(old as f32 + 1.0) - from.max(old as f32);
        (from as usize..BINS.min(to as usize + 1)).map(|old| powers[old] * overlap(old)).sum()
    })
}

/// Changes the amplitudes of `filter` so that it also stretches a sound of these `powers`.
pub fn stretch_by_filter<const BINS: usize>(
    powers: &Row<BINS>,
    ratio: f32,
    filter: &mut Row<BINS>,
) {
    // A bin that holds next to nothing cannot stand in for a loud one.
    const LARGEST_GAIN: f32 = 30.0;
    let wanted =
        stretch(&Row::<BINS>::from_fn(|bin| powers[bin] * filter[bin] * filter[bin]), ratio);
    *filter = Row::from_fn(|bin| {
        (wanted[bin] / powers[bin].max(f32::MIN_POSITIVE)).sqrt().min(LARGEST_GAIN)
    });
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn power_is_kept_and_its_centre_moves_by_the_ratio() {
        let powers = Row::<128>::from_fn(|bin| (-(bin as f32 - 30.0).powi(2) / 50.0).exp());
        for ratio in [0.5, 0.93, 1.0, 1.21, 2.0] {
            let moved = stretch(&powers, ratio);
            let power: f32 = moved.iter().sum();
            let moment: f32 = moved.iter().enumerate().map(|(bin, it)| bin as f32 * it).sum();
            assert!((power / powers.iter().sum::<f32>() - 1.0).abs() < 1e-4);
            assert!((moment / power - 30.0 * ratio).abs() < 0.05, "{ratio}");
        }
    }
}
