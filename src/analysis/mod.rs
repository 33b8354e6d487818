//! Turns a recording into a preset. `docs/development/analysis.md` describes the method.
//!
//! `input` picks and cleans an excerpt. `recognize` tells its kind, and may `separate` it into two
//! sounds. The `cochlea` splits each into bands, whose `statistics` are the target, with its
//! `fine_spectrum` and its `stereo` image. The `tones`, `cycles`, `events`, `background`, `swells`
//! and `wind` that are found in it make a first draft of a layer, which `fit` renders, measures and
//! adjusts until it matches. Single hits (`impact`) and grain collections (`grains`) have their own
//! methods. A `lane` joins several fitted layers into one, and `leveling` sets its loudness.

mod background;
mod canvas;
mod cochlea;
mod cycles;
mod events;
mod extrapolation;
mod field_maps;
mod filter;
mod fine_spectrum;
mod fit;
mod grains;
mod impact;
mod input;
mod kind;
mod lane;
pub(crate) mod leveling;
mod numbers;
mod picture;
mod plot;
mod recognize;
mod report;
mod separate;
mod spectrogram;
mod statistics;
mod stereo;
mod swells;
mod tones;
mod wind;

use std::path::Path;

use crate::dsp::Bands;
use crate::dsp::math::{amplitude_from_db, db_from_power, peak};
use crate::scene::Layer;
use crate::{Error, Preset, Scene};
use cochlea::Cochlea;
pub use field_maps::plot_field;
use fit::{AUDITION_RATE, Audition};
pub use grains::{CUTS, KIND as GRAINS};
use input::{Excerpt, Pauses, interference, trim};
use kind::{KINDS, Kind};
pub use lane::{Source, analyze_lane};
use recognize::Recognized;
use report::{Removed, Report};
use statistics::Statistics;

/// The gain stops short of the recording's level if peaks would pass this.
const HIGHEST_PEAK_DB: f32 = -3.0;
const LOWEST_GAIN_DB: f32 = -50.0;
const CHECK_SECONDS: usize = 20;

/// Takes the share of the work that is done. An error from it stops the work.
pub type Progress<'a> = &'a mut dyn FnMut(f32) -> Result<(), Error>;

/// What to analyze, and as what.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// One of [`kinds`]. Without it the kind is recognized, and two sounds make two layers.
    pub kind: Option<String>,
    /// Seconds into the file.
    pub start: f64,
    /// Seconds to consider from there. Without it, the rest of the file.
    pub duration: Option<f64>,
    /// Keeps fades, hum and birdsong, for when they are part of the sound.
    pub as_is: bool,
    /// One of [`CUTS`], for the kind [`GRAINS`]. Without it the cut is chosen to suit the recording.
    pub cut: Option<String>,
}

/// One channel of sound.
pub struct Clip {
    /// At the level of the preset.
    pub samples: Vec<f32>,
    /// In hertz.
    pub rate: u32,
}

/// A preset, and how it compares with its recording.
pub struct Analysis {
    /// Named after the file, with a layer for each sound that was found.
    pub preset: Preset,
    /// What was found and how close the match is, in lines for people.
    pub report: String,
    /// What was wrong with the file, a line each.
    pub warnings: Vec<String>,
    /// The part that was analyzed, cleaned.
    pub recording: Clip,
    /// A take of the preset.
    pub resynthesis: Clip,
    /// Of the recording and the resynthesis.
    statistics: [Statistics; 2],
}

/// The kinds that a recording can be analyzed as.
pub fn kinds() -> impl Iterator<Item = &'static str> {
    KINDS.iter().map(|kind| kind.name).chain([impact::KIND, GRAINS])
}

/// Turns the recording at `path` into a preset. The same input always gives the same preset.
pub fn analyze(path: &Path, options: &Options, progress: Progress) -> Result<Analysis, Error> {
    const READING: f32 = 0.1;
    options.check()?;
    if options.asks_for(impact::KIND) {
        return impact::analyze(path, options, progress);
    } else if options.asks_for(GRAINS) {
        return grains::analyze(path, options, progress);
    }
    let asked_kind = options.kind.as_deref().map(Kind::find).transpose()?;
    let mut excerpt = Excerpt::read(path, options, &mut |share| progress(READING * share))?;
    let mut gain_db = trim::normalize(&mut excerpt).map_err(|error| error.at(path.display()))?;
    let may_be_a_hit = asked_kind.is_none() && dies_away(&excerpt.samples);
    let Recognized { mut sounds, runner_up } = match asked_kind {
        Some(kind) => Recognized { sounds: vec![(kind, excerpt.clone())], runner_up: None },
        None => recognize::sounds(&excerpt),
    };
    let mut removed = Removed::default();
    if !options.as_is {
        sounds.iter_mut().for_each(|(kind, part)| clean(part, kind, &mut removed));
    }
    if let [(_, whole)] = &sounds[..] {
        excerpt = whole.clone();
    }
    let pauses = sounds[0].0.is_in_pauses.then(|| Pauses::find(&excerpt));
    let pauses = pauses.transpose().map_err(|error| error.at(path.display()))?;
    progress(READING)?;

    let mut report = Report::default();
    let names: Vec<&str> = sounds.iter().map(|(kind, _)| kind.name).collect();
    let how = if asked_kind.is_some() { "" } else { " (recognized)" };
    report.add("kind", format!("{}{how}", names.join(" and ")));
    if let Some(other) = runner_up {
        report.add(
            "hint",
            format!("it is also much like `{}`; if it is that, ask for it", other.name),
        );
    }
    if may_be_a_hit {
        report.add(
            "hint",
            format!("it dies away; if it is one hit, ask for the kind `{}`", impact::KIND),
        );
    }
    report.add_input(&excerpt, &removed);
    if let Some(pauses) = &pauses {
        let rms = pauses.rms(&excerpt.samples);
        gain_db += trim::set_level(&mut excerpt, rms);
        sounds[0].1 = excerpt.clone();
        pauses.join(&mut excerpt);
        report
            .add("pauses", format!("{} found, {:.1} s in all", pauses.count(), excerpt.seconds()));
    }
    let mut layers = Vec::new();
    for (index, (kind, mut part)) in sounds.into_iter().enumerate() {
        let mut own_db = 0.0;
        if names.len() > 1 {
            let rms = numbers::mean_square(&part.samples).sqrt();
            own_db = trim::set_level(&mut part, rms);
            report.add("layer", format!("{}, at {own_db:.1} dB of the whole", kind.name));
        }
        let share = |own: f32| (index as f32 + own) / names.len() as f32;
        let fitting = &mut |own| progress(READING + (1.0 - READING) * share(own));
        let (mut layer, draft) = fit::layer(part, kind, pauses.as_ref(), names.len(), fitting)?;
        layer.set("gain", own_db);
        extrapolation::add_curves(&mut layer);
        report.add_findings(&draft, &layer);
        layers.push(layer);
    }
    conclude(path, excerpt, gain_db, layers, report)
}

/// Compares the `layers` with the excerpt, and gives them the `gain_db` that restores its level.
fn conclude(
    path: &Path,
    mut excerpt: Excerpt,
    gain_db: f32,
    mut layers: Vec<Layer>,
    mut report: Report,
) -> Result<Analysis, Error> {
    let mut cochlea = Cochlea::new(excerpt.samples.len(), excerpt.rate);
    stereo::centre(&mut excerpt, &mut cochlea);
    let target = Statistics::of(&cochlea.hear(&excerpt.samples));
    let mut check = Audition::new(CHECK_SECONDS);
    let heard = check.measure(layers.clone(), 0)?;

    let peak = peak(check.samples());
    let gain_db = gain_db.min(HIGHEST_PEAK_DB - db_from_power(peak * peak)).max(LOWEST_GAIN_DB);
    for layer in &mut layers {
        layer.set("gain", numbers::rounded(layer.common().gain + gain_db, 10.0));
        let width = excerpt.width.filter(|_| layer.timbre().image.is_none());
        width.into_iter().for_each(|width| _ = layer.set("width", width));
    }

    report.add_match(&target, &heard, distance_between_halves(&excerpt));
    let gain = amplitude_from_db(gain_db);
    let clip =
        |samples: &[f32], rate| Clip { samples: samples.iter().map(|x| x * gain).collect(), rate };
    Ok(Analysis {
        preset: preset(path, Scene::new(layers)),
        report: report.into_text(),
        recording: clip(&excerpt.samples, excerpt.rate),
        resynthesis: clip(check.samples(), AUDITION_RATE),
        statistics: [target, heard]
            .map(|of| Statistics { levels: of.levels + Bands::splat(gain_db), ..of }),
        warnings: excerpt.warnings,
    })
}

impl Options {
    fn asks_for(&self, kind: &str) -> bool {
        self.kind.as_deref().is_some_and(|asked| asked.trim().eq_ignore_ascii_case(kind))
    }

    fn check(&self) -> Result<(), Error> {
        if self.cut.is_some() && !self.asks_for(GRAINS) {
            return Err(Error::new(format!("only the kind `{GRAINS}` is cut")).at("cut"));
        }
        if !(0.0..1e9).contains(&self.start) {
            return Err(Error::new(format!("{} is not a time from 0 up", self.start)).at("start"));
        }
        match self.duration {
            Some(seconds) if !(1e-3..1e9).contains(&seconds) => {
                Err(Error::new(format!("{seconds} is not a length above 0")).at("duration"))
            }
            _ => Ok(()),
        }
    }
}

/// Removes what does not belong to this kind of sound.
fn clean(excerpt: &mut Excerpt, kind: &Kind, removed: &mut Removed) {
    if kind.is_weather {
        let (rate, mut notes) = (excerpt.rate, 0);
        for samples in excerpt.channels_mut() {
            removed.hum_hz = removed.hum_hz.or(interference::remove_hum(samples, rate));
            notes = notes.max(interference::remove_song(samples, rate));
        }
        removed.notes += notes;
    }
    trim::remove_fades(excerpt, kind.fade_db);
}

/// Whether the first quarter has the peak, and several times the power of any other.
fn dies_away(samples: &[f32]) -> bool {
    const SEVERAL: f32 = 5.0;
    let (first, rest) = samples.split_at(samples.len() / 4);
    let power = numbers::mean_square(first);
    let is_quieter = |later| power > SEVERAL * numbers::mean_square(later);
    peak(first) > peak(rest) && rest.chunks_exact(first.len()).all(is_quieter)
}

fn distance_between_halves(excerpt: &Excerpt) -> f32 {
    let (first, second) = excerpt.samples.split_at(excerpt.samples.len() / 2);
    let mut cochlea = Cochlea::new(second.len(), excerpt.rate);
    Statistics::of(&cochlea.hear(first)).distance(&Statistics::of(&cochlea.hear(second)))
}

fn preset(path: &Path, scene: Scene) -> Preset {
    let text =
        |part: Option<&std::ffi::OsStr>| part.unwrap_or_default().to_string_lossy().into_owned();
    Preset {
        name: text(path.file_stem()),
        description: format!("Fitted to {}", text(path.file_name())),
        tags: scene.layers.iter().map(|layer| layer.sound.name.into()).collect(),
        credits: Vec::new(),
        scene,
    }
}
