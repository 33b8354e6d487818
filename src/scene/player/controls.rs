//! From a layer's controls to its gains and its place.

use super::Player;
use crate::dsp::math::smoothstep;
use crate::sounds::hearing::Hearing;
use crate::sounds::{INTENSITY, Unit, common};
use crate::space::{Anchor, Extent, Listener, Source};

/// Below this intensity a layer fades out, so that 0 is silent whatever its curves say.
const FADE_INTENSITY: f32 = 0.02;

impl Player {
    pub(super) fn follow_controls(&mut self, listener: &Listener) {
        let intensity = self.value(INTENSITY);
        let controls = self.controls.iter().zip(&self.curves).enumerate();
        for (scaled, (index, ((control, lane), curve))) in self.scaled.iter_mut().zip(controls) {
            let value = self.offsets.apply(index, control, lane);
            *scaled = control.to_linear(value) * curve.as_ref().map_or(1.0, |c| c.at(intensity));
        }
        self.follow_trajectory(listener);
        let shared = &self.scaled[self.sound.own_controls.len()..];
        let gain =
            shared[common::GAIN] * smoothstep(intensity / FADE_INTENSITY) * self.heard.value(0);
        let perspective = self.sound.perspective().map(|index| self.scaled[index]);
        let (hearing, metres, tag) = match &self.walker {
            Some(walker) => (walker.hearing(), None, walker.tag),
            None if self.placement.reception.is_some() => (Hearing::PLAIN, None, 0),
            None => (Hearing::PLAIN, Some(shared[common::DISTANCE]), 0),
        };
        let hearing = perspective.into_iter().fold(hearing, Hearing::in_perspective);
        let gain = gain * hearing.power.sqrt();
        (self.placement.shape, self.placement.tag) = (hearing.shape, tag);
        self.placement.direct = gain / metres.unwrap_or(1.0);
        self.placement.send = gain * shared[common::REVERB];
        self.treble = shared[common::BRIGHTNESS];
        let medium = &mut self.medium;
        (medium.direct, medium.metres) = (self.placement.direct, metres);
        medium.air_metres = hearing.air_metres;
    }

    fn follow_trajectory(&mut self, listener: &Listener) {
        // A field or a world has its sources in fixed places.
        let is_free = self.walker.is_none() && self.placement.reception.is_none();
        let Some(mover) = self.mover.as_mut().filter(|_| is_free) else { return };
        let (own, shared) = self.scaled.split_at_mut(self.sound.own_controls.len());
        mover.place(shared, listener);
        shared[common::GAIN] *= mover.fade;
        // What comes nearer is heard faster as well as higher. A tape does both at once.
        match self.foley.as_mut().and_then(|foley| foley.tape.as_mut()) {
            Some(tape) => tape.set_ratio(mover.doppler),
            None => (own.iter_mut().zip(self.sound.own_controls))
                .filter(|(_, control)| control.unit == Unit::Rate)
                .for_each(|(rate, _)| *rate *= mover.doppler),
        }
    }

    pub(super) fn doppler(&self) -> f32 {
        self.mover.as_ref().map_or(1.0, |mover| mover.doppler)
    }

    pub(super) fn place(&mut self, listener: &Listener) {
        let shared = &self.scaled[self.sound.own_controls.len()..];
        let extent =
            Extent::new(shared[common::AZIMUTH], shared[common::ELEVATION], shared[common::WIDTH]);
        let anchor = Anchor::from_choice(shared[common::ANCHOR]);
        self.placement.source = match &self.walker {
            Some(walker) => walker.source(listener),
            None => Source::new(extent, shared[common::DISTANCE], anchor, listener),
        };
        self.medium.apply(shared, listener, &mut self.placement, &mut self.colour);
        self.listener = *listener;
    }
}
