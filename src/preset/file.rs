//! The JSON format of a preset. `docs/reference/presets.md` describes it.

use serde::{Deserialize, Serialize};

use super::anchors::{self, AnchorFile};
use super::modulation::{MacroFile, Names, WeatherFile};
use super::setting::Setting;
use super::{Preset, factory, pretty};
use crate::control::Curve;
use crate::error::{Error, check_count};
use crate::json::{Table, VERSION, parse_versioned};
use crate::scene::Globals;
use crate::scene::trajectory::Trajectory;
use crate::scene::{Layer, Scene, globals};
use crate::sounds::Sound;
use crate::timbre::Timbre;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct PresetFile {
    /// For editors. It is never opened.
    #[serde(default, rename = "$schema", skip_serializing)]
    _schema: String,
    version: f64,
    #[serde(default)]
    name: String,
    #[serde(default)]
    description: String,
    #[serde(default)]
    tags: Vec<String>,
    #[serde(default)]
    credits: Vec<String>,
    #[serde(default)]
    controls: Table<Setting>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    macros: Vec<MacroFile>,
    #[serde(skip_serializing_if = "Option::is_none")]
    weather: Option<WeatherFile>,
    layers: Vec<LayerFile>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct LayerFile {
    sound: String,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    name: String,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    mute: bool,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    solo: bool,
    #[serde(default)]
    controls: Table<Setting>,
    curves: Option<Table<Curve>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    trajectory: Option<Trajectory>,
    /// A factory preset to start from. It is never written, so that a saved file needs no other.
    #[serde(skip_serializing)]
    preset: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    timbre: Option<Timbre>,
    #[serde(skip_serializing_if = "Option::is_none")]
    anchors: Option<Vec<AnchorFile>>,
}

pub fn read(text: &str) -> Result<Preset, Error> {
    let PresetFile {
        name, description, tags, mut credits, controls, macros, weather, layers, ..
    } = parse_versioned(text, "preset")?;
    check_count("layers", layers.len(), 0..=Scene::MAX_LAYERS)?;
    let layers = layers.into_iter().enumerate().map(|(index, layer)| {
        read_layer(layer, &mut credits).map_err(|error| error.at(format!("layers[{index}]")))
    });
    let mut scene = Scene::new(layers.collect::<Result<_, _>>()?);
    scene.check_size()?;
    read_globals(&controls, &mut scene).map_err(|error| error.at("controls"))?;
    *scene.modulation = Names::of(&scene).read(macros, weather)?;
    Ok(Preset { name, description, tags, credits, scene })
}

fn stored_globals() -> impl Iterator<Item = (usize, &'static str)> {
    let ids = Globals::LIST.iter().map(|control| control.id).enumerate();
    ids.filter(|(index, _)| globals::is_in_preset(*index))
}

fn read_globals(controls: &Table<Setting>, scene: &mut Scene) -> Result<(), Error> {
    for (id, value) in &controls.0 {
        let Some((index, _)) = stored_globals().find(|(_, known)| known == id) else {
            return Err(if Globals::LIST.iter().any(|control| control.id == id) {
                Error::new("belongs to the instance, and a preset cannot set it").at(id)
            } else {
                Error::unknown("control", id, stored_globals().map(|(_, id)| id))
            });
        };
        scene.globals[index] = value.read(&Globals::LIST[index], id)?;
    }
    Ok(())
}

/// Adds to `credits` those of a timbre that it takes from the factory.
fn read_layer(file: LayerFile, credits: &mut Vec<String>) -> Result<Layer, Error> {
    let sound = Sound::find(&file.sound).map_err(|error| match factory::find(&file.sound) {
        Ok(_) => Error::new(format!(
            "`{}` is no sound but a factory preset; name it in `preset`",
            file.sound
        )),
        Err(_) => error,
    })?;
    let mut layer = match file.anchors {
        None => anchors::read_timbre(sound, file.timbre, file.preset, credits)?,
        Some(_) if file.timbre.is_some() || file.preset.is_some() => {
            return Err(Error::new("with `anchors`, each of them takes the `timbre` or `preset`"));
        }
        Some(files) => anchors::read(sound, files, credits)?,
    };
    if let Some(trajectory) = file.trajectory {
        trajectory.check().map_err(|error| error.at("trajectory"))?;
        layer.trajectory = Some(trajectory);
    }
    (layer.name, layer.mute, layer.solo) = (file.name, file.mute, file.solo);
    let (controls, mut given) = (Vec::from_iter(sound.controls()), Vec::new());
    for (id, value) in file.controls.0 {
        let index = sound.control_index(&id).map_err(|error| error.at("controls"))?;
        if given.contains(&index) {
            let cause = format!("`{id}` sets `{}` a second time", controls[index].id);
            return Err(Error::new(cause).at("controls"));
        }
        given.push(index);
        layer.values[index] = value.read(controls[index], &format!("controls.{id}"))?;
    }
    if let Some(curves) = file.curves {
        layer.curves.fill(None);
        for (id, curve) in curves.0 {
            let index = sound.control_index(&id).map_err(|error| error.at("curves"))?;
            let checked = if controls[index].takes_curve() {
                curve.check()
            } else {
                Err(Error::new("only gains, rates, brightness and scales take a curve"))
            };
            checked.map_err(|error| error.at(format!("curves.{id}")))?;
            layer.curves[index] = Some(curve);
        }
    }
    Ok(layer)
}

pub fn write(preset: &Preset) -> String {
    let global =
        |(index, id): (usize, &str)| (id.to_owned(), Setting::Number(preset.scene.globals[index]));
    let names = Names::of(&preset.scene);
    pretty::to_string(&PresetFile {
        _schema: String::new(),
        version: VERSION,
        name: preset.name.clone(),
        description: preset.description.clone(),
        tags: preset.tags.clone(),
        credits: preset.credits.clone(),
        controls: Table(stored_globals().map(global).collect()),
        macros: names.write_macros(),
        weather: names.write_weather(),
        layers: preset.scene.layers.iter().map(write_layer).collect(),
    })
}

fn write_layer(layer: &Layer) -> LayerFile {
    let ids = || layer.sound.controls().map(|control| control.id.to_owned());
    let curves = ids().zip(&layer.curves).filter_map(|(id, curve)| Some((id, curve.clone()?)));
    let has_anchors = layer.anchors.len() > 1 || !layer.anchors[0].offsets.is_empty();
    LayerFile {
        sound: layer.sound.name.into(),
        name: layer.name.clone(),
        mute: layer.mute,
        solo: layer.solo,
        controls: Table(ids().zip(layer.values.iter().copied().map(Setting::Number)).collect()),
        curves: Some(Table(curves.collect())),
        trajectory: layer.trajectory.clone(),
        preset: None,
        timbre: (!has_anchors).then(|| Timbre::clone(layer.timbre())),
        anchors: has_anchors.then(|| anchors::write(layer)),
    }
}
