//! Squall with its editor, playing to an audio device.

use std::process::ExitCode;

const INTERRUPTED: i32 = 130;

fn main() -> ExitCode {
    // The framework would catch these signals and then ignore them for as long as the window is
    // open. It logs one line on finding them taken. Presets are written atomically, so just exit.
    _ = ctrlc::set_handler(|| std::process::exit(INTERRUPTED));
    // The framework is generic, so naming the plugin here keeps audio devices out of the bundles.
    let has_played = nice_plug::nice_export_standalone::<squall::Plugin<false>>();
    if has_played { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
