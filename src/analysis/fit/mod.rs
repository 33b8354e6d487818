//! Turns one sound of a recording into a layer, and refines it by measuring renders of it.
//!
//! Sustained tones are taken out first. The rest makes a draft, which is refined in mono together
//! with its detail. The stereo image comes last, since it changes nothing in mono.

mod audition;
mod detail;
mod draft;
mod image;
mod impact;
mod member;
mod parameters;
mod peals;
mod pool;
mod refine;
mod solve;
mod undetected;

use std::sync::Arc;

use super::cochlea::Cochlea;
use super::fine_spectrum::FineSpectrum;
use super::input::{Excerpt, Pauses};
use super::kind::Kind;
use super::statistics::Statistics;
use super::stereo::{self, StereoStatistics};
use super::{Progress, cycles, tones};
use crate::Error;
use crate::dsp::Bands;
use crate::scene::Layer;
use crate::timbre::Part;
pub use audition::{Audition, RATE as AUDITION_RATE, take};
pub use draft::Draft;
#[cfg(test)]
pub use solve::LeastSquares;

const TAKE_SECONDS: usize = 20;
/// The layers share this much, which is safely under 256 KB. Each needs up to the second figure for
/// everything but the events that were found.
const PRESET_BYTES: usize = 230_000;
const OTHER_BYTES: usize = 70_000;

/// What renders are compared with.
struct Target {
    statistics: Statistics,
    spectrum: FineSpectrum,
}

/// The layer that sounds most like `excerpt`, or like its `pauses`, and the draft that it came from.
pub fn layer(
    mut excerpt: Excerpt,
    kind: &'static Kind,
    pauses: Option<&Pauses>,
    layer_count: usize,
    progress: Progress,
) -> Result<(Layer, Draft), Error> {
    const DRAFTING: f32 = 0.1;
    let mut cochlea = Cochlea::new(excerpt.samples.len(), excerpt.rate);
    let is_periodic = kind.sound().plays(Part::Periodic);
    let pulsing = match kind.has_pulsed_notes {
        true => cycles::share(&cycles::find(&cochlea.hear(&excerpt.samples))),
        false => Bands::ZERO,
    };
    let tones =
        if is_periodic { tones::extract(&mut excerpt, pauses, &pulsing) } else { Vec::new() };
    pauses.inspect(|pauses| pauses.join(&mut excerpt));
    let image = excerpt.left_and_right().map(|pair| StereoStatistics::of(pair, &mut cochlea));
    stereo::centre(&mut excerpt, &mut cochlea);

    let heard = cochlea.hear(&excerpt.samples);
    let target = Target {
        statistics: Statistics::of(&heard),
        spectrum: FineSpectrum::of(&excerpt.samples, excerpt.rate),
    };
    // Joining pauses breaks the beat of any cycle.
    let has_cycles = is_periodic && pauses.is_none_or(Pauses::is_whole);
    let cycles = if has_cycles { cycles::find(&heard) } else { Vec::new() };
    let mut draft = Draft::new(
        &excerpt,
        kind,
        &target.statistics,
        cycles,
        PRESET_BYTES / layer_count - OTHER_BYTES,
        &mut cochlea,
    );
    let (mut takes, mut refining) =
        (Audition::new(TAKE_SECONDS), |share| progress(DRAFTING + (1.0 - DRAFTING) * share));
    let mut layer = refine::refine(&mut draft, &target, &mut takes, &mut refining)?;
    if let Some(target) = image {
        image::fit(&mut layer, &target, &mut takes)?;
    }
    Arc::make_mut(layer.timbre_mut()).tones = tones;
    Ok((layer, draft))
}
