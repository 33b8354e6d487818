//! A layer's timbres as a preset file has them: written out, or borrowed from the factory.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::factory;
use crate::error::{Error, check_count, check_range};
use crate::json::Table;
use crate::scene::lane::Member;
use crate::scene::{Anchor, Anchors, Layer};
use crate::sounds::{INTENSITY, Sound};
use crate::timbre::Timbre;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct AnchorFile {
    intensity: f32,
    #[serde(default, skip_serializing_if = "is_empty")]
    offsets: Table<f32>,
    #[serde(skip_serializing)]
    preset: Option<String>,
    timbre: Option<Timbre>,
}

fn is_empty(offsets: &Table<f32>) -> bool {
    offsets.0.is_empty()
}

/// A layer with this `timbre`, or else that of a factory `preset`, whose credits it adds.
pub fn read_timbre(
    sound: &'static Sound,
    timbre: Option<Timbre>,
    preset: Option<String>,
    credits: &mut Vec<String>,
) -> Result<Layer, Error> {
    match (timbre, preset) {
        (Some(_), Some(_)) => Err(Error::new("takes a `timbre` or a `preset`, not both")),
        (Some(timbre), None) => {
            sound.check_timbre(&timbre).map_err(|error| error.at("timbre"))?;
            Ok(Layer::new(sound, Arc::new(timbre)))
        }
        (None, name) => factory::borrow(name.as_deref().unwrap_or(sound.name), sound, credits)
            .map_err(|error| error.at("preset")),
    }
}

/// A layer with these anchors, and with curves that take it through them.
pub fn read(
    sound: &'static Sound,
    files: Vec<AnchorFile>,
    credits: &mut Vec<String>,
) -> Result<Layer, Error> {
    Anchors::check_sound(sound).map_err(|error| error.at("anchors"))?;
    check_count("anchors", files.len(), 1..=Anchors::MAX)?;
    let (mut members, mut offsets) = (Vec::new(), Vec::new());
    for (index, file) in files.into_iter().enumerate() {
        let in_anchor = |error: Error| error.at(format!("anchors[{index}]"));
        check_range("intensity", file.intensity, 0.0..=1.0).map_err(in_anchor)?;
        offsets.push(read_offsets(sound, &file.offsets).map_err(in_anchor)?);
        let layer = read_timbre(sound, file.timbre, file.preset, credits).map_err(in_anchor)?;
        members.push(Member::new(&layer, file.intensity));
    }
    Anchors::check_order(members.iter().map(|member| member.intensity))?;
    let mut layer = Layer::join(&members);
    layer.values[INTENSITY] = sound.control(INTENSITY).default;
    for (anchor, given) in layer.anchors.iter_mut().zip(offsets) {
        anchor.offsets.retain(|(index, _)| given.iter().all(|(other, _)| other != index));
        anchor.offsets.extend(given);
    }
    Ok(layer)
}

fn read_offsets(sound: &Sound, offsets: &Table<f32>) -> Result<Vec<(usize, f32)>, Error> {
    let read = |(id, offset): &(String, f32)| {
        let index = sound.control_index(id)?;
        if !Anchor::can_offset(sound, index) {
            let cause =
                "only the width and the sound's own shares that take no curve have an offset";
            return Err(Error::new(cause).at(id));
        }
        check_range(id, *offset, -1.0..=1.0).map(|()| (index, *offset))
    };
    offsets.0.iter().map(read).collect::<Result<_, _>>().map_err(|error| error.at("offsets"))
}

pub fn write(layer: &Layer) -> Vec<AnchorFile> {
    let offset = |&(index, offset): &(usize, f32)| (layer.sound.control(index).id.into(), offset);
    let file = |anchor: &Anchor| AnchorFile {
        intensity: anchor.intensity,
        offsets: Table(anchor.offsets.iter().map(offset).collect()),
        preset: None,
        timbre: Some(Timbre::clone(&anchor.timbre)),
    };
    layer.anchors.iter().map(file).collect()
}
