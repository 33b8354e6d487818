//! Schedules swells: events that last for seconds, such as a breaking wave or a roll of thunder.
//!
//! Each is an envelope on the band powers of the long frames, and drifts across the layer's width.

use crate::dsp::math::{exp2, interpolate, lerp};
use crate::dsp::poisson::{PoissonClock, paced_interval};
use crate::dsp::{BANDS, Bands, Random};
use crate::placement::{RenderContext, SIDES};
use crate::timbre::{Blend, Swell, Swells, Timbre};

const VOICES: usize = 24;
/// A swell ends this many fall times after its peak, 60 dB down.
const FALLS: f32 = 14.0;
/// A swell's length and colour vary by this many octaves and bands per decibel of variety.
const OCTAVES_PER_DB: f32 = 0.06;
const BANDS_PER_DB: f32 = 0.15;
/// The standard deviation of the intervals at full regularity, as a share of their mean.
const MIN_JITTER: f32 = 0.1;
/// In mean intervals.
const MAX_BACKLOG: f32 = 4.0;

/// What a sound's controls do to each new swell.
#[derive(Clone, Copy)]
pub struct SwellStyle {
    /// A factor on its length.
    pub stretch: f32,
    /// Bands by which its spectrum moves up.
    pub shift: f32,
    /// Whether it starts from silence, as thunder does. Otherwise some are under way at the start.
    pub is_cued: bool,
}

#[derive(Clone)]
struct Shape {
    levels: Bands,
    peak: Bands,
    rise: Bands,
    fall: Bands,
    onset: Bands,
}

#[derive(Clone)]
struct Voice {
    shape: Shape,
    power: Bands,
    time: f32,
    end: f32,
    speed: f32,
    /// Where it starts and where it drifts to, from 0 at the first side to 1 at the last.
    path: [f32; 2],
}

/// The swells of one anchor.
struct Repertoire {
    shapes: Vec<Shape>,
    regularity: f32,
    variety: f32,
    usual_power: Bands,
    /// A shuffle of the shapes, so that none comes back before the others have played.
    order: Vec<usize>,
    played: usize,
}

pub struct SwellScheduler {
    anchors: Vec<Option<Repertoire>>,
    /// Among the anchors that have swells, and how much those count.
    blend: Blend,
    presence: f32,
    regularity: f32,
    variety: f32,
    usual_power: Bands,
    random: Random,
    clock: PoissonClock,
    voices: Vec<Voice>,
    is_first_frame: bool,
    /// The amplitude of a swell that has been asked for, or 0.
    pub cued: f32,
}

impl SwellScheduler {
    /// Gives `None` if no anchor has swells.
    pub fn new(timbres: &[&Timbre]) -> Option<Self> {
        let first = timbres.iter().find_map(|timbre| timbre.swells.as_ref())?;
        Some(Self {
            anchors: timbres.iter().map(|it| it.swells.as_ref().map(Repertoire::new)).collect(),
            blend: Blend::default(),
            presence: 0.0,
            regularity: 0.0,
            variety: 0.0,
            usual_power: first.usual_power(),
            random: Random::new(0),
            clock: PoissonClock::default(),
            voices: Vec::with_capacity(VOICES),
            is_first_frame: true,
            cued: 0.0,
        })
    }

    pub fn blend(&mut self, blend: Blend) {
        (self.blend, self.presence) = blend.among(&self.anchors);
        let (blend, anchors) = (self.blend, &self.anchors);
        let Some(lower) = &anchors[blend.lower] else { return };
        let anchor = |index: usize| anchors[index].as_ref().unwrap_or(lower);
        self.regularity = blend.linear(|index| anchor(index).regularity);
        self.variety = blend.linear(|index| anchor(index).variety);
        self.usual_power = blend.power(|index| anchor(index).usual_power);
    }

    pub fn seed(&mut self, random: Random, restarts: bool) {
        self.random = random;
        if restarts {
            self.anchors.iter_mut().flatten().for_each(Repertoire::restart);
            self.voices.clear();
            self.clock = PoissonClock::default();
            (self.is_first_frame, self.cued) = (true, 0.0);
        }
    }

    /// Plays out the swells of `old` in the shapes that they began with, and keeps to its clock.
    pub fn take_over(&mut self, old: &Self) {
        self.voices.clear();
        self.voices.extend_from_slice(&old.voices);
        (self.clock, self.is_first_frame, self.cued) = (old.clock, old.is_first_frame, old.cued);
    }

    pub fn usual_power(&self) -> Bands {
        self.usual_power
    }

    /// From 0 at an anchor that has no swells to 1 among those that do.
    pub fn presence(&self) -> f32 {
        self.presence
    }

    /// This frame's power on each of the [`SIDES`].
    pub fn play(
        &mut self,
        context: &mut RenderContext,
        rate: f32,
        style: SwellStyle,
    ) -> [Bands; SIDES.len()] {
        let mut sides = [Bands::ZERO; SIDES.len()];
        if std::mem::take(&mut self.is_first_frame) {
            self.begin(rate, style);
        }
        if self.cued > 0.0 {
            let amplitude = std::mem::take(&mut self.cued) * self.presence;
            self.start(0.0, amplitude, style);
        }
        self.clock.advance(rate * context.seconds());
        // At most one starts in a frame.
        self.clock.limit_backlog(MAX_BACKLOG);
        if self.clock.overdue().is_some() {
            self.schedule_next();
            self.start(0.0, 1.0, style);
            context.report(|signals| signals.onsets += 1);
        }
        self.voices.retain_mut(|voice| voice.play(context.seconds(), &mut sides));
        sides
    }

    fn begin(&mut self, rate: f32, style: SwellStyle) {
        const EARLIER_SWELLS: f32 = 3.0;
        if style.is_cued {
            return self.schedule_next();
        }
        self.clock = PoissonClock::new(-EARLIER_SWELLS - self.random.uniform());
        while let Some(overdue) = self.clock.overdue() {
            let age = overdue / rate.max(1e-6);
            self.schedule_next();
            self.start(age, 1.0, style);
        }
    }

    fn schedule_next(&mut self) {
        self.clock.schedule(paced_interval(&mut self.random, self.regularity, MIN_JITTER));
    }

    /// Starts a swell that is `age` seconds old.
    fn start(&mut self, age: f32, amplitude: f32, style: SwellStyle) {
        let Some(shape) = self.next_shape() else { return };
        let random = &mut self.random;
        let shift = style.shift + BANDS_PER_DB * self.variety * random.bell();
        let db = self.variety * random.bell();
        let level = |band| interpolate(&shape.levels.0, (band as f32 - shift) / (BANDS - 1) as f32);
        let speed = exp2(OCTAVES_PER_DB * self.variety * random.bell()) / style.stretch;
        let ends = shape.peak.zip(&shape.fall, |peak, fall| peak + FALLS * fall);
        let voice = Voice {
            power: Bands::from_fn(|band| level(band) + db).to_power() * (amplitude * amplitude),
            time: age * speed,
            end: ends.iter().fold(0.0, |latest, end| end.max(latest)),
            speed,
            path: [random.uniform(), random.uniform()],
            shape,
        };
        if self.voices.len() < VOICES {
            self.voices.push(voice);
        } else if let Some(oldest) =
            self.voices.iter_mut().max_by(|a, b| (a.time / a.end).total_cmp(&(b.time / b.end)))
        {
            *oldest = voice;
        }
    }

    /// The next shape of each anchor in the blend, made into one.
    fn next_shape(&mut self) -> Option<Shape> {
        let blend = self.blend;
        let mut next =
            |anchor: usize| Some(self.anchors[anchor].as_mut()?.next(&mut self.random).clone());
        let lower = next(blend.lower)?;
        if !blend.is_between() {
            return Some(lower);
        }
        let upper = next(blend.upper)?;
        let shape = |anchor: usize| if anchor == blend.lower { &lower } else { &upper };
        Some(Shape {
            levels: blend.linear(|anchor| shape(anchor).levels),
            peak: blend.ratio(|anchor| shape(anchor).peak),
            rise: blend.ratio(|anchor| shape(anchor).rise),
            fall: blend.ratio(|anchor| shape(anchor).fall),
            onset: blend.linear(|anchor| shape(anchor).onset),
        })
    }
}

impl Repertoire {
    fn new(swells: &Swells) -> Self {
        let shape = |swell: &Swell| Shape {
            levels: swell.levels.to_bands(),
            peak: swell.peak.to_bands(),
            rise: swell.rise.to_bands(),
            fall: swell.fall.to_bands(),
            onset: swell.onset.to_bands(),
        };
        Self {
            shapes: swells.shapes.iter().map(shape).collect(),
            regularity: swells.regularity,
            variety: swells.variety,
            usual_power: swells.usual_power(),
            order: (0..swells.shapes.len()).collect(),
            played: 0,
        }
    }

    fn restart(&mut self) {
        self.order.iter_mut().enumerate().for_each(|(index, entry)| *entry = index);
        self.played = 0;
    }

    fn next(&mut self, random: &mut Random) -> &Shape {
        let count = self.order.len();
        self.played %= count;
        // A new round may not begin with the shape that ended the last.
        let choices = if self.played == 0 { (count - 1).max(1) } else { count - self.played };
        self.order.swap(self.played, self.played + random.below(choices));
        self.played += 1;
        &self.shapes[self.order[self.played - 1]]
    }
}

impl Voice {
    /// Adds one frame to `sides`, and returns whether there is more.
    fn play(&mut self, seconds: f32, sides: &mut [Bands; SIDES.len()]) -> bool {
        const DRIFT_SECONDS: f32 = 3.0;
        let Shape { peak, rise, fall, onset, .. } = &self.shape;
        let power = self.power
            * Bands::from_fn(|band| {
                Swell::envelope(self.time, [peak[band], rise[band], fall[band]], onset[band])
            });
        let drift = self.time / (self.time + DRIFT_SECONDS);
        let place = lerp(self.path[0], self.path[1], drift) * (SIDES.len() - 1) as f32;
        for (index, side) in sides.iter_mut().enumerate() {
            *side += power * (1.0 - (place - index as f32).abs()).max(0.0);
        }
        self.time += seconds * self.speed;
        self.time < self.end
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_round_plays_every_shape_and_none_comes_twice_running() {
        let shape =
            |level| format!(r#"{{"levels": [{level}], "peak": [1], "rise": [1], "fall": [1]}}"#);
        let shapes = (0..5).map(|level| serde_json::from_str(&shape(level)).unwrap()).collect();
        let mut repertoire = Repertoire::new(&Swells { regularity: 0.0, variety: 0.0, shapes });
        let mut random = Random::new(1);
        let played: Vec<_> =
            (0..500).map(|_| repertoire.next(&mut random).levels[0] as usize).collect();
        assert!(played.windows(2).all(|pair| pair[0] != pair[1]));
        assert!(played.chunks(5).all(|round| (0..5).all(|shape| round.contains(&shape))));
        assert!(played.chunks(5).any(|round| round != &played[..5]));
    }
}
