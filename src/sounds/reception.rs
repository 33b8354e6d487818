//! How the atoms of a layer that plays a world's source reach the listener.
//!
//! The layer's colour holds the effect of all the paths together. Here each event gets its share of
//! that along a few paths, and the noise is divided among the directions that it comes from.

use super::Frame;
use crate::dsp::Random;
use crate::dsp::frames::LONG_BINS;
use crate::dsp::math::stride;
use crate::engine::{Echo, Engine, Frames, LongBins};
use crate::propagation::{Effect, LOBES, Lobe, Sampler, Survey};
use crate::space::{Arrival, Listener, Panner, Source, Spread, Vector};

/// A path that appears or vanishes does so over about this time.
const GLIDE_SECONDS: f32 = 0.06;
/// After this many of those, even a fall of 100 dB has arrived.
const GLIDES: f32 = 30.0;
/// A lobe with less than this share of the power in every band is left out.
const FAINTEST_LOBE: f32 = 1e-3;

/// The noise from one lobe.
struct Bed {
    /// Its share of the power in each bin.
    shares: LongBins,
    /// Absent if it is too faint.
    source: Option<Source>,
    spread: Spread,
    /// What the spread was worked out for.
    known: Option<Source>,
}

pub struct Reception {
    pub survey: Survey,
    /// How many surveys it has taken.
    pub surveys: u64,
    pub listener: Listener,
    lobes: [Lobe; LOBES],
    stride: f32,
    frames_left: u32,
    beds: [Bed; LOBES],
    sampler: Sampler<LONG_BINS>,
}

impl Reception {
    pub fn new(frames: Frames) -> Self {
        let bed = |_| Bed {
            shares: LongBins::ZERO,
            source: None,
            spread: Spread::default(),
            known: None,
        };
        Self {
            survey: Survey::default(),
            surveys: 0,
            listener: Listener::default(),
            lobes: Default::default(),
            stride: stride(frames.long_hop_seconds(), GLIDE_SECONDS),
            frames_left: 0,
            beds: std::array::from_fn(bed),
            sampler: Sampler::new(frames.long_bin_hz()),
        }
    }

    /// Leaves the old survey in place of the new one.
    pub fn take(&mut self, survey: &mut Survey) {
        std::mem::swap(&mut self.survey, survey);
        (self.surveys, self.frames_left) = (self.surveys + 1, (GLIDES / self.stride) as u32);
    }

    /// Moves a long frame towards the survey, or with `jumps` all the way. Returns whether it moved.
    pub fn advance(&mut self, jumps: bool) -> bool {
        if jumps || self.frames_left == 1 {
            (self.lobes, self.frames_left) = (self.survey.lobes, 0);
        } else if self.frames_left > 0 {
            self.frames_left -= 1;
            let pairs = self.lobes.iter_mut().zip(&self.survey.lobes);
            pairs.for_each(|(lobe, target)| lobe.approach(target, self.stride));
        } else {
            return false;
        }
        true
    }

    /// Turns to `listener`, and returns the effect of all the paths and where they come from on the whole.
    pub fn face(&mut self, listener: &Listener) -> (Effect, Source) {
        let total = Lobe::total(&self.lobes);
        for (bed, lobe) in self.beds.iter_mut().zip(&self.lobes) {
            let shares = Effect::new(std::array::from_fn(|band| lobe.powers[band] / total[band]));
            bed.source = (shares.strongest() > FAINTEST_LOBE).then(|| {
                bed.shares = self.sampler.read(&shares);
                Source::towards(Lobe::mean_direction([lobe]), listener)
            });
        }
        self.listener = *listener;
        (Effect::from_powers(total), Source::towards(Lobe::mean_direction(&self.lobes), listener))
    }

    /// For when the panner has changed mode.
    pub fn forget_spreads(&mut self) {
        self.beds.iter_mut().for_each(|bed| bed.known = None);
    }

    /// As [`Engine::noise`], with the powers to the output and to the reverb.
    pub fn add_noise(
        &mut self,
        engine: &mut Engine,
        panner: &Panner,
        bins: &LongBins,
        [direct, send]: [f32; 2],
    ) {
        for Bed { shares, source, spread, known } in &mut self.beds {
            let Some(source) = source else { continue };
            if known.replace(*source) != Some(*source) {
                panner.spread(source, spread);
            }
            engine.noise(&LongBins::from_fn(|bin| bins[bin] * shares[bin]), spread, direct, send);
        }
    }

    /// Draws the spot that the next impacts come from, and has the engine play them along its paths.
    pub(super) fn aim(&self, frame: &mut Frame, gain: f32, random: &mut Random) {
        let (spot, jitter) =
            (self.survey.spot(random.uniform()), [(); 3].map(|()| random.bipolar()));
        let (breadth, echoes) =
            spot.map_or((0.0, &[][..]), |(spot, echoes)| (spot.breadth, echoes));
        // A cube of half the spot's radius spreads about as its box does.
        let stray = Vector::from(jitter) * (0.5 * breadth.min(2.0));
        let heard = |direction: Vector| self.listener.sees(direction + stray).direction();
        let (placement, panner, send_bus) =
            (frame.placement, frame.panner, frame.engine.send_bus());
        if let Some((activity, first)) = frame.activity.as_mut().zip(echoes.first()) {
            activity.add_event((gain * placement.direct).powi(2) * placement.passed, || {
                heard(first.direction)
            });
        }
        frame.engine.set_echoes(echoes.iter().map(|echo| {
            let arrival = Arrival { direction: heard(echo.direction), gain: 1.0 };
            let mut route =
                panner.route_in_phase(&placement.source, arrival, gain * placement.direct);
            route.push(send_bus, (gain * placement.send).into());
            Echo { route, delay: echo.delay, effect: echo.effect }
        }));
    }
}
