//! The `squall` program.
//!
//! Each subcommand has a file with its options and a `run` function, which loads the inputs, calls
//! the library and writes the results. An error ends up here, as one line and an exit code.

mod analyze;
mod bake;
mod console;
mod delivery;
mod field;
mod layout;
mod memory;
mod params;
mod place;
mod presets;
mod progress;
mod render;
mod results;

use std::process::ExitCode;

use clap::Parser;
use clap::error::ErrorKind;

const EXIT_FAILED: u8 = 1;
const EXIT_USAGE: u8 = 2;

/// Synthesizes weather and environmental sound
#[derive(Parser)]
#[command(version)]
enum Command {
    /// Render a preset to a WAV file
    Render(Box<render::Options>),
    /// Turn a recording into a preset, or several into one intensity lane
    Analyze(analyze::Options),
    /// Simulate how sound spreads through a world, and store it as a field
    Bake(bake::Options),
    /// Print what a field holds, or draw its maps
    Field(field::Options),
    /// List the factory presets
    Presets,
    /// List the parameters
    Params(params::Options),
}

fn main() -> ExitCode {
    let outcome = match Command::try_parse() {
        Ok(Command::Render(options)) => render::run(&options),
        Ok(Command::Analyze(options)) => analyze::run(&options),
        Ok(Command::Bake(options)) => bake::run(&options),
        Ok(Command::Field(options)) => field::run(&options),
        Ok(Command::Presets) => presets::run(),
        Ok(Command::Params(options)) => params::run(&options),
        Err(error) => return refuse(&error),
    };
    let Err(error) = outcome else { return ExitCode::SUCCESS };
    console::error(error);
    ExitCode::from(if progress::is_interrupted() {
        progress::EXIT_INTERRUPTED
    } else {
        EXIT_FAILED
    })
}

/// Shows help in full, and a mistake on one line like any other error.
fn refuse(error: &clap::Error) -> ExitCode {
    if !error.use_stderr() || error.kind() == ErrorKind::DisplayHelpOnMissingArgumentOrSubcommand {
        error.exit();
    }
    let text = error.to_string();
    let paragraphs = text.trim_start_matches("error: ").split("\n\n");
    let causes: Vec<String> = paragraphs
        .filter(|text| !text.starts_with("Usage:") && !text.starts_with("For more"))
        .map(|text| text.split_whitespace().collect::<Vec<_>>().join(" "))
        .collect();
    console::error(causes.join("; "));
    ExitCode::from(EXIT_USAGE)
}
