//! `squall analyze`: recordings in, a preset out.

use std::path::{Path, PathBuf};

use squall::analysis::{self, Source};
use squall::{Error, Preset};

use crate::console;
use crate::progress::Progress;
use crate::render::find_preset;
use crate::results::Results;

#[derive(clap::Args)]
pub struct Options {
    /// A WAV, AIFF, FLAC, Ogg Vorbis, MP3, CAF or M4A file. Several become anchors along the
    /// intensity, and any of those can be a preset file or a factory name
    #[arg(required = true, value_name = "RECORDING")]
    recordings: Vec<PathBuf>,
    /// The preset to write
    #[arg(short, long, value_name = "PRESET.json")]
    output: PathBuf,
    /// The intensity of each anchor. Without it they are ordered by density and brightness
    #[arg(long, value_name = "I,I,...", value_delimiter = ',', allow_negative_numbers = true)]
    at: Option<Vec<f32>>,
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
    let Options { recordings, output, at, kind, cut, start, duration, as_is, plot } = options;
    let progress = Progress::start("Analyzing");
    let results = Results::create(recordings, output, plot.as_deref())?;

    let choices = analysis::Options {
        kind: kind.clone(),
        cut: cut.clone(),
        start: *start,
        duration: *duration,
        as_is: *as_is,
    };
    let report = &mut |share: f32| progress.report(share.into());
    let found = match (&recordings[..], at) {
        ([recording], None) => analysis::analyze(recording, &choices, report)?,
        ([_], Some(_)) => return Err(Error::new("needs two or more recordings").at("--at")),
        _ => {
            let sources =
                recordings.iter().map(|path| source(path)).collect::<Result<Vec<_>, _>>()?;
            analysis::analyze_lane(&sources, at.as_deref(), &choices, report)?
        }
    };
    drop(progress);
    results.commit(found.preset.to_json().as_bytes(), || found.plot())?;
    found.warnings.iter().for_each(console::warn);
    console::print_beside(plot.iter().chain([output]), &found.report)
}

fn source(argument: &Path) -> Result<Source, Error> {
    let is_json = argument.extension().is_some_and(|it| it.eq_ignore_ascii_case("json"));
    let is_factory = |name: &str| !argument.exists() && Preset::factory(name).is_ok();
    Ok(match is_json || argument.to_str().is_some_and(is_factory) {
        true => Source::Preset(Box::new(find_preset(argument)?)),
        false => Source::Recording(argument.to_owned()),
    })
}
