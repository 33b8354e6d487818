//! The options that say what a render's channels carry.

use std::path::PathBuf;

use squall::io::{load_hrtf, load_speakers};
use squall::{Error, Layout, Output, Param};

#[derive(clap::Args)]
#[group(id = "channels")]
pub struct Options {
    #[arg(long, value_name = "LAYOUT", help = layout_help())]
    layout: Option<Layout>,
    /// The ears for `--layout binaural`, in place of the built-in ones
    #[arg(long, value_name = "FILE.sofa")]
    hrtf: Option<PathBuf>,
    /// A list of up to 16 speakers, in place of a layout
    #[arg(long, value_name = "FILE.json", conflicts_with = "layout")]
    speakers: Option<PathBuf>,
}

impl Options {
    /// `mode` is the value that `output_mode` was set to, which is another way to name the layout.
    /// With neither, it is the `usual` one, or else stereo.
    pub fn output(&self, mode: Option<f32>, usual: Option<Layout>) -> Result<Output, Error> {
        let mode = mode.map(|value| Param::OUTPUT_MODE.format(value)).filter(|name| name != "auto");
        let layout =
            self.layout.or_else(|| mode.as_ref()?.parse().ok()).or(usual).unwrap_or_default();
        let name = if self.speakers.is_some() { "custom" } else { layout.name() };
        if let Some(mode) = mode.filter(|mode| mode != name) {
            let cause = format!("is {mode}, but the output is {name}; use --layout or --speakers");
            return Err(Error::new(cause).at(Param::OUTPUT_MODE.id()));
        }
        match (&self.speakers, &self.hrtf) {
            (Some(speakers), None) => Ok(load_speakers(speakers)?.into()),
            (None, None) => Ok(layout.into()),
            (None, Some(hrtf)) if layout == Layout::Binaural => {
                Ok(Output::from(layout).with_hrtf(load_hrtf(hrtf)?))
            }
            (_, Some(_)) => Err(Error::new("--hrtf needs --layout binaural")),
        }
    }

    pub fn files(&self) -> impl Iterator<Item = &PathBuf> {
        self.hrtf.iter().chain(&self.speakers)
    }
}

fn layout_help() -> String {
    let mut layouts = Layout::ALL.to_vec();
    layouts.sort_by_key(|layout| (layout.name().starts_with("ambi"), layout.channels()));
    let names: Vec<_> = layouts.iter().map(|layout| layout.name()).collect();
    format!("The output format: {} [default: {}]", names.join(", "), Layout::default())
}
