//! What a layer does between its long frames: cues, bodies and grains.

use super::Player;
use crate::engine::Engine;
use crate::sounds::firing::Unasked;
use crate::sounds::{Cue, Frame, INTENSITY, Noises};
use crate::space::{Listener, Panner};

impl Player {
    /// Whether [`Self::play_hop`] has anything to do before the next long frame or cue.
    pub fn is_busy(&self) -> bool {
        let has_hops = self.cues.is_some() || self.foley.is_some() || self.parts.has_hops();
        !self.is_asleep && has_hops
            || self.walker.is_some()
            || self.foley.as_ref().is_some_and(|foley| !foley.is_faded())
    }

    /// Fires what is due in the next short hop, and plays that hop of a sound made of bodies.
    pub fn play_hop(
        &mut self,
        engine: &mut Engine,
        panner: &Panner,
        listener: &Listener,
        unasked: Unasked,
    ) {
        self.take_cues(engine, panner, listener, unasked);
        self.walker.iter().for_each(|walker| walker.adjust(engine));
        if !self.is_asleep {
            self.parts.play_hop(engine);
        }
        let Some(foley) = &mut self.foley else { return };
        if !self.is_asleep {
            foley.act(&self.scaled);
        } else if foley.is_faded() {
            return;
        }
        let played = foley.render(engine, panner, &self.placement, self.treble);
        if let Some(activity) = &mut self.activity {
            let squares: f32 = played.iter().map(|sample| sample * sample).sum();
            activity.energy +=
                squares * self.placement.direct.powi(2) / engine.frames().rate() as f32;
        }
    }

    /// Fires it in the next hop, if it is a one-shot that is not silent.
    pub fn fire(&mut self, cue: Cue) {
        self.cues.iter_mut().for_each(|cues| cues.push(cue));
    }

    /// Whether it is a one-shot that is silent until it fires.
    pub fn rests(&self) -> bool {
        self.sound.firing.is_some_and(|firing| firing.rests(|at| self.controls.target(at)))
    }

    fn take_cues(
        &mut self,
        engine: &mut Engine,
        panner: &Panner,
        listener: &Listener,
        unasked: Unasked,
    ) {
        let Some(cues) = &mut self.cues else { return };
        if self.is_asleep {
            let (control, lane) = (self.sound.control(INTENSITY), self.controls.target(INTENSITY));
            cues.is_unopened = self.offsets.apply(INTENSITY, control, lane) == 0.0
                || cues.is_unopened && self.heard.target(0) > 0.0;
        } else {
            cues.open(&self.scaled, unasked);
        }
        if !cues.due.is_empty() && self.rests() {
            // The glide ends, so that a cue takes the values that were set along with it.
            self.controls.jump();
            self.wake(listener);
        }
        let doppler = self.doppler();
        let Some(cues) = &mut self.cues else { return };
        if self.is_asleep {
            return cues.due.clear();
        }
        cues.keep_pace(&self.scaled, unasked, engine.frames());
        for cue in cues.due.drain(..) {
            cues.is_unopened = false;
            self.activity.iter_mut().for_each(|activity| activity.signals.onsets += 1);
            self.parts.fire(cue.velocity);
            self.foley.iter_mut().for_each(|foley| foley.fire(&self.scaled, cue));
            if let Some(model) = &mut self.model {
                let (placement, colour) = (&self.placement, &self.colour);
                let (activity, noises) = (self.activity.as_mut(), &mut { Noises::SILENT });
                let mut frame =
                    Frame { engine, panner, placement, colour, activity, noises, doppler };
                model.fire(&self.scaled, cue, &mut frame);
            }
        }
    }
}
