//! A layer's continuous noise, from its band powers into the engine's field.

use super::Player;
use crate::dsp::Bands;
use crate::dsp::stretch::stretch;
use crate::engine::{Engine, LongBins};
use crate::sounds::{Noises, Placement, SIDES};
use crate::space::Panner;

/// A whoosh or an echo goes out to the edges of the width, twice as far as a swell does.
const MODEL_REACH: f32 = 2.0;

impl Player {
    pub(super) fn add_noises(&mut self, engine: &mut Engine, panner: &Panner, noises: &mut Noises) {
        self.add_wide_noise(engine, panner, noises);
        for (side, powers) in noises.sides.iter().enumerate() {
            if *powers != Bands::ZERO {
                noises.wide_bins = LongBins::ZERO;
                self.add_noise(engine, panner, 1 + side, powers, &mut noises.wide_bins);
            }
        }
    }

    fn add_wide_noise(&mut self, engine: &mut Engine, panner: &Panner, noises: &mut Noises) {
        let whole: f32 = noises.lean.iter().sum();
        if whole > 0.0 {
            for (side, lean) in noises.lean.into_iter().enumerate().filter(|it| it.1 > 0.0) {
                let mut bins = LongBins::from_fn(|bin| noises.wide_bins[bin] * (lean / whole));
                self.add_noise(
                    engine,
                    panner,
                    1 + side,
                    &(noises.wide * (lean / whole)),
                    &mut bins,
                );
            }
        } else if self.model.is_none() || noises.wide != Bands::ZERO {
            self.add_noise(engine, panner, 0, &noises.wide, &mut noises.wide_bins);
        }
    }

    /// Adds `powers` to `bins`, and plays the sum through the spread numbered `place`.
    fn add_noise(
        &mut self,
        engine: &mut Engine,
        panner: &Panner,
        place: usize,
        powers: &Bands,
        bins: &mut LongBins,
    ) {
        let Placement { direct, send, .. } = self.placement;
        let doppler = self.doppler();
        engine.equalize(&(*powers * self.colour.band_powers), bins);
        self.colour.cut(bins, engine.frames());
        if doppler != 1.0 {
            *bins = stretch(bins, doppler);
        }
        if let Some(activity) = &mut self.activity {
            let power = bins.iter().sum::<f32>() * direct * direct;
            activity.energy += power * engine.frames().long_hop_seconds();
        }
        if let Some(reception) = &mut self.placement.reception {
            return reception.add_noise(engine, panner, bins, [direct * direct, send * send]);
        }
        self.aim(place, panner);
        engine.noise(bins, &self.spreads[place].0, direct * direct, send * send);
    }

    /// Brings the spread numbered `place` up to date.
    pub(super) fn aim(&mut self, place: usize, panner: &Panner) {
        let (source, (spread, known)) = (self.placement.source, &mut self.spreads[place]);
        if known.replace(source) != Some(source) {
            let reach = if self.model.is_some() { MODEL_REACH } else { 1.0 };
            let part = place.checked_sub(1).map_or(source, |side| source.part(reach * SIDES[side]));
            panner.spread(&part, spread);
        }
    }
}
