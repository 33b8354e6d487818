//! The controls that every sound has.

use super::{Control, Unit};
use crate::propagation::DistanceLaw;
use crate::space::{Anchor, NEAREST_METRES};

pub const GAIN: usize = 0;
pub const BRIGHTNESS: usize = 1;
pub const WIDTH: usize = 2;
pub const AZIMUTH: usize = 3;
pub const ELEVATION: usize = 4;
pub const DISTANCE: usize = 5;
pub const REVERB: usize = 6;
pub const ANCHOR: usize = 7;
pub const PATH_SPEED: usize = 8;
pub const PATH_POSITION: usize = 9;
/// The editor has this and the later ones on its World view.
pub const DISTANCE_LAW: usize = 10;
pub const SHELTER: usize = 11;

pub static CONTROLS: &[Control] = &[
    Control::gain("gain", "Level of the whole sound"),
    Control::new("brightness", Unit::Tilt, [-18.0, 18.0], 0.0, "Level at 8 kHz against 1 kHz"),
    Control::share("width", 0.8, "From a point to all around"),
    Control::new("azimuth", Unit::Bearing, [-180.0, 180.0], 0.0, "0 is ahead, positive is left"),
    Control::new("elevation", Unit::Degrees, [-90.0, 90.0], 0.0, "0 is level, positive is up"),
    Control::new(
        "distance",
        Unit::Metres,
        [NEAREST_METRES, 1000.0],
        1.0,
        "Lowers the direct sound, and the air dulls it",
    )
    .with_middle(10.0),
    Control::share("reverb", 0.0, "Send to the reverb"),
    Control::choice("anchor", Anchor::NAMES, "Moves with the listener, also turns, or stays put"),
    Control::new("path_speed", Unit::Speed, [0.0, 150.0], 5.0, "Pace along its trajectory, if any")
        .with_middle(10.0),
    Control::share("path_position", 0.0, "Moves it on along its trajectory, if any"),
    Control::choice("falloff", DistanceLaw::NAMES, "Level with distance: 1/r, 1/r² or constant"),
    Control::share("shelter", 1.0, "At 1 it is outside the shelter, at 0 in with the listener"),
];
