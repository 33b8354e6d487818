//! Carries tweaks to the audio thread. Each replaces any like it that is still waiting, so however
//! fast they come, the last value of a control is never lost and a block's work stays bounded.

use std::sync::Arc;

use crossbeam_utils::atomic::AtomicCell;
use rtrb::{Consumer, Producer, RingBuffer};

use super::handover::Epoch;
use crate::Synth;
use crate::scene::Tweak;

/// A new one is made only while the audio thread holds all the others, and it holds one at most.
const MOST_PARCELS: usize = 2;

type Slot = AtomicCell<Option<Box<Parcel>>>;
const _: () = assert!(Slot::is_lock_free());

#[derive(Default)]
struct Parcel {
    /// That of the stage which the tweaks are for.
    epoch: Epoch,
    tweaks: Vec<Tweak>,
}

pub fn channel() -> (Packer, Unpacker) {
    let slot = Arc::<Slot>::default();
    let (returns, emptied) = RingBuffer::new(MOST_PARCELS);
    (Packer { slot: slot.clone(), emptied }, Unpacker { slot, returns, held: None })
}

pub struct Packer {
    slot: Arc<Slot>,
    emptied: Consumer<Box<Parcel>>,
}

impl Packer {
    /// They all arrive in one block.
    pub fn send(&mut self, epoch: Epoch, tweaks: impl IntoIterator<Item = Tweak>) {
        let mut parcel = self.slot.take().or_else(|| self.emptied.pop().ok()).unwrap_or_default();
        if std::mem::replace(&mut parcel.epoch, epoch) != epoch {
            parcel.tweaks.retain(Tweak::outlasts_its_stage);
        }
        tweaks.into_iter().for_each(|tweak| tweak.join(&mut parcel.tweaks));
        self.slot.store(Some(parcel));
    }
}

pub struct Unpacker {
    slot: Arc<Slot>,
    returns: Producer<Box<Parcel>>,
    /// A parcel that came ahead of its stage.
    held: Option<Box<Parcel>>,
}

impl Unpacker {
    /// Applies the tweaks for the stage of `epoch`, which `synth` must be playing.
    pub fn deliver(&mut self, epoch: Epoch, synth: &mut Synth) {
        if self.held.is_none() {
            self.held = self.slot.take();
        }
        let Some(mut parcel) = self.held.take_if(|parcel| parcel.epoch <= epoch) else { return };
        let is_current = parcel.epoch == epoch;
        for tweak in parcel.tweaks.drain(..).filter(|it| is_current || it.outlasts_its_stage()) {
            synth.tweak(tweak);
        }
        let pushed = self.returns.push(parcel);
        debug_assert!(pushed.is_ok(), "there are more parcels than MOST_PARCELS");
    }
}
