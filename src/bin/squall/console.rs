//! Printing that survives a closed pipe, where `println!` would panic.

use std::fmt::Display;
use std::io::{self, ErrorKind, Write};
use std::path::PathBuf;

use squall::Error;
use squall::io::is_standard_output;

/// Writes to standard output. A reader that has seen enough, such as `head`, is no error.
pub fn print(text: &str) -> Result<(), Error> {
    let mut output = io::stdout().lock();
    match output.write_all(text.as_bytes()).and_then(|()| output.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Error::new(error).at("cannot write to standard output"))
        }
        _ => Ok(()),
    }
}

/// As [`print()`], but to standard error if one of the `outputs` has taken standard output.
pub fn print_beside<'a>(
    outputs: impl IntoIterator<Item = &'a PathBuf>,
    text: &str,
) -> Result<(), Error> {
    if !outputs.into_iter().any(|path| is_standard_output(path)) {
        return print(text);
    }
    let _ = io::stderr().write_all(text.as_bytes());
    Ok(())
}

pub fn warn(message: impl Display) {
    report("warning", message);
}

pub fn error(message: impl Display) {
    report("error", message);
}

fn report(kind: &str, message: impl Display) {
    // With standard error closed there is nowhere left to complain.
    let _ = writeln!(io::stderr(), "{kind}: {message}");
}

/// Lays out rows as lines with aligned columns.
pub fn columns<const N: usize>(rows: &[[String; N]]) -> String {
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max();
    let widths: [usize; N] = std::array::from_fn(|column| width(column).unwrap_or(0));
    let line = |row: &[String; N]| {
        let cells = row.iter().zip(widths).map(|(cell, width)| format!("{cell:width$}  "));
        cells.collect::<String>().trim_end().to_owned() + "\n"
    };
    rows.iter().map(line).collect()
}
