//! Two hundred moving paths, through `PathRenderer` and by the paper's own method.
//!
//! It fails unless the two agree within 1 dB in every band.

mod paper;

use cpu_time::ThreadTime;
use paper::{FRAME, Paper, RATE, Stereo};

const PATHS: usize = 200;
const FRAMES: usize = 150;
const RUNS: usize = 5;
/// In metres per second: a brisk walk.
const SPEED: f32 = 2.0;

/// The least CPU time of several runs, for each second of sound.
fn cost(mut render: impl FnMut() -> Stereo) -> (f64, Stereo) {
    let runs = (0..RUNS).map(|_| {
        let start = ThreadTime::now();
        let audio = render();
        (start.elapsed().as_secs_f64() * RATE as f64 / (FRAMES * FRAME) as f64, audio)
    });
    runs.min_by(|a, b| a.0.total_cmp(&b.0)).unwrap()
}

/// Prints a row, and returns by how many decibels ours differs.
fn compare(sources: usize) -> f32 {
    let (mut costs, mut difference) = ([0.0; 2], 0.0_f32);
    for seed in 0..sources as u64 {
        let input = paper::noise(FRAMES, seed);
        let paths = paper::moving_paths(PATHS / sources, FRAMES, SPEED, seed);
        let (method, mut renderer) = (Paper::new(), paper::renderer(PATHS));
        let (theirs, expected) = cost(|| method.render(&input, &paths));
        let (ours, audio) = cost(|| {
            renderer.reset();
            paper::render(&mut renderer, &input, &paths)
        });
        costs = [costs[0] + theirs, costs[1] + ours];
        difference = difference.max(paper::difference_db(&audio, renderer.latency(), &expected));
    }
    let [theirs, ours] = costs;
    println!("{sources:7}  {theirs:.4}  {ours:.4}  {:12.1}  {difference:.2} dB", theirs / ours);
    difference
}

fn main() {
    println!("{PATHS} moving paths in stereo, in CPU seconds per audio second");
    println!("sources   paper    ours  times faster  worst band");
    assert!(compare(1).max(compare(8)) <= 1.0);
}
