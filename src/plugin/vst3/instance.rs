//! One of the framework's instances, with the layout that it has agreed with the host.

use std::cell::Cell;

use crossbeam_utils::atomic::AtomicCell;
use nice_plug::prelude::Vst3Plugin;
use nice_plug::wrapper::vst3::Wrapper;
use nice_plug::wrapper::vst3::vst3::Class;
use nice_plug::wrapper::vst3::vst3::Steinberg::Vst::*;
use nice_plug::wrapper::vst3::vst3::Steinberg::*;

use super::arrangement;
use super::backlog::Backlog;
use crate::Layout;

thread_local! {
    /// The framework offers no way from its instance to the plugin inside, but it activates that
    /// on the host's thread, before it returns.
    static ACTIVATING: Cell<Option<Layout>> = const { Cell::new(None) };
}

/// While a VST3 host is activating the plugin, the layout of its bus. Otherwise `None`.
pub fn agreed_layout() -> Option<Layout> {
    ACTIVATING.get()
}

pub struct Instance<P: Vst3Plugin> {
    /// First, so that it is dropped while the instance is still there.
    _backlog: Backlog,
    pub inner: Wrapper<P>,
    layout: AtomicCell<Layout>,
}

impl<P: Vst3Plugin> Class for Instance<P> {
    type Interfaces = <Wrapper<P> as Class>::Interfaces;
}

impl<P: Vst3Plugin> Instance<P> {
    pub fn new() -> Self {
        let first = P::AUDIO_IO_LAYOUTS.first().and_then(|bus| bus.main_output_channels);
        let layout = first.and_then(|channels| Layout::for_channels(channels.get() as usize));
        let (inner, _backlog) = Backlog::of(Wrapper::new);
        Self { _backlog, inner, layout: AtomicCell::new(layout.unwrap_or_default()) }
    }

    /// # Safety
    ///
    /// The host keeps to VST3's order of calls.
    pub unsafe fn set_active(&self, state: TBool) -> tresult {
        ACTIVATING.set(Some(self.layout.load()));
        // SAFETY: the caller's promise.
        let result = unsafe { self.inner.setActive(state) };
        ACTIVATING.set(None);
        result
    }

    /// The framework activates the plugin in the mode of the setup before last, so it is told twice.
    /// Otherwise a bounce would count as live, and the playing after it as offline.
    ///
    /// # Safety
    ///
    /// `setup` is null, or can be read.
    pub unsafe fn set_up(&self, setup: *mut ProcessSetup) -> tresult {
        // SAFETY: the caller's promise.
        unsafe {
            self.inner.setupProcessing(setup);
            self.inner.setupProcessing(setup)
        }
    }

    /// As VST3 prescribes, it refuses an arrangement that it cannot play but moves to the nearest
    /// one, for the host to ask about.
    ///
    /// # Safety
    ///
    /// `outputs` is null, or points to `output_count` arrangements.
    pub unsafe fn set_arrangements(
        &self,
        _inputs: *mut SpeakerArrangement,
        input_count: int32,
        outputs: *mut SpeakerArrangement,
        output_count: int32,
    ) -> tresult {
        if (input_count, output_count) != (0, 1) || outputs.is_null() {
            return kResultFalse;
        }
        // SAFETY: the caller's promise.
        let asked = unsafe { *outputs };
        let Some(layout) = arrangement::nearest_layout(asked) else { return kResultFalse };
        let mut offered = arrangement::of(layout);
        // SAFETY: both point to an arrangement. The framework refuses null even for no inputs.
        if unsafe { self.inner.setBusArrangements(&mut 0, 0, &mut offered, 1) } != kResultOk {
            return kResultFalse;
        }
        self.layout.store(layout);
        if offered == asked { kResultTrue } else { kResultFalse }
    }

    /// # Safety
    ///
    /// `answer` is null, or can be written.
    pub unsafe fn get_arrangement(
        &self,
        direction: BusDirection,
        index: int32,
        answer: *mut SpeakerArrangement,
    ) -> tresult {
        if direction != BusDirections_::kOutput as BusDirection || index != 0 || answer.is_null() {
            return kInvalidArgument;
        }
        // SAFETY: the caller's promise.
        unsafe { answer.write(arrangement::of(self.layout.load())) };
        kResultOk
    }
}
