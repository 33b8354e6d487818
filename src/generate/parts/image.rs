//! Moves a timbre's stereo image: slowly as gusts and waves travel, and quickly as the bed flickers.

use super::flutter::FlutterModulator;
use crate::dsp::{Bands, Random};
use crate::placement::BandImage;
use crate::timbre::{Bed, Blend, Flutter, Image, Knots, Timbre};

/// The speeds of the slow motion, each with its share of the amplitude.
const DRIFTS: [(f32, f32); 2] = [(0.2, 0.75), (0.9, 0.65)];
const FLICKER_HZ: f32 = 14.0;
/// The flicker's depth, in decibels for each decibel of scatter and of the bed's own fast flutter.
const FLICKER_SHARE: f32 = 0.15;
/// A swell at the side of the width is this many standard deviations of the motion off centre.
const SWELL_REACH: f32 = 2.0;
/// The coherence and scatter in decibels of an anchor with no image, among others that have one.
/// They are about what such a timbre has at the usual width.
const PLAIN_COHERENCE: f32 = 0.2;
const PLAIN_SCATTER_DB: f32 = 6.0;

pub struct ImageModulator {
    anchors: Vec<BandImage>,
    still: BandImage,
    motion: FlutterModulator,
}

impl ImageModulator {
    /// Gives `None` if no anchor has an image.
    pub fn new(timbres: &[&Timbre]) -> Option<Self> {
        timbres.iter().find(|timbre| timbre.image.is_some())?;
        let plain = Image {
            coherence: Knots::flat(PLAIN_COHERENCE),
            scatter: Knots::flat(PLAIN_SCATTER_DB),
            ..Image::default()
        };
        let (anchors, motions): (Vec<_>, Vec<_>) = (timbres.iter())
            .map(|timbre| {
                let image = timbre.image.as_ref().unwrap_or(&plain);
                let still = BandImage {
                    balance: image.balance.to_bands(),
                    coherence: image.coherence.to_bands(),
                    reach: image.motion.to_bands() * SWELL_REACH,
                };
                (still, motions(image, timbre.bed.as_ref()))
            })
            .unzip();
        Some(Self { still: anchors[0], anchors, motion: FlutterModulator::symmetric(&motions) })
    }

    pub fn blend(&mut self, blend: Blend) {
        self.still = BandImage {
            balance: blend.linear(|anchor| self.anchors[anchor].balance),
            coherence: blend.linear(|anchor| self.anchors[anchor].coherence),
            reach: blend.linear(|anchor| self.anchors[anchor].reach),
        };
        self.motion.blend(blend);
    }

    pub fn seed(&mut self, random: Random, restarts: bool) {
        self.motion.seed(random, restarts);
    }

    pub fn take_over(&mut self, old: &Self) {
        self.motion.take_over(&old.motion);
    }

    pub fn advance(&mut self, seconds: f32) -> BandImage {
        BandImage { balance: self.still.balance + self.motion.advance_db(seconds), ..self.still }
    }
}

fn motions(image: &Image, bed: Option<&Bed>) -> Vec<Flutter> {
    let motion = image.motion.to_bands();
    let flutter = |hz: f32, depth: Bands, together: f32| Flutter {
        hz,
        depth: Knots(depth.to_vec()),
        together: Knots::flat(together),
        link: Knots::flat(0.9),
    };
    // A bed that does not flicker must not start to in each channel alone.
    let fast = bed.into_iter().flat_map(|bed| &bed.flutter).filter(|it| it.hz > 0.25 * FLICKER_HZ);
    let variance = fast.fold(Bands::ZERO, |sum, it| sum + it.depth.to_bands().map(|db| db * db));
    let flicker = variance.map(f32::sqrt) * image.scatter.to_bands() * FLICKER_SHARE;
    let drifts = DRIFTS.into_iter().map(|(hz, share)| flutter(hz, motion * share, 0.6));
    drifts.chain([flutter(FLICKER_HZ, flicker, 0.3)]).collect()
}
