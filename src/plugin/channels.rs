//! Fits the buffers that a host brings to those that the framework expects.
//!
//! The framework panics on more channels than it was activated with, which before an activation or
//! after a refused one may be any. It writes through the null pointers of a bus that is switched off,
//! and leaves a bus with too few channels as it came.

use std::slice;

use nice_plug::wrapper::vst3::vst3::Steinberg::Vst::{AudioBusBuffers, ProcessData};

/// The block's output cut to `channels`, or `None` if it lacks any. Silences all that it leaves out.
///
/// # Safety
///
/// Each pointer that leads to the output is null, or has room for as much as its count says.
pub unsafe fn fit(block: &ProcessData, channels: usize) -> Option<AudioBusBuffers> {
    if block.numOutputs <= 0 || block.numSamples <= 0 {
        return None;
    }
    // SAFETY: the caller's promise. The plugin only agrees to 32-bit samples.
    unsafe {
        let bus = *block.outputs.as_ref()?;
        let list = Some(bus.__field0.channelBuffers32).filter(|list| !list.is_null())?;
        let brought = slice::from_raw_parts(list, usize::try_from(bus.numChannels).ok()?);
        let played = brought.get(..channels).filter(|it| !it.iter().any(|it| it.is_null()));
        let played = played.map_or(0, <[_]>::len);
        for channel in brought[played..].iter().filter(|channel| !channel.is_null()) {
            channel.write_bytes(0, block.numSamples as usize);
        }
        (played > 0).then_some(AudioBusBuffers { numChannels: played as i32, ..bus })
    }
}
