//! A stage at play, hop by hop.

use super::{REHEARSALS, RUN_UP_HOPS, Stage};
use crate::engine::HOPS_PER_LONG_HOP;
use crate::scene::globals;
use crate::scene::player::Player;
use crate::scene::synth::gate;
use crate::sounds::firing::Unasked;
use crate::space::Mode;

/// The reverb starts here, on the first long frame that can hold a sound fired at time zero.
const REVERB_START_HOP: u64 = (RUN_UP_HOPS - HOPS_PER_LONG_HOP) as u64;

impl Stage {
    /// Changes to the chosen mode at once, which clicks unless the output is silent.
    pub(in crate::scene) fn take_mode(&mut self) {
        if self.panner.mode() != self.chosen_mode() {
            self.panner.set_mode(self.chosen_mode());
            self.engine.configure(self.panner.channels(), self.panner.is_binaural());
            self.players.iter_mut().for_each(Player::forget_spreads);
        }
    }

    fn chosen_mode(&self) -> Mode {
        self.panner.output().mode(self.globals[globals::OUTPUT_MODE])
    }

    /// Gets some of the layers ready for the first frame.
    pub(in crate::scene) fn rehearse(&mut self) {
        self.settle();
        self.take_mode();
        for player in self.players.iter_mut().skip(self.rehearsals).step_by(REHEARSALS) {
            player.rehearse(&self.panner, &self.listener);
        }
        self.rehearsals += 1;
    }

    /// Puts the listener and the weather where they start.
    fn settle(&mut self) {
        if self.rehearsals == 0 {
            self.pose.jump();
            self.move_listener();
            self.modulator.settle(&mut self.players);
        }
    }

    /// The next hop of each channel, one after another, or `None` if it is silent.
    pub(in crate::scene) fn render(&mut self) -> Option<&[f32]> {
        if self.hops == 0 {
            self.mixer.reset();
            self.settle();
        }
        if self.hops == 0 || self.mixer.has_dipped() {
            self.take_mode();
        }
        if self.engine.starts_long_frame() {
            self.play();
        }
        self.play_hop();
        let is_changing_mode = self.panner.mode() != self.chosen_mode();
        let length = self.channels() * self.frames().hop();
        let mut sounds = self.engine.render(self.noise.branch(self.hops), &mut self.buses);
        let (output, send) = self.buses.split_at_mut(length);
        let wait = REVERB_START_HOP.checked_sub(self.hops);
        if sounds || !self.mixer.reverb.is_idle() || wait.is_some() {
            sounds |= self.mixer.reverberate(&self.panner, wait, &self.noise, [output, send]);
        }
        sounds |= self.mixer.feed_lfe(&self.panner, output);
        self.mixer.dip(is_changing_mode, output);
        self.hops += 1;
        sounds.then_some(output)
    }

    fn unasked(&self) -> Unasked {
        // One-shots fire a hop ahead of the engine.
        match self.globals[globals::PLAY_MODE] {
            _ if self.hops + 1 < RUN_UP_HOPS as u64 => Unasked::NotYet,
            gate::NOTES if self.is_percussive() => Unasked::Nothing,
            gate::NOTES => Unasked::Rate,
            _ => Unasked::RateAndOpening,
        }
    }

    fn play_hop(&mut self) {
        if !self.knows_busy {
            self.busy.clear();
            self.busy.extend(0..self.players.len());
        }
        let unasked = self.unasked();
        self.busy.retain(|&index| {
            let player = &mut self.players[index];
            player.play_hop(&mut self.engine, &self.panner, &self.listener, unasked);
            player.is_busy()
        });
        self.knows_busy = true;
    }

    fn move_listener(&mut self) {
        if self.pose.advance() {
            self.listener = globals::listener(std::array::from_fn(|at| self.pose.value(at)));
        }
    }

    /// Schedules the next long frame.
    fn play(&mut self) {
        self.knows_busy = false;
        self.move_listener();
        self.modulator.advance(&mut self.players);
        self.surroundings.advance(&mut self.players, self.listener.position, self.hops == 0);
        for player in &mut self.players {
            player.play(&mut self.engine, &self.panner, &self.listener);
        }
    }
}
