//! Finds the table in a CSV file, however a spreadsheet has dressed it.

use std::io::Read;

use crate::Error;

/// Commas come last, because the other separators are used where commas are part of the cells.
const SEPARATORS: [u8; 4] = *b"\t;|,";
const TIME_HEADINGS: [&str; 8] =
    ["time", "time_s", "time_sec", "time_seconds", "seconds", "sec", "t", "t_s"];
/// Columns for people to read. Any other unknown heading may be a misspelt id.
const COMMENT_HEADINGS: [&str; 6] = ["comment", "comments", "note", "notes", "remark", "remarks"];
/// How many rows may hold a title and notes before the headings.
const MAX_TITLE_ROWS: usize = 50;
/// Far more than every parameter, or every column of a spreadsheet, takes.
const MAX_LINE_BYTES: usize = 65_536;
/// A comment row that is read after the text. A quote that is never closed takes it into its cell.
const END_MARK: &str = "\n#\0";

pub(super) struct Table<'a> {
    text: &'a str,
    pub separator: u8,
    pub headings: Row,
    pub time_column: usize,
    is_comment_column: Vec<bool>,
}

pub(super) struct Row {
    /// Counted from 1, as in an editor.
    pub line: u64,
    record: csv::StringRecord,
}

impl<'a> Table<'a> {
    /// The table starts at the first row that has a time heading and something beside it.
    pub fn find(text: &'a str) -> Result<Self, Error> {
        if let Some(index) = text.lines().position(|line| line.len() > MAX_LINE_BYTES) {
            let cause = format!("is longer than {MAX_LINE_BYTES} bytes");
            return Err(Error::new(cause).at(format_args!("line {}", index + 1)));
        }
        let candidates = SEPARATORS.into_iter().filter_map(|separator| {
            rows(text, separator).take(MAX_TITLE_ROWS).find_map(|headings| {
                let time_column = headings.cells().position(is_time_heading)?;
                let filled = headings.cells().filter(|cell| !cell.is_empty()).count();
                let is_comment = |heading| COMMENT_HEADINGS.contains(&as_id(heading).as_str());
                let is_comment_column = headings.cells().map(is_comment).collect();
                let table = Self { text, separator, headings, time_column, is_comment_column };
                (filled > 1).then_some(table)
            })
        });
        candidates.min_by_key(|table| table.headings.line).ok_or_else(|| {
            Error::new(
                "no row of headings with `time` (in seconds) and a parameter id, \
                 such as `time,rain_intensity`",
            )
        })
    }

    /// The rows under the headings.
    pub fn rows(&self) -> impl Iterator<Item = Row> {
        rows(self.text, self.separator).skip_while(|row| row.line <= self.headings.line)
    }

    /// The cells of a row that are neither empty nor comments, with their columns.
    pub fn data<'r>(&self, row: &'r Row) -> impl Iterator<Item = (usize, &'r str)> {
        let is_comment = |column: usize| self.is_comment_column.get(column) == Some(&true);
        row.cells().enumerate().filter(move |&(column, it)| !it.is_empty() && !is_comment(column))
    }
}

impl Row {
    pub fn cells(&self) -> impl Iterator<Item = &str> {
        self.record.iter().map(|cell| {
            // The parser takes quotes for text when a space comes before them.
            let cell = cell.trim();
            cell.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(cell)
        })
    }

    /// Refuses a quote that is never closed, which would hide all later rows in one cell.
    pub fn check_quotes(&self) -> Result<(), Error> {
        let Some(column) = self.record.iter().position(|cell| cell.ends_with(END_MARK)) else {
            return Ok(());
        };
        Err(self.locate(column, Error::new("a quote opens here and is never closed")))
    }

    /// Puts this row's line and a column, counted from 0, ahead of an error.
    pub fn locate(&self, column: usize, error: Error) -> Error {
        error.at(format_args!("line {}, column {}", self.line, column + 1))
    }
}

/// Spells a heading like an id: `Rain Intensity` as `rain_intensity`, `Time (s)` as `time_s`.
pub(super) fn as_id(heading: &str) -> String {
    let words = heading.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join("_").to_lowercase()
}

pub(super) fn is_time_heading(heading: &str) -> bool {
    TIME_HEADINGS.contains(&as_id(heading).as_str())
}

/// Every row that is neither blank nor a `#` comment.
fn rows(text: &str, separator: u8) -> impl Iterator<Item = Row> {
    let mut format = csv::ReaderBuilder::new();
    format.delimiter(separator).has_headers(false).flexible(true);
    // Reading valid UTF-8 from memory, with rows of any length, cannot fail.
    let records = format
        .from_reader(text.as_bytes().chain(END_MARK.as_bytes()))
        .into_records()
        .map_while(Result::ok);
    records.filter_map(|record| {
        // A record's position is ahead of the empty lines that were skipped to reach it.
        let position = record.position()?;
        let rest = text.as_bytes().get(position.byte() as usize..)?;
        let skipped = rest.iter().take_while(|&&byte| byte == b'\n');
        let row = Row { line: position.line() + skipped.count() as u64, record };
        let is_comment = starts_comment(row.cells().find(|cell| !cell.is_empty())?);
        (!is_comment || row.check_quotes().is_err()).then_some(row)
    })
}

/// A spreadsheet's errors, such as `#N/A` and `#REF!`, start with `#` too and must not hide a row.
fn starts_comment(cell: &str) -> bool {
    let Some(rest) = cell.strip_prefix('#') else { return false };
    let is_shouted = !rest.contains(|c: char| c.is_lowercase() || c.is_whitespace());
    !(is_shouted && rest.contains(char::is_uppercase))
}
