//! Changes to single layers as they play, and word of what they do, for games, OSC and the editor.

use super::player::Player;
use super::{LayerKey, Param, Scene, Stage, Synth};
use crate::sounds::{Activity, Cue};
#[cfg(feature = "editor")]
use {
    super::Layer,
    crate::error::{Error, check_each},
    crate::{sounds::Curve, space::Mode},
};

/// A change that needs no new stage.
#[derive(Clone, Copy)]
pub enum Tweak {
    Param {
        param: Param,
        value: f32,
    },
    Control {
        layer: LayerKey,
        index: usize,
        value: f32,
    },
    #[cfg_attr(not(feature = "editor"), expect(dead_code))]
    Switches {
        layer: LayerKey,
        mute: bool,
        solo: bool,
    },
    /// Fires a one-shot, as middle C does.
    Fire {
        layer: LayerKey,
        velocity: f32,
    },
}

impl Tweak {
    /// Goes to the end of `tweaks`, in place of an earlier one that does the same job.
    pub fn join(self, tweaks: &mut Vec<Self>) {
        let job = |tweak: &Self| match *tweak {
            Self::Param { param, .. } => (param.index(), None),
            Self::Control { layer, index, .. } => (index, Some(layer)),
            Self::Switches { layer, .. } | Self::Fire { layer, .. } => (0, Some(layer)),
        };
        let kind = |tweak: &Self| std::mem::discriminant(tweak);
        tweaks.retain(|earlier| kind(earlier) != kind(&self) || job(earlier) != job(&self));
        tweaks.push(self);
    }

    /// Whether it still holds after another scene has been loaded.
    pub fn outlasts_its_stage(&self) -> bool {
        matches!(self, Self::Param { param, .. } if !param.is_in_preset())
    }
}

impl Scene {
    pub(crate) fn key(&self, index: usize) -> LayerKey {
        let sound = self.layers[index].sound;
        LayerKey {
            sound,
            ordinal: self.layers[..index].iter().filter(|it| it.sound == sound).count(),
        }
    }

    /// Stores the value that `tweak` sets, if it is a layer's control and the layer is there.
    #[cfg(feature = "plugin")]
    pub(crate) fn follow(&mut self, tweak: Tweak) {
        let Tweak::Control { layer, index, value } = tweak else { return };
        let mut layers = self.layers.iter_mut().filter(|it| it.sound == layer.sound);
        layers.nth(layer.ordinal).into_iter().for_each(|layer| layer.values[index] = value);
    }
}

#[cfg(feature = "editor")]
impl Scene {
    /// The layers that fire at time zero.
    pub(crate) fn openers(&self) -> impl Iterator<Item = LayerKey> {
        let opens = |layer: &Layer| layer.sound.firing.is_some_and(|it| it.opens(&layer.values));
        (0..self.layers.len()).filter(move |&at| opens(&self.layers[at])).map(|at| self.key(at))
    }

    /// Whether mute and solo let a layer through.
    pub(crate) fn is_heard(&self, index: usize) -> bool {
        let layer = &self.layers[index];
        !layer.mute && (layer.solo || self.layers.iter().all(|other| !other.solo))
    }

    /// What turns `old`, which has the same sounds in the same order, into this scene, apart from
    /// the parameters.
    pub(crate) fn tweaks_from(&self, old: &Self) -> Vec<Tweak> {
        let mut tweaks = Vec::new();
        for (place, (new, old)) in self.layers.iter().zip(&old.layers).enumerate() {
            let (layer, mute, solo) = (self.key(place), new.mute, new.solo);
            if (mute, solo) != (old.mute, old.solo) {
                tweaks.push(Tweak::Switches { layer, mute, solo });
            }
            for (index, control) in new.sound.controls().enumerate() {
                if layer.ordinal > 0 && new.values[index] != old.values[index] {
                    let value = control.clamp(new.values[index]);
                    tweaks.push(Tweak::Control { layer, index, value });
                }
            }
        }
        tweaks
    }

    /// Refuses layers, curves and timbres that a preset file could not hold.
    pub(crate) fn check(&self) -> Result<(), Error> {
        self.check_size()?;
        self.modulation.check()?;
        check_each("layers", &self.layers, |layer| {
            layer
                .trajectory
                .iter()
                .try_for_each(|it| it.check().map_err(|it| it.at("trajectory")))?;
            layer
                .curves
                .iter()
                .flatten()
                .try_for_each(Curve::check)
                .map_err(|it| it.at("curves"))?;
            layer.timbre.check(layer.sound).map_err(|error| error.at("timbre"))
        })
    }
}

/// All of these are safe on the audio thread.
impl Synth {
    pub(crate) fn tweak(&mut self, tweak: Tweak) {
        let stage = &mut self.stages.current;
        match tweak {
            Tweak::Control { layer, index, value } => {
                stage.player(layer).into_iter().for_each(|it| it.controls.set(index, value));
            }
            Tweak::Switches { layer, mute, solo } => {
                stage.player(layer).into_iter().for_each(|it| (it.mute, it.solo) = (mute, solo));
                stage.follow_switches();
            }
            Tweak::Fire { layer, velocity } => {
                self.cue(Some(layer), Cue { velocity, ..Cue::PLAIN })
            }
            Tweak::Param { param, value } => self.set(param, value),
        }
    }

    /// Reports what each layer has played since the last call. Layers keep count from the first
    /// call until [`Self::stop_watching`].
    pub(crate) fn watch(&mut self, mut report: impl FnMut(LayerKey, Activity)) {
        for player in &mut self.stages.current.players {
            let activity = player.activity.get_or_insert_default();
            if activity.seconds > 0.0 {
                let mut activity = std::mem::take(activity);
                activity.signals.level = (activity.energy / activity.seconds).sqrt();
                report(player.key(), activity);
            }
        }
    }

    pub(crate) fn stop_watching(&mut self) {
        self.stages.current.players.iter_mut().for_each(|player| player.activity = None);
    }

    /// What the channels carry.
    #[cfg(feature = "editor")]
    pub(crate) fn mode(&self) -> Mode {
        self.stages.current.panner.mode()
    }
}

impl Stage {
    fn player(&mut self, layer: LayerKey) -> Option<&mut Player> {
        self.players.iter_mut().find(|player| player.key() == layer)
    }
}
