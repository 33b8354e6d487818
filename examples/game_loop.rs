//! A game's loop drives a synth that plays on another thread, and draws what it hears.
//!
//! ```sh
//! cargo run --release --no-default-features --example game_loop
//! ```
//!
//! The player walks past a campfire as the wind rises, and then the scene changes to thunder. Bars
//! of text stand in for graphics, and a thread that keeps time stands in for an audio device.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread;
use std::time::{Duration, Instant};

use squall::{Error, Layout, Param, Preset, Remote, RemoteSynth};

const SAMPLE_RATE: u32 = 48_000;
const BLOCK_FRAMES: usize = 256;
const FRAMES_PER_SECOND: u32 = 60;
const LEVEL_SECONDS: u32 = 4;
const FRAMES_PER_LINE: u32 = 10;

fn main() -> Result<(), Error> {
    let scene = Preset::factory("rain-fire-wind")?.scene();
    let (mut remote, synth) = Remote::new(&scene, SAMPLE_RATE, Layout::Stereo)?;
    let is_over = AtomicBool::new(false);
    thread::scope(|threads| {
        threads.spawn(|| audio_device(synth, &is_over));
        let outcome = campsite(&mut remote).and_then(|()| storm(&mut remote));
        is_over.store(true, Relaxed);
        outcome
    })
}

fn campsite(remote: &mut Remote) -> Result<(), Error> {
    // Look a parameter up once. Setting it then costs no search.
    let wind_speed = Param::find("wind_speed")?;
    remote.place("fire", [5.0, 1.5, 0.0], 0.5)?;
    remote.set_control("rain", "intensity", 0.2)?;
    for frame in frames() {
        let progress = frame as f32 / (LEVEL_SECONDS * FRAMES_PER_SECOND) as f32;
        remote.listen([10.0 * progress, 0.0, 0.0], [0.0; 3]);
        remote.set(wind_speed, 0.2 + 0.6 * progress);

        let (fire, wind) = (remote.signals("fire")?, remote.signals("wind")?);
        let drops = remote.signals("rain")?.spawn_rate;
        if frame % FRAMES_PER_LINE == 0 {
            let (flames, leaves) = (bar(0.5 * fire.energy.sqrt()), bar(wind.intensity * wind.gust));
            println!("flames {flames} wind {leaves} {drops:4.0} drops a second");
        }
    }
    Ok(())
}

fn storm(remote: &mut Remote) -> Result<(), Error> {
    // The scene is built here and crossfaded to there. The old one comes back to be dropped.
    remote.load(&Preset::factory("thunder")?.scene())?;
    remote.fire("thunder", 1.0)?;
    let mut bolts_drawn = 0;
    for frame in frames() {
        let thunder = remote.signals("thunder")?;
        if std::mem::replace(&mut bolts_drawn, thunder.onsets) != thunder.onsets {
            println!("lightning!");
        }
        if frame % FRAMES_PER_LINE == 0 {
            println!("rumble {}", bar(0.7 * thunder.swell.sqrt()));
        }
    }
    Ok(())
}

/// In a game, the body of this loop is the audio callback.
fn audio_device(mut synth: RemoteSynth, is_over: &AtomicBool) {
    let (mut left, mut right) = ([0.0; BLOCK_FRAMES], [0.0; BLOCK_FRAMES]);
    let block = Duration::from_secs(BLOCK_FRAMES as u64) / SAMPLE_RATE;
    for _ in ticks(block).take_while(|_| !is_over.load(Relaxed)) {
        synth.process(&mut [&mut left, &mut right]);
    }
}

fn frames() -> impl Iterator<Item = u32> {
    let frame = Duration::from_secs(1) / FRAMES_PER_SECOND;
    ticks(frame).take((LEVEL_SECONDS * FRAMES_PER_SECOND) as usize)
}

/// Counts up in real time.
fn ticks(period: Duration) -> impl Iterator<Item = u32> {
    let start = Instant::now();
    (0..).inspect(move |&tick| thread::sleep((period * tick).saturating_sub(start.elapsed())))
}

fn bar(share: f32) -> String {
    const WIDTH: usize = 20;
    format!("{:WIDTH$}", "#".repeat((share.min(1.0) * WIDTH as f32) as usize))
}
