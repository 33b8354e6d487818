//! Prints the CPU seconds that a second of audio costs. `cargo xtask bench` runs it.

mod bodies;

use std::error::Error;
use std::hint::black_box;
use std::process::{Command, ExitCode, Stdio};

use cpu_time::ThreadTime;
use squall::{Layout, Param, Preset, Synth};

const RATE: u32 = 48_000;
const BLOCK: usize = 128;
const SECONDS: usize = 20;
/// Other work on the machine only ever slows a run, so the quickest is the truest.
const RUNS: usize = 5;

const HEADLINE: &str = "rain-fire-wind";
const OTHER_PRESETS: [&str; 13] = [
    "rain",
    "fire",
    "wind",
    "stream",
    "waves",
    "thunder",
    "storm",
    "whirlwind",
    "machine-gun",
    "arcing-cable",
    "grains",
    "flock",
    "crowd-murmur",
];
const FULL: &[(&str, f32)] =
    &[("rain_intensity", 1.0), ("fire_intensity", 1.0), ("wind_speed", 1.0)];
const OVERLOAD: &[(&str, f32)] =
    &[("rain_rate_water", 2e4), ("rain_rate_solids", 2e4), ("rain_rate_leaves", 2e4)];
const VOLUMES: &[(&str, f32)] = &[("rain_anchor", 2.0), ("fire_anchor", 2.0), ("wind_anchor", 2.0)];
const SILENT: &[(&str, f32)] = &[("rain_intensity", 0.0)];

struct Case {
    preset: &'static str,
    variant: &'static str,
    settings: &'static [(&'static str, f32)],
    layout: Layout,
    /// Whether the listener turns all the while, which moves every source.
    turns: bool,
}

impl Case {
    fn of(preset: &'static str) -> Self {
        Self { preset, variant: "", settings: &[], layout: Layout::Stereo, turns: false }
    }

    fn all() -> Vec<Self> {
        let mut cases = vec![Self::of(HEADLINE)];
        cases.extend(OTHER_PRESETS.map(Self::of));
        cases.extend([
            Self { variant: " at intensity 1", settings: FULL, ..Self::of(HEADLINE) },
            Self { variant: " at its highest rates", settings: OVERLOAD, ..Self::of("rain") },
            Self { variant: " at intensity 0", settings: SILENT, ..Self::of("rain") },
        ]);
        let other_layouts = Layout::ALL.iter().filter(|&&layout| layout != Layout::Stereo);
        cases.extend(other_layouts.map(|&layout| Self { layout, ..Self::of(HEADLINE) }));
        let turning = || Self {
            variant: " while turning",
            settings: VOLUMES,
            turns: true,
            ..Self::of(HEADLINE)
        };
        let layouts = [Layout::Stereo, Layout::Binaural, Layout::Surround714, Layout::Ambi3];
        cases.extend(layouts.map(|layout| Self { layout, ..turning() }));
        cases
    }

    fn cost(&self) -> Result<f64, Box<dyn Error>> {
        let scene = Preset::factory(self.preset)?.scene();
        let mut buffers = vec![[0.0; BLOCK]; self.layout.channels()];
        let mut channels: Vec<&mut [f32]> = buffers.iter_mut().map(|it| &mut it[..]).collect();
        let yaw = Param::find("listener_yaw")?;
        let mut best = f64::INFINITY;
        for _ in 0..RUNS {
            let mut synth = Synth::new(&scene, RATE, self.layout)?;
            for &(id, value) in self.settings {
                synth.set(Param::find(id)?, value);
            }
            let start = ThreadTime::now();
            for block in 0..SECONDS * RATE as usize / BLOCK {
                if self.turns {
                    synth.set(yaw, (block % 720) as f32 / 2.0 - 180.0);
                }
                synth.process(black_box(&mut channels));
            }
            best = best.min(start.elapsed().as_secs_f64() / SECONDS as f64);
        }
        Ok(best)
    }
}

/// Runs a command that prints its own CPU seconds per audio second.
fn peer_cost(program: &str, arguments: &[String]) -> Result<f64, String> {
    let output = Command::new(program).args(arguments).stderr(Stdio::inherit()).output();
    let output = output.map_err(|error| format!("cannot run {program}: {error}"))?;
    if !output.status.success() {
        return Err(format!("{program} failed ({})", output.status));
    }
    let text = String::from_utf8_lossy(&output.stdout);
    let cost = text.trim().parse().ok().filter(|cost: &f64| cost.is_normal() && *cost > 0.0);
    cost.ok_or_else(|| format!("{program} printed {text:?}, which is not one positive number"))
}

fn run() -> Result<(), Box<dyn Error>> {
    // Cargo adds `--bench`.
    let arguments: Vec<String> = std::env::args().skip(1).filter(|it| it != "--bench").collect();
    let peer = match arguments.as_slice() {
        [] => None,
        [flag, program, rest @ ..] if flag == "--peer" => Some(peer_cost(program, rest)?),
        _ => return Err("usage: cargo xtask bench [--peer COMMAND [ARGUMENT]...]".into()),
    };
    println!("CPU seconds per audio second at {RATE} Hz, blocks of {BLOCK}, best of {RUNS}\n");
    if let Some(peer) = peer {
        println!("{:<44}{peer:.6}", "peer");
    }
    for case in Case::all() {
        let cost = case.cost()?;
        let ratio = peer.map(|peer| format!("  {:.2} × peer", cost / peer)).unwrap_or_default();
        let name = format!("{}{}", case.preset, case.variant);
        println!("{name:<34}{:<10}{cost:.6}{ratio}", case.layout.name());
    }
    Ok(bodies::print()?)
}

fn main() -> ExitCode {
    let Err(error) = run() else { return ExitCode::SUCCESS };
    eprintln!("error: {error}");
    ExitCode::FAILURE
}
