//! A synth driven through a `Remote`, and the signals that come back.

use serde_json::{Value, json};
use squall::{Layout, Param, Preset, Remote, RemoteSynth, Scene, Signals, Synth};

use crate::audio::RATE;
use crate::real_time::heap_calls;

/// One long hop, which is how often signals change.
const HOP: usize = 512;

fn scene(layers: &[Value]) -> Scene {
    Preset::from_json(&json!({"version": 1, "layers": layers}).to_string()).unwrap().scene()
}

fn factory(name: &str) -> Scene {
    Preset::factory(name).unwrap().scene()
}

fn bed(name: &str) -> Value {
    json!({"sound": "rain", "name": name, "curves": {}, "timbre": {"bed": {"levels": [-50]}}})
}

fn halves(scene: &Scene) -> (Remote, RemoteSynth) {
    Remote::new(scene, RATE as u32, Layout::Stereo).unwrap()
}

/// Checks that the audio thread's half leaves the heap alone.
fn play_in(block: usize, synth: &mut RemoteSynth, hops: usize) -> [Vec<f32>; 2] {
    let [mut left, mut right] = [(); 2].map(|()| vec![0.0; hops * HOP]);
    let blocks = left.chunks_mut(block).zip(right.chunks_mut(block));
    assert_eq!(
        heap_calls(|| blocks.for_each(|(left, right)| synth.process(&mut [left, right]))),
        0
    );
    [left, right]
}

fn play(synth: &mut RemoteSynth, hops: usize) -> [Vec<f32>; 2] {
    play_in(HOP, synth, hops)
}

fn power(channels: &[Vec<f32>]) -> f32 {
    channels.iter().flatten().map(|sample| sample * sample).sum::<f32>() / channels[0].len() as f32
}

/// Once glides and crossfades have ended.
fn settled_db(synth: &mut RemoteSynth) -> f32 {
    play(synth, 30);
    10.0 * power(&play(synth, 60)).log10()
}

/// A layer's signals and the output's power, for each of so many hops.
fn record(scene: &Scene, layer: &str, hops: usize) -> Vec<(Signals, f32)> {
    let (mut remote, mut synth) = halves(scene);
    remote.signals(layer).unwrap();
    if layer == "thunder" {
        remote.fire(layer, 1.0).unwrap();
    }
    let hop = |_| {
        let power = power(&play(&mut synth, 1));
        (remote.signals(layer).unwrap(), power)
    };
    (0..hops).map(hop).skip(1).collect()
}

/// The correlation, in decibels and over stretches of 85 ms, of a signal with the output.
fn likeness(take: &[(Signals, f32)], signal: fn(&Signals) -> f32) -> f32 {
    let centred = |read: &dyn Fn(&(Signals, f32)) -> f32| {
        let logs: Vec<f32> =
            take.chunks_exact(8).map(|hops| hops.iter().map(read).sum::<f32>().ln()).collect();
        let mean = logs.iter().sum::<f32>() / logs.len() as f32;
        logs.into_iter().map(|log| log - mean).collect::<Vec<_>>()
    };
    let (seen, heard) = (centred(&|hop| signal(&hop.0)), centred(&|hop| hop.1));
    let dot = |a: &[f32], b: &[f32]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f32>();
    dot(&seen, &heard) / (dot(&seen, &seen) * dot(&heard, &heard)).sqrt()
}

#[test]
fn it_plays_the_samples_of_a_synth_at_any_block_size_whether_or_not_signals_are_read() {
    let (scene, speed) = (factory("rain-fire-wind"), Param::find("wind_speed").unwrap());
    let mut plain = Synth::new(&scene, RATE as u32, Layout::Stereo).unwrap();
    let expected = [0.9, 0.1].map(|value| {
        let [mut left, mut right] = [(); 2].map(|()| vec![0.0; 20 * HOP]);
        plain.set(speed, value);
        plain.process(&mut [&mut left, &mut right]);
        [left, right]
    });
    for (block, is_read) in [(HOP, false), (1, true), (37, true), (4096, true)] {
        let (mut remote, mut synth) = halves(&scene);
        let played = [0.9, 0.1].map(|value| {
            remote.set(speed, value);
            is_read.then(|| remote.signals("wind").unwrap());
            play_in(block, &mut synth, 20)
        });
        assert!(played == expected, "in blocks of {block}");
        assert_eq!(remote.signals("wind").unwrap().gust > 0.0, is_read);
    }
}

#[test]
fn any_layer_is_reached_by_its_label_and_the_last_of_a_flood_wins() {
    let (mut remote, mut synth) = halves(&scene(&[bed("Near"), bed("On the roof")]));
    remote.set_control("near", "intensity", 0.0).unwrap();
    let before = settled_db(&mut synth);
    for step in (0..50_000).rev() {
        remote.set_control("on-the-roof", "gain", -12.0 + step as f32).unwrap();
    }
    remote.set_control("On the roof", "gain", f32::NAN).unwrap();
    assert!((before - settled_db(&mut synth) - 12.0).abs() < 0.5);

    let mistake = |result: Result<(), squall::Error>| result.unwrap_err().to_string();
    assert!(mistake(remote.set_control("naer", "gain", 0.0)).contains("`near`"));
    assert!(mistake(remote.set_control("near", "gian", 0.0)).contains("`gain`"));
    assert!(mistake(remote.fire("near", 1.0)).contains("not a one-shot"));
}

#[test]
fn a_placed_source_is_heard_from_where_the_listener_stands_even_across_a_load() {
    let scene = scene(&[bed("tap")]);
    let (mut remote, mut synth) = halves(&scene);
    remote.place("tap", [10.0, 2.0, 0.0], 0.0).unwrap();
    remote.listen([10.0, 0.0, 0.0], [0.0; 3]);
    let near = settled_db(&mut synth);
    let [left, right] = play(&mut synth, 20).map(|channel| power(&[channel]));
    assert!(left > 10.0 * right);

    // The listener outlasts the load, and the old scene's gain does not.
    remote.listen([10.0, -2.0, 0.0], [540.0, 0.0, 0.0]);
    remote.set_control("tap", "gain", -30.0).unwrap();
    remote.load(&scene).unwrap();
    remote.place("tap", [10.0, 2.0, 0.0], 0.0).unwrap();
    assert!((near - settled_db(&mut synth) - 6.0).abs() < 0.5);
    let [left, right] = play(&mut synth, 20).map(|channel| power(&[channel]));
    assert!(right > 10.0 * left);
}

#[test]
fn a_one_shot_is_fired_by_its_label() {
    let (mut remote, mut synth) = halves(&factory("impact"));
    remote.signals("impact").unwrap();
    assert_eq!(power(&play(&mut synth, 20)), 0.0);
    let [soft, hard] = [0.2, 1.0].map(|velocity| {
        remote.fire("impact", velocity).unwrap();
        power(&play(&mut synth, 200))
    });
    assert!(soft > 0.0 && hard > 4.0 * soft, "{soft} {hard}");
    for _ in 0..3 {
        remote.set(Param::find("impact_trigger").unwrap(), 1.0);
        play(&mut synth, 2);
    }
    assert_eq!(remote.signals("impact").unwrap().onsets, 5);
}

#[test]
fn loads_and_changes_from_another_thread_end_in_the_last_state() {
    let scenes = [scene(&[bed("a"), bed("b")]), scene(&[bed("b"), bed("a")])];
    let (mut remote, mut synth) = halves(&scenes[0]);
    let both = settled_db(&mut synth);
    std::thread::scope(|threads| {
        let game = threads.spawn(|| {
            for scene in scenes.iter().cycle().take(20) {
                remote.set_control("b", "gain", -60.0).unwrap();
                remote.load(scene).unwrap();
                (0..500).for_each(|_| remote.set_control("a", "intensity", 0.0).unwrap());
                remote.signals("b").unwrap();
            }
        });
        while !game.is_finished() {
            play(&mut synth, 1);
        }
    });
    drop(remote);
    assert!((both - settled_db(&mut synth) - 3.0).abs() < 0.5);
}

#[test]
fn flame_energy_gusts_and_thunder_move_with_what_is_heard() {
    // A broad bed, because the power of a narrow rumble wavers by itself as much as it flickers.
    let flutter = json!([{"hz": 1, "depth": [3], "together": [0.8], "link": [0.5]}]);
    let timbre = json!({"bed": {"levels": [-50], "flutter": flutter}});
    let fire = record(&scene(&[json!({"sound": "fire", "timbre": timbre})]), "fire", 1500);
    let wind =
        record(&scene(&[json!({"sound": "wind", "controls": {"gustiness": 1}})]), "wind", 1500);
    let thunder = record(&factory("thunder"), "thunder", 1500);
    let figures = [
        likeness(&fire, |signals| signals.energy),
        likeness(&wind, |signals| signals.gust),
        likeness(&thunder, |signals| signals.swell),
    ];
    println!("correlations of fire, wind and thunder: {figures:?}");
    assert!(figures.iter().all(|&figure| figure > 0.8), "{figures:?}");
}

#[test]
fn rates_and_onsets_are_those_that_were_set() {
    let rain = json!({"sound": "rain", "curves": {},
        "controls": {"rate_water": 0, "rate_solids": 0, "rate_leaves": 300}});
    let take = record(&scene(&[rain]), "rain", 3000);
    let mean = take.iter().map(|hop| hop.0.spawn_rate).sum::<f32>() / take.len() as f32;
    assert!((mean / 300.0 - 1.0).abs() < 0.1, "{mean}");

    let thunder = json!({"sound": "thunder", "curves": {}, "controls": {"rate_rolls": 4}});
    let rolls = record(&scene(&[thunder]), "thunder", 25 * RATE / HOP).last().unwrap().0.onsets;
    // Three standard deviations of a Poisson count.
    assert!(rolls.abs_diff(100) < 30, "{rolls}");
}

#[test]
fn signals_are_zero_for_a_silent_layer_and_never_stale() {
    let (mut remote, mut synth) = halves(&factory("wind"));
    let mut read_after = |remote: &mut Remote, hops| {
        play(&mut synth, hops);
        remote.signals("wind").unwrap()
    };
    assert_eq!(read_after(&mut remote, 5), Signals::default());
    assert!(read_after(&mut remote, 5).level > 0.0);
    // Unread, the queue fills and the synth stops counting.
    assert_eq!(read_after(&mut remote, 2200), Signals::default());
    assert!(read_after(&mut remote, 5).level > 0.0);
    remote.set_control("wind", "speed", 0.0).unwrap();
    assert_eq!(read_after(&mut remote, 50), Signals::default());
}
