//! The lock-free link between the editor and the audio thread.
//!
//! Tweaks and clips go one way, and readings come back. While no window is open, the audio thread
//! only looks at one flag and one empty queue.

mod audition;
mod sound_loop;
mod tap;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use rtrb::{Consumer, Producer, RingBuffer};

pub use sound_loop::Loop;
pub use tap::Readings;

use super::handover::Epoch;
use crate::scene::Tweak;
use crate::space::Mode;
use crate::{Layout, Synth};

/// Seconds of dragging. If a host stops processing for longer, a new stage carries the changes.
const TWEAK_CAPACITY: usize = 256;

pub fn channel(sample_rate: u32, is_watched: Arc<AtomicBool>) -> (EditorEnd, AudioEnd) {
    let (sender, tweaks) = RingBuffer::new(TWEAK_CAPACITY);
    let (lender, audition) = audition::channel(sample_rate);
    let (reader, tap) = tap::channel(sample_rate);
    let audio = AudioEnd { tweaks, audition, tap, is_watched, was_watched: false };
    (EditorEnd { tweaks: sender, lender, reader }, audio)
}

pub struct EditorEnd {
    /// Each is for the stage that was the newest when it was sent.
    tweaks: Producer<(Epoch, Tweak)>,
    pub lender: audition::Lender,
    pub reader: tap::Reader,
}

impl EditorEnd {
    /// Returns whether there was room for them all.
    pub fn send(&mut self, epoch: Epoch, tweaks: Vec<Tweak>) -> bool {
        tweaks.into_iter().all(|tweak| self.tweaks.push((epoch, tweak)).is_ok())
    }
}

pub struct AudioEnd {
    tweaks: Consumer<(Epoch, Tweak)>,
    audition: audition::Audition,
    tap: tap::Tap,
    is_watched: Arc<AtomicBool>,
    was_watched: bool,
}

impl AudioEnd {
    /// Applies the tweaks for the stage of `epoch`. Older ones are in it already, and newer ones wait.
    pub fn deliver(&mut self, epoch: Epoch, synth: &mut Synth) {
        while let Ok(&(sent_in, tweak)) = self.tweaks.peek()
            && sent_in <= epoch
        {
            _ = self.tweaks.pop();
            if sent_in == epoch {
                synth.tweak(tweak);
            }
        }
    }

    /// Mixes any audition into the finished block, and publishes it.
    pub fn finish(&mut self, channels: &mut [&mut [f32]], synth: &mut Synth) {
        let is_watched = self.is_watched.load(Relaxed);
        if std::mem::replace(&mut self.was_watched, is_watched) && !is_watched {
            synth.stop_watching();
        }
        if !is_watched && !self.audition.is_playing() {
            return;
        }
        // The first Ambisonic channel holds the whole sound, and the others only its direction.
        let is_whole = matches!(
            synth.mode(),
            Mode::Standard(Layout::Mono | Layout::Ambi1 | Layout::Ambi2 | Layout::Ambi3)
        );
        self.audition.mix(channels, if is_whole { 1 } else { 2 }, is_watched);
        if is_watched {
            let summed = if is_whole { 1 } else { channels.len() };
            self.tap.publish(channels, summed, synth, self.audition.seconds());
        }
    }
}
