//! The yardstick: the rain, fire and wind among Faust's examples, together in mono.

use std::path::Path;
use std::process::{Command, Stdio};

use super::Result;

/// Where Debian's `faust-common` puts them.
const EXAMPLES: &str = "/usr/share/faust/examples/gameaudio";

/// Builds the peer for this very processor, and runs it.
pub fn faust() -> Result<f64> {
    let sources = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/cost/peer");
    let folder = tempfile::tempdir()?;
    let (code, program) = (folder.path().join("peer.cpp"), folder.path().join("peer"));
    let mut faust = Command::new("faust");
    faust.args(["-I", EXAMPLES, "-a"]).arg(sources.join("timer.cpp"));
    output(faust.arg(sources.join("weather.dsp")).arg("-o").arg(&code))?;
    let flags = ["-O3", "-march=native", "-ffast-math", "-o"];
    output(Command::new("c++").args(flags).args([&program, &code]))?;
    run(&program.to_string_lossy(), &[])
}

/// Runs a command that prints its own CPU seconds per audio second.
pub fn run(program: &str, arguments: &[String]) -> Result<f64> {
    let text = output(Command::new(program).args(arguments))?;
    let cost = text.trim().parse().ok().filter(|cost: &f64| cost.is_normal() && *cost > 0.0);
    Ok(cost
        .ok_or_else(|| format!("{program} printed {text:?}, which is not one positive number"))?)
}

fn output(command: &mut Command) -> Result<String> {
    let program = command.get_program().display().to_string();
    let output = command.stderr(Stdio::inherit()).output();
    let output = output.map_err(|error| format!("cannot run {program}: {error}"))?;
    if !output.status.success() {
        return Err(format!("{program} failed ({})", output.status).into());
    }
    Ok(String::from_utf8_lossy(&output.stdout).into())
}
