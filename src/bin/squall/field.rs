//! `squall field`: what a baked field holds.

use std::path::PathBuf;

use serde_json::{Value, json};
use squall::io::{AtomicFile, load_field, refuse_to_overwrite};
use squall::{Arrivals, Error, Field, analysis};

use crate::console;

/// In metres, for a listener who stands on the plane `z` = 0.
pub const EAR_HEIGHT: f32 = 1.6;

#[derive(clap::Args)]
pub struct Options {
    /// A field, as `squall bake` writes it
    file: PathBuf,
    /// Also print what arrives from each source at this position, in metres
    #[arg(long, value_name = "X,Y,Z", value_parser = position, allow_hyphen_values = true)]
    at: Option<[f32; 3]>,
    /// Also draw maps of the field, at the height of --at or else at 1.6 m
    #[arg(long, value_name = "PICTURE.png")]
    plot: Option<PathBuf>,
}

pub fn number(text: &str) -> Result<f32, Error> {
    let number = text.trim().parse().ok().filter(|number: &f32| number.is_finite());
    number.ok_or_else(|| Error::new(format!("`{text}` is not a number")))
}

fn position(text: &str) -> Result<[f32; 3], Error> {
    let numbers: Vec<f32> = text.split(',').map(number).collect::<Result<_, _>>()?;
    numbers.try_into().map_err(|_| Error::new("needs three numbers, as in 4,-2.5,1.6"))
}

pub fn run(Options { file, at, plot }: &Options) -> Result<(), Error> {
    let field = load_field(file)?;
    if let Some(plot) = plot {
        refuse_to_overwrite(file, plot)?;
        let mut picture = AtomicFile::create(plot)?;
        picture.write(&analysis::plot_field(&field, at.map_or(EAR_HEIGHT, |[.., z]| z))?)?;
        picture.commit()?;
    }
    console::print_beside(plot, &format!("{:#}\n", describe(&field, *at)))
}

fn describe(field: &Field, at: Option<[f32; 3]>) -> Value {
    let sources = field.sources().iter().enumerate().map(|(index, source)| {
        let mut entry = json!({
            "name": source.name(),
            "bounds": corners(source.bounds()),
            "reference_mean_db": short(source.reference_mean_db()),
            "reference_power_db": short(source.reference_power_db()),
        });
        if let Some(position) = at {
            entry["arrivals"] = arrivals(&field.arrivals(index, position));
        }
        entry
    });
    let bounds @ [low, high] = field.bounds();
    let mut whole = json!({ "bounds": corners(bounds), "cell": short(field.voxel_metres()) });
    if let Some(at) = at {
        whole["at"] = json!(at.map(short));
        whole["in_bounds"] = json!((0..3).all(|axis| (low[axis]..=high[axis]).contains(&at[axis])));
        whole["in_solid"] = json!(field.is_solid(at));
    }
    whole["sources"] = sources.collect();
    whole
}

fn arrivals(heard: &Arrivals) -> Value {
    if heard.is_silent() {
        return Value::Null;
    }
    json!({
        "power_db": short(heard.power_db()),
        "loudest_db": short(heard.loudest_db),
        "median_db": short(heard.percentile_db(0.5)),
        "mean_db": short(heard.mean_db()),
        "density": short(heard.density()),
        "bin_db": Arrivals::BIN_DB,
        "densities": heard.densities.map(short),
        "direction": heard.direction().map(short),
        "harmonics": heard.harmonics.map(short),
    })
}

fn corners([min, max]: [[f32; 3]; 2]) -> Value {
    json!({ "min": min.map(short), "max": max.map(short) })
}

/// To four decimals, which is finer than the file.
fn short(value: f32) -> f64 {
    (f64::from(value) * 1e4).round() / 1e4 + 0.0
}
