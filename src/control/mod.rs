//! What a control is: its range, unit, text, intensity curve and smoothing.
//!
//! A [`Control`] is declared once, inside [`controls!`]. Host parameters, knobs, command-line
//! settings, preset keys and help are all derived from that declaration.

mod curve;
mod set;
mod smoothing;
mod text;

pub use curve::Curve;
#[cfg(feature = "editor")]
pub use curve::Interpolation;
pub(crate) use set::controls;
pub use smoothing::Smoothed;

use crate::dsp::math::amplitude_from_db;
use crate::error::{Error, check_range};

/// What a control measures.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Unit {
    /// From 0 to 1.
    Share,
    /// Decibels, and silence at the minimum.
    Gain,
    /// Decibels of treble against bass.
    Tilt,
    /// Events per second.
    Rate,
    /// Degrees round a circle. A change is smoothed along the shorter arc.
    Bearing,
    Degrees,
    Metres,
    /// Metres per second.
    Speed,
    Millimetres,
    Celsius,
    Percent,
    Seconds,
    /// A pitch or the rate of a cycle, shown finely enough to tune by.
    #[cfg(feature = "editor")]
    Hertz,
    #[cfg(feature = "editor")]
    Cents,
    Whole,
    /// An index into these names.
    Choice(&'static [&'static str]),
}

impl Unit {
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Gain | Self::Tilt => "dB",
            Self::Rate => "/s",
            Self::Bearing | Self::Degrees => "°",
            Self::Metres => "m",
            Self::Speed => "m/s",
            Self::Millimetres => "mm",
            Self::Celsius => "°C",
            Self::Percent => "%",
            Self::Seconds => "s",
            #[cfg(feature = "editor")]
            Self::Hertz => "Hz",
            #[cfg(feature = "editor")]
            Self::Cents => "ct",
            Self::Share | Self::Whole | Self::Choice(_) => "",
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Control {
    pub id: &'static str,
    pub help: &'static str,
    pub unit: Unit,
    pub min: f32,
    pub max: f32,
    /// The value at half of a knob's travel.
    pub middle: f32,
    pub default: f32,
    /// If not 0, the sound takes it as a factor, which is this many octaves from 1 at either end.
    pub octaves: f32,
}

impl Control {
    pub const fn new(unit: Unit, [min, max]: [f32; 2], default: f32, help: &'static str) -> Self {
        Self { id: "", help, unit, min, max, middle: 0.5 * (min + max), default, octaves: 0.0 }
    }

    pub const fn share(default: f32, help: &'static str) -> Self {
        Self::new(Unit::Share, [0.0, 1.0], default, help)
    }

    /// A share that scales what the timbre has, and at 0.5 leaves it as it is.
    pub const fn scale(octaves: f32, help: &'static str) -> Self {
        Self { octaves, ..Self::share(0.5, help) }
    }

    pub const fn gain(help: &'static str) -> Self {
        Self::new(Unit::Gain, [-60.0, 24.0], 0.0, help).with_middle(-9.0)
    }

    /// A rate of impacts.
    pub const fn rate(default: f32, help: &'static str) -> Self {
        Self::new(Unit::Rate, [0.0, 20_000.0], default, help).with_middle(200.0)
    }

    /// A rate of events that last for seconds.
    pub const fn slow_rate(default: f32, help: &'static str) -> Self {
        Self::new(Unit::Rate, [0.0, 4.0], default, help).with_middle(0.2)
    }

    pub const fn choice(names: &'static [&'static str], help: &'static str) -> Self {
        Self::new(Unit::Choice(names), [0.0, (names.len() - 1) as f32], 0.0, help)
    }

    /// Gives it its id. [`controls!`] does this for each of its fields.
    pub const fn named(self, id: &'static str) -> Self {
        // A field whose name is a keyword is written as `r#type`.
        let id = if let [b'r', b'#', ..] = id.as_bytes() { id.split_at(2).1 } else { id };
        Self { id, ..self }
    }

    pub const fn with_middle(self, middle: f32) -> Self {
        Self { middle, ..self }
    }

    pub fn is_stepped(&self) -> bool {
        matches!(self.unit, Unit::Whole | Unit::Choice(_))
    }

    pub fn is_scale(&self) -> bool {
        self.octaves != 0.0
    }

    /// Whether intensity can scale it through a curve.
    pub fn takes_curve(&self) -> bool {
        matches!(self.unit, Unit::Gain | Unit::Tilt | Unit::Rate) || self.is_scale()
    }

    /// The nearest valid value, or the default for one that is not a number.
    pub fn clamp(&self, value: f32) -> f32 {
        match value.clamp(self.min, self.max) {
            value if value.is_nan() => self.default,
            value if self.is_stepped() => value.round(),
            value => value,
        }
    }

    /// Refuses a value that [`Self::clamp`] would change, naming it as `place`.
    pub fn check(&self, place: &str, value: f32) -> Result<(), Error> {
        check_range(place, value, self.min..=self.max)?;
        if self.is_stepped() && value.fract() != 0.0 {
            return Err(Error::new(format!("{value} is not a whole number")).at(place));
        }
        Ok(())
    }

    /// The *travel* of `value`: how far round its knob it is, from 0 to 1. Hosts store this.
    pub fn travel_of(&self, value: f32) -> f32 {
        ((value - self.min) / (self.max - self.min)).clamp(0.0, 1.0).powf(self.skew())
    }

    /// The inverse of [`Self::travel_of`].
    pub fn value_at(&self, travel: f32) -> f32 {
        let share = travel.clamp(0.0, 1.0).powf(self.skew().recip());
        self.clamp(self.min + share * (self.max - self.min))
    }

    /// The power that puts the middle value at half travel.
    fn skew(&self) -> f32 {
        0.5_f32.log((self.middle - self.min) / (self.max - self.min))
    }

    /// The value as the sound uses it: decibels become an amplitude, and a scale a factor.
    pub fn to_linear(self, value: f32) -> f32 {
        match self.unit {
            Unit::Gain if value <= self.min => 0.0,
            Unit::Gain | Unit::Tilt => amplitude_from_db(value),
            _ if self.is_scale() => (self.octaves * (2.0 * value - 1.0)).exp2(),
            _ => value,
        }
    }
}
