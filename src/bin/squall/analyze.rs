//! `squall analyze`: a recording in, a preset out.

use std::path::PathBuf;

use squall::Error;
use squall::analysis;

use crate::console;
use crate::progress::Progress;
use crate::results::Results;

#[derive(clap::Args)]
pub struct Options {
    /// A WAV, AIFF, FLAC, Ogg Vorbis, MP3, CAF or M4A file
    recording: PathBuf,
    /// The preset to write
    #[arg(short, long, value_name = "PRESET.json")]
    output: PathBuf,
    #[arg(long = "as", value_name = "KIND", help = kind_help())]
    kind: Option<String>,
    /// For `--as grains`: cut at `onsets` or by sliding `window`. Without it one is chosen
    #[arg(long, value_name = "HOW")]
    cut: Option<String>,
    /// Seconds into the recording at which to start
    #[arg(long, value_name = "S", default_value_t = 0.0, allow_negative_numbers = true)]
    start: f64,
    /// Seconds to consider. Of more than 40, the most typical 40 are used
    #[arg(long, value_name = "S", allow_negative_numbers = true)]
    duration: Option<f64>,
    /// Keep fades, mains hum and birdsong, which are otherwise taken out first
    #[arg(long)]
    as_is: bool,
    /// Also draw the recording beside its resynthesis
    #[arg(long, value_name = "PICTURE.png")]
    plot: Option<PathBuf>,
}

fn kind_help() -> String {
    let kinds: Vec<_> = analysis::kinds().collect();
    format!("One of {}. Without it the kind is recognized", kinds.join(", "))
}

pub fn run(options: &Options) -> Result<(), Error> {
    let Options { recording, output, kind, cut, start, duration, as_is, plot } = options;
    let progress = Progress::start("Analyzing");
    let results = Results::create(recording, output, plot.as_deref())?;

    let choices = analysis::Options {
        kind: kind.clone(),
        cut: cut.clone(),
        start: *start,
        duration: *duration,
        as_is: *as_is,
    };
    let found = analysis::analyze(recording, &choices, &mut |share| progress.report(share.into()))?;
    drop(progress);
    results.commit(found.preset.to_json().as_bytes(), || found.plot())?;
    found.warnings.iter().for_each(console::warn);
    console::print_beside(plot.iter().chain([output]), &found.report)
}
