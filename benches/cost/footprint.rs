//! The memory and the load time of an instance.

use std::alloc::System;

use cpu_time::ThreadTime;
use squall::Layout;
use stats_alloc::{INSTRUMENTED_SYSTEM, Region, StatsAlloc};

use super::work::{Work, buffers};
use super::{HEADLINE, Result, heading};

#[global_allocator]
static HEAP: &StatsAlloc<System> = &INSTRUMENTED_SYSTEM;

pub fn print() -> Result<()> {
    heading("From a preset's name to its first block | Heap | Time");
    // Instances share what they prepare, for as long as one of them lives.
    let mut instances = Vec::new();
    for (name, layout) in [
        ("The first instance, with the shared tables", Layout::Stereo),
        ("Each further one, stereo", Layout::Stereo),
        ("Each further one, third-order Ambisonics", Layout::Ambi3),
    ] {
        let (region, clock) = (Region::new(HEAP), ThreadTime::now());
        let mut synth = Work::factory(HEADLINE)?.played_in(layout).synth()?;
        synth.process(&mut buffers(layout));
        let (milliseconds, heap) = (1e3 * clock.elapsed().as_secs_f64(), region.change());
        let megabytes = (heap.bytes_allocated as f64 - heap.bytes_deallocated as f64) / 1e6;
        println!("| {name} | {megabytes:.1} MB | {milliseconds:.0} ms |");
        instances.push(synth);
    }
    Ok(())
}
