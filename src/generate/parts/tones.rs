//! Plays a timbre's sustained tones, each family wandering in pitch and each partial in level.

use super::tracks::{octaves_within, tracks};
use crate::dsp::Random;
use crate::dsp::math::{LOG2_POWER_PER_DB, SILENCE_DB, exp2, power_from_db};
use crate::dsp::wander::Wander;
use crate::engine::{Engine, Oscillator};
use crate::placement::RenderContext;
use crate::timbre::{Blend, SustainedPartial, Timbre, ToneFamily};

/// A family glides at most this many octaves from one anchor to the next.
const GLIDE_OCTAVES: f32 = 1.0;
/// Once their families are in tune, two partials this many octaves apart are the same one.
const IN_TUNE_OCTAVES: f32 = 0.03;
/// The interval between two families is sought among this many of their strongest partials.
const LEADING_PARTIALS: usize = 6;

/// One family through all the anchors.
struct Family {
    /// Each anchor's depth of wander in cents, and its speed.
    wanders: Vec<[f32; 2]>,
    /// For each partial, what it is at each anchor.
    partials: Vec<Vec<SustainedPartial>>,
}

pub struct ToneBank {
    families: Vec<Family>,
    blend: Blend,
    /// One for each family.
    pitches: Vec<Wander>,
    /// One of each for each partial.
    levels: Vec<Wander>,
    oscillators: Vec<Oscillator>,
}

impl ToneBank {
    pub fn new(timbres: &[&Timbre]) -> Self {
        let anchors: Vec<_> = timbres.iter().map(|timbre| &timbre.tones).collect();
        let silent = |family: &ToneFamily| ToneFamily {
            partials: family.partials.iter().map(silenced).collect(),
            ..*family
        };
        let apart = |a: &_, b: &_| best_interval(a, b).map(|(_, likeness)| -likeness);
        let families: Vec<_> = tracks(&anchors, apart, silent).iter().map(Family::new).collect();
        let (partials, still) =
            (|| families.iter().flat_map(|it| &it.partials), Wander::new(Random::new(0)));
        Self {
            blend: Blend::default(),
            pitches: vec![still.clone(); families.len()],
            levels: vec![still; partials().count()],
            oscillators: partials().map(|_| Oscillator::new(0.0)).collect(),
            families,
        }
    }

    pub fn blend(&mut self, blend: Blend) {
        self.blend = blend;
    }

    pub fn is_empty(&self) -> bool {
        self.oscillators.is_empty()
    }

    pub fn seed(&mut self, mut random: Random, restarts: bool) {
        for wander in self.pitches.iter_mut().chain(&mut self.levels) {
            wander.seed(random.fork(), restarts);
        }
        if restarts {
            self.oscillators.fill_with(|| Oscillator::new(random.uniform()));
        }
    }

    /// Goes on in phase with `old`, so that the crossfade between them cannot cancel.
    pub fn take_over(&mut self, old: &Self) {
        let pairs = self.pitches.iter_mut().zip(&old.pitches);
        pairs
            .chain(self.levels.iter_mut().zip(&old.levels))
            .for_each(|(own, old)| *own = old.clone());
        self.oscillators
            .iter_mut()
            .zip(&old.oscillators)
            .for_each(|(own, old)| own.take_phase(old));
    }

    /// Sets the next long hop. `pitch` is a factor on every frequency.
    pub fn play(&mut self, context: &mut RenderContext, gain: f32, pitch: f32) {
        let (mut voices, blend) = (self.levels.iter_mut().zip(&mut self.oscillators), self.blend);
        for (family, wander) in self.families.iter().zip(&mut self.pitches) {
            let cycles = blend.ratio(|anchor| family.wanders[anchor][1]) * context.seconds();
            let cents = blend.linear(|anchor| family.wanders[anchor][0]);
            let pitch = pitch * exp2(cents / 1200.0 * wander.advance(cycles));
            for (partial, (level, oscillator)) in family.partials.iter().zip(&mut voices) {
                let hz = pitch * blend.ratio(|anchor| partial[anchor].hz);
                let swing_db = blend.linear(|anchor| partial[anchor].swing);
                let swing = level.advance_gain(cycles, swing_db * LOG2_POWER_PER_DB);
                let power = blend.power(|anchor| power(&partial[anchor]));
                let amplitude = gain * (power * swing * context.colour().power_at(hz)).sqrt();
                let balance = blend.linear(|anchor| partial[anchor].balance);
                let route = context.route_tone(balance, amplitude);
                context.engine.tune(oscillator, hz * context.doppler, amplitude, route);
            }
        }
    }

    pub fn play_hop(&mut self, engine: &mut Engine) {
        engine.sustain(&mut self.oscillators);
    }
}

impl Family {
    /// Pairs the partials as if the anchors were in tune, so that a harmonic stays that harmonic.
    fn new(anchors: impl AsRef<[ToneFamily]>) -> Self {
        let (anchors, mut pitches) = (anchors.as_ref(), vec![1.0]);
        for (index, pair) in anchors.windows(2).enumerate() {
            let interval = best_interval(&pair[0], &pair[1]).map_or(1.0, |(ratio, _)| ratio);
            pitches.push(pitches[index] * interval);
        }
        let moved =
            |it: &SustainedPartial, factor: f32| SustainedPartial { hz: it.hz * factor, ..*it };
        let in_tune: Vec<Vec<_>> = (anchors.iter().zip(&pitches))
            .map(|(family, pitch)| {
                family.partials.iter().map(|it| moved(it, 1.0 / pitch)).collect()
            })
            .collect();
        let partials =
            tracks(&in_tune, |a, b| octaves_within(IN_TUNE_OCTAVES, [a.hz, b.hz]), silenced);
        let restored = |track: &Vec<_>| {
            track.iter().zip(&pitches).map(|(it, &pitch)| moved(it, pitch)).collect()
        };
        Self {
            wanders: anchors.iter().map(|family| [family.wander, family.wander_hz]).collect(),
            partials: partials.iter().map(restored).collect(),
        }
    }
}

fn silenced(partial: &SustainedPartial) -> SustainedPartial {
    SustainedPartial { level: SILENCE_DB, ..*partial }
}

/// Exactly 0 for a silent one, whose oscillator then costs nothing.
fn power(partial: &SustainedPartial) -> f32 {
    if partial.level > SILENCE_DB { power_from_db(partial.level) } else { 0.0 }
}

/// The factor on the frequencies of `from` that best lays its partials on those of `to`, and how
/// well: the sum over the pairs that then meet of their amplitudes' product.
fn best_interval(from: &ToneFamily, to: &ToneFamily) -> Option<(f32, f32)> {
    let [from, to] = [from, to].map(|family| {
        let mut partials = family.partials.clone();
        partials.sort_by(|a, b| b.level.total_cmp(&a.level));
        partials.truncate(LEADING_PARTIALS);
        partials
    });
    let pairs = || from.iter().flat_map(|a| to.iter().map(move |b| (a, b)));
    let likeness = |ratio: f32| -> f32 {
        pairs()
            .filter(|(a, b)| octaves_within(IN_TUNE_OCTAVES, [a.hz * ratio, b.hz]).is_some())
            .map(|(a, b)| power_from_db(0.5 * (a.level + b.level)))
            .sum()
    };
    pairs()
        .filter(|(a, b)| octaves_within(GLIDE_OCTAVES, [a.hz, b.hz]).is_some())
        .map(|(a, b)| (b.hz / a.hz, likeness(b.hz / a.hz)))
        .max_by(|a, b| a.1.total_cmp(&b.1))
}
