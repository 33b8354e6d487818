//! `squall presets`: the factory presets, one a line.

use squall::{Error, Preset};

use crate::console;

pub fn run() -> Result<(), Error> {
    let row = |name: &str| Ok([name.to_owned(), describe(&Preset::factory(name)?)]);
    let rows: Vec<_> = Preset::factory_names().map(row).collect::<Result<_, Error>>()?;
    console::print(&console::columns(&rows))
}

fn describe(preset: &Preset) -> String {
    let macros = preset.macros().map(|(param, name)| format!("{}: {name}", param.id()));
    match macros.collect::<Vec<_>>().join(", ") {
        list if list.is_empty() => preset.description().to_owned(),
        list => format!("{} ({list})", preset.description()),
    }
}
