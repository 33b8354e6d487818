//! Plays events that last for seconds, as band powers on the long frames.

use crate::dsp::math::{exp2, interpolate, lerp};
use crate::dsp::{BANDS, Bands, Random};
use crate::sounds::timbre::{Swell, Swells};
use crate::sounds::{Frame, SIDES};

const VOICES: usize = 24;
/// A swell ends this many fall times after its peak, 60 dB down.
const FALLS: f32 = 14.0;
/// A swell's length and colour vary by this many octaves and bands per decibel of variety.
const OCTAVES_PER_DB: f32 = 0.06;
const BANDS_PER_DB: f32 = 0.15;
/// Even a regular pace strays by this share.
const LEAST_JITTER: f32 = 0.1;
/// In mean waits.
const LONGEST_BACKLOG: f32 = 4.0;

/// What a sound's controls do to each new swell.
#[derive(Clone, Copy)]
pub struct SwellStyle {
    /// A factor on its length.
    pub stretch: f32,
    /// Bands by which its spectrum moves up.
    pub shift: f32,
    /// Whether the first one waits for a cue or its turn. Otherwise some are under way at the start.
    pub is_cued: bool,
}

#[derive(Clone)]
struct Shape {
    levels: Bands,
    peak: Bands,
    rise: Bands,
    fall: Bands,
}

struct Voice {
    shape: Shape,
    power: Bands,
    time: f32,
    end: f32,
    speed: f32,
    /// Where it starts and where it drifts to, from 0 at the first side to 1 at the last.
    path: [f32; 2],
}

pub struct SwellPlayer {
    shapes: Vec<Shape>,
    regularity: f32,
    variety: f32,
    usual_power: Bands,
    random: Random,
    /// Shapes are dealt like cards, so that none comes back before the others have played.
    deck: Vec<usize>,
    dealt: usize,
    /// The wait for the next swell, in mean waits.
    wait: f32,
    voices: Vec<Voice>,
    is_fresh: bool,
    /// The amplitude of a swell that has been asked for, or 0.
    pub cued: f32,
}

impl SwellPlayer {
    pub fn new(swells: &Swells) -> Self {
        let shape = |swell: &Swell| Shape {
            levels: swell.levels.to_bands(),
            peak: swell.peak.to_bands(),
            rise: swell.rise.to_bands(),
            fall: swell.fall.to_bands(),
        };
        let shapes: Vec<Shape> = swells.shapes.iter().map(shape).collect();
        Self {
            regularity: swells.regularity,
            variety: swells.variety,
            usual_power: swells.usual_power(),
            random: Random::new(0),
            deck: vec![0; shapes.len()],
            dealt: 0,
            wait: 0.0,
            voices: Vec::with_capacity(VOICES),
            is_fresh: true,
            cued: 0.0,
            shapes,
        }
    }

    pub fn seed(&mut self, random: Random, afresh: bool) {
        self.random = random;
        if afresh {
            self.deck.iter_mut().enumerate().for_each(|(index, card)| *card = index);
            self.voices.clear();
            (self.dealt, self.wait, self.is_fresh, self.cued) = (0, 0.0, true, 0.0);
        }
    }

    pub fn usual_power(&self) -> Bands {
        self.usual_power
    }

    /// This frame's power on each of the [`SIDES`].
    pub fn play(
        &mut self,
        frame: &mut Frame,
        rate: f32,
        style: SwellStyle,
    ) -> [Bands; SIDES.len()] {
        let mut sides = [Bands::ZERO; SIDES.len()];
        if std::mem::take(&mut self.is_fresh) {
            self.begin(rate, style);
        }
        if self.cued > 0.0 {
            let amplitude = std::mem::take(&mut self.cued);
            self.start(0.0, amplitude, style);
        }
        // One starts in a frame at most. Without a floor, the rest would go on after the rate fell.
        self.wait = (self.wait - rate * frame.seconds()).max(-LONGEST_BACKLOG);
        if self.wait < 0.0 {
            self.draw_wait();
            self.start(0.0, 1.0, style);
            frame.signal(|signals| signals.onsets += 1);
        }
        self.voices.retain_mut(|voice| voice.play(frame.seconds(), &mut sides));
        sides
    }

    fn begin(&mut self, rate: f32, style: SwellStyle) {
        const EARLIER_SWELLS: f32 = 3.0;
        if style.is_cued {
            return self.draw_wait();
        }
        self.wait = -EARLIER_SWELLS - self.random.uniform();
        while self.wait < 0.0 {
            let age = -self.wait / rate.max(1e-6);
            self.draw_wait();
            self.start(age, 1.0, style);
        }
    }

    fn draw_wait(&mut self) {
        let paced = 1.0 + LEAST_JITTER * self.random.bell();
        self.wait += lerp(self.random.exponential(), paced, self.regularity);
    }

    /// Starts a swell that is `age` seconds old.
    fn start(&mut self, age: f32, amplitude: f32, style: SwellStyle) {
        let index = self.deal();
        let (shape, random) = (self.shapes[index].clone(), &mut self.random);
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

    fn deal(&mut self) -> usize {
        let count = self.deck.len();
        self.dealt %= count;
        // A new round leaves out the last card of the old one.
        let choices = if self.dealt == 0 { (count - 1).max(1) } else { count - self.dealt };
        self.deck.swap(self.dealt, self.dealt + self.random.below(choices));
        self.dealt += 1;
        self.deck[self.dealt - 1]
    }
}

impl Voice {
    /// Adds one frame to `sides`, and returns whether there is more.
    fn play(&mut self, seconds: f32, sides: &mut [Bands; SIDES.len()]) -> bool {
        const DRIFT_SECONDS: f32 = 3.0;
        let Shape { peak, rise, fall, .. } = &self.shape;
        let power = self.power
            * Bands::from_fn(|band| Swell::envelope(self.time, peak[band], rise[band], fall[band]));
        let drift = self.time / (self.time + DRIFT_SECONDS);
        let place = lerp(self.path[0], self.path[1], drift) * (SIDES.len() - 1) as f32;
        for (index, side) in sides.iter_mut().enumerate() {
            *side += power * (1.0 - (place - index as f32).abs()).max(0.0);
        }
        self.time += seconds * self.speed;
        self.time < self.end
    }
}
