//! Colours a layer's noise and events with its timbre's fine spectrum.

use crate::control::Control;
use crate::dsp::Random;
use crate::engine::FilteredEngine;
use crate::placement::{RenderContext, RenderTarget};
use crate::timbre::{Blend, Timbre, ranges};

/// Every sound that plays a fine spectrum lists this among its controls.
pub const DETAIL: Control = Control::share(1.0, "How much of the place's fine spectrum plays");

/// The filter moves from one anchor to the next in this many steps, since each takes work.
const BLEND_STEPS: f32 = 32.0;

pub struct DetailFilter {
    engine: FilteredEngine,
    /// The stream of its engine's noise.
    random: Random,
    /// The share of the filter that played in the last frame.
    amount: f32,
}

impl DetailFilter {
    /// Gives `None` if no anchor has a fine spectrum. It also sharpens the upper cut-off, which the
    /// short frames blur.
    pub fn new(timbres: &[&Timbre], target: &RenderTarget) -> Option<Self> {
        timbres.iter().find(|timbre| timbre.detail.is_some())?;
        let gains_db = timbres.iter().map(|timbre| {
            |hz: f32| match &timbre.detail {
                Some(detail) if hz < timbre.range_hz()[1] => detail.db_at(hz),
                Some(_) => ranges::DETAIL_DB[0],
                None => 0.0,
            }
        });
        let engine = RenderTarget::new_engine(&target.panner, target.engine.sizes());
        Some(Self {
            engine: FilteredEngine::new(engine, gains_db),
            random: Random::new(0),
            amount: 1.0,
        })
    }

    pub fn blend(&mut self, blend: Blend) {
        let share = (blend.share * BLEND_STEPS).round() / BLEND_STEPS;
        self.engine.choose_filter([blend.lower, blend.upper], share);
    }

    pub fn seed(&mut self, random: Random, restarts: bool) {
        self.random = random;
        if restarts {
            self.amount = 1.0;
        }
    }

    /// Has `play` schedule a long frame through the filter. With none of it playing, the frame
    /// goes to the shared engine, which costs less.
    pub fn play(&mut self, context: &mut RenderContext, play: impl FnOnce(&mut RenderContext)) {
        if self.amount > 0.0 { play(&mut context.through(&mut self.engine)) } else { play(context) }
    }

    /// Hands that frame's long hop to the shared engine.
    pub fn collect(&mut self, context: &mut RenderContext, amount: f32) {
        self.amount = amount;
        context.collect(&mut self.engine, &self.random.fork(), amount);
    }
}
