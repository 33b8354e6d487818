//! Parameter changes over time, read from a CSV file.

mod columns;
mod decimal;
mod lane;
mod table;

use std::path::Path;

use super::read_text;
use crate::{Error, Param};
use lane::Lane;

/// Automation lanes from a CSV file with a `time` column in seconds and a column per parameter.
///
/// Values move in straight lines between rows and hold before the first and after the last.
/// Choices and the seed step instead. Two rows at one time make a jump, and an empty cell is no
/// point at all.
#[derive(Clone, Default)]
pub struct Automation {
    lanes: Vec<Lane>,
}

impl Automation {
    /// Reads a file, for playing at `sample_rate`. Errors name the line and the column.
    pub fn load(path: &Path, sample_rate: u32) -> Result<Self, Error> {
        Self::parse(&read_text(path)?, sample_rate).map_err(|error| error.at(path.display()))
    }

    /// The parameters that have a lane.
    pub fn params(&self) -> impl Iterator<Item = Param> {
        self.lanes.iter().map(Lane::param)
    }

    /// Calls `set` for each value that is new at `frame`, and returns the next frame to call at.
    ///
    /// Start at frame 0 and never process past the frame returned. Changes then fall on the same
    /// samples whatever the block size, and calls in between set nothing.
    pub fn advance(&mut self, frame: u64, mut set: impl FnMut(Param, f32)) -> u64 {
        self.lanes.iter_mut().map(|lane| lane.advance(frame, &mut set)).min().unwrap_or(u64::MAX)
    }

    fn parse(text: &str, sample_rate: u32) -> Result<Self, Error> {
        Ok(Self { lanes: columns::lanes(&table::Table::find(text)?, sample_rate)? })
    }
}

#[cfg(test)]
mod tests;
