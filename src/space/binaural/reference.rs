//! Responses for tests to compare the engine's output with.

pub use super::hrirs::{Hrirs, Pair};
use super::{BUILT_IN, hrirs};

pub fn built_in() -> &'static Hrirs {
    &BUILT_IN.0.hrirs
}

/// A SOFA file's responses as they were measured, with their delays rounded to whole samples.
///
/// They end 4 ms after the peak. KEMAR has an echo of the room at 7 ms, which in the treble is as
/// loud at the far ear as the sound itself.
pub fn unequalized(bytes: &[u8]) -> Hrirs {
    let measured = hrirs::sofa::read(bytes).unwrap();
    let pairs = measured.pairs.into_iter().map(|(Pair { direction, ears }, delays)| {
        let delayed =
            |ear: usize| [&vec![0.0; delays[ear].round() as usize], &ears[ear][..]].concat();
        let mut ears = [0, 1].map(delayed);
        let samples = ears.iter().flat_map(|ear| ear.iter().enumerate());
        let peak = samples.max_by(|a, b| a.1.abs().total_cmp(&b.1.abs())).unwrap().0;
        ears.iter_mut().for_each(|ear| ear.truncate(peak + (0.004 * measured.rate) as usize));
        Pair { direction, ears }
    });
    Hrirs { rate: measured.rate, pairs: pairs.collect() }
}
