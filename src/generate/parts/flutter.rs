//! The bed's flutter: random motion of its band levels, at several speeds at once.
//!
//! Each speed is a smooth path through random points in decibels, which are correlated between
//! bands. The paths are summed, and the sum is soft-limited and skewed.

use std::f32::consts::FRAC_1_SQRT_2;

use fearless_simd::{Level, dispatch};

use super::tracks::{octaves_within, tracks};
use crate::dsp::wander::Pace;
use crate::dsp::{Bands, Random, vector};
use crate::timbre::{Blend, Flutter, Knots, Timbre};

/// A path through the differences of random points is a band of motion about an octave wide,
/// centred on its point rate over this.
const POINTS_PER_CYCLE: f32 = 2.7;
/// Interpolating between such points leaves 43/70 of their variance. This gain restores it.
const MAKE_UP: f32 = 1.276;
/// Peaks level off at this many standard deviations, as a real wind or flame does.
const HIGHEST_PEAK: f32 = 3.0;
/// And at this height at most, or a rare peak would hold most of the energy.
const HIGHEST_PEAK_DB: f32 = 13.0;
/// A sudden rise takes this long, and at least this share of the time between two points.
const LEAP_SECONDS: f32 = 0.025;
const SHORTEST_LEAP: f32 = 0.05;
/// The flutters of two anchors are one if their speeds are within this many octaves.
const REACH_OCTAVES: f32 = 1.0;

pub struct FlutterModulator {
    level: Level,
    scales: Vec<Scale>,
    /// The skew and the suddenness of each anchor.
    asymmetries: Vec<[Bands; 2]>,
    skew: Bands,
    suddenness: Bands,
    ceiling_db: Bands,
}

/// A [`Flutter`], band by band.
struct Motion {
    hz: f32,
    depth: Bands,
    together: Bands,
    link: Bands,
}

#[derive(Default)]
struct Scale {
    anchors: Vec<Motion>,
    points_per_second: f32,
    depth: Bands,
    /// The weights of the motion shared by all bands, and of the rest.
    shared: Bands,
    local: Bands,
    /// Within that rest, the weights of the band below and of an independent draw.
    from_below: Bands,
    independent: Bands,
    path: Path,
}

/// Where a scale's motion has got to, at a depth of 1.
#[derive(Clone)]
struct Path {
    random: Random,
    pace: Pace,
    last_draw: Bands,
    points: [Bands; 2],
}

impl FlutterModulator {
    pub fn new(timbres: &[&Timbre]) -> Self {
        let beds = || timbres.iter().map(|timbre| timbre.bed.as_ref());
        let asymmetries = beds().map(|bed| {
            bed.map_or([Bands::ZERO; 2], |bed| [bed.skew.to_bands(), bed.suddenness.to_bands()])
        });
        let flutters: Vec<_> = beds().map(|bed| bed.map_or(&[][..], |bed| &bed.flutter)).collect();
        Self { asymmetries: asymmetries.collect(), ..Self::symmetric(&flutters) }
    }

    /// One that falls as it rises, from the flutters of each anchor.
    pub fn symmetric(anchors: &[impl AsRef<[Flutter]>]) -> Self {
        let tracks = tracks(
            anchors,
            |a, b| octaves_within(REACH_OCTAVES, [a.hz, b.hz]),
            |flutter| Flutter { depth: Knots::default(), ..flutter.clone() },
        );
        Self {
            level: vector::level(),
            scales: tracks.iter().map(|track| Scale::new(track)).collect(),
            asymmetries: vec![[Bands::ZERO; 2]; anchors.len()],
            skew: Bands::ZERO,
            suddenness: Bands::ZERO,
            ceiling_db: Bands::ZERO,
        }
    }

    pub fn blend(&mut self, blend: Blend) {
        [self.skew, self.suddenness] =
            [0, 1].map(|which| blend.linear(|anchor| self.asymmetries[anchor][which]));
        let mut variance = Bands::splat(1e-6);
        for scale in &mut self.scales {
            let depth = blend.linear(|anchor| scale.anchors[anchor].depth);
            variance += depth * depth;
            scale.blend(blend, depth);
        }
        self.ceiling_db = variance.map(|it| (HIGHEST_PEAK * it.sqrt()).min(HIGHEST_PEAK_DB));
    }

    pub fn seed(&mut self, random: Random, restarts: bool) {
        for (index, scale) in self.scales.iter_mut().enumerate() {
            scale.path.random = random.branch(index as u64);
            if restarts {
                scale.path.pace = Pace::start(&mut scale.path.random);
                (0..3).for_each(|_| scale.add_point());
            }
        }
    }

    /// Goes on along the paths of `old`, at its own depths.
    pub fn take_over(&mut self, old: &Self) {
        for (scale, old) in self.scales.iter_mut().zip(&old.scales) {
            scale.path = old.path.clone();
        }
    }

    /// The factor on each band's power after `seconds` more, with the motion scaled by `depth`.
    pub fn advance(&mut self, seconds: f32, depth: f32) -> Bands {
        dispatch!(self.level, _simd => {
            let db = self.step(seconds);
            self.shape(&db, depth)
        })
    }

    /// The sum of the paths after `seconds` more, in decibels, with no limit or skew.
    pub fn advance_db(&mut self, seconds: f32) -> Bands {
        dispatch!(self.level, _simd => self.step(seconds))
    }

    #[inline(always)]
    fn step(&mut self, seconds: f32) -> Bands {
        let mut db = Bands::ZERO;
        for scale in &mut self.scales {
            let Path { pace, random, .. } = &mut scale.path;
            if pace.advance(scale.points_per_second * seconds, random) {
                scale.add_point();
            }
            let Path { pace, points, .. } = &scale.path;
            let leap = (LEAP_SECONDS * scale.points_per_second).clamp(SHORTEST_LEAP, 1.0);
            let (onward, late) = (pace.blend(), pace.late_blend(leap));
            db += Bands::from_fn(|band| {
                let change = points[1][band] - points[0][band];
                let wait = self.suddenness[band] * (onward - late) * change.max(0.0);
                scale.depth[band] * (points[0][band] + onward * change - wait)
            });
        }
        db
    }

    #[inline(always)]
    fn shape(&self, db: &Bands, depth: f32) -> Bands {
        let shaped = Bands::from_fn(|band| {
            let peak = db[band].max(0.0) / self.ceiling_db[band];
            let levelled = db[band] / (1.0 + (peak * peak).powi(2)).sqrt().sqrt();
            depth * (levelled + self.skew[band] * levelled.abs())
        });
        shaped.to_power()
    }
}

impl Scale {
    fn new(track: &[Flutter]) -> Self {
        let motion = |flutter: &Flutter| Motion {
            hz: flutter.hz,
            depth: flutter.depth.to_bands(),
            together: flutter.together.to_bands(),
            link: flutter.link.to_bands(),
        };
        Self { anchors: track.iter().map(motion).collect(), ..Self::default() }
    }

    fn blend(&mut self, blend: Blend, depth: Bands) {
        let rest = |share: f32| (1.0 - share).max(0.0).sqrt();
        let together = blend.linear(|anchor| self.anchors[anchor].together);
        self.points_per_second = POINTS_PER_CYCLE * blend.ratio(|anchor| self.anchors[anchor].hz);
        self.depth = depth * (MAKE_UP * FRAC_1_SQRT_2);
        (self.shared, self.local) = (together.map(f32::sqrt), together.map(rest));
        self.from_below = blend.linear(|anchor| self.anchors[anchor].link);
        self.independent = self.from_below.map(|link| rest(link * link));
    }

    #[inline(always)]
    fn add_point(&mut self) {
        let Path { random, last_draw, points, .. } = &mut self.path;
        let (shared, mut local) = (random.bell(), random.bell());
        let fresh = Bands::from_fn(|_| random.bell()) * self.independent;
        let draw = Bands::from_fn(|band| {
            local = self.from_below[band] * local + fresh[band];
            self.shared[band] * shared + self.local[band] * local
        });
        *points = [points[1], draw.zip(last_draw, |a, b| a - b)];
        *last_draw = draw;
    }
}

impl Default for Path {
    fn default() -> Self {
        let (random, pace) = (Random::new(0), Pace::default());
        Self { random, pace, last_draw: Bands::ZERO, points: [Bands::ZERO; 2] }
    }
}
