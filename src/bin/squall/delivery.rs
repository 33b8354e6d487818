//! The options for the files that a render writes.

use std::cell::RefCell;
use std::path::PathBuf;

use squall::io::{Delivery, Encoding, Inputs, Level, Recipe, Score};
use squall::{Error, Preset};

use crate::console;
use crate::progress::Progress;

#[derive(clap::Args)]
#[group(id = "delivery")]
pub struct Options {
    /// The WAV file to write, or - for standard output
    #[arg(short, long, value_name = "OUT.wav")]
    output: PathBuf,
    /// 16 or 24 for integers with dither, or 32 for float [default: 32]
    #[arg(long, value_name = "N", value_parser = ["16", "24", "32"])]
    bits: Option<String>,
    /// Bring each take to this integrated loudness, such as -23
    #[arg(long, value_name = "LUFS", value_parser = lufs)]
    lufs: Option<f64>,
    /// Write this many takes, OUT_01.wav and on, from consecutive seeds
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=9999))]
    variations: Option<u32>,
    /// Write this many takes at even steps of intensity, such as OUT_025.wav to OUT_100.wav
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(2..=100))]
    steps: Option<u32>,
    /// Also write each layer to OUT_LAYER.wav. The stems add up to OUT.wav
    #[arg(long)]
    stems: bool,
    /// Name the files by the Universal Category System, as in RAIN_OUT_DESIGNER_Squall.wav
    #[arg(long)]
    ucs: bool,
    /// Your name, for the metadata
    #[arg(long, value_name = "NAME")]
    designer: Option<String>,
    /// Leave out the preset and settings, from which `squall render OUT.wav` can make the file again
    #[arg(long)]
    no_recipe: bool,
}

impl Options {
    /// As [`Delivery::deliver`]. What no option sets is taken from the `recipe`.
    pub fn deliver(
        &self,
        preset: &Preset,
        score: Score,
        recipe: Option<&Recipe>,
        inputs: Inputs,
    ) -> Result<(), Error> {
        let encoding = self.bits.as_ref().and_then(|bits| Encoding::of_bits(bits.parse().ok()?));
        let delivery = Delivery {
            path: self.output.clone(),
            encoding: encoding.or(recipe.map(|it| it.encoding)).unwrap_or(Encoding::Float),
            level: self.lufs.map(Level::Lufs).or(recipe.map(|it| it.level)).unwrap_or_default(),
            variations: self.variations,
            steps: self.steps,
            stems: self.stems,
            has_recipe: !self.no_recipe,
            has_ucs_names: self.ucs,
            designer: self.designer.clone().unwrap_or_default(),
        };
        let bar = RefCell::new(("Rendering", Progress::start("Rendering")));
        let silent = delivery.deliver(preset, score, inputs, &|activity, share, _| {
            if bar.borrow().0 != activity {
                bar.replace((activity, Progress::start(activity)));
            }
            bar.borrow().1.report(share)
        });
        drop(bar);
        silent?.iter().for_each(|path| console::warn(format_args!("{} is silent", path.display())));
        Ok(())
    }
}

fn lufs(text: &str) -> Result<f64, String> {
    let [min, max] = Delivery::LUFS;
    let number = text.to_lowercase().trim_end_matches("lufs").trim().parse().ok();
    (number.filter(|lufs| (min..=max).contains(lufs)))
        .ok_or_else(|| format!("the loudness must be a number from {min} to {max}"))
}
