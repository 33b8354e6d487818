//! A control's values as people read and type them.

use super::{Control, Unit};
use crate::Error;

const SILENT: &str = "off";

impl Control {
    /// Reads a value for the control called `place`.
    pub fn parse(&self, place: &str, text: &str) -> Result<f32, Error> {
        let lower = text.trim().to_lowercase().replace('−', "-");
        let bare = lower.strip_suffix(&self.unit.symbol().to_lowercase()).unwrap_or(&lower).trim();
        let named = match self.unit {
            Unit::Choice(names) => names.iter().position(|name| *name == bare).map(|at| at as f32),
            Unit::Gain => [SILENT, "-inf"].contains(&bare).then_some(self.min),
            Unit::Share => bare.strip_suffix('%').and_then(number).map(|percent| percent / 100.0),
            Unit::Bearing => [("l", 1.0), ("r", -1.0)].into_iter().find_map(|(side, sign)| {
                Some(sign * number(bare.strip_suffix(side)?.trim().trim_end_matches('°'))?)
            }),
            Unit::Seconds => bare.strip_suffix('m').and_then(number).map(|ms| ms / 1000.0),
            _ => None,
        };
        let Some(value) = named.or_else(|| number(bare)) else {
            let cause = match self.unit {
                Unit::Choice(names) => format!("`{text}` is not one of {}", names.join(", ")),
                _ => format!("`{text}` is not a number from {} to {}", self.min, self.max),
            };
            return Err(Error::new(cause).at(place));
        };
        self.check(place, value).map(|()| value)
    }

    /// A value with its unit. [`Self::parse`] reads it back to the same text.
    pub fn format(&self, value: f32) -> String {
        let value = self.clamp(value);
        let (shown, symbol) = match self.unit {
            Unit::Choice(names) => return names[value as usize].into(),
            Unit::Whole => (format!("{value}"), ""),
            Unit::Share => (format!("{value:.3}"), ""),
            Unit::Gain if rounded(value, 1) <= self.min => return SILENT.into(),
            Unit::Gain | Unit::Tilt => (format!("{:.1} ", rounded(value, 1)), "dB"),
            Unit::Bearing | Unit::Degrees => (format!("{:.1}", rounded(value, 1)), "°"),
            #[cfg(feature = "editor")]
            Unit::Hertz => {
                (format!("{} ", rounded(value, if value < 100.0 { 2 } else { 1 })), "Hz")
            }
            unit => (format!("{} ", three_figures(value)), unit.symbol()),
        };
        shown + symbol
    }
}

/// A comma counts as a decimal point, unless it could be separating thousands.
fn number(text: &str) -> Option<f32> {
    let text = text.trim();
    let is_ambiguous =
        |(whole, part): (&str, &str)| part.len() == 3 && !matches!(whole, "0" | "-0");
    if text.split_once(',').is_some_and(is_ambiguous) {
        return None;
    }
    text.replacen(',', ".", 1).parse().ok().filter(|value: &f32| value.is_finite())
}

/// Adding zero turns -0 into 0.
fn rounded(value: f32, decimals: i32) -> f32 {
    let scale = 10.0_f32.powi(decimals);
    (value * scale).round() / scale + 0.0
}

fn three_figures(value: f32) -> f32 {
    rounded(
        value,
        [0.9995, 9.995, 99.95].iter().filter(|&&limit| value.abs() < limit).count() as i32,
    )
}
