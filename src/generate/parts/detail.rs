//! Colours a layer's noise and events with its timbre's fine spectrum.

use std::sync::Arc;

use super::cache::Cache;
use crate::control::Control;
use crate::dsp::Random;
use crate::dsp::convolver::Response;
use crate::engine::FilteredEngine;
use crate::placement::{RenderContext, RenderTarget};
use crate::timbre::{Blend, Timbre, ranges};

/// Every sound that plays a fine spectrum lists this among its controls.
pub const DETAIL: Control = Control::share(1.0, "How much of the place's fine spectrum plays");

/// The filter moves from one anchor to the next in this many steps, since each takes work.
const BLEND_STEPS: f32 = 32.0;
/// And it takes a step at most once in this many long frames, or every 64 ms at 48 kHz.
const FRAMES_PER_STEP: u32 = 6;

static RESPONSES: Cache<Response> = Cache::new();

pub struct DetailFilter {
    engine: FilteredEngine,
    /// The stream of its engine's noise.
    random: Random,
    /// The share of the filter that played in the last frame.
    amount: f32,
    blend: Blend,
    /// Until it may next follow that.
    frames_left: u32,
}

impl DetailFilter {
    /// Gives `None` if no anchor has a fine spectrum. It also sharpens the upper cut-off, which the
    /// short frames blur.
    pub fn new(timbres: &[&Arc<Timbre>], target: &RenderTarget) -> Option<Self> {
        timbres.iter().find(|timbre| timbre.detail.is_some())?;
        let sizes = target.engine.sizes();
        let responses = timbres.iter().map(|timbre| {
            let gain_db = |hz: f32| match &timbre.detail {
                Some(detail) if hz < timbre.range_hz()[1] => detail.db_at(hz),
                Some(_) => ranges::DETAIL_DB[0],
                None => 0.0,
            };
            RESPONSES.get(timbre, "detail", sizes, || FilteredEngine::response(sizes, gain_db))
        });
        let engine = RenderTarget::new_engine(&target.panner, sizes);
        Some(Self {
            engine: FilteredEngine::new(engine, responses.collect()),
            random: Random::new(0),
            amount: 1.0,
            blend: Blend::default(),
            frames_left: 0,
        })
    }

    pub fn blend(&mut self, blend: Blend) {
        self.blend = Blend { share: (blend.share * BLEND_STEPS).round() / BLEND_STEPS, ..blend };
    }

    pub fn seed(&mut self, random: Random, restarts: bool) {
        self.random = random;
        if restarts {
            (self.amount, self.frames_left) = (1.0, 0);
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
        if self.frames_left == 0 {
            self.engine.choose_filter([self.blend.lower, self.blend.upper], self.blend.share);
            self.frames_left = FRAMES_PER_STEP;
        }
        self.frames_left -= 1;
        context.collect(&mut self.engine, &self.random.fork(), amount);
    }
}
