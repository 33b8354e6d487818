//! `squall presets`: the factory presets, one a line.

use squall::{Error, Preset};

use crate::console;

pub fn run() -> Result<(), Error> {
    let row = |name: &str| Ok([name.to_owned(), Preset::factory(name)?.description().to_owned()]);
    let rows: Vec<_> = Preset::factory_names().map(row).collect::<Result<_, Error>>()?;
    console::print(&console::columns(&rows))
}
