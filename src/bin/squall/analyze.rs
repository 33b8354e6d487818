//! `squall analyze`: a recording in, a preset out.

use std::path::PathBuf;

use squall::Error;
use squall::analysis;
use squall::io::AtomicFile;

use crate::console;
use crate::progress::Progress;

#[derive(clap::Args)]
pub struct Options {
    /// A WAV, AIFF, FLAC, Ogg Vorbis, MP3, CAF or M4A file
    recording: PathBuf,
    /// The preset to write
    #[arg(short, long, value_name = "PRESET.json")]
    output: PathBuf,
    #[arg(long = "as", value_name = "KIND", help = kind_help())]
    kind: Option<String>,
    /// Seconds into the recording at which to start
    #[arg(long, value_name = "SECONDS", default_value_t = 0.0, allow_negative_numbers = true)]
    start: f64,
    /// Seconds to consider. Of more than 40, the most typical 40 are used
    #[arg(long, value_name = "SECONDS", allow_negative_numbers = true)]
    duration: Option<f64>,
}

fn kind_help() -> String {
    let kinds: Vec<_> = analysis::kinds().collect();
    format!("One of {}. Without it the kind is recognized", kinds.join(", "))
}

pub fn run(options: &Options) -> Result<(), Error> {
    let Options { recording, output, kind, start, duration } = options;
    let progress = Progress::start("Analyzing");
    let mut preset_file = AtomicFile::create(output)?;
    let choices = analysis::Options { kind: kind.clone(), start: *start, duration: *duration };
    let found = analysis::analyze(recording, &choices, &mut |share| progress.report(share.into()))?;
    drop(progress);
    preset_file.write(found.preset.to_json().as_bytes())?;
    preset_file.commit()?;
    found.warnings.iter().for_each(console::warn);
    console::print(&found.report)
}
