//! What playing costs, as ratios within one run. `cargo xtask bench` runs it.

mod anchors;
mod blocks;
mod bodies;
mod footprint;
mod peer;
mod scaling;
mod two_stage;
mod work;

use std::process::ExitCode;

use squall::Layout;
use squall::probe::{Floor, Instructions};

use work::Work;

type Result<T, E = Box<dyn std::error::Error>> = std::result::Result<T, E>;

const RATE: u32 = 48_000;
const BLOCK: usize = 128;
/// Other work on the machine only ever slows a run, so the quickest is the truest.
const RUNS: usize = 7;
const HEADLINE: &str = "rain-fire-wind";
const OTHER_PRESETS: &str = "rain fire wind stream waves thunder storm machine-gun grains flock";

fn heading(columns: &str) {
    println!("\n| {columns} |\n|{}", "---|".repeat(columns.split('|').count()));
}

fn against_peer(peer: Option<f64>) -> Result<()> {
    let overload = ["rain_rate_water", "rain_rate_solids", "rain_rate_leaves"].map(|id| (id, 2e4));
    let storm = |layout| Work::factory(HEADLINE).map(|work| work.played_in(layout));
    let mut rows = vec![
        ("`rain-fire-wind` with reverb, stereo".into(), storm(Layout::Stereo)?, "0.5"),
        ("The same, binaural".into(), storm(Layout::Binaural)?, "0.75"),
        ("The same, third-order Ambisonics".into(), storm(Layout::Ambi3)?, "2"),
        ("The same, binaural, head turning".into(), storm(Layout::Binaural)?.turning(), ""),
        (
            "`stream` at 9,000 bubbles a second".into(),
            Work::factory("stream")?.with(&[("stream_rate_bubbles", 9000.0)])?,
            "1.5",
        ),
        ("`rain` at 60,000 drops a second".into(), Work::factory("rain")?.with(&overload)?, ""),
        (
            "Every sound silent".into(),
            Work::factory("rain")?.with(&[("rain_intensity", 0.0)])?,
            "0.02",
        ),
    ];
    for name in OTHER_PRESETS.split(' ') {
        rows.push((format!("`{name}`"), Work::factory(name)?, ""));
    }
    heading("Work | Share of a core | Against the peer | Target");
    peer.iter().for_each(|peer| println!("| The peer | {:.3}% | 1 | |", 100.0 * peer));
    for (name, work, target) in rows {
        let cost = work.cost()?;
        let ratio = peer.map(|peer| format!("{:.3}", cost / peer)).unwrap_or_default();
        println!("| {name} | {:.3}% | {ratio} | {target} |", 100.0 * cost);
    }
    Ok(())
}

fn against_floor() -> Result<()> {
    heading("Layout | Share of a core | Floor | Over the floor | AVX2's gain | Widest's gain");
    for &layout in Layout::ALL {
        let mut floor = Floor::new(RATE, layout.channels())?;
        let blocks = floor.run().len() / BLOCK;
        let floor = work::cost(|| {
            let mut floor = Floor::new(RATE, layout.channels())?;
            Ok(move |block| _ = (block % blocks == 0).then(|| std::hint::black_box(floor.run()[0])))
        })?;
        let work = Work::factory(HEADLINE)?.played_in(layout);
        let (cost, baseline) = (work.cost()?, Instructions::baseline().build(|| work.cost())?);
        let avx2 = Instructions::avx2().map(|avx2| avx2.build(|| work.cost())).transpose()?;
        let avx2 = avx2.map(|cost| format!("{:.1}", baseline / cost)).unwrap_or_default();
        let shares = format!("{:.3}% | {:.3}%", 100.0 * cost, 100.0 * floor);
        println!(
            "| `{layout}` | {shares} | {:.1} | {avx2} | {:.1} |",
            cost / floor,
            baseline / cost
        );
    }
    Ok(())
}

fn run() -> Result<()> {
    // Cargo adds `--bench`.
    let arguments: Vec<String> = std::env::args().skip(1).filter(|it| it != "--bench").collect();
    let (other_peer, only) = match arguments.as_slice() {
        [] => (None, None),
        [flag, program, rest @ ..] if flag == "--peer" => (Some((program, rest)), None),
        [flag, table] if flag == "--only" => (None, Some(table)),
        _ => return Err("usage: cargo xtask bench [--only TABLE | --peer COMMAND...]".into()),
    };
    let peer = || match other_peer {
        Some((program, arguments)) => peer::run(program, arguments).map(Some),
        None => {
            Ok(peer::faust().inspect_err(|it| eprintln!("warning: there is no peer: {it}")).ok())
        }
    };
    println!("At {RATE} Hz in blocks of {BLOCK}, best of {RUNS}");
    let tables: [(&str, &dyn Fn() -> Result<()>); 8] = [
        // First, while the shared tables are still to be built.
        ("footprint", &footprint::print),
        ("peer", &|| against_peer(peer()?)),
        ("floor", &against_floor),
        ("two-stage", &two_stage::print),
        ("scaling", &scaling::print),
        ("anchors", &anchors::print),
        ("blocks", &blocks::print),
        ("bodies", &bodies::print),
    ];
    let names = tables.map(|(name, _)| name);
    if only.is_some_and(|only| !names.contains(&only.as_str())) {
        return Err(format!("the tables are {}", names.join(", ")).into());
    }
    let mut wanted = tables.iter().filter(|(name, _)| only.is_none_or(|only| only == name));
    wanted.try_for_each(|(_, print)| print())
}

fn main() -> ExitCode {
    let Err(error) = run() else { return ExitCode::SUCCESS };
    eprintln!("error: {error}");
    ExitCode::FAILURE
}
