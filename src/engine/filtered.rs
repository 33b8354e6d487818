//! An engine of one layer's own, whose output is filtered before it joins the shared engine's.
//!
//! The frames are too short to hold a spectrum finer than 47 Hz, so a finer one must be a real
//! filter. It is of minimum phase: an impact keeps its attack, and rings afterwards as it would in
//! the place. A whole long hop is rendered at once, which lets the convolution do without latency.

use std::f32::consts::LN_10;
use std::sync::Arc;

use fearless_simd::dispatch;

use super::{Engine, FrameSizes, HOPS_PER_LONG_HOP};
use crate::dsp::convolver::{Convolver, Response};
use crate::dsp::math::smoothstep;
use crate::dsp::{Random, minimum_phase};

/// The length of the filter in long hops. That is 171 ms at 48 kHz, and resolves 6 Hz.
const PARTITIONS: usize = 16;
/// The response fades out over this share of its length.
const FADE: f32 = 0.4;

pub struct FilteredEngine {
    pub engine: Engine,
    /// By the filter less a unit impulse, so that any share of it can be added to the dry sound.
    convolver: Convolver,
    /// One hop and one long hop of each bus.
    hop: Vec<f32>,
    long_hop: Vec<f32>,
    /// The share of the filter that played last, or `None` if nothing has played since a reset.
    amount: Option<f32>,
    /// The shared engine's count of resets when this one was last brought into step.
    resets: u32,
}

impl FilteredEngine {
    /// The filter that has the gain `gain_db` at each frequency.
    pub fn response(sizes: FrameSizes, gain_db: impl Fn(f32) -> f32) -> Response {
        let length = PARTITIONS * sizes.long_hop();
        let bin_hz = 0.5 * sizes.rate() as f32 / length as f32;
        let mut response = minimum_phase::response(
            (0..=length).map(|bin| gain_db(bin as f32 * bin_hz) * LN_10 / 20.0),
        );
        response.truncate(length);
        for (left, sample) in response.iter_mut().rev().enumerate() {
            *sample *= smoothstep(left as f32 / (FADE * length as f32));
        }
        response[0] -= 1.0;
        Response::new(&response, sizes.long_hop())
    }

    /// `engine` must be built as the shared one is. The `responses` are the filters to choose from.
    pub fn new(engine: Engine, responses: Vec<Arc<Response>>) -> Self {
        let (sizes, buses) = (engine.sizes, engine.channels + 1);
        Self {
            convolver: Convolver::new(responses, sizes.long_hop(), buses),
            hop: vec![0.0; buses * sizes.hop()],
            long_hop: vec![0.0; buses * sizes.long_hop()],
            amount: None,
            resets: engine.resets,
            engine,
        }
    }

    /// Goes over in the next long hop to a filter `share` of the way between two of its own.
    pub fn choose_filter(&mut self, between: [usize; 2], share: f32) {
        self.convolver.choose(between, share);
    }

    /// Call it before adding atoms. It falls silent and changes mode when the `shared` engine has.
    pub fn follow(&mut self, shared: &Engine) {
        let (channels, is_binaural) = shared.covariance.configuration();
        if self.resets != shared.resets
            || self.engine.covariance.configuration() != (channels, is_binaural)
        {
            self.engine.configure(channels, is_binaural);
            self.convolver.reset();
            (self.amount, self.resets) = (None, shared.resets);
        }
    }

    /// Renders a long hop into the `shared` engine's next one, with `amount` of the filter. If it
    /// `ends`, it fades out what still rings. `each_hop` is called before each short hop.
    pub fn render(
        &mut self,
        shared: &mut Engine,
        random: &Random,
        amount: f32,
        ends: bool,
        each_hop: impl Fn(&mut Engine),
    ) {
        if self.engine.is_idle() && self.convolver.is_silent() {
            return;
        }
        let (hop, long_hop) = (self.engine.sizes.hop(), self.engine.sizes.long_hop());
        for phase in 0..HOPS_PER_LONG_HOP {
            each_hop(&mut self.engine);
            self.engine.render(random.clone(), &mut self.hop);
            for (to, from) in
                self.long_hop.chunks_exact_mut(long_hop).zip(self.hop.chunks_exact(hop))
            {
                to[phase * hop..][..hop].copy_from_slice(from);
            }
        }
        let amounts = [self.amount.replace(amount).unwrap_or(amount), amount];
        if amounts == [0.0; 2] {
            self.convolver.reset();
        } else {
            dispatch!(self.engine.level, _simd => self.convolver.add_to(&mut self.long_hop, amounts));
        }
        if ends {
            self.fade_out();
        }
        dispatch!(shared.level, _simd => shared.long_output.add_to_next(&self.long_hop));
    }

    fn fade_out(&mut self) {
        let length = self.engine.sizes.long_hop();
        for bus in self.long_hop.chunks_exact_mut(length) {
            for (left, sample) in bus.iter_mut().rev().enumerate() {
                *sample *= smoothstep(left as f32 / length as f32);
            }
        }
        self.engine.reset();
        self.engine.has_sounded = false;
        self.convolver.reset();
    }
}
