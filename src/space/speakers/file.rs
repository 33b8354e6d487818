//! The JSON format of a speaker list.

use serde::Deserialize;

use super::Place;
use crate::error::{Error, check_count, check_range};
use crate::json;
use crate::space::{Direction, MAX_CHANNELS};

/// Panning cannot tell closer speakers apart.
const CLOSEST_DEGREES: f32 = 5.0;

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "an object with a list of `speakers`")]
struct SpeakerFile {
    speakers: Vec<Speaker>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "an object with an `azimuth`")]
struct Speaker {
    /// For whoever reads the file.
    #[serde(default, rename = "name")]
    _name: String,
    azimuth: Option<f32>,
    elevation: Option<f32>,
    #[serde(default)]
    lfe: bool,
}

pub fn read(text: &str) -> Result<Vec<Place>, Error> {
    let SpeakerFile { speakers } = json::parse(text)?;
    check_count("speakers", speakers.len(), 1..=MAX_CHANNELS)?;
    let mut places = Vec::new();
    for (index, speaker) in speakers.iter().enumerate() {
        let place = speaker.place(&places);
        places.push(place.map_err(|error| error.at(format!("speakers[{index}]")))?);
    }
    if places.iter().all(Option::is_none) {
        return Err(Error::new("needs at least one that is not an LFE").at("speakers"));
    }
    Ok(places)
}

impl Speaker {
    fn place(&self, earlier: &[Place]) -> Result<Place, Error> {
        let place = match (self.lfe, self.azimuth, self.elevation) {
            (true, None, None) => return Ok(None),
            (true, ..) => return Err(Error::new("an LFE has no `azimuth` or `elevation`")),
            (false, None, _) => return Err(Error::new("needs an `azimuth`, or `\"lfe\": true`")),
            (false, Some(azimuth), elevation) => (azimuth, elevation.unwrap_or(0.0)),
        };
        check_range("azimuth", place.0, -360.0..=360.0)?;
        check_range("elevation", place.1, -90.0..=90.0)?;
        let direction = |(azimuth, elevation)| Direction::from_degrees(azimuth, elevation);
        let closest = CLOSEST_DEGREES.to_radians().cos() + 1e-6;
        let is_close = |other| direction(other).dot(direction(place)) > closest;
        match earlier.iter().position(|other| other.is_some_and(is_close)) {
            Some(other) => {
                Err(Error::new(format!("is within {CLOSEST_DEGREES}° of speakers[{other}]")))
            }
            None => Ok(Some(place)),
        }
    }
}
