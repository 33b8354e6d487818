//! How uneven the work is from block to block.

use std::hint::black_box;
use std::time::Instant;

use squall::{Layout, Preset, Stage};

use super::work::{BLOCKS_PER_SECOND, Work, buffers};
use super::{HEADLINE, RATE, RUNS, Result, heading};

const SECONDS: usize = 30;
const OTHER_PRESET: &str = "thunderstorm";

/// The 99.9th percentile over the mean. Each run does the same work in the same block, so a block's
/// quickest time leaves out the system's interruptions and nothing else.
fn unevenness(layout: Layout, changes_preset: bool) -> Result<f64> {
    let work = Work::factory(HEADLINE)?.played_in(layout);
    let scenes = [Preset::factory(OTHER_PRESET)?.scene(), work.scene.clone()];
    let (mut times, mut channels) = (vec![f64::MAX; SECONDS * BLOCKS_PER_SECOND], buffers(layout));
    for _ in 0..RUNS {
        let mut synth = work.synth()?;
        for (block, time) in times.iter_mut().enumerate() {
            let is_due = changes_preset && block % BLOCKS_PER_SECOND == BLOCKS_PER_SECOND / 2;
            let scene = is_due.then(|| &scenes[block / BLOCKS_PER_SECOND % 2]);
            let stage = scene.map(|scene| Stage::new(scene, RATE, layout)).transpose()?;
            let clock = Instant::now();
            if stage.is_some_and(|stage| synth.load(stage).is_err()) {
                return Err("the last crossfade was not over".into());
            }
            synth.process(black_box(&mut channels));
            let retired = synth.take_retired();
            *time = time.min(clock.elapsed().as_secs_f64());
            drop(retired);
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
