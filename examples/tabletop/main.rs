//! Drops, bounces, rolls and slides things on a table in rapier3d, and writes what they sound like.
//!
//! ```sh
//! cargo run --release --no-default-features --features rapier --example tabletop -- table.wav
//! ```

mod table;
#[cfg(test)]
mod tests;

use std::error::Error;
use std::path::PathBuf;
use std::process::ExitCode;

use rapier3d::prelude::*;
use squall::contact::{Body, Material};
use table::{RATE, Table};

const SECONDS: f32 = 8.0;

fn lay_table() -> Result<Table, squall::Error> {
    let mut table = Table::new()?;
    let at = |x, y, z| RigidBodyBuilder::dynamic().translation(Vector::new(x, y, z));
    // A steel ball bounces on the left.
    let ball = ColliderBuilder::ball(0.02).density(7800.0).restitution(0.75);
    table.put(at(-0.5, 0.4, 0.0), ball, Body::of(Material::Metal, 0.06))?;
    // A dish falls on its edge, a little later.
    let dish = ColliderBuilder::cuboid(0.07, 0.008, 0.07).density(2400.0).restitution(0.3);
    let tossed = at(0.4, 0.2, -0.2).rotation(Vector::new(0.5, 0.0, 0.3)).linvel(Vector::Y * 3.0);
    table.put(tossed, dish, Body::of(Material::Ceramic, 0.15))?;
    // A marble rolls across, and slows.
    let rolled = at(1.2, 0.03, 0.2).linvel(Vector::X * -1.4).angular_damping(3.5);
    table.put(
        rolled,
        ColliderBuilder::ball(0.03).density(2500.0),
        Body::of(Material::Glass, 0.08),
    )?;
    // A stone slides the other way.
    let stone = ColliderBuilder::cuboid(0.05, 0.02, 0.04).density(2600.0).friction(0.12);
    let pushed = at(-1.2, 0.02, -0.5).linvel(Vector::X * 2.0);
    table.put(pushed, stone, Body::of(Material::Stone, 0.1))?;
    Ok(table)
}

fn run() -> Result<(), Box<dyn Error>> {
    let path = PathBuf::from(std::env::args_os().nth(1).ok_or("usage: tabletop OUT.wav")?);
    let [left, right] = lay_table()?.play(SECONDS, |_, _| {})?;
    let (sample_format, bits_per_sample) = (hound::SampleFormat::Float, 32);
    let format = hound::WavSpec { channels: 2, sample_rate: RATE, bits_per_sample, sample_format };
    let write = || {
        let mut file = hound::WavWriter::create(&path, format)?;
        let mut samples = left.iter().zip(&right).flat_map(|(&left, &right)| [left, right]);
        samples.try_for_each(|sample| file.write_sample(sample))?;
        file.finalize()
    };
    Ok(write().map_err(|error| format!("{}: {error}", path.display()))?)
}

fn main() -> ExitCode {
    let Err(error) = run() else { return ExitCode::SUCCESS };
    eprintln!("error: {error}");
    ExitCode::FAILURE
}
