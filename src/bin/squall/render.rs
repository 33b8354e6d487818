//! `squall render`: from the options to a score.

use std::path::{Path, PathBuf};

use squall::io::{Automation, Inputs, Notes, Recipe, Score, load_preset, user_preset_folder};
use squall::{Error, Param, Preset};

use crate::{console, delivery, layout, place};

const USUAL_SECONDS: f64 = 10.0;
const MAX_SECONDS: f64 = 7.0 * 24.0 * 3600.0;
const USUAL_RATE: u32 = 48_000;
/// Room for the reverb and the last one-shot to die away.
const MIDI_TAIL_SECONDS: f64 = 3.0;

#[derive(clap::Args)]
#[command(allow_negative_numbers = true)]
pub struct Options {
    /// A preset file, the name of a factory preset or of one of yours, or a WAV file that Squall
    /// rendered, whose settings are then the defaults
    preset: PathBuf,
    #[command(flatten)]
    delivery: delivery::Options,
    /// The length [default: 10, or that of --midi or of the world's path]
    #[arg(long, value_name = "S", value_parser = seconds)]
    seconds: Option<f64>,
    /// Make the file a seamless loop, with loop markers
    #[arg(long = "loop")]
    loops: bool,
    /// The time over which a loop's end fades into its start [default: 2, or a quarter of the loop]
    #[arg(long, value_name = "S", value_parser = seconds, requires = "loops")]
    crossfade: Option<f64>,
    /// The sample rate [default: 48000]
    #[arg(long, value_name = "HZ")]
    rate: Option<u32>,
    #[command(flatten)]
    layout: layout::Options,
    /// Pick one of the possible takes [default: 0]
    #[arg(long, value_name = "N")]
    seed: Option<String>,
    /// Set a parameter from `squall params`; may be repeated
    #[arg(long, value_name = "ID=VALUE")]
    set: Vec<String>,
    /// A table with a `time` column in seconds and a column for each parameter that moves
    #[arg(long, value_name = "FILE.csv")]
    automation: Option<PathBuf>,
    /// Play the notes of a MIDI file, in the play mode `notes` unless --set chooses another
    #[arg(long, value_name = "FILE.mid")]
    midi: Option<PathBuf>,
    #[command(flatten)]
    place: place::Options,
    /// The block size, which does not change the output
    #[arg(long, value_name = "FRAMES", default_value_t = 512)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=65_536))]
    block: u32,
}

pub fn run(options: &Options) -> Result<(), Error> {
    let recipe =
        Recipe::is_wav(&options.preset).then(|| Recipe::load(&options.preset)).transpose()?;
    let recipe = recipe.as_ref();
    let preset = recipe.map_or_else(|| find_preset(&options.preset), |it| Ok(it.preset.clone()))?;
    let mut settings = settings(options)?;
    let mode = settings.iter().rfind(|(param, _)| *param == Param::OUTPUT_MODE);
    let output =
        options.layout.output(mode.map(|(_, value)| *value), recipe.and_then(|it| it.layout))?;
    let rate = options.rate.or(recipe.map(|it| it.rate)).unwrap_or(USUAL_RATE);
    let automation = options.automation.as_ref().map(|path| Automation::load(path, rate));
    let mut automation = automation.transpose()?.unwrap_or_default();
    check_lanes(&automation, &settings)?;
    let kept = recipe.iter().flat_map(|it| it.settings.iter().copied());
    settings.splice(..0, kept.filter(|(param, _)| automation.params().all(|lane| lane != *param)));
    let moved: Vec<_> =
        settings.iter().map(|(param, _)| *param).chain(automation.params()).collect();
    let (scene, world) = options.place.scene(&preset, &moved)?;
    let walked = world.as_ref().map(|world| world.listener_seconds()).filter(|&it| it > 0.0);
    world.into_iter().for_each(|world| automation.follow(world, rate, &moved));
    let notes = options.midi.as_ref().map(|path| Notes::load(path, rate)).transpose()?;
    if notes.is_some() {
        settings.insert(0, (Param::PLAY_MODE, Param::PLAY_MODE.parse("notes")?));
    }
    let (sample_frames, crossfade) =
        options.length(notes.as_ref(), walked, &settings, rate, recipe)?;
    if options.seconds.is_none() && automation.last_position() > sample_frames {
        let [end, last] =
            [sample_frames, automation.last_position()].map(|it| it as f64 / f64::from(rate));
        console::warn(format!(
            "the automation goes on to {last:.1} s and the render ends at {end:.1} s; give --seconds"
        ));
    }
    let (notes, block) = (notes.unwrap_or_default(), options.block as usize);
    let score =
        Score { scene, rate, output, settings, automation, notes, sample_frames, crossfade, block };

    let others = options.automation.iter().chain(&options.midi).chain(options.layout.files());
    let others: Vec<_> = others.chain(options.place.files()).cloned().collect();
    if let Some(Recipe { files, .. }) = recipe.filter(|it| it.files.len() > others.len()) {
        let (place, files) = (options.preset.display(), files.join(", "));
        console::warn(format_args!(
            "{place} was made with {files}; give them again for the same sound"
        ));
    }
    options.delivery.deliver(
        &preset,
        score,
        recipe,
        Inputs { preset: Some(&options.preset), others: &others },
    )
}

impl Options {
    /// The sample frames in the file, and in the crossfade if it is a loop.
    fn length(
        &self,
        notes: Option<&Notes>,
        walked: Option<f64>,
        settings: &[(Param, f32)],
        rate: u32,
        recipe: Option<&Recipe>,
    ) -> Result<(u64, Option<u64>), Error> {
        let release = Param::find("release")?;
        let set = settings.iter().rfind(|(param, _)| *param == release);
        let release = f64::from(set.map_or(release.default_value(), |(_, value)| *value));
        let looped = recipe.and_then(|it| it.crossfade);
        let loops = self.loops || looped.is_some();
        let tail = if loops { 0.0 } else { release + MIDI_TAIL_SECONDS };
        let seconds = self
            .seconds
            .or(recipe.map(|it| it.seconds))
            .or(notes.map(|notes| notes.seconds() + tail));
        let seconds = seconds.or(walked).unwrap_or(USUAL_SECONDS);
        if seconds > MAX_SECONDS {
            return Err(Error::new(format!("{seconds:e} seconds; a render lasts at most a week")));
        }
        let crossfade = self
            .crossfade
            .or(looped.filter(|&it| it <= seconds))
            .unwrap_or(Score::usual_crossfade(seconds));
        if crossfade > seconds {
            return Err(Error::new("is longer than the loop").at("--crossfade"));
        }
        Ok((
            Score::sample_frames_in(seconds, rate),
            loops.then(|| Score::sample_frames_in(crossfade, rate)),
        ))
    }
}

fn check_lanes(automation: &Automation, settings: &[(Param, f32)]) -> Result<(), Error> {
    for lane in automation.params() {
        if lane == Param::OUTPUT_MODE {
            return Err(Error::new("cannot change within a file; use --layout").at(lane.id()));
        }
        if settings.iter().any(|(param, _)| *param == lane) {
            return Err(Error::new("is both set and automated; drop one of the two").at(lane.id()));
        }
    }
    Ok(())
}

/// A bare word names a factory preset or else one of the user's, unless a file has that name.
pub fn find_preset(argument: &Path) -> Result<Preset, Error> {
    let is_word = |name: &&str| !name.contains(['.', '/', '\\']);
    match argument.to_str().filter(is_word) {
        Some(name) if !argument.is_file() => Preset::factory(name).or_else(|error| {
            let file = argument.with_extension("json");
            let hint = format!("unknown preset `{name}`; for the file, write `{}`", file.display());
            match user_preset_folder().map(|folder| folder.join(&file)).filter(|own| own.is_file())
            {
                Some(own) => load_preset(&own),
                None => Err(if file.is_file() { Error::new(hint) } else { error }),
            }
        }),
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
