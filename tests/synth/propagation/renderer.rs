//! The path renderer, against the paper's filters.

use std::f32::consts::TAU;

use squall::Layout;
use squall::propagation::{Effect, Path, PathRenderer};

use super::paper::{self, FRAME, Paper};
use crate::audio::{Audio, RATE};
use crate::clicks::{SMOOTH, bend};
use crate::real_time::heap_calls;

fn play(renderer: &mut PathRenderer, input: &[f32], channels: usize) -> Audio {
    let mut audio = vec![vec![f32::NAN; input.len()]; channels];
    renderer.process(input, &mut audio.iter_mut().map(Vec::as_mut_slice).collect::<Vec<_>>());
    Audio(audio)
}

fn sine(hz: f32, rate: usize, frames: usize) -> Vec<f32> {
    (0..frames).map(|at| (f64::from(TAU * hz) * at as f64 / rate as f64).sin() as f32).collect()
}

#[test]
fn each_path_has_the_response_of_the_papers_filter_at_rest_and_on_the_move() {
    let input = paper::noise(50, 1);
    for (seed, speed) in (0..24).zip([0.0, 1.0, 3.0, 15.0].into_iter().cycle()) {
        let (paths, mut renderer) = (
            paper::moving_paths(1, 50, speed, seed),
            paper::renderer([1, 200][seed as usize / 4 % 2]),
        );
        let ours = paper::render(&mut renderer, &input, &paths);
        let difference =
            paper::difference_db(&ours, renderer.latency(), &Paper::new().render(&input, &paths));
        assert!(difference < 1.0, "{difference} dB at {speed} m/s for {:?}", paths[0]);
    }
}

#[test]
fn a_clear_path_is_a_pure_delay_at_any_rate() {
    for (rate, hz) in [(8_000, 3000.0), (44_100, 15_000.0), (48_000, 440.0), (192_000, 9000.0)] {
        for (delay, room) in [(0.0, 1), (0.002_661, 200), (0.031_25, 1), (0.099_9, 200)] {
            let mut renderer = PathRenderer::new(rate as u32, Layout::Mono, room, 0.1).unwrap();
            renderer.set_paths(&[Path::new(7, delay, [1.0, 0.0, 0.0], Effect::CLEAR)]);
            let output = play(&mut renderer, &sine(hz, rate, rate / 5), 1).0.remove(0);
            let late = f64::from(delay * rate as f32) + renderer.latency() as f64;
            for (at, sample) in output.iter().enumerate().skip(rate * 3 / 20) {
                let expected =
                    (f64::from(TAU * hz) * (at as f64 - late) / rate as f64).sin() as f32;
                assert!(
                    (sample - expected).abs() < 1e-3,
                    "{sample} for {expected} at {rate} Hz after {delay} s"
                );
            }
        }
    }
}

#[test]
fn paths_come_go_glide_and_jump_without_a_click_an_allocation_or_a_mark_of_the_block_size() {
    let (input, mut frames) = (sine(300.0, RATE, 40 * FRAME), paper::moving_paths(6, 40, 10.0, 3));
    for (frame, paths) in frames.iter_mut().enumerate() {
        paths[0].delay += 0.1 * (frame / 10 % 2) as f32;
        paths[1].id += 100 * frame as u64;
        paths.truncate(frame % 7);
    }
    for (layout, room) in [(Layout::Stereo, 200), (Layout::Binaural, 6), (Layout::Ambi1, 6)] {
        let [whole, pieces] = [FRAME, 45].map(|block| {
            let mut renderer = PathRenderer::new(RATE as u32, layout, room, 0.3).unwrap();
            let mut audio = [(); 4].map(|()| vec![f32::NAN; input.len()]);
            let calls = heap_calls(|| {
                for start in (0..input.len()).step_by(block) {
                    if start % FRAME == 0 {
                        renderer.set_paths(&frames[start / FRAME]);
                    }
                    renderer.process(
                        &input[start..][..block],
                        &mut audio.each_mut().map(|it| &mut it[start..]),
                    );
                }
            });
            assert_eq!(calls, 0);
            Audio(audio.into())
        });
        whole.assert_same(&pieces);
        assert!(bend(&whole.after(RATE / 2)) < SMOOTH, "{layout}");
    }
}

#[test]
fn a_path_comes_from_its_direction_as_the_head_turns() {
    for layout in [Layout::Stereo, Layout::Binaural, Layout::Quad] {
        let mut renderer = PathRenderer::new(RATE as u32, layout, 1, 0.1).unwrap();
        for (yaw, louder) in [(-60.0, 0), (60.0, 1)] {
            renderer.turn([yaw, 0.0, 0.0]);
            renderer.turn([f32::NAN, 0.0, 0.0]);
            renderer.set_paths(&[Path::new(0, 0.01, [2.0, 0.0, 0.0], Effect::CLEAR)]);
            let audio = play(&mut renderer, &paper::noise(10, 2), 2).after(6 * FRAME);
            let level = |channel: usize| Audio(vec![audio.0[channel].clone()]).level_db();
            // The noise is at -10.8 dB.
            assert!(
                level(louder) > level(1 - louder) + 8.0 && (level(louder) + 11.0).abs() < 6.0,
                "{layout}"
            );
        }
    }
}

#[test]
fn bad_numbers_are_refused_or_ignored() {
    assert!(PathRenderer::new(48_000, Layout::Mono, 0, 1.0).is_err());
    assert!(PathRenderer::new(48_000, Layout::Mono, 1, f32::NAN).is_err());
    let mut renderer = PathRenderer::new(48_000, Layout::Stereo, 4, 0.05).unwrap();
    let path = |delay, x| {
        Path::new(
            1,
            delay,
            [x, 0.0, 0.0],
            Effect::new([f32::INFINITY, f32::NAN, 1., 1., 1., 1., -1., 1.]),
        )
    };
    renderer.turn([0.0, 0.0, f32::INFINITY]);
    renderer.set_paths(&[path(f32::NAN, 1.0), path(1e30, f32::NAN), path(-1.0, 0.0)]);
    let mut input = paper::noise(5, 0);
    (input[5], input[9]) = (f32::NAN, f32::MAX);
    renderer.process(&[], &mut []);
    renderer.process(&input, &mut [&mut []]);
    let audio = play(&mut renderer, &input, 2);
    assert!(audio.is_audible() && audio.0.concat().iter().all(|sample| sample.is_finite()));
}
