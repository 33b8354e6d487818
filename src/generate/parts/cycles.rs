//! Modulates the bed periodically.
//!
//! A slow cycle scales the band powers of the long frames. A fast one takes its share of the bed's
//! power and plays it as one burst a turn on the short frames, so a trill within a chirp is both.

use super::impacts::{EventFilter, PreparedImpact, Strike, following};
use super::tracks::{octaves_within, tracks};
use crate::dsp::math::{db_from_power, lerp};
use crate::dsp::wander::Wander;
use crate::dsp::{Bands, Random};
use crate::engine::{BandMap, FrameSizes};
use crate::placement::RenderContext;
use crate::timbre::{Blend, Cycle, Decaying, Impact, Knots, Timbre};

/// The rate wanders over about this many turns.
const TURNS_PER_WANDER: f32 = 4.0;
/// A wander can move on by at most one point in a frame.
const MAX_WANDER_PER_FRAME: f32 = 0.25;
/// The share of a burst that is a click. Noise alone would make each as loud as chance has it.
const SNAP: f32 = 0.6;
const BURST_DEPTH_DB: f32 = 30.0;
/// A cycle's rate glides at most this many octaves from one anchor to the next.
const GLIDE_OCTAVES: f32 = 1.5;

/// A cycle at one anchor.
struct Turn {
    hz: f32,
    jitter: f32,
    share: Bands,
    /// With a mean of 1.
    shape: Vec<f32>,
    /// The share of a turn by which the shape is read ahead, so that all anchors peak together.
    lead: f32,
}

pub struct CycleModulator {
    anchors: Vec<Turn>,
    /// For a fast cycle, at each anchor that has it: a burst with the spectrum of its share of the
    /// bed. Its energy is 1, as the meters expect.
    bursts: Vec<Option<PreparedImpact>>,
    /// Makes the bursts follow the bed. `None` for a slow cycle.
    filter: Option<Box<EventFilter>>,
    blend: Blend,
    share: Bands,
    random: Random,
    /// Gives all the bursts one place.
    place: Random,
    wander: Wander,
    /// How far through a turn it was at the start of this frame, and the turns in the frame.
    phase: f32,
    turns: f32,
}

impl CycleModulator {
    /// One for each cycle that any anchor has. `beds` are the anchors' band powers.
    pub fn all(timbres: &[&Timbre], beds: &[Bands], sizes: FrameSizes) -> Vec<Self> {
        let anchors: Vec<_> = timbres.iter().map(|timbre| &timbre.cycles).collect();
        let tracks = tracks(
            &anchors,
            |a, b| octaves_within(GLIDE_OCTAVES, [a.hz, b.hz]).filter(|_| is_fast(a) == is_fast(b)),
            |cycle| Cycle { share: Knots::default(), ..cycle.clone() },
        );
        tracks.iter().map(|track| Self::new(track, timbres, beds, sizes)).collect()
    }

    fn new(track: &[Cycle], timbres: &[&Timbre], beds: &[Bands], sizes: FrameSizes) -> Self {
        let anchors: Vec<_> = track.iter().map(|cycle| Turn::new(cycle, &track[0])).collect();
        let burst = |(anchor, turn): (usize, &Turn)| {
            let sounds = is_fast(&track[anchor]) && turn.share != Bands::ZERO;
            sounds.then(|| turn.burst(timbres[anchor], &beds[anchor], sizes))
        };
        Self {
            bursts: anchors.iter().enumerate().map(burst).collect(),
            filter: is_fast(&track[0]).then(|| Box::new(EventFilter::new(sizes))),
            anchors,
            blend: Blend::default(),
            share: Bands::ZERO,
            random: Random::new(0),
            place: Random::new(0),
            wander: Wander::new(Random::new(0)),
            phase: 0.0,
            turns: 0.0,
        }
    }

    pub fn blend(&mut self, blend: Blend) {
        (self.blend, self.share) = (blend, blend.linear(|anchor| self.anchors[anchor].share));
    }

    pub fn seed(&mut self, mut random: Random, restarts: bool) {
        self.wander.seed(random.fork(), restarts);
        if restarts {
            (self.phase, self.turns, self.place) = (random.uniform(), 0.0, random.fork());
        }
        self.random = random;
    }

    pub fn take_over(&mut self, old: &Self) {
        (self.phase, self.turns) = (old.phase, old.turns);
        (self.wander, self.place) = (old.wander.clone(), old.place.clone());
    }

    /// Moves on by `seconds`, and returns the factor on each band's power.
    pub fn advance(&mut self, seconds: f32) -> Bands {
        let (blend, anchors) = (self.blend, &self.anchors);
        let turns = blend.ratio(|anchor| anchors[anchor].hz) * seconds;
        let jitter = blend.linear(|anchor| anchors[anchor].jitter);
        let swing = self.wander.advance((turns / TURNS_PER_WANDER).min(MAX_WANDER_PER_FRAME));
        self.phase = (self.phase + self.turns).fract();
        self.turns = turns * (1.0 + jitter * swing).max(0.1);
        if self.filter.is_some() {
            return Bands::splat(1.0);
        }
        let power = blend.linear(|anchor| anchors[anchor].power_at(self.phase));
        self.share.map(|share| lerp(1.0, power, share))
    }

    /// If it is fast, takes its share out of the bed's `power` and plays it at the amplitude `gain`.
    pub fn play_bursts(
        &mut self,
        context: &mut RenderContext,
        power: &mut Bands,
        bed: &Bands,
        gain: f32,
    ) {
        let (blend, presence) = self.blend.among(&self.bursts);
        let Some(filter) = self.filter.as_deref_mut().filter(|_| presence > 0.0) else { return };
        filter.set(following(1.0, power, bed));
        let energy =
            (*bed * self.share).sum().max(1e-20) * gain * gain * context.seconds() / self.turns;
        let mut played = 1.0;
        for turn in 1..=(self.phase + self.turns) as usize {
            let moment = (turn as f32 - self.phase) / self.turns;
            let (depth_db, place) = (BURST_DEPTH_DB, Some(&self.place));
            let strike = Strike { energy, moment, pitch: 1.0, depth_db, filter, place };
            let mut random = self.random.fork();
            let Some(burst) = &self.bursts[blend.pick(&mut random)] else { continue };
            // With no voices left, the power stays in the bed.
            played = f32::from(burst.strike(context, &strike, random));
        }
        *power *= self.share.map(|share| 1.0 - played * share);
    }
}

impl Turn {
    /// Its shape peaks when that of `first` does.
    fn new(cycle: &Cycle, first: &Cycle) -> Self {
        let peak = |Knots(steps): &Knots| {
            let highest = (0..steps.len()).max_by(|&a, &b| steps[a].total_cmp(&steps[b]));
            highest.unwrap_or(0) as f32 / steps.len() as f32
        };
        let Knots(steps) = &cycle.shape;
        let mean = steps.iter().sum::<f32>() / steps.len() as f32;
        Self {
            hz: cycle.hz,
            jitter: cycle.jitter,
            share: cycle.share.to_bands(),
            shape: steps.iter().map(|it| it / mean).collect(),
            lead: (peak(&cycle.shape) - peak(&first.shape)).rem_euclid(1.0),
        }
    }

    fn power_at(&self, phase: f32) -> f32 {
        let place = (phase + self.lead) * self.shape.len() as f32;
        let step = |index: usize| self.shape[index % self.shape.len()];
        lerp(step(place as usize), step(place as usize + 1), place.fract())
    }

    fn burst(&self, timbre: &Timbre, bed: &Bands, sizes: FrameSizes) -> PreparedImpact {
        let powers = *bed * self.share;
        // The decay that makes the power as peaked as the shape is.
        let duty = self.shape.len() as f32 / self.shape.iter().map(|it| it * it).sum::<f32>();
        let crack = Decaying {
            levels: Knots((powers * powers.sum().max(1e-20).recip()).map(db_from_power).to_vec()),
            decay_ms: Knots::flat(1000.0 * duty / self.hz),
        };
        let impact = Impact { crack: Some(crack), snap: SNAP * (1.0 - duty), ..Impact::default() };
        PreparedImpact::new(&impact, timbre, sizes, &BandMap::short(sizes))
    }
}

fn is_fast(cycle: &Cycle) -> bool {
    cycle.hz > Cycle::FASTEST_SMOOTH_HZ
}
