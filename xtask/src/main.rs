//! Build tasks, run as `cargo xtask <task>`.

mod bench;
mod bundle;
mod folders;
mod hrtf;
mod install;

use anyhow::{Result, bail};

const USAGE: &str = "\
Usage:
  cargo xtask bundle squall [--release]            Build the plugins into target/bundled
  cargo xtask bundle-universal squall [--release]  The same for both macOS architectures
  cargo xtask install                              Build them and put them in your plugin folders
  cargo xtask bench [--peer COMMAND...]            Print CPU seconds per audio second
  cargo xtask hrtf [KEMAR.sofa]                    Derive assets/kemar.hrirs again

The bundle tasks take the options of `cargo build`. A peer is a command that prints the same
figure for another synthesizer; each result is then also given as a ratio to it.";

fn main() -> Result<()> {
    let args: Vec<String> = std::env::args().skip(1).collect();
    let args: Vec<&str> = args.iter().map(String::as_str).collect();
    match args[..] {
        ["bundle" | "bundle-universal", ..] => bundle::build(&args).map(drop),
        ["install"] => install::run(),
        ["bench", ..] => bench::run(&args[1..]),
        ["hrtf"] => hrtf::run(hrtf::KEMAR),
        ["hrtf", source] => hrtf::run(source),
        [] | ["help" | "--help" | "-h"] => {
            println!("{USAGE}");
            Ok(())
        }
        _ => bail!("unknown task `{}`\n\n{USAGE}", args.join(" ")),
    }
}
