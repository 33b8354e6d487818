//! All that it takes to render a file again, kept as JSON in a chunk of that file.

use std::fs::File;
use std::io::{BufReader, Read};
use std::path::Path;

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::metadata::even;
use crate::error::check_range;
use crate::io::text::{MAX_MEGABYTES, plain_file};
use crate::io::{Encoding, system_error};
use crate::json::{Table, VERSION, parse_versioned};
use crate::{Error, Layout, Param, Preset};

const CHUNK: [u8; 4] = *b"sqal";

/// How a file was rendered.
#[derive(Clone, Debug)]
pub struct Recipe {
    /// What was played.
    pub preset: Preset,
    /// The parameters that were set, the seed among them.
    pub settings: Vec<(Param, f32)>,
    /// `None` for a list of speakers.
    pub layout: Option<Layout>,
    /// The sample rate.
    pub rate: u32,
    /// The length.
    pub seconds: f64,
    /// In seconds, if it is a loop.
    pub crossfade: Option<f64>,
    /// That of the samples.
    pub encoding: Encoding,
    /// What was done to the level.
    pub level: Level,
    /// The names of the other files that it was made with, such as automation. It holds none of them.
    pub files: Vec<String>,
}

/// What is done to a take's level.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Level {
    /// Nothing.
    #[default]
    AsPlayed,
    /// It is brought to this integrated loudness.
    Lufs(f64),
    /// It gets this gain and this factor on the limiter's ceiling, as the rest of its set did.
    Shared([f32; 2]),
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct RecipeFile {
    version: f64,
    settings: Table<f32>,
    layout: Option<String>,
    rate: u32,
    seconds: f64,
    crossfade: Option<f64>,
    bits: u16,
    level: Level,
    files: Vec<String>,
    preset: Value,
}

impl Recipe {
    /// Whether `path` is named as a file that could hold one.
    pub fn is_wav(path: &Path) -> bool {
        path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("wav"))
    }

    /// The recipe in a WAV file.
    pub fn load(path: &Path) -> Result<Self, Error> {
        let read = || {
            let body = find_chunk(plain_file(path)?).map_err(system_error)?;
            let body =
                body.ok_or_else(|| Error::new("holds no Squall preset; analyze it to make one"))?;
            Self::parse(&String::from_utf8_lossy(&body)).map_err(|error| error.at("its recipe"))
        };
        read().map_err(|error: Error| error.at(path.display()))
    }

    /// The preset with the settings that a preset can hold.
    pub fn into_preset(mut self) -> Preset {
        self.settings.iter().for_each(|&(param, value)| self.preset.set(param, value));
        self.preset
    }

    /// The id and the body.
    pub(super) fn chunk(&self) -> Result<([u8; 4], Vec<u8>), Error> {
        let file = RecipeFile {
            version: VERSION,
            settings: Table(
                self.settings.iter().map(|(param, value)| (param.id().into(), *value)).collect(),
            ),
            layout: self.layout.map(|layout| layout.name().into()),
            rate: self.rate,
            seconds: self.seconds,
            crossfade: self.crossfade,
            bits: 8 * self.encoding.bytes(),
            level: self.level,
            files: self.files.clone(),
            preset: self.preset.to_json().parse().map_err(Error::new)?,
        };
        let text = even(serde_json::to_string(&file).map_err(Error::new)?);
        if text.len() > MAX_MEGABYTES << 20 {
            return Err(Error::new(
                "the preset is too large to go in the file; leave the recipe out",
            ));
        }
        Ok((CHUNK, text.into_bytes()))
    }

    fn parse(text: &str) -> Result<Self, Error> {
        let file: RecipeFile = parse_versioned(text, "recipe")?;
        let setting = |(id, value): &(String, f32)| {
            let param = Param::find(id)?;
            check_range(id, *value, param.min()..=param.max()).map(|()| (param, *value))
        };
        for (place, seconds) in [("seconds", Some(file.seconds)), ("crossfade", file.crossfade)] {
            check_range(place, seconds.unwrap_or(1.0) as f32, 1e-9..=1e9)?;
        }
        match file.level {
            Level::AsPlayed => {}
            Level::Lufs(lufs) => check_range("level", lufs as f32, -60.0..=-5.0)?,
            Level::Shared([gain, ceiling]) => check_range("level", gain, 0.0..=1e12)
                .and(check_range("level", ceiling, 0.01..=1.0))?,
        }
        Ok(Self {
            preset: Preset::from_json(&file.preset.to_string())
                .map_err(|error| error.at("preset"))?,
            settings: file.settings.0.iter().map(setting).collect::<Result<_, _>>()?,
            layout: file.layout.map(|name| name.parse()).transpose()?,
            rate: file.rate,
            seconds: file.seconds,
            crossfade: file.crossfade,
            encoding: Encoding::of_bits(file.bits)
                .ok_or_else(|| Error::new("is not 16, 24 or 32").at("bits"))?,
            level: file.level,
            files: file.files,
        })
    }
}

/// Squall writes it before the samples, but an editor that keeps it may move it after them.
fn find_chunk(path: &Path) -> std::io::Result<Option<Vec<u8>>> {
    let (mut file, mut form) = (BufReader::new(File::open(path)?), [0; 12]);
    if file.read_exact(&mut form).is_err() || &form[8..] != b"WAVE" {
        return Ok(None);
    }
    let (mut id, mut size) = ([0; 4], [0; 4]);
    while file.read_exact(&mut id).and_then(|()| file.read_exact(&mut size)).is_ok() && id != [0; 4]
    {
        let size = u32::from_le_bytes(size);
        if id == CHUNK {
            let mut body = Vec::new();
            file.take(u64::from(size).min((MAX_MEGABYTES as u64) << 20)).read_to_end(&mut body)?;
            return Ok(Some(body));
        }
        file.seek_relative(i64::from(size) + i64::from(size % 2))?;
    }
    Ok(None)
}
