//! A population's loudness density as it arrives at the listener.
//!
//! In decibels, an event's loudness is its own plus that of its arrival, so the two histograms are
//! convolved. Indoors that can make a million events a second. Only the loudest are drawn, and the
//! energy of the rest is worked out from the histogram and folded into the bed.

use super::density::{LoudnessDensity, mean_over_top};
use crate::dsp::math::power_from_db;
use crate::dsp::{Bands, Random};
use crate::field::Arrivals;
use crate::placement::ArrivalDensity;

/// The events of one of the timbre's steps that arrive in one of the arrival density's steps.
struct Cell {
    /// The energy of the loudest of them.
    top: f32,
    share: f32,
    /// The share of events that are in this cell or a louder one.
    rarity: f32,
    step: usize,
}

pub struct ArrivingLoudness {
    own: LoudnessDensity,
    /// The mean spectrum of each of the timbre's steps, for an event of unit energy.
    spectra: Vec<Bands>,
    arrivals: ArrivalDensity,
    /// Whether the quietest events are folded even when the arrivals change nothing.
    always_folds: bool,
    /// The loudest first. They are not used while the arrivals change nothing.
    cells: Vec<Cell>,
    /// A cell's mean energy over its top.
    mean_over_top: f32,
    /// The share of the arriving events that are drawn.
    drawn: f32,
    /// The energy of the others, for each event that the rate asks for: by step, and by band.
    folded: Vec<f32>,
    folded_spectrum: Bands,
}

impl ArrivingLoudness {
    /// `spectrum` gives the energy by band of the impact with this index, played at 0 dB.
    pub fn new(own: LoudnessDensity, spectrum: impl Fn(usize) -> Bands) -> Self {
        let spectra = own.steps.iter().map(|step| {
            let sum = step.impacts.clone().fold(Bands::ZERO, |sum, index| sum + spectrum(index));
            sum * (step.impacts.len() as f32).recip()
        });
        Self {
            spectra: spectra.collect(),
            arrivals: ArrivalDensity::IDENTITY,
            always_folds: false,
            cells: Vec::with_capacity(own.steps.len() * Arrivals::BINS),
            mean_over_top: 1.0,
            drawn: 1.0,
            folded: vec![0.0; own.steps.len()],
            folded_spectrum: Bands::ZERO,
            own,
        }
    }

    /// For grains, which last too long to be folded one at a time.
    #[must_use]
    pub fn always_folding(mut self) -> Self {
        self.always_folds = true;
        self.convolve();
        self
    }

    /// The timbre's density.
    pub fn own(&self) -> &LoudnessDensity {
        &self.own
    }

    /// Call it each frame. Returns how many events to draw for each that `rate` asks for. If the
    /// arrivals multiply them, at most `max_rate` are drawn, and the rest are folded.
    pub fn follow(&mut self, arrivals: &ArrivalDensity, rate: f32, max_rate: f32) -> f32 {
        let is_new = self.arrivals != *arrivals;
        if is_new {
            self.arrivals = *arrivals;
            self.convolve();
        }
        let drawn =
            if self.is_unchanged() { 1.0 } else { (max_rate / (rate * arrivals.scale)).min(1.0) };
        if is_new || drawn != self.drawn {
            self.drawn = drawn;
            self.fold();
        }
        arrivals.scale * drawn
    }

    /// The energy of a drawn event of this rarity among them, and the index of an impact for it.
    pub fn draw(&self, rarity: f32, random: &mut Random) -> (f32, usize) {
        if self.is_unchanged() {
            return self.own.draw(rarity, random);
        }
        let index = self.cells.partition_point(|cell| cell.rarity < rarity * self.drawn);
        let cell = &self.cells[index.min(self.cells.len() - 1)];
        let down_db: f32 = self.widths_db().map(|width| width * random.uniform()).iter().sum();
        let impacts = &self.own.steps[cell.step].impacts;
        (cell.top * power_from_db(-down_db), impacts.start + random.below(impacts.len()))
    }

    /// The energy of the loudest event, if it is [`Self::always_folding`].
    pub fn loudest(&self) -> f32 {
        self.cells.first().map_or(1.0, |cell| cell.top)
    }

    /// The energy of the events that are not drawn, for each event that the rate asks for.
    pub fn folded_spectrum(&self) -> Option<&Bands> {
        (self.drawn < 1.0).then_some(&self.folded_spectrum)
    }

    /// The share of the energy that is in the events that are drawn.
    pub fn drawn_energy(&self) -> f32 {
        (1.0 - self.folded.iter().sum::<f32>() / self.own.mean_energy()).max(0.0)
    }

    fn is_unchanged(&self) -> bool {
        self.arrivals == ArrivalDensity::IDENTITY && !self.always_folds
    }

    fn widths_db(&self) -> [f32; 2] {
        [self.own.step_db * self.arrivals.breadth, self.arrivals.step_db]
    }

    fn convolve(&mut self) {
        let ArrivalDensity { scale, breadth, shares, step_db } = self.arrivals;
        let (loudest_db, fall) = (self.own.steps[0].top_db, power_from_db(-step_db));
        self.cells.clear();
        for (step, own) in self.own.steps.iter().enumerate() {
            let mut top = power_from_db(breadth * (own.top_db - loudest_db));
            for share in shares {
                if share > 0.0 {
                    self.cells.push(Cell { top, share: share * own.share, rarity: 0.0, step });
                }
                top *= fall;
            }
        }
        self.cells.sort_unstable_by(|a, b| b.top.total_cmp(&a.top));

        self.mean_over_top = self.widths_db().map(mean_over_top).iter().product();
        let mean_top: f32 = self.cells.iter().map(|cell| cell.share * cell.top).sum();
        let make_up = self.own.mean_energy() / (scale * mean_top * self.mean_over_top);
        let mut rarity = 0.0;
        for cell in &mut self.cells {
            rarity += cell.share;
            (cell.top, cell.rarity) = (cell.top * make_up, rarity);
        }
    }

    fn fold(&mut self) {
        self.folded.fill(0.0);
        if self.drawn == 1.0 {
            return;
        }
        let factor = self.arrivals.scale * self.mean_over_top;
        for cell in self.cells.iter().rev().take_while(|cell| cell.rarity > self.drawn) {
            self.folded[cell.step] +=
                (cell.rarity - self.drawn).min(cell.share) * cell.top * factor;
        }
        let parts = self.spectra.iter().zip(&self.folded);
        self.folded_spectrum =
            parts.fold(Bands::ZERO, |sum, (spectrum, &energy)| sum + *spectrum * energy);
    }
}

/// Energies in decibels, each with how many events have it for each one that the rate asks for.
#[cfg(feature = "editor")]
pub fn arriving_levels(
    own: &crate::timbre::Loudness,
    arrivals: &ArrivalDensity,
) -> Vec<(f32, f32)> {
    let mut loudness = ArrivingLoudness::new(LoudnessDensity::new(own, &[0.0]), |_| Bands::ZERO);
    loudness.arrivals = *arrivals;
    loudness.convolve();
    let middle_db = |top| crate::dsp::math::db_from_power(top * loudness.mean_over_top);
    loudness.cells.iter().map(|cell| (middle_db(cell.top), cell.share * arrivals.scale)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::dsp::BANDS;
    use crate::dsp::math::db_from_power;
    use crate::timbre::Loudness;

    /// The mean energy of this many has a standard error under 0.2%.
    const DRAWS: usize = 200_000;

    /// Uniform over 18 dB, which has a variance of 27.
    fn loudness() -> ArrivingLoudness {
        let loudness = Loudness { from_db: -70.0, step_db: 3.0, shares: vec![1.0; 6] };
        ArrivingLoudness::new(LoudnessDensity::new(&loudness, &[-60.0]), |_| {
            Bands::splat(1.0 / BANDS as f32)
        })
    }

    /// Its arrivals are uniform over 12 dB, which has a variance of 12.
    fn arrivals(scale: f32, breadth: f32) -> ArrivalDensity {
        let shares = std::array::from_fn(|step| if step < 4 { 0.25 } else { 0.0 });
        ArrivalDensity { scale, breadth, shares, step_db: 3.0 }
    }

    fn energies(loudness: &ArrivingLoudness) -> Vec<f32> {
        let mut random = Random::new(1);
        (0..DRAWS).map(|n| loudness.draw((n as f32 + 0.5) / DRAWS as f32, &mut random).0).collect()
    }

    fn mean(values: impl IntoIterator<Item = f32>) -> f32 {
        (values.into_iter().map(f64::from).sum::<f64>() / DRAWS as f64) as f32
    }

    #[test]
    fn drawn_and_folded_events_together_keep_the_power() {
        let mut loudness = loudness();
        let plain = mean(energies(&loudness));
        for (scale, breadth, max_rate) in [(0.25, 1.3, 1e3), (30.0, 0.5, 500.0), (3e3, 1.0, 50.0)] {
            let count = loudness.follow(&arrivals(scale, breadth), 100.0, max_rate);
            assert!((100.0 * count / max_rate.min(100.0 * scale) - 1.0).abs() < 1e-5);
            let (drawn, folded_spectrum) =
                (count * mean(energies(&loudness)), loudness.folded_spectrum().map(Bands::sum));
            assert!(
                ((drawn + folded_spectrum.unwrap_or(0.0)) / plain - 1.0).abs() < 0.01,
                "at {scale}"
            );
            assert!((drawn / plain - loudness.drawn_energy()).abs() < 0.01);
        }
    }

    #[test]
    fn the_variances_of_the_timbre_and_of_the_arrivals_add() {
        let mut loudness = loudness();
        for breadth in [0.5, 1.0, 1.3] {
            loudness.follow(&arrivals(1.0, breadth), 1.0, 1.0);
            let levels: Vec<f32> = energies(&loudness).into_iter().map(db_from_power).collect();
            let centre = mean(levels.clone());
            let variance = mean(levels.iter().map(|level| (level - centre).powi(2)));
            assert!((variance / (27.0 * breadth * breadth + 12.0) - 1.0).abs() < 0.02);
        }
    }

    #[test]
    fn it_is_the_loudest_that_are_drawn() {
        let mut loudness = loudness();
        loudness.follow(&arrivals(1.0, 1.0), 24.0, 24.0);
        let loudest = energies(&loudness).into_iter().fold(0.0, f32::max);
        // One of the 24 cells, each 3 + 3 dB wide.
        loudness.follow(&arrivals(1.0, 1.0), 24.0, 1.0);
        assert!(energies(&loudness).iter().all(|energy| db_from_power(loudest / energy) < 6.0));
    }
}
