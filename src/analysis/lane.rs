//! Puts several recordings or presets of one sound on one intensity lane, each as an anchor.

use std::path::{Path, PathBuf};

use super::cochlea::Cochlea;
use super::fit::{AUDITION_RATE, Audition, take};
use super::input::{Excerpt, trim};
use super::numbers::{mean_square, rounded};
use super::report::Report;
use super::statistics::{Measure, ROWS, Statistics};
use super::{Analysis, Clip, Options, Progress, analyze, leveling, recognize};
use crate::dsp::math::interpolate;
use crate::dsp::resample::resample;
use crate::dsp::{Bands, erb};
use crate::error::{check_count, check_range};
use crate::scene::lane::{Member, level_db};
use crate::scene::{Anchors, Layer};
use crate::sounds::{INTENSITY, Sound};
use crate::{Error, Preset, Scene};

/// Where the anchors go unless they are placed. Two leave more room at the ends.
const PLACES: [&[f32]; 2] = [&[0.25, 0.8], &[0.15, 0.5, 0.9]];
/// The anchors share this long in the comparison, which is what its picture shows.
const COMPARED_SECONDS: f32 = 10.0;
const RANKING_SECONDS: usize = 10;

/// What an anchor is made from.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Source {
    /// The file is analyzed.
    Recording(PathBuf),
    /// Its first layer of the lane's sound is taken, as it is at its own intensity.
    Preset(Box<Preset>),
}

/// A source as a layer with one timbre.
struct Fitted {
    name: String,
    layer: Layer,
    /// `None` for a preset.
    analysis: Option<Analysis>,
}

/// Makes one preset whose intensity travels through all the `sources`.
///
/// `intensities` has one for each source, in any order. Without it, the sources are spread along the
/// lane from the sparsest and dullest to the densest and brightest. The [`Analysis::recording`] is
/// a few seconds of each source in turn, and the resynthesis is the preset at each anchor.
pub fn analyze_lane(
    sources: &[Source],
    intensities: Option<&[f32]>,
    options: &Options,
    progress: Progress,
) -> Result<Analysis, Error> {
    const FITTING: f32 = 0.9;
    check_count("recordings", sources.len(), 2..=Anchors::MAX)?;
    intensities.map(|given| check_intensities(given, sources.len())).transpose()?;
    options.check()?;
    let sound = common_sound(sources, options)?;
    Anchors::check_sound(sound).map_err(|error| error.at("kind"))?;

    let (mut fitted, mut credits) = (Vec::new(), Vec::new());
    for (index, source) in sources.iter().enumerate() {
        let share = |own: f32| FITTING * (index as f32 + own) / sources.len() as f32;
        fitted.push(fit(source, sound, options, &mut |own| progress(share(own)))?);
        if let Source::Preset(preset) = source {
            let owed = preset.credits.iter().filter(|credit| !credits.contains(*credit));
            credits.extend(owed.cloned().collect::<Vec<_>>());
        }
    }
    let mut placed = match intensities {
        Some(given) => given.iter().copied().zip(fitted).collect(),
        None => spread(fitted)?,
    };
    placed.sort_by(|a, b| a.0.total_cmp(&b.0));
    let layer = join(&placed, &mut |own| progress(FITTING + (1.0 - FITTING) * own))?;

    let mut report = Report::default();
    report.add("kind", sound.name.into());
    let order = if intensities.is_some() { "" } else { " (by density and brightness)" };
    let list: Vec<_> = placed.iter().map(|(at, it)| format!("{} at {at}", it.name)).collect();
    report.add("anchors", format!("{}{order}", list.join(", ")));
    let (mut report, mut warnings) = (report.into_text(), Vec::new());
    for (_, Fitted { name, analysis, .. }) in &placed {
        let Some(analysis) = analysis else { continue };
        report += &format!("\n{name}\n{}", analysis.report);
        warnings.extend(analysis.warnings.iter().cloned());
    }
    let names: Vec<_> = placed.iter().map(|(_, it)| it.name.as_str()).collect();
    let stem = |name| Path::new(name).file_stem().unwrap_or_default().to_string_lossy();
    let [recording, resynthesis] = compare(&placed, &layer)?;
    let statistics = [&recording, &resynthesis].map(|clip| {
        Statistics::of(&Cochlea::new(clip.samples.len(), clip.rate).hear(&clip.samples))
    });
    let preset = Preset {
        name: format!("{} to {}", stem(names[0]), stem(names[names.len() - 1])),
        description: format!("Travels through {}", names.join(", ")),
        tags: vec![sound.name.into()],
        credits,
        scene: Scene::new(vec![layer]),
    };
    preset.scene.check_size()?;
    Ok(Analysis { preset, report, warnings, recording, resynthesis, statistics })
}

fn check_intensities(given: &[f32], sources: usize) -> Result<(), Error> {
    if given.len() != sources {
        let cause = format!("{sources} recordings need {sources} intensities, not {}", given.len());
        return Err(Error::new(cause).at("at"));
    }
    for (index, &intensity) in given.iter().enumerate() {
        check_range("at", intensity, 0.0..=1.0)?;
        if given[..index].iter().any(|other| (other - intensity).abs() < Anchors::CLOSEST) {
            let cause = format!("two anchors at {intensity} must be {} apart", Anchors::CLOSEST);
            return Err(Error::new(cause).at("at"));
        }
    }
    Ok(())
}

/// The one that is asked for, or else that of the first preset, or else the one that is recognized
/// in most of the recordings.
fn common_sound(sources: &[Source], options: &Options) -> Result<&'static Sound, Error> {
    if let Some(kind) = &options.kind {
        let known = super::kinds().find(|known| options.asks_for(known));
        return Sound::find(known.ok_or_else(|| Error::unknown("kind", kind, super::kinds()))?);
    }
    let first_sound = |source: &Source| match source {
        Source::Preset(preset) => preset.scene.layers.first().map(|layer| layer.sound),
        Source::Recording(_) => None,
    };
    if let Some(sound) = sources.iter().find_map(first_sound) {
        return Ok(sound);
    }
    let mut votes: Vec<(&Sound, f32)> = Vec::new();
    for source in sources {
        let Source::Recording(path) = source else { continue };
        let mut excerpt = Excerpt::read(path, options, &mut |_| Ok(()))?;
        trim::normalize(&mut excerpt).map_err(|error| error.at(path.display()))?;
        let (kind, runner_up) = recognize::kind_of(&excerpt);
        votes.push((kind.sound(), 1.0));
        votes.extend(runner_up.map(|kind| (kind.sound(), 0.6)));
    }
    let total = |sound: &Sound| votes.iter().filter(|it| it.0 == sound).map(|it| it.1).sum::<f32>();
    let most = votes.iter().rev().map(|it| it.0).max_by(|a, b| total(a).total_cmp(&total(b)));
    most.ok_or_else(|| Error::new("the presets have no layers"))
}

fn fit(
    source: &Source,
    sound: &'static Sound,
    options: &Options,
    progress: Progress,
) -> Result<Fitted, Error> {
    let of_sound = |preset: &Preset| {
        let layer = preset.scene.layers.iter().find(|layer| layer.sound == sound);
        let missing = || Error::new(format!("`{}` has no layer of {}", preset.name, sound.name));
        layer.map(Layer::as_nearest_anchor).ok_or_else(missing)
    };
    match source {
        Source::Preset(preset) => {
            Ok(Fitted { name: preset.name.clone(), layer: of_sound(preset)?, analysis: None })
        }
        Source::Recording(path) => {
            let options = Options { kind: Some(sound.name.into()), ..options.clone() };
            let analysis = analyze(path, &options, progress)?;
            let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
            Ok(Fitted { name, layer: of_sound(&analysis.preset)?, analysis: Some(analysis) })
        }
    }
}

/// Gives each an intensity, in order of [`heaviness`].
fn spread(fitted: Vec<Fitted>) -> Result<Vec<(f32, Fitted)>, Error> {
    let mut ranked = Vec::new();
    for one in fitted {
        let heaviness = match &one.analysis {
            Some(analysis) => heaviness(&analysis.statistics[0]),
            None => heaviness(&Audition::new(RANKING_SECONDS).measure(vec![one.layer.clone()], 0)?),
        };
        ranked.push((heaviness, one));
    }
    ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (places, last) = (PLACES[usize::from(ranked.len() > 2)], ranked.len() - 1);
    let place = |rank: usize| rounded(interpolate(places, rank as f32 / last as f32), 100.0);
    Ok(ranked.into_iter().enumerate().map(|(rank, (_, one))| (place(rank), one)).collect())
}

/// Rises with density and brightness. Levels are no guide, because libraries normalize them.
///
/// The more events overlap, the nearer each band's kurtosis comes to that of noise.
fn heaviness(statistics: &Statistics) -> f32 {
    /// An octave of brightness counts as much as this fall in the log of the kurtosis.
    const PER_OCTAVE: f32 = 0.25;
    let loudness = statistics.levels.to_power().map(|power| power.powf(0.3));
    let weights = loudness * loudness.sum().recip();
    let rows =
        ROWS.iter().zip(&statistics.values).filter(|(row, _)| row.measure == Measure::Kurtosis);
    let sparseness: f32 = rows.map(|(row, value)| weights[row.bands[0]] * value).sum();
    let octaves = (weights * Bands::from_fn(|band| erb::centre_hz(band).log2())).sum();
    PER_OCTAVE * octaves - sparseness
}

/// One layer through all of `placed`, whose loudness rises as a lane's does.
///
/// If there are presets, the one nearest to the middle sets the level. Otherwise the heaviest
/// recording plays at its own level, which keeps the whole lane clear of the limiter.
fn join(placed: &[(f32, Fitted)], progress: Progress) -> Result<Layer, Error> {
    let presets = placed.iter().filter(|(_, one)| one.analysis.is_none());
    let middle = presets.min_by(|a, b| (a.0 - 0.5).abs().total_cmp(&(b.0 - 0.5).abs()));
    let (at, Fitted { layer: reference, .. }) = middle.unwrap_or(&placed[placed.len() - 1]);
    let own = reference.values[INTENSITY];
    let lowered_db = if middle.is_some() { 0.0 } else { level_db(*at) - level_db(own) };
    let gain_db = rounded(reference.common().gain - lowered_db, 10.0);
    let member = |(at, one): &(f32, Fitted)| {
        let mut layer = one.layer.clone();
        layer.set("gain", gain_db);
        Member::new(&layer, *at)
    };
    let mut layer = Layer::join(&Vec::from_iter(placed.iter().map(member)));
    layer.values[INTENSITY] = 0.5;
    let middle_lufs =
        leveling::loudness(reference, own)?.map(|lufs| lufs - lowered_db - level_db(own));
    leveling::level(&mut layer, |at| Ok(middle_lufs.map(|lufs| lufs + level_db(at))), progress)?;
    Ok(layer)
}

/// A few seconds of each source, at the level of `lane` at its anchor, and of the lane there.
fn compare(placed: &[(f32, Fitted)], lane: &Layer) -> Result<[Clip; 2], Error> {
    let length = (COMPARED_SECONDS * AUDITION_RATE as f32) as usize / placed.len();
    let mut clips = [(); 2].map(|()| Clip { samples: Vec::new(), rate: AUDITION_RATE });
    for (at, one) in placed {
        let mut at_anchor = lane.clone();
        at_anchor.values[INTENSITY] = *at;
        let played = take(vec![at_anchor], length)?;
        let source = match &one.analysis {
            Some(analysis) => {
                resample(&analysis.recording.samples, analysis.recording.rate, AUDITION_RATE)
            }
            None => take(vec![one.layer.clone()], length)?,
        };
        let gain = (mean_square(&played) / mean_square(&source).max(1e-30)).sqrt();
        clips[0].samples.extend(source.iter().cycle().take(length).map(|sample| sample * gain));
        clips[1].samples.extend(played);
    }
    Ok(clips)
}
