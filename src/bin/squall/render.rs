//! `squall render`: a preset to a WAV file.

use std::path::{Path, PathBuf};

use squall::io::{Automation, WavWriter, load_preset, refuse_to_overwrite};
use squall::{Error, Output, Param, Preset, Synth};

use crate::progress::Progress;
use crate::{console, output};

#[derive(clap::Args)]
#[command(allow_negative_numbers = true)]
pub struct Options {
    /// A preset file, or a name from `squall presets`
    preset: PathBuf,
    /// The WAV file to write, in 32-bit float
    #[arg(short, long, value_name = "OUT.wav")]
    output: PathBuf,
    /// The length
    #[arg(long, value_name = "S", default_value_t = 10.0, value_parser = seconds)]
    seconds: f64,
    /// The sample rate
    #[arg(long, value_name = "HZ", default_value_t = 48_000)]
    rate: u32,
    #[command(flatten)]
    format: output::Options,
    /// Picks one of the possible takes [default: 0]
    #[arg(long, value_name = "N")]
    seed: Option<String>,
    /// Sets a parameter from `squall params`; may be repeated
    #[arg(long, value_name = "ID=VALUE")]
    set: Vec<String>,
    /// A table with a `time` column in seconds and a column for each parameter that moves
    #[arg(long, value_name = "FILE.csv")]
    automation: Option<PathBuf>,
    /// The block size, which does not change the output
    #[arg(long, value_name = "FRAMES", default_value_t = 512)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=65_536))]
    block: u32,
}

pub fn run(options: &Options) -> Result<(), Error> {
    let preset = find_preset(&options.preset)?;
    let settings = settings(options)?;
    let mode = settings.iter().rfind(|(param, _)| *param == Param::OUTPUT_MODE);
    let output = options.format.output(mode.map(|(_, value)| *value))?;
    let mut synth = Synth::new(&preset.scene(), options.rate, output.clone())?;
    let mut automation = match &options.automation {
        Some(path) => Automation::load(path, options.rate)?,
        None => Automation::default(),
    };
    if automation.params().any(|lane| lane == Param::OUTPUT_MODE) {
        return Err(
            Error::new("cannot change within a file; use --layout").at(Param::OUTPUT_MODE.id())
        );
    }
    for (param, value) in settings {
        if automation.params().any(|lane| lane == param) {
            return Err(Error::new("is both set and automated; drop one of the two").at(param.id()));
        }
        synth.set(param, value);
    }
    for input in options.automation.iter().chain([&options.preset]).chain(options.format.files()) {
        refuse_to_overwrite(input, &options.output)?;
    }
    if !write(options, &output, &mut synth, &mut automation)? {
        console::warn(format_args!("{} is silent", options.output.display()));
    }
    Ok(())
}

/// Renders the file, and returns whether any of it sounds.
fn write(
    options: &Options,
    output: &Output,
    synth: &mut Synth,
    automation: &mut Automation,
) -> Result<bool, Error> {
    let frames = ((options.seconds * f64::from(options.rate)).round() as u64).max(1);
    let progress = Progress::start("Rendering");
    let mut wav = WavWriter::create(&options.output, options.rate, output, frames)?;
    let mut buffers = vec![vec![0.0; options.block as usize]; output.channels()];
    let latency = synth.latency() as u64;
    let (mut frame, end, mut sounds) = (0, latency + frames, false);
    while frame < end {
        let next_change = automation.advance(frame, |param, value| synth.set(param, value));
        let stop = if frame < latency { latency } else { end };
        let length = (stop.min(next_change) - frame).min(options.block.into());
        let mut block: Vec<_> = buffers.iter_mut().map(|it| &mut it[..length as usize]).collect();
        synth.process(&mut block);
        if frame >= latency {
            sounds = sounds || block.iter().any(|channel| channel.iter().any(|&it| it != 0.0));
            wav.write(&block)?;
        }
        frame += length;
        progress.report(frame as f64 / end as f64)?;
    }
    wav.finish().map(|()| sounds)
}

/// A bare word is a factory name, unless a file has that name.
fn find_preset(argument: &Path) -> Result<Preset, Error> {
    let is_word = |name: &&str| !name.contains(['.', '/', '\\']);
    match argument.to_str().filter(is_word) {
        Some(name) if !argument.is_file() => Preset::factory(name),
        _ => load_preset(argument),
    }
}

/// The values of `--set` and `--seed`. Where one parameter has several, the last wins.
fn settings(options: &Options) -> Result<Vec<(Param, f32)>, Error> {
    let setting = |text: &String| {
        let Some((id, value)) = text.split_once('=') else {
            return Err(Error::new(format!("--set takes ID=VALUE, and `{text}` has no `=`")));
        };
        let param = Param::find(id)?;
        Ok((param, param.parse(value)?))
    };
    let seed = options.seed.iter().map(|text| Ok((Param::SEED, Param::SEED.parse(text)?)));
    options.set.iter().map(setting).chain(seed).collect()
}

fn seconds(text: &str) -> Result<f64, &'static str> {
    let seconds = text.parse().ok().filter(|seconds: &f64| seconds.is_finite() && *seconds > 0.0);
    seconds.ok_or("the length must be a number of seconds above 0")
}
