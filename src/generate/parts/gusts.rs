//! The wind's speed over time, and the resonances that it reaches one after another.

use super::tracks::{octaves_within, tracks};
use crate::dsp::math::{amplitude_from_db, exp2, lerp};
use crate::dsp::wander::Wander;
use crate::dsp::{BANDS, Bands, Random};
use crate::engine::{BandNoise, FrameSizes};
use crate::placement::RenderContext;
use crate::timbre::{Blend, Gusts, Knots, Resonance, Timbre};

/// Each eddy's speed against the timbre's, and its share of the amplitude. Big ones are slow.
const EDDIES: [(f32, f32); 3] = [(0.2, 0.70), (0.45, 0.60), (1.0, 0.39)];
/// The gust term, `b` in Verron and Drettakis (2012), stays within this of zero, so the wind never
/// stops dead.
const DEEPEST_GUST: f32 = 0.85;
/// At gustiness 0.5 this gives the speed a deviation of a quarter of its mean.
const GUST_DRIVE: f32 = 0.65;
const DEFAULT_GUST_HZ: f32 = 0.7;
/// The speeds of the eddies at a resonance's own place, each with its share of the amplitude.
const LOCAL_EDDIES_HZ: [(f32, f32); 2] = [(1.2, 0.8), (5.0, 0.6)];
/// For a timbre with no `types`: the broadband rush makes way for the howl and then the whistle.
const DEFAULT_TYPES_DB: [f32; 3] = [0.0, -4.0, -9.0];
/// A resonance glides at most this many octaves from one anchor to the next.
const GLIDE_OCTAVES: f32 = 1.0;

/// One anchor's [`Gusts`], band by band.
struct Airflow {
    hz: f32,
    response: Bands,
    types: Vec<Bands>,
}

pub struct Wind {
    anchors: Vec<Airflow>,
    blend: Blend,
    /// Each at every anchor, with its levels as amplitudes, which morph more evenly than decibels.
    resonances: Vec<Vec<Resonance>>,
    local_eddies: Vec<[Wander; LOCAL_EDDIES_HZ.len()]>,
    eddies: [Wander; EDDIES.len()],
    /// A ring of past speeds over the mean, one for each frame.
    history: Vec<f32>,
    newest: usize,
    is_first_frame: bool,
}

impl Wind {
    pub fn new(timbres: &[&Timbre], sizes: FrameSizes) -> Self {
        let in_amplitude = |resonance: &Resonance| Resonance {
            level: Knots(resonance.level.0.iter().copied().map(amplitude_from_db).collect()),
            ..resonance.clone()
        };
        let resonances: Vec<Vec<_>> =
            timbres.iter().map(|it| it.resonances.iter().map(in_amplitude).collect()).collect();
        let resonances = tracks(
            &resonances,
            |a, b| octaves_within(GLIDE_OCTAVES, [a, b].map(|it| it.hz.at(0.5))),
            |resonance| Resonance { level: Knots::flat(0.0), ..resonance.clone() },
        );
        Self {
            anchors: timbres.iter().map(|timbre| Airflow::new(timbre.gusts.as_ref())).collect(),
            blend: Blend::default(),
            local_eddies: vec![
                LOCAL_EDDIES_HZ.map(|_| Wander::new(Random::new(0)));
                resonances.len()
            ],
            resonances,
            eddies: EDDIES.map(|_| Wander::new(Random::new(0))),
            history: vec![1.0; (Gusts::LONGEST_DELAY / sizes.long_hop_seconds()) as usize + 2],
            newest: 0,
            is_first_frame: true,
        }
    }

    pub fn blend(&mut self, blend: Blend) {
        self.blend = blend;
    }

    pub fn seed(&mut self, mut random: Random, restarts: bool) {
        for eddy in self.eddies.iter_mut().chain(self.local_eddies.iter_mut().flatten()) {
            eddy.seed(random.fork(), restarts);
        }
        self.is_first_frame |= restarts;
    }

    /// Goes on with the gust that `old` is in.
    pub fn take_over(&mut self, old: &Self) {
        self.eddies.clone_from(&old.eddies);
        self.history.copy_from_slice(&old.history);
        (self.newest, self.is_first_frame) = (old.newest, old.is_first_frame);
    }

    /// Moves on by one frame, and returns the speed over its mean: the paper's `1 + b`.
    pub fn blow(&mut self, seconds: f32, gustiness: f32) -> f32 {
        let cycles = self.blend.ratio(|anchor| self.anchors[anchor].hz) * seconds;
        let eddies = self.eddies.iter_mut().zip(EDDIES);
        let swirl: f32 =
            eddies.map(|(eddy, (speed, size))| size * eddy.advance(speed * cycles)).sum();
        let gust = 1.0 + DEEPEST_GUST * (GUST_DRIVE * gustiness * swirl).tanh();
        if std::mem::take(&mut self.is_first_frame) {
            self.history.fill(gust);
        }
        self.newest = (self.newest + 1) % self.history.len();
        self.history[self.newest] = gust;
        gust
    }

    /// What [`Self::blow`] last returned.
    pub fn gust(&self) -> f32 {
        self.history[self.newest]
    }

    /// The factor on the bed's power during `gust`.
    pub fn response(&self, gust: f32) -> Bands {
        let octaves = 2.0 * gust.log2();
        let response = self.blend.linear(|anchor| self.anchors[anchor].response);
        response.map(|exponent| exp2(exponent * octaves))
    }

    /// The factor on the bed's power in a wind of this type.
    pub fn colour(&self, wind_type: f32) -> Bands {
        let change = |anchor: usize| {
            let types = &self.anchors[anchor].types;
            let steps = (0..types.len()).map(|step| step as f32);
            Blend::at(steps, wind_type * (types.len() - 1) as f32).linear(|step| types[step])
        };
        self.blend.linear(change).to_power()
    }

    pub fn resonate(&mut self, context: &mut RenderContext, gain: f32, speed: f32, wind_type: f32) {
        for (index, track) in self.resonances.iter().enumerate() {
            let mean =
                |figure: &dyn Fn(&Resonance) -> f32| self.blend.linear(|at| figure(&track[at]));
            let level = mean(&|it| it.level.at(wind_type));
            if level == 0.0 {
                continue;
            }
            let eddies = self.local_eddies[index].iter_mut().zip(LOCAL_EDDIES_HZ);
            let swirl: f32 =
                eddies.map(|(eddy, (hz, size))| size * eddy.advance(hz * context.seconds())).sum();
            let gust = self.gust_before(mean(&|it| it.delay) / context.seconds())
                * (mean(&|it| it.turbulence) * swirl).exp();
            let amplitude = gain * level * gust.powf(mean(&|it| it.response));
            let stretch = lerp(1.0, speed * gust, mean(&|it| it.glide)).max(0.05);
            let centre_hz = self.blend.ratio(|anchor| track[anchor].hz.at(wind_type)) * stretch;
            let noise = BandNoise {
                centre_hz,
                width_hz: mean(&|it| it.width_hz.at(wind_type)) * stretch,
                skirt_hz: mean(&|it| it.skirt_hz.at(wind_type)) * stretch,
                power: amplitude * amplitude * context.colour().power_at(centre_hz),
            };
            context.engine.resonate(&noise, &mut context.noises.wide_bins);
        }
    }

    fn gust_before(&self, frames: f32) -> f32 {
        let length = self.history.len();
        let back = |frames: usize| self.history[(self.newest + length - frames % length) % length];
        lerp(back(frames as usize), back(frames as usize + 1), frames.fract())
    }
}

impl Airflow {
    fn new(gusts: Option<&Gusts>) -> Self {
        let types = gusts.map(|gusts| &gusts.types).filter(|types| !types.is_empty());
        Self {
            hz: gusts.map_or(DEFAULT_GUST_HZ, |gusts| gusts.hz),
            response: gusts.map_or(Bands([1.0; BANDS]), |gusts| gusts.response.to_bands()),
            types: match types {
                Some(types) => types.iter().map(Knots::to_bands).collect(),
                None => DEFAULT_TYPES_DB.map(Bands::splat).to_vec(),
            },
        }
    }
}
