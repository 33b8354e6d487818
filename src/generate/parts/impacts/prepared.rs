//! One of a population's impacts, converted to the atoms that the engine plays.

use std::sync::LazyLock;

use super::filter::EventFilter;
use super::tails::Tail;
use crate::dsp::math::{amplitude_from_db, interpolate, power_from_db};
use crate::dsp::stretch::stretch_by_filter;
use crate::dsp::{Bands, Random, erb};
use crate::engine::{BandMap, Burst, FrameSizes, NoisyImpact, SHORT_BINS, ShortBins, Tone};
use crate::placement::{RenderContext, Spot};
use crate::timbre::{Decaying, Image, Impact, Partial, Timbre};

/// Each event gets one of these gentle random filters, so that a repeated impact is not identical.
static RIPPLES: LazyLock<Vec<ShortBins>> = LazyLock::new(|| (0..32).map(ripple).collect());
const RIPPLE_DB: f32 = 1.5;

fn ripple(seed: u64) -> ShortBins {
    // Ripples come in pairs of opposite sign. A pair gains this much power on average.
    const EXCESS_DB: f32 = 0.077 * RIPPLE_DB * RIPPLE_DB;
    let (mut random, sign) =
        (Random::new(seed / 2), if seed.is_multiple_of(2) { 1.0 } else { -1.0 });
    let knots: [f32; 12] = std::array::from_fn(|_| sign * RIPPLE_DB * random.bell() - EXCESS_DB);
    let place = |bin: usize| (bin as f32 / SHORT_BINS as f32).sqrt();
    ShortBins::from_fn(|bin| amplitude_from_db(interpolate(&knots, place(bin))))
}

/// How one event is to sound.
pub struct Strike<'a> {
    pub energy: f32,
    /// From 0 to 1 of the context's span.
    pub moment: f32,
    /// A factor on the partials' frequencies.
    pub pitch: f32,
    /// How far it falls before it is dropped.
    pub depth_db: f32,
    pub filter: &'a EventFilter,
    /// Draws the place, if that is to be the same for several events.
    pub place: Option<&'a Random>,
}

pub struct PreparedImpact {
    burst: Option<Box<Burst>>,
    /// The crack's energy in each bin.
    spectrum: ShortBins,
    /// Each with its share of the energy in decibels.
    tones: Vec<(Tone, f32)>,
    pub tail: Option<Box<Tail>>,
    /// The energy of the crack and the partials, for when the event is folded into the bed.
    pub prompt_energy: Bands,
    ripples: &'static [ShortBins],
    /// How much each band counts towards its place in the timbre's image, and its scatter there.
    image: Option<Box<(Bands, f32)>>,
}

impl PreparedImpact {
    pub fn new(impact: &Impact, timbre: &Timbre, sizes: FrameSizes, map: &BandMap) -> Self {
        let energy = |part: &Option<Decaying>| {
            part.as_ref().map_or(Bands::ZERO, |part| part.levels.to_bands().to_power())
        };
        let decay = |part: &Decaying| part.decay_ms.to_bands() * 0.001;
        let lines = (impact.partials.iter())
            .fold(Bands::ZERO, |sum, line| sum + erb::line(line.hz) * power_from_db(line.level));
        let (crack, body) = (energy(&impact.crack), energy(&impact.body));
        let whole = (crack + body + lines).sum();

        let tones = impact.partials.iter().map(|partial| {
            let (energy, damping) = (power_from_db(partial.level), partial.damping());
            let attack = Partial::attack(partial.hz, damping);
            // The attack takes about as much energy as a start 0.6 of the way through it would.
            let amplitude = (4.0 * damping * energy).sqrt() * (0.6 * attack * damping).exp();
            let sweep = partial.rise * damping * partial.hz;
            (
                Tone { amplitude, hz: partial.hz, damping, sweep, attack },
                10.0 * (energy / whole).log10(),
            )
        });
        let burst = |part| Box::new(Burst::new(sizes, map, &crack, &decay(part), impact.snap));
        let in_image = |image: &Image| {
            // It belongs where the bands are in which it is strong and stands out from the bed.
            let bed = timbre.bed.as_ref().map_or(Bands::ZERO, |bed| bed.levels.to_bands());
            let height = (crack + lines).zip(&bed.to_power(), |own, bed| own / bed.sqrt() + 1e-20);
            let weights = height * height.sum().recip();
            Box::new((weights, (weights * image.scatter.to_bands()).sum()))
        };
        Self {
            image: timbre.image.as_ref().map(in_image),
            burst: impact.crack.as_ref().map(burst),
            spectrum: map.to_short_bins(&crack),
            tones: tones.collect(),
            tail: impact.body.as_ref().map(|part| Box::new(Tail::new(&body, &decay(part)))),
            prompt_energy: crack + lines,
            ripples: &RIPPLES,
        }
    }

    /// The energy of all its parts.
    pub fn energy(&self) -> Bands {
        self.tail.as_ref().map_or(Bands::ZERO, |tail| tail.energy()) + self.prompt_energy
    }

    /// The work of playing it, against that of one noisy impact.
    pub fn cost(&self) -> f32 {
        const TONE_COST: f32 = 0.15;
        f32::from(self.burst.is_some()) + TONE_COST * self.tones.len() as f32
    }

    /// Starts the crack and the partials. Returns false if the engine has no voices for them.
    pub fn strike(&self, context: &mut RenderContext, strike: &Strike, mut random: Random) -> bool {
        if !context.engine.has_room(self.tones.len()) {
            return false;
        }
        let spot = self.image.as_deref().zip(context.noises.image.as_ref());
        let spot = spot.map(|((weights, scatter), image)| Spot {
            balance: (*weights * image.balance).sum(),
            scatter: *scatter,
            coherence: (*weights * image.coherence).sum(),
        });
        let mut place = strike.place.cloned();
        let place = place.as_mut().unwrap_or(&mut random);
        let route = context.route_impact_at(spot, strike.energy.sqrt(), place);
        let (onset, depth_db) = (context.onset(strike.moment), strike.depth_db);
        let pitch = strike.pitch * context.doppler;
        for (tone, share_db) in &self.tones {
            let hz = tone.hz * strike.pitch;
            let amplitude = tone.amplitude
                * (context.colour().power_at(hz) * erb::read(&strike.filter.band_powers, hz))
                    .sqrt();
            let tone = Tone { amplitude, hz: tone.hz * pitch, sweep: tone.sweep * pitch, ..*tone };
            context.engine.tone(&tone, onset, depth_db + share_db.max(-10.0), &route);
        }
        if let Some(burst) = &self.burst {
            let ripple = &self.ripples[random.below(self.ripples.len())];
            let filter = &mut ShortBins::from_fn(|bin| {
                ripple[bin]
                    * context.colour().bin_amplitudes[bin]
                    * strike.filter.bin_amplitudes[bin]
            });
            if context.doppler != 1.0 {
                stretch_by_filter(&self.spectrum, context.doppler, filter);
            }
            context.engine.noisy_impact(
                &NoisyImpact { burst, filter, onset, depth_db },
                &route,
                random,
            );
        }
        true
    }
}
