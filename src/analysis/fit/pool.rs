//! Turns the events of one class into a population.

use super::dials::{Dial, Dials, shifted_share};
use crate::analysis::cochlea::bandwidths;
use crate::analysis::events::{Burst, DECAY_KNOTS, Event, Ring, crack_share, timing};
use crate::analysis::numbers::{figures, largest, rounded, smooth_bands};
use crate::dsp::math::{db_from_power, interpolate, power_from_db, smoothstep};
use crate::dsp::{BANDS, Bands, Random, erb};
use crate::sounds::timbre::{
    Cluster, Decaying, Impact, Knots, Loudness, Partial, Population, Surge,
};

const STEP_DB: f32 = 1.5;
/// Saliences in decibels: the events too quiet to find, and the range from quiet to loud.
const UNSEEN_DB: [f32; 2] = [1.5, 9.0];
const QUIET_TO_LOUD_DB: [f32; 2] = [14.0, 30.0];
/// The bytes of JSON that a burst and a ring take at most.
const BURST_BYTES: usize = 350;
const RING_BYTES: usize = 75;
const GRIT_KINDS: usize = 40;
const FIZZ_KINDS: usize = 100;
/// The bands in which unseen bubbles lie: 600 Hz to 12 kHz.
const FIZZ_BANDS: [f32; 2] = [8.0, 28.0];
/// A part this far under an event's strongest band is left out.
const FLOOR_DB: f32 = -99.0;

/// Events a second that are too quiet to find, and that refinement scales to fit.
#[derive(Clone, Copy, Default)]
pub struct Unseen {
    pub grit: f32,
    pub fizz: f32,
}

#[derive(Clone)]
enum Origin {
    Found,
    /// With the ripple that makes its spectrum its own.
    Grit(Bands),
    Fizz,
}

#[derive(Clone)]
struct Member {
    event: Event,
    salience_db: f32,
    origin: Origin,
}

#[derive(Clone)]
pub struct Pool {
    members: Vec<Member>,
    /// Events a second in each step of salience.
    rates: Vec<f32>,
    /// Decibels from salience to loudness.
    offset_db: f32,
    pub found: usize,
    pub cluster: Cluster,
    surge: Surge,
}

impl Pool {
    /// From `events`, in order, of a recording of `seconds` whose usual band powers are `bed`.
    /// The population will take about `bytes` in a preset.
    pub fn new(
        events: Vec<Event>,
        bed: &Bands,
        seconds: f32,
        unseen: Unseen,
        bytes: usize,
    ) -> Self {
        let member = |event: Event| {
            let salience_db = db_from_power(event.salience(bed)).clamp(UNSEEN_DB[1], 120.0);
            Member { event, salience_db, origin: Origin::Found }
        };
        let found: Vec<Member> = events.into_iter().map(member).collect();
        let (times, levels): (Vec<_>, Vec<_>) =
            found.iter().map(|m| (m.event.time, m.salience_db)).unzip();
        let cluster = timing::cluster(&times, &levels);
        let density = bed.zip(&bandwidths(), |power, width| db_from_power(power / width));

        let mut pool = Self {
            members: Vec::new(),
            rates: Vec::new(),
            offset_db: (density[8..28].iter().sum::<f32>() / 20.0).round(),
            found: found.len(),
            cluster,
            surge: timing::surge(&times, seconds, &cluster),
        };
        found.iter().for_each(|member| pool.count(member.salience_db, 1.0 / seconds));
        let mut random = Random::new(0);
        pool.add_unseen(unseen.grit, GRIT_KINDS, |_| grit(bed, &mut random));
        pool.add_unseen(unseen.fizz, FIZZ_KINDS, |index| (fizz(index, &mut random), Origin::Fizz));
        for member in &mut pool.members {
            let scale = power_from_db(member.salience_db) / member.event.salience(bed);
            member.event.scale(&Bands::splat(scale));
        }
        pool.members.extend(thin(found, bytes));
        pool
    }

    /// Leaves each crack this share of its energy, and gives the rest to its body.
    pub fn with_crack_limit(mut self, limit: &Bands) -> Self {
        for burst in self.members.iter_mut().filter_map(|member| member.event.burst.as_mut()) {
            burst.body += burst.crack * limit.map(|share| 1.0 - share);
            burst.crack *= *limit;
        }
        self
    }

    pub fn rate(&self) -> f32 {
        self.rates.iter().sum()
    }

    /// Whether turning `dial` would change anything.
    pub fn answers(&self, dial: Dial) -> bool {
        self.members.iter().any(|Member { event, salience_db, origin }| match (dial, origin) {
            (Dial::LoudBursts, _) => {
                event.burst.is_some() && *salience_db > QUIET_TO_LOUD_DB[0] + 4.0
            }
            (Dial::QuietBursts | Dial::Bodies, Origin::Found) | (Dial::Snap, _) => {
                event.burst.is_some()
            }
            (Dial::Rings, Origin::Found) => !event.rings.is_empty(),
            (Dial::Grit | Dial::GritVariety, Origin::Grit(_)) | (Dial::Fizz, Origin::Fizz) => true,
            _ => false,
        })
    }

    fn count(&mut self, salience_db: f32, rate: f32) {
        let step = (salience_db / STEP_DB) as usize;
        self.rates.resize(self.rates.len().max(step + 1), 0.0);
        self.rates[step] += rate;
    }

    fn add_unseen(
        &mut self,
        rate: f32,
        kinds: usize,
        mut make: impl FnMut(usize) -> (Event, Origin),
    ) {
        for index in (0..kinds).filter(|_| rate > 0.0) {
            // The golden ratio spreads the levels evenly, and the square makes quiet ones commoner.
            let height = (index as f32 * 0.618_034).fract().powi(2);
            let salience_db = UNSEEN_DB[0] + height * (UNSEEN_DB[1] - UNSEEN_DB[0]);
            let (event, origin) = make(index);
            self.count(salience_db, rate / kinds as f32);
            self.members.push(Member { event, salience_db, origin });
        }
    }

    pub fn population(&self, dials: &Dials, follow: f32) -> Option<Population> {
        let first = self.rates.iter().position(|&rate| rate > 0.0)?;
        let gains = Gains::new(dials, &self.members);
        let impact = |member: &Member| {
            let level = member.salience_db + self.offset_db;
            impact(&gains.apply(member), level, member.salience_db > QUIET_TO_LOUD_DB[1])
        };
        Some(Population {
            loudness: Loudness {
                from_db: first as f32 * STEP_DB + self.offset_db,
                step_db: STEP_DB,
                shares: self.rates[first..].iter().map(|&rate| figures(rate, 3)).collect(),
            },
            cluster: self.cluster,
            surge: self.surge,
            follow,
            detune: 0.7,
            impacts: self.members.iter().map(impact).collect(),
        })
    }
}

/// The dials' curves, worked out once for all members.
struct Gains {
    equalizer: Bands,
    quiet: Bands,
    loud: Bands,
    bodies: Bands,
    rings: Bands,
    fizz: Bands,
    grit: Bands,
    grit_variety_db: f32,
    snap: f32,
}

impl Gains {
    fn new(dials: &Dials, members: &[Member]) -> Self {
        const USUAL_VARIETY_DB: f32 = 5.0;
        let grit_variety_db =
            (USUAL_VARIETY_DB * dials.curve(Dial::GritVariety)[0].exp()).min(12.0);
        // However much they differ, the grit's spectra keep the same mean.
        let (mut plain, mut rippled) = (Bands::splat(1e-9), Bands::splat(1e-9));
        for member in members {
            let Origin::Grit(ripple) = member.origin else { continue };
            plain += Bands::splat(power_from_db(member.salience_db));
            rippled += (ripple * grit_variety_db).to_power() * power_from_db(member.salience_db);
        }
        Self {
            equalizer: dials.equalizer_db.to_power(),
            quiet: dials.curve(Dial::QuietBursts),
            loud: dials.curve(Dial::LoudBursts),
            bodies: dials.power(Dial::Bodies),
            rings: dials.power(Dial::Rings),
            fizz: dials.power(Dial::Fizz),
            grit: dials.power(Dial::Grit) * plain.zip(&rippled, |plain, rippled| plain / rippled),
            grit_variety_db,
            snap: dials.curve(Dial::Snap)[0],
        }
    }

    fn apply(&self, member: &Member) -> Event {
        let [quiet, loud] = QUIET_TO_LOUD_DB;
        let loudness = smoothstep((member.salience_db - quiet) / (loud - quiet));
        let found =
            (self.quiet * (1.0 - loudness) + self.loud * loudness).map(|gain| (2.0 * gain).exp());
        let (noise, bodies, rings) = match member.origin {
            Origin::Found => (found, self.bodies, self.rings),
            Origin::Grit(ripple) => (
                self.grit * (ripple * self.grit_variety_db).to_power(),
                Bands::splat(1.0),
                self.rings,
            ),
            Origin::Fizz => (found, self.bodies, self.fizz),
        };
        let mut event = member.event.clone();
        event.scale(&self.equalizer);
        event.rings.iter_mut().for_each(|ring| ring.energy *= erb::read(&rings, ring.hz));
        if let Some(burst) = &mut event.burst {
            burst.crack *= noise;
            burst.body *= noise * bodies;
            burst.snap = shifted_share(burst.snap, self.snap);
        }
        event
    }
}

/// A short burst with the bed's own spectrum.
fn grit(bed: &Bands, random: &mut Random) -> (Event, Origin) {
    let ripple: [f32; 9] = std::array::from_fn(|_| random.bell());
    let burst = Burst {
        crack: *bed * crack_share(),
        crack_decay: [0.0004 * (1.0 + 3.0 * random.uniform()); DECAY_KNOTS],
        snap: 0.4,
        body: Bands::ZERO,
        body_decay: [0.01; DECAY_KNOTS],
    };
    (Event { burst: Some(burst), ..Event::default() }, Origin::Grit(Bands::from_knots(&ripple)))
}

/// A bubble that keeps to the law for its size.
fn fizz(index: usize, random: &mut Random) -> Event {
    let band = interpolate(&FIZZ_BANDS, (index as f32 / FIZZ_KINDS as f32).powf(0.7));
    let centres: [f32; BANDS] = std::array::from_fn(erb::centre_hz);
    let hz = interpolate(&centres, band / (BANDS - 1) as f32);
    let decay = Partial { hz, level: 0.0, decay_ms: None, rise: 0.0 }.damping().recip();
    let ring = Ring { hz, decay, rise: 0.03 + 0.1 * random.uniform(), energy: 1.0 };
    Event { rings: vec![ring], ..Event::default() }
}

/// As many as fit in `bytes`: all of the loudest, and ever fewer of the quieter, commoner ones.
fn thin(mut members: Vec<Member>, bytes: usize) -> Vec<Member> {
    members.sort_by(|a, b| b.salience_db.total_cmp(&a.salience_db));
    let size = |&rank: &usize| {
        let Event { burst, rings, .. } = &members[rank].event;
        BURST_BYTES * usize::from(burst.is_some()) + RING_BYTES * rings.len()
    };
    let ranks = |growth: f32| -> Vec<usize> {
        let ranks =
            std::iter::successors(Some(0.0), |rank| Some(rank + f32::max(1.0, growth * rank)));
        ranks.map(|rank| rank as usize).take_while(|&rank| rank < members.len()).collect()
    };
    let mut choices = (0..80).map(|tries| ranks(0.001 * 1.1_f32.powi(tries)));
    let kept = choices.find(|ranks| ranks.iter().map(size).sum::<usize>() <= bytes);
    kept.unwrap_or_default().into_iter().map(|rank| members[rank].clone()).collect()
}

/// The event with its energies measured from `level`. Only a loud one's body is known in detail.
fn impact(event: &Event, level: f32, is_loud: bool) -> Impact {
    const COARSE_KNOTS: usize = 16;
    let relative = |energy: f32| (db_from_power(energy) - level).clamp(FLOOR_DB, 24.0);
    let decaying = |energy: &Bands, decay: &[f32], knots: usize| {
        let levels = energy.map(relative);
        let smooth = if knots < BANDS { smooth_bands(&levels, 1) } else { levels };
        let knot = |index| rounded(interpolate(&smooth.0, index as f32 / (knots - 1) as f32), 1.0);
        (largest(&levels.0) > FLOOR_DB).then(|| Decaying {
            levels: Knots((0..knots).map(knot).collect()),
            decay_ms: Knots(decay.iter().map(|seconds| figures(1000.0 * seconds, 2)).collect()),
        })
    };
    let partial = |ring: &Ring| Partial {
        hz: ring.hz.round().min(20_000.0),
        level: rounded(relative(ring.energy), 2.0),
        decay_ms: Some(figures((1000.0 * ring.decay).max(0.2), 2)),
        rise: rounded(ring.rise, 1000.0),
    };
    let burst = event.burst.as_ref();
    let body_knots = if is_loud { BANDS } else { COARSE_KNOTS };
    let mut impact = Impact {
        level: rounded(level, 10.0),
        crack: burst.and_then(|burst| decaying(&burst.crack, &burst.crack_decay, BANDS)),
        snap: burst.map_or(0.0, |burst| rounded(burst.snap, 100.0)),
        body: burst.and_then(|burst| decaying(&burst.body, &burst.body_decay, body_knots)),
        partials: event.rings.iter().map(partial).collect(),
    };
    if impact.crack.is_none() && impact.body.is_none() && impact.partials.is_empty() {
        impact.crack = Some(Decaying { levels: Knots::flat(FLOOR_DB), decay_ms: Knots::flat(1.0) });
    }
    impact
}
