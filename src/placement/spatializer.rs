//! Works out one layer's gains, direction and filter from its controls and its placement.
//!
//! This takes two steps, so that a silent layer pays only for the first: [`Spatializer::set_level`]
//! and then [`Spatializer::locate`].

use super::colour::Colour;
use super::noise::Spreads;
use super::transfer::Transfer;
use super::{Common, Conditions, FieldPlacement, PathPlacement};
use crate::engine::{Engine, FrameSizes};
use crate::propagation::{DistanceLaw, Effect};
use crate::space::{Anchor, Extent, Listener, Source};

/// Meters take a filter's gain at this frequency for its gain on a whole event.
const METERED_HZ: f32 = 2000.0;

/// What says where a layer is.
pub enum Placement {
    /// Its own azimuth, elevation, distance and width.
    Free,
    /// A baked field, of which it plays one source.
    Field(Box<FieldPlacement>),
    /// A world's paths, of which it plays one source.
    Paths(Box<PathPlacement>),
}

pub struct Spatializer {
    pub placement: Placement,
    sizes: FrameSizes,
    conditions: Conditions,
    /// The pose that it was last located for.
    pub(super) listener: Listener,
    /// Whether the conditions or the paths have changed since then.
    is_stale: bool,
    pub(super) transfer: Transfer,
    /// The direct amplitude under the 1/r law, before the layer's own law is applied.
    inverse_law_gain: f32,
    /// Amplitudes to the output and to the reverb.
    pub(super) direct: f32,
    pub(super) send: f32,
    /// The amplitude at 8 kHz against that at 1 kHz.
    pub(super) brightness: f32,
    pub(super) source: Source,
    /// The filter of the air and the shelter.
    pub(super) effect: Effect,
    /// That filter, the paths' and the brightness together, in the forms that atoms take.
    pub(super) colour: Colour,
    /// The brightness and the effect that the colour was made for.
    colour_inputs: (f32, Effect),
    /// Roughly the share of an event's energy that the air, the shelter and the paths let through.
    pub(super) metered_transmission: f32,
    pub(super) spreads: Spreads,
}

impl Spatializer {
    /// Nothing outside `range_hz` is played.
    pub fn new(placement: Placement, range_hz: [f32; 2], sizes: FrameSizes) -> Self {
        let listener = Listener::default();
        Self {
            placement,
            sizes,
            conditions: Conditions::default(),
            listener,
            is_stale: false,
            transfer: Transfer::IDENTITY,
            inverse_law_gain: 0.0,
            direct: 0.0,
            send: 0.0,
            brightness: 1.0,
            source: Source::new(Extent::new(0.0, 0.0, 0.0), 1.0, Anchor::Head, &listener),
            effect: Effect::CLEAR,
            colour: Colour::tilted(1.0, range_hz, sizes),
            colour_inputs: (1.0, Effect::CLEAR),
            metered_transmission: 1.0,
            spreads: Spreads::default(),
        }
    }

    pub fn is_free(&self) -> bool {
        matches!(self.placement, Placement::Free)
    }

    pub fn is_silent(&self) -> bool {
        self.direct == 0.0
    }

    /// Where the layer is on the whole.
    pub fn source(&self) -> Source {
        self.source
    }

    /// The next frame starts at the listener's position, with no glide from the last.
    pub fn restart(&mut self) {
        if let Placement::Field(field) = &mut self.placement {
            field.restart();
        }
    }

    pub fn set_conditions(&mut self, conditions: Conditions) {
        (self.conditions, self.is_stale) = (conditions, true);
    }

    /// Takes the timbre's cut-offs, which an edit or the intensity may have moved.
    pub fn set_range(&mut self, range_hz: [f32; 2]) {
        if range_hz == self.colour.range_hz {
            return;
        }
        let (brightness, effect) = self.colour_inputs;
        self.colour = Colour::tilted(brightness, range_hz, self.sizes).through(&effect, self.sizes);
    }

    /// Scales whatever `play` plays by the amplitude `gain`.
    pub fn with_gain(&mut self, gain: f32, play: impl FnOnce(&mut Self)) {
        let (direct, send) = (self.direct, self.send);
        (self.direct, self.send) = (direct * gain, send * gain);
        play(self);
        (self.direct, self.send) = (direct, send);
    }

    /// Call it when the panner has changed mode.
    pub fn invalidate_panning(&mut self) {
        self.spreads.invalidate();
        if let Placement::Paths(paths) = &mut self.placement {
            paths.invalidate_panning();
        }
    }

    /// Moves the placement on by a long frame. Returns whether [`Self::set_level`] is due again.
    pub fn advance(&mut self, listener: &Listener) -> bool {
        match &mut self.placement {
            Placement::Free => false,
            Placement::Field(field) => field.advance(listener.position),
            Placement::Paths(paths) => {
                self.is_stale |= paths.advance();
                false
            }
        }
    }

    /// Whether [`Self::advance_hop`] has anything to do.
    pub fn has_hops(&self) -> bool {
        matches!(self.placement, Placement::Field(_))
    }

    /// Keeps the impacts that are already sounding at the level of the placement.
    pub fn advance_hop(&self, engine: &mut Engine) {
        if let Placement::Field(field) = &self.placement {
            field.rescale_impacts(engine);
        }
    }

    /// Takes the layer's amplitude `gain`, and its `perspective` control if it has one.
    pub fn set_level(&mut self, gain: f32, perspective: Option<f32>, common: &Common) {
        let transfer = match &self.placement {
            Placement::Field(field) => field.transfer(),
            Placement::Free | Placement::Paths(_) => Transfer::IDENTITY,
        };
        self.transfer = perspective.into_iter().fold(transfer, Transfer::in_perspective);
        let gain = gain * self.transfer.power.sqrt();
        self.inverse_law_gain = if self.is_free() { gain / common.distance } else { gain };
        (self.direct, self.send) = (self.inverse_law_gain, gain * common.reverb);
        self.brightness = common.brightness;
    }

    /// Whether [`Self::locate`] is due again, even though the level has not been set since.
    pub fn needs_locating(&self, listener: &Listener) -> bool {
        self.is_stale || self.listener != *listener
    }

    /// Works out the direction, the distance law's gain and the filter for `listener`.
    pub fn locate(&mut self, common: &Common, listener: &Listener) {
        // A field or a world has the distance in its own figures, so there it counts as 1 m.
        let (source, metres, paths) = match &mut self.placement {
            Placement::Free => {
                let extent = Extent::new(common.azimuth, common.elevation, common.width);
                let anchor = Anchor::from_choice(common.anchor);
                let source = Source::new(extent, common.distance, anchor, listener);
                // The source applies 1/r itself as the listener moves towards it or away.
                (source, common.distance / source.nearness(), None)
            }
            Placement::Field(field) => (field.source(listener), 1.0, None),
            Placement::Paths(paths) => {
                let (effect, source) = paths.locate(listener);
                (source, 1.0, Some(effect))
            }
        };
        let law = DistanceLaw::from_choice(common.falloff);
        self.direct =
            self.inverse_law_gain * (law.gain(metres) / DistanceLaw::Inverse.gain(metres));
        let air = self.conditions.air.effect(metres.max(1.0) + self.transfer.air_metres);
        self.effect = air * self.conditions.shelter(common.shelter);
        self.set_colour(common.brightness, paths.map_or(self.effect, |paths| self.effect * paths));
        (self.source, self.listener, self.is_stale) = (source, *listener, false);
    }

    fn set_colour(&mut self, brightness: f32, effect: Effect) {
        let inputs = (brightness, effect);
        if std::mem::replace(&mut self.colour_inputs, inputs) != inputs {
            let tilted = Colour::tilted(brightness, self.colour.range_hz, self.sizes);
            self.colour = tilted.through(&effect, self.sizes);
            self.metered_transmission = effect.at(METERED_HZ).powi(2);
        }
    }
}
