//! Keeps decaying tails from stalling the processor.

/// Runs `work`, which only computes samples, with denormal numbers flushed to zero.
pub fn flushed(work: impl FnOnce()) {
    // SAFETY: this changes the processor's handling of denormals until the closure returns,
    // which Rust does not model. The closure only computes samples, where a flushed denormal
    // is an error of 1e-38. Without it, decaying tails stall the processor.
    unsafe { no_denormals::no_denormals(work) }
}
