//! What a sound plays into during one long frame.

use realfft::num_complex::Complex32;

use super::hearing::Shape;
use super::reception::Reception;
use super::{Activity, Signals};
use crate::dsp::{Bands, Random, erb};
use crate::engine::{Engine, Frames, HOPS_PER_LONG_HOP, LONG_FRAME_LEAD_HOPS, LongBins, ShortBins};
use crate::propagation::Effect;
use crate::space::{Panner, Route, Source};

/// The parts of a layer's width in which a swell can sound, as [`Source::part`] takes them.
pub const SIDES: [f32; 3] = [-1.0, 0.0, 1.0];

/// Where a layer is, and the amplitudes at which it reaches the output and the reverb.
pub struct Placement {
    pub source: Source,
    pub direct: f32,
    pub send: f32,
    /// How its power is shared out among its events.
    pub shape: Shape,
    /// For its impacts' routes, or 0 if their level stays as it starts.
    pub tag: u16,
    /// What the air and the shelter do to a signal. For atoms it is part of the colour.
    pub effect: Effect,
    /// Roughly the share of an event's energy that they and a world let through, for meters.
    pub passed: f32,
    /// Present if the layer plays a source of a world.
    pub reception: Option<Box<Reception>>,
}

/// A layer's filter.
pub struct Colour {
    pub band_powers: Bands,
    pub bin_amplitudes: ShortBins,
    /// Nothing passes outside this.
    pub range_hz: [f32; 2],
}

impl Colour {
    /// A tilt about 1 kHz that reaches the amplitude `treble` at 8 kHz, and its inverse at 125 Hz.
    pub fn tilted(treble: f32, range_hz: [f32; 2], frames: Frames) -> Self {
        let treble = treble.clamp(1.0 / 16.0, 16.0);
        let amplitude = |hz: f32| treble.powf(((hz / 1000.0).log2() / 3.0).clamp(-1.0, 1.0));
        Self {
            band_powers: Bands::from_fn(|band| amplitude(erb::centre_hz(band)).powi(2)),
            bin_amplitudes: ShortBins::from_fn(|bin| {
                // A short frame's bin reaches more than a bin each way.
                let passes =
                    (range_hz[1] / frames.short_bin_hz() - bin as f32 - 0.5).clamp(0.0, 1.0);
                passes * amplitude(bin as f32 * frames.short_bin_hz())
            }),
            range_hz,
        }
    }

    /// The same after an effect.
    #[must_use]
    pub fn through(mut self, effect: &Effect, frames: Frames) -> Self {
        self.band_powers *= Bands::from_fn(|band| effect.at(erb::centre_hz(band)).powi(2));
        for (bin, amplitude) in self.bin_amplitudes.iter_mut().enumerate() {
            *amplitude *= effect.at(bin as f32 * frames.short_bin_hz());
        }
        self
    }

    /// Empties the bins of a long frame that lie outside the range.
    pub fn cut(&self, bins: &mut LongBins, frames: Frames) {
        let [lowest, highest] = self.range_hz.map(|hz| hz / frames.long_bin_hz());
        bins.get_mut(..(lowest + 0.5).ceil() as usize).unwrap_or_default().fill(0.0);
        bins.get_mut(highest as usize..).unwrap_or_default().fill(0.0);
    }

    pub fn power_at(&self, hz: f32) -> f32 {
        let [lowest, highest] = self.range_hz;
        if (lowest..highest).contains(&hz) { erb::read(&self.band_powers, hz) } else { 0.0 }
    }
}

/// The continuous noise that a layer makes in one frame.
pub struct Noises {
    /// Mean square per band, across the whole width. The layer's colour is applied later.
    pub wide: Bands,
    /// Mean square per bin, across the whole width, with the colour applied.
    pub wide_bins: LongBins,
    /// As `wide`, in each of the [`SIDES`].
    pub sides: [Bands; SIDES.len()],
    /// Unless all are 0, the wide noise is divided among the [`SIDES`] in these proportions.
    pub lean: [f32; SIDES.len()],
}

impl Noises {
    pub const SILENT: Self = Self {
        wide: Bands::ZERO,
        wide_bins: LongBins::ZERO,
        sides: [Bands::ZERO; SIDES.len()],
        lean: [0.0; SIDES.len()],
    };
}

/// The stretch of time, one long hop wide, around the centre of the next long frame.
pub struct Frame<'a> {
    pub engine: &'a mut Engine,
    pub panner: &'a Panner,
    pub placement: &'a Placement,
    pub colour: &'a Colour,
    pub noises: &'a mut Noises,
    /// Present while somebody reads the signals.
    pub activity: Option<&'a mut Activity>,
    /// The Doppler ratio, for impacts. The noises are shifted later.
    pub doppler: f32,
}

impl Frame<'_> {
    pub fn seconds(&self) -> f32 {
        self.engine.frames().long_hop_seconds()
    }

    /// Has `write` add to the layer's signals, if anybody reads them.
    pub fn signal(&mut self, write: impl FnOnce(&mut Signals)) {
        if let Some(activity) = &mut self.activity {
            write(&mut activity.signals);
        }
    }

    /// The engine's time for a `moment` between 0 and 1 of this stretch.
    pub fn onset(&self, moment: f32) -> f32 {
        LONG_FRAME_LEAD_HOPS + moment.clamp(0.0, 1.0) * HOPS_PER_LONG_HOP as f32
    }

    /// The route of one impact from somewhere within the layer's width.
    pub fn route(&mut self, gain: f32, random: &mut Random) -> Route {
        let Placement { source, direct, send, tag, reception, .. } = self.placement;
        if let Some(reception) = reception {
            reception.aim(self, gain, random);
            return Route::default();
        }
        self.engine.set_echoes([]);
        self.report(gain, random);
        let mut route = self.panner.route(source, gain * direct, random);
        route.tag = *tag;
        route.push(self.engine.send_bus(), Complex32::new(gain * send, 0.0));
        route
    }

    /// As [`Self::route`], for a signal that lasts. It is not reported.
    pub fn lasting_route(&self, gain: f32, random: &mut Random) -> Route {
        let Placement { source, direct, send, .. } = self.placement;
        let mut route = self.panner.route_in_phase(source, source.draw(random), gain * direct);
        route.push(self.engine.send_bus(), Complex32::new(gain * send, 0.0));
        route
    }

    /// Tells a watching editor of an event whose route is drawn from `random`.
    pub fn report(&mut self, gain: f32, random: &Random) {
        let Placement { source, direct, .. } = self.placement;
        if let Some(activity) = &mut self.activity {
            // The panner draws the direction first, so a copy of the stream gives the same one.
            let direction = || source.draw(&mut random.clone()).direction;
            activity.add_event((gain * direct).powi(2) * self.placement.passed, direction);
        }
    }
}
