//! Prints what a field and the near-to-far control cost, against the same layer without them.

use std::hint::black_box;

use cpu_time::ThreadTime;
use squall::{Arrivals, Error, Field, Layout, Param, Preset, Scene, Synth};

const RATE: u32 = 48_000;
const BLOCK: usize = 128;
const BLOCKS: usize = 5 * RATE as usize / BLOCK;
const RUNS: usize = 3;
const METRES: f32 = 20.0;

/// The further along `x`, the quieter and denser, up to what a hard room gives. Every bin is in use.
fn arrivals(_: usize, [x, ..]: [f32; 3]) -> Arrivals {
    let mut arrivals = Arrivals::SILENT;
    arrivals.loudest_db = -2.0 * x;
    arrivals.densities = std::array::from_fn(|bin| 0.01 * (1 + bin) as f32 * (1.0 + x * x / 8.0));
    arrivals.harmonics[3] = 0.8 * (1.0 - x / METRES);
    arrivals
}

/// CPU seconds, while the parameter `id` goes from one value to another.
fn cost(scene: &Scene, layout: Layout, id: &str, [from, to]: [f32; 2]) -> Result<f64, Error> {
    let (param, mut best) = (Param::find(id)?, f64::INFINITY);
    let [mut left, mut right] = [[0.0; BLOCK]; 2];
    for _ in 0..RUNS {
        let (mut synth, start) = (Synth::new(scene, RATE, layout)?, ThreadTime::now());
        for block in 0..BLOCKS {
            synth.set(param, from + (to - from) * block as f32 / BLOCKS as f32);
            synth.process(black_box(&mut [&mut left, &mut right]));
        }
        best = best.min(start.elapsed().as_secs_f64());
    }
    Ok(best)
}

fn main() -> Result<(), Error> {
    println!("{:<18}{:>8}{:>8}{:>8}{:>8}", "", "far", "beside", "indoors", "walking");
    for sound in ["rain", "stream", "fire"] {
        let plain = Preset::factory(sound)?.scene();
        let field = Field::from_fn([METRES, 4.0, 3.0], &[sound], |_| false, arrivals);
        let (baked, perspective) =
            (plain.clone().with_field(field), format!("{sound}_perspective"));
        for layout in [Layout::Stereo, Layout::Binaural] {
            let usual = cost(&plain, layout, &perspective, [0.5; 2])?;
            print!("{sound:<8}{:<10}", layout.name());
            print!("{:>8.1}", cost(&plain, layout, &perspective, [1.0; 2])? / usual);
            for way in [[0.0; 2], [METRES; 2], [0.0, METRES]] {
                print!("{:>8.1}", cost(&baked, layout, "listener_x", way)? / usual);
            }
            println!();
        }
    }
    Ok(())
}
