//! Takes a layer's controls from their lanes to the values that its sound and its placement use.
//!
//! Each value is smoothed, offset by the macros and the weather and then by the anchors, made
//! linear, and scaled by its intensity curve, in that order.

use crate::control::{Control, Curve, Smoothed, Unit};
use crate::dsp::math::smoothstep;
use crate::placement::Common;
use crate::scene::modulation::Offset;
use crate::scene::{Anchors, Layer};
use crate::sounds::{INTENSITY, Sound};
use crate::timbre::Blend;

/// Below this intensity a layer fades out, so that 0 is silent whatever its curves say.
const FADE_INTENSITY: f32 = 0.02;

static MUTE_GAIN: Control = Control::share(1.0, "The gain that mute and solo leave");

pub struct LayerControls {
    sound: &'static Sound,
    /// The values that the host, a preset or a game has set.
    pub lanes: Smoothed,
    offsets: Vec<Offset>,
    have_offsets_changed: bool,
    curves: Vec<Option<Curve>>,
    pub(super) anchors: Anchors,
    pub mute: bool,
    pub solo: bool,
    mute_gain: Smoothed,
    /// The outcome for every control, as of the last [`Self::update`].
    scaled: Vec<f32>,
    /// The common controls among those. A trajectory then moves them.
    pub(super) common: Common,
}

impl LayerControls {
    pub(super) fn new(layer: &Layer, frame_seconds: f32) -> Self {
        Self {
            sound: layer.sound,
            lanes: Smoothed::new(layer.sound.controls(), &layer.values, frame_seconds),
            offsets: vec![Offset::default(); layer.values.len()],
            have_offsets_changed: false,
            curves: layer.curves.clone(),
            anchors: layer.anchors.clone(),
            mute: layer.mute,
            solo: layer.solo,
            mute_gain: Smoothed::new([&MUTE_GAIN], &[1.0], frame_seconds),
            scaled: layer.values.clone(),
            common: layer.common(),
        }
    }

    /// Takes the curves, anchors, mute and solo of `edited`, and its values unless the host sets them.
    pub(super) fn apply_edit(&mut self, edited: &mut Self, has_host_lanes: bool) {
        std::mem::swap(&mut self.curves, &mut edited.curves);
        std::mem::swap(&mut self.anchors, &mut edited.anchors);
        (self.mute, self.solo, self.have_offsets_changed) = (edited.mute, edited.solo, true);
        if !has_host_lanes {
            let targets = edited.lanes.targets().iter().enumerate();
            targets.for_each(|(index, &target)| self.lanes.set(index, target));
        }
    }

    pub fn set_offset(&mut self, index: usize, offset: Offset) {
        self.have_offsets_changed |= std::mem::replace(&mut self.offsets[index], offset) != offset;
    }

    /// Fades the layer in or out. `has_solo` says whether any layer of the scene is soloed.
    pub fn apply_mute_and_solo(&mut self, has_solo: bool) {
        self.mute_gain.set(0, f32::from(!self.mute && (self.solo || !has_solo)));
    }

    /// A control's value where its lane, the macros and the weather have it.
    pub fn value(&self, index: usize) -> f32 {
        self.offset(index, self.lanes.values()[index])
    }

    /// As [`Self::value`], as a share of the knob's travel.
    pub fn travel(&self, index: usize) -> f32 {
        self.sound.control(index).travel_of(self.value(index))
    }

    /// Whether the intensity will be 0 once its lane has arrived.
    pub(super) fn is_turned_off(&self) -> bool {
        self.offset(INTENSITY, self.lanes.targets()[INTENSITY]) == 0.0
    }

    /// Whether mute, or another layer's solo, silences it.
    pub(super) fn is_muted(&self) -> bool {
        self.mute_gain.targets()[0] == 0.0
    }

    /// Ends all smoothing at once.
    pub(super) fn jump(&mut self) {
        self.lanes.jump();
        self.mute_gain.jump();
    }

    /// Smooths for one long frame, and returns whether any value may have changed.
    pub(super) fn advance(&mut self) -> bool {
        self.lanes.advance() | self.mute_gain.advance()
    }

    /// Whether an offset has changed since the last call.
    pub(super) fn take_offset_change(&mut self) -> bool {
        std::mem::take(&mut self.have_offsets_changed)
    }

    /// Works out [`Self::scaled`] and the common controls again.
    pub(super) fn update(&mut self) {
        let (intensity, blend) = (self.value(INTENSITY), self.blend());
        for (index, control) in self.sound.controls().enumerate() {
            let factor = self.curves[index].as_ref().map_or(1.0, |curve| curve.at(intensity));
            let value = match self.anchors.offset(blend, index) {
                0.0 => self.value(index),
                offset => control.clamp(self.value(index) + offset),
            };
            self.scaled[index] = control.to_linear(value) * factor;
        }
        self.common = self.sound.common(&self.scaled);
    }

    /// Multiplies the sound's own event rates by `factor`, until the next update.
    pub(super) fn scale_rates(&mut self, factor: f32) {
        let own = self.scaled.iter_mut().zip(self.sound.own_controls);
        own.filter(|(_, control)| control.unit == Unit::Rate).for_each(|(rate, _)| *rate *= factor);
    }

    /// The sound's own controls as its generator takes them.
    pub(super) fn scaled(&self) -> &[f32] {
        &self.scaled[..self.sound.own_controls.len()]
    }

    /// Where its intensity lies among its anchors.
    pub(super) fn blend(&self) -> Blend {
        self.anchors.blend(self.value(INTENSITY))
    }

    /// The amplitude of the whole layer, before its placement and its [`Self::fade`].
    pub(super) fn gain(&self) -> f32 {
        self.common.gain * self.mute_gain.values()[0]
    }

    /// The amplitude that takes it to silence at an intensity of 0.
    pub(super) fn fade(&self) -> f32 {
        smoothstep(self.value(INTENSITY) / FADE_INTENSITY)
    }

    fn offset(&self, index: usize, lane: f32) -> f32 {
        self.offsets[index].apply(index, self.sound.control(index), lane)
    }
}
