//! Tells an editor where the macros, the weather and the trajectories have taken things.

use super::Address;
use crate::Synth;
use crate::scene::LayerKey;
use crate::scene::player::Player;
use crate::sounds::common::PATH_POSITION;

#[derive(Clone, Copy)]
pub enum Reading {
    Control {
        layer: LayerKey,
        index: usize,
        value: f32,
    },
    /// Comes last in each report: the time on the storm's timeline.
    Time(f64),
}

impl Synth {
    /// Reports each control that is not where its lane is. Safe on the audio thread.
    pub(crate) fn read_modulation(&self, mut report: impl FnMut(Reading)) {
        let (players, modulator) = (&self.stages.current.players, &self.stages.current.modulator);
        let reading =
            |player: &Player, index, value| Reading::Control { layer: player.key(), index, value };
        for player in players {
            let index = player.sound.own_controls.len() + PATH_POSITION;
            player.mover.iter().for_each(|mover| report(reading(player, index, mover.share)));
        }
        for Address { layer, control } in modulator.addresses() {
            let (player, value) = (&players[layer], players[layer].value(control));
            if value != player.controls.value(control) {
                report(reading(player, control, value));
            }
        }
        report(Reading::Time(modulator.seconds));
    }
}
