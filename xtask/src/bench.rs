//! Runs the benchmark in `benches/cost.rs`.

use std::env;
use std::process::Command;

use anyhow::{Context, Result, ensure};

pub fn run(args: &[&str]) -> Result<()> {
    let cargo = env::var_os("CARGO").unwrap_or_else(|| "cargo".into());
    let status = Command::new(cargo)
        .args(["bench", "--package", "squall", "--no-default-features", "--bench", "cost", "--"])
        .args(args)
        .status()
        .context("cannot run cargo")?;
    ensure!(status.success(), "the benchmark failed");
    Ok(())
}
