//! Runs the benchmarks in `benches`.

use std::env;
use std::process::Command;

use anyhow::{Context, Result, ensure};

/// They take no arguments, so they are left out if there are any.
const OTHERS: [&str; 3] = ["bake", "paths", "walk"];

pub fn run(args: &[&str]) -> Result<()> {
    bench("cost", args)?;
    OTHERS.iter().filter(|_| args.is_empty()).try_for_each(|name| bench(name, &[]))
}

fn bench(name: &str, args: &[&str]) -> Result<()> {
    let cargo = env::var_os("CARGO").unwrap_or_else(|| "cargo".into());
    let status = Command::new(cargo)
        .args(["bench", "--package", "squall", "--no-default-features", "--features", "bake"])
        .args(["--bench", name, "--"])
        .args(args)
        .status()
        .context("cannot run cargo")?;
    ensure!(status.success(), "the benchmark `{name}` failed");
    Ok(())
}
