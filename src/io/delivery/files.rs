//! The files that a render writes: how many, under which names, at what level and in what format.

use std::path::{Path, PathBuf};

use super::Score;
use super::category::Category;
use super::metadata::Metadata;
use super::mix::Mix;
use super::recipe::{Level, Recipe};
use crate::io::{Encoding, WavFormat, WavWriter, is_standard_output, refuse_to_overwrite};
use crate::space::Mode;
use crate::{Error, Param, Preset};

/// A WAV file under one of these names would mislead whatever opens it.
const OTHER_FORMATS: [&str; 12] =
    ["aac", "aif", "aifc", "aiff", "caf", "flac", "m4a", "mp3", "oga", "ogg", "opus", "w64"];

/// Takes what is being done, the share of that, and the share of the takes that are finished. It
/// stops the work by failing.
pub type DeliveryReport<'a> = &'a dyn Fn(&'static str, f64, f64) -> Result<(), Error>;

/// What is to be made of a score.
#[derive(Clone, Debug)]
pub struct Delivery {
    /// The file, or the name that a set of them starts from.
    pub path: PathBuf,
    /// That of the samples.
    pub encoding: Encoding,
    /// Of a set of steps, only the highest is brought to a loudness, and the rest get its gain.
    pub level: Level,
    /// So many takes, from consecutive seeds.
    pub variations: Option<u32>,
    /// So many takes, at even steps of intensity up to 1.
    pub steps: Option<u32>,
    /// Whether each layer also gets a file.
    pub stems: bool,
    /// Whether the files hold their [`Recipe`]. Stems never do.
    pub has_recipe: bool,
    /// Whether the files are named by the Universal Category System.
    pub has_ucs_names: bool,
    /// For the metadata. It may be empty.
    pub designer: String,
}

/// The files that a render reads. It writes over none of them.
#[derive(Clone, Copy)]
pub struct Inputs<'a> {
    /// Where the preset came from, if from a file.
    pub preset: Option<&'a Path>,
    /// Such as automation and worlds. A recipe names them.
    pub others: &'a [PathBuf],
}

/// One mix of a set.
struct Take {
    settings: Vec<(Param, f32)>,
    /// What tells its name from the others'.
    suffixes: Vec<String>,
    seed: u32,
    /// Whether it has the level of the take before.
    shares_level: bool,
}

impl Delivery {
    /// The loudness that can be asked for, in LUFS.
    pub const LUFS: [f64; 2] = [-60.0, -5.0];

    /// The paths of its mixes, or why it cannot be made. Stems are found only by playing.
    pub fn paths(&self, preset: &Preset, score: &Score) -> Result<Vec<PathBuf>, Error> {
        let takes = self.takes(preset, score)?;
        Ok(takes.iter().map(|take| self.path_of(Category::of(preset), &take.suffixes)).collect())
    }

    /// Writes every take of `score`, which plays `preset`. Returns the mixes that are silent.
    pub fn deliver(
        &self,
        preset: &Preset,
        mut score: Score,
        inputs: Inputs,
        report: DeliveryReport,
    ) -> Result<Vec<PathBuf>, Error> {
        let (takes, mut level, mut silent) = (self.takes(preset, &score)?, self.level, Vec::new());
        for (index, take) in takes.iter().enumerate() {
            score.settings.clone_from(&take.settings);
            let report =
                |activity, share| report(activity, share, index as f64 / takes.len() as f64);
            level = if take.shares_level { level } else { self.level };
            silent.extend(self.write(preset, &score, take, inputs, &mut level, &report)?);
        }
        Ok(silent)
    }

    fn takes(&self, preset: &Preset, score: &Score) -> Result<Vec<Take>, Error> {
        self.check_path().map_err(|error| error.at(self.path.display()))?;
        let first_seed = score.settings.iter().rfind(|(param, _)| *param == Param::SEED);
        let (first_seed, count) =
            (first_seed.map_or(0, |(_, seed)| *seed as u32), self.variations.unwrap_or(1));
        if (first_seed + count - 1) as f32 > Param::SEED.max() {
            return Err(Error::new(format!(
                "{count} takes from {first_seed} run past the last seed"
            )));
        }
        let stepped = self.steps.map(|_| {
            preset.main_param().ok_or_else(|| Error::new("the preset has no layer to step"))
        });
        let stepped = stepped.transpose()?;
        for (param, flag) in
            [(self.variations.map(|_| Param::SEED), "--variations"), (stepped, "--steps")]
        {
            if let Some(param) = score.automation.params().find(|lane| Some(*lane) == param) {
                return Err(
                    Error::new(format!("is automated, so {flag} cannot choose it")).at(param.id())
                );
            }
        }
        let (steps, digits) = (self.steps.unwrap_or(1), count.to_string().len().max(2));
        let take = |number: u32, step: u32| {
            let (seed, intensity) = (first_seed + number - 1, step as f32 / steps as f32);
            let mut settings = score.settings.clone();
            settings.extend(stepped.map(|param| (param, intensity)));
            settings.push((Param::SEED, seed as f32));
            // Of two for one parameter the last wins, and the order of the rest does not matter.
            settings.reverse();
            settings.sort_by_key(|(param, _)| param.index());
            settings.dedup_by_key(|(param, _)| *param);
            let percent = stepped.map(|_| format!("{:03.0}", 100.0 * intensity));
            let suffixes =
                percent.into_iter().chain(self.variations.map(|_| format!("{number:0digits$}")));
            Take { settings, suffixes: suffixes.collect(), seed, shares_level: step < steps }
        };
        Ok((1..=count)
            .flat_map(|number| (1..=steps).rev().map(move |step| take(number, step)))
            .collect())
    }

    fn check_path(&self) -> Result<(), Error> {
        let path = &self.path;
        let extension = path.extension().unwrap_or_default();
        if OTHER_FORMATS.iter().any(|other| extension.eq_ignore_ascii_case(other)) {
            return Err(Error::new(
                "Squall writes only WAV; name it .wav and convert it afterwards",
            ));
        }
        let is_pipe_or_device = is_standard_output(path) || (path.exists() && !path.is_file());
        let is_renamed =
            self.stems || self.has_ucs_names || self.variations.or(self.steps).is_some();
        if is_pipe_or_device && is_renamed {
            return Err(Error::new(
                "must name a file, since stems and variations are written beside it",
            ));
        }
        Ok(())
    }

    /// `out.wav` and `rain` give `out_rain.wav`, or `RAIN_out rain_NONE_Squall.wav`.
    fn path_of(&self, category: Category, suffixes: &[String]) -> PathBuf {
        let mut name = self.path.file_stem().unwrap_or_default().to_owned();
        suffixes.iter().for_each(|suffix| name.push(format!("_{suffix}")));
        if self.has_ucs_names {
            name = Metadata::file_stem(category, &name.to_string_lossy(), &self.designer).into();
        } else if suffixes.is_empty() {
            return self.path.clone();
        }
        name.push(".");
        name.push(self.path.extension().unwrap_or("wav".as_ref()));
        self.path.with_file_name(name)
    }

    /// Leaves in `level` the gain that it found, and returns the mix's path if it is silent.
    fn write(
        &self,
        preset: &Preset,
        score: &Score,
        take: &Take,
        inputs: Inputs,
        level: &mut Level,
        report: &dyn Fn(&'static str, f64) -> Result<(), Error>,
    ) -> Result<Option<PathBuf>, Error> {
        let mut mix = Mix::new(score);
        let stems = if self.stems {
            mix.split(&|share| report("Finding stems", share))?
        } else {
            Vec::new()
        };
        report("Rendering", 0.0)?;
        let format =
            WavFormat::new(score.rate, &score.output, self.encoding, score.crossfade.is_some());
        let create = |(stem, index): (Option<&(usize, String)>, u64)| {
            let suffixes =
                [&take.suffixes[..], stem.map(|(_, label)| label.clone()).as_slice()].concat();
            let category = stem.map_or(Category::of(preset), |(layer, label)| {
                Category::of_sound(score.scene.layers[*layer].sound.name, label)
            });
            let path = self.path_of(category, &suffixes);
            inputs
                .others
                .iter()
                .map(PathBuf::as_path)
                .chain(inputs.preset)
                .try_for_each(|input| refuse_to_overwrite(input, &path))?;
            let title = [preset.title()].into_iter().chain(stem.map(|(_, label)| label.clone()));
            let lufs =
                if let (Level::Lufs(lufs), None) = (*level, stem) { Some(lufs) } else { None };
            let (title, designer, encoding) =
                (Vec::from_iter(title).join(" "), &self.designer, self.encoding);
            let mut chunks =
                Metadata { preset, score, category, title, designer, encoding, lufs }.chunks();
            if self.has_recipe && stem.is_none() {
                chunks.push(self.recipe(preset, score, *level, inputs).chunk()?);
            }
            WavWriter::create_as(
                &path,
                format,
                &chunks,
                score.sample_frames,
                index << 32 | u64::from(take.seed),
            )
        };
        let parts = [None].into_iter().chain(stems.iter().map(Some));
        let mut files: Vec<_> = parts.zip(0..).map(create).collect::<Result<_, _>>()?;
        let path = self.path_of(Category::of(preset), &take.suffixes);
        match *level {
            Level::AsPlayed => {}
            Level::Shared([gain, headroom]) => (mix.gain, mix.headroom) = (gain, headroom),
            Level::Lufs(target) => {
                let measured = mix.normalize(target, &|share| report("Measuring", share));
                measured.map_err(|error| error.at(path.display()))?;
                *level = Level::Shared([mix.gain, mix.headroom]);
            }
        }
        let mut sounds = false;
        mix.play(&|share| report("Rendering", share), |channels| {
            sounds = sounds || channels.iter().any(|channel| channel.iter().any(|&it| it != 0.0));
            let parts = channels.chunks(score.output.channels());
            files.iter_mut().zip(parts).try_for_each(|(file, part)| file.write(part))
        })?;
        files.into_iter().try_for_each(WavWriter::finish)?;
        Ok((!sounds).then_some(path))
    }

    fn recipe(&self, preset: &Preset, score: &Score, level: Level, inputs: Inputs) -> Recipe {
        let seconds = |sample_frames: u64| sample_frames as f64 / f64::from(score.rate);
        let name =
            |path: &PathBuf| path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        Recipe {
            preset: preset.clone(),
            settings: score
                .settings
                .iter()
                .copied()
                .filter(|(param, _)| *param != Param::OUTPUT_MODE)
                .collect(),
            layout: if let Mode::Standard(layout) = score.output.mode(0.0) {
                Some(layout)
            } else {
                None
            },
            rate: score.rate,
            seconds: seconds(score.sample_frames),
            crossfade: score.crossfade.map(seconds),
            encoding: self.encoding,
            level,
            files: inputs.others.iter().map(name).collect(),
        }
    }
}
