//! How uneven the work is from block to block.

use std::hint::black_box;
use std::time::Instant;

use squall::{Layout, Preset, Stage};

use super::work::{BLOCKS_PER_SECOND, Work, buffers};
use super::{HEADLINE, RATE, RUNS, Result, heading};

const SECONDS: usize = 30;
const WARM_UP_BLOCKS: usize = 8;
const OTHER_PRESET: &str = "storm";

/// The 99.9th percentile over the mean. Each run does the same work in the same block, so a block's
/// quickest time leaves out the system's interruptions and nothing else.
fn unevenness(layout: Layout, changes_preset: bool) -> Result<f64> {
    let work = Work::factory(HEADLINE)?.played_in(layout);
    let scenes = [Preset::factory(OTHER_PRESET)?.scene(), work.scene.clone()];
    let (mut times, mut channels) = (vec![f64::MAX; SECONDS * BLOCKS_PER_SECOND], buffers(layout));
    for _ in 0..RUNS {
        let mut synth = work.synth()?;
        let (mut built, mut retired) = (None, None);
        for (block, time) in times.iter_mut().enumerate() {
            // A host builds on another core. Here the build empties this one's caches, so the
            // stage is built early, and the blocks just after are not counted.
            let (second, within) = (block / BLOCKS_PER_SECOND, block % BLOCKS_PER_SECOND);
            if changes_preset && within == 0 {
                retired = None;
                built = Some(Stage::new(&scenes[second % 2], RATE, layout)?);
                (0..WARM_UP_BLOCKS).for_each(|_| synth.process(&mut channels));
            }
            let stage = built.take_if(|_| within == BLOCKS_PER_SECOND / 4 + second % 4);
            let clock = Instant::now();
            if stage.is_some_and(|stage| synth.load(stage).is_err()) {
                return Err("the last crossfade was not over".into());
            }
            synth.process(black_box(&mut channels));
            retired = synth.take_retired().or(retired);
            *time = time.min(clock.elapsed().as_secs_f64());
        }
    }
    let mean = times.iter().sum::<f64>() / times.len() as f64;
    times.sort_by(f64::total_cmp);
    Ok(times[times.len() * 999 / 1000] / mean)
}

pub fn print() -> Result<()> {
    heading("99.9th-percentile block over the mean | Steady | A new preset each second | Target");
    for layout in [Layout::Stereo, Layout::Binaural, Layout::Ambi3] {
        let [steady, changing] = [false, true].map(|changes| unevenness(layout, changes));
        println!("| `{layout}` | {:.1} | {:.1} | 4 |", steady?, changing?);
    }
    Ok(())
}
