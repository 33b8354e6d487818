//! The frequencies of simple shapes, over their lowest.

use crate::dsp::Random;

#[derive(Clone, Copy)]
pub enum Shape {
    /// A rectangle, this many times as stiff across as along.
    Plate(f32),
    /// A vessel, whose rim bends as a ring does.
    Bowl,
}

impl Shape {
    /// The lowest `count`, in rising order. `random` supplies the flaws of a real object.
    pub fn ratios(self, count: usize, random: &mut Random) -> Vec<f32> {
        let mut ratios = Vec::new();
        for (along, across) in (0..12).flat_map(|m| (0..6).map(move |n| (m as f32, n as f32))) {
            let flaw = 1.0 + 0.025 * random.bell();
            match self {
                Self::Plate(stiffer) => {
                    ratios.push(flaw * ((along + 1.5).powi(2) + stiffer * across * (across + 0.7)));
                }
                Self::Bowl => {
                    let waves = along + 2.0;
                    let ring = waves * (waves * waves - 1.0) / waves.hypot(1.0);
                    // The wall stiffens the lowest modes, and nodal circles add much more.
                    let ratio = flaw * ring.hypot(1.9 + 13.0 * across.powf(1.3));
                    // No vessel is quite round, so its modes come in pairs that beat.
                    ratios.extend([ratio, ratio * (1.001 + 0.003 * random.uniform())]);
                }
            }
        }
        ratios.sort_by(f32::total_cmp);
        ratios.iter().take(count).map(|ratio| ratio / ratios[0]).collect()
    }
}
