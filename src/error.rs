//! The one error type, and the hint that goes with a misspelt name.

use std::fmt::Display;
use std::ops::RangeInclusive;

/// What went wrong and where, on one line.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    message: String,
}

impl Error {
    /// An error with this cause. Line breaks and other control characters become spaces.
    #[doc(hidden)]
    pub fn new(cause: impl Display) -> Self {
        let mut message = cause.to_string();
        if message.len() > LONGEST_MESSAGE_BYTES {
            let ends = [LONGEST_MESSAGE_BYTES / 2, message.len() - LONGEST_MESSAGE_BYTES / 2];
            let [from, to] = ends.map(|at| message.floor_char_boundary(at));
            message.replace_range(from..to, "…");
        }
        Self { message: message.replace(char::is_control, " ") }
    }

    /// Puts a place in front of the cause: a file, a line or a key.
    #[must_use]
    #[doc(hidden)]
    pub fn at(self, place: impl Display) -> Self {
        Self::new(format_args!("{place}: {self}"))
    }

    /// `word` is not one of the `known` names for a `thing`.
    pub(crate) fn unknown<'a>(
        thing: &str,
        word: &str,
        known: impl IntoIterator<Item = &'a str>,
    ) -> Self {
        let shown: String = word.chars().take(LONGEST_NAME).collect();
        match nearest(&shown, known) {
            Some(hint) => Self::new(format!("unknown {thing} `{shown}`; the nearest is `{hint}`")),
            None => Self::new(format!("unknown {thing} `{shown}`")),
        }
    }
}

/// Keeps a message readable, and the search for a hint quick, whatever a file holds.
const LONGEST_NAME: usize = 80;
/// A message may quote a file, so the middle of a longer one is left out.
const LONGEST_MESSAGE_BYTES: usize = 2000;

/// The candidate that is spelt most like `word`.
pub(crate) fn nearest<'a>(
    word: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    let word = word.to_lowercase();
    let likeness = |name: &str| {
        strsim::normalized_damerau_levenshtein(&word, name) + strsim::jaro_winkler(&word, name)
    };
    candidates.into_iter().min_by(|a, b| likeness(b).total_cmp(&likeness(a)))
}

/// Refuses a `value` that is outside `range` or not a number.
pub(crate) fn check_range(
    place: &str,
    value: f32,
    range: RangeInclusive<f32>,
) -> Result<(), Error> {
    if range.contains(&value) {
        return Ok(());
    }
    Err(Error::new(format!("{value} is outside {} to {}", range.start(), range.end())).at(place))
}

/// Refuses a list whose length is outside `range`.
pub(crate) fn check_count(
    place: &str,
    count: usize,
    range: RangeInclusive<usize>,
) -> Result<(), Error> {
    if range.contains(&count) {
        return Ok(());
    }
    let (least, most) = range.into_inner();
    Err(Error::new(format!("has {count} entries and needs {least} to {most}")).at(place))
}

/// Checks every item of the list called `place`, and names the one that fails.
pub(crate) fn check_each<T>(
    place: &str,
    items: &[T],
    check: impl Fn(&T) -> Result<(), Error>,
) -> Result<(), Error> {
    let check = |(index, item)| check(item).map_err(|error| error.at(format!("{place}[{index}]")));
    items.iter().enumerate().try_for_each(check)
}
