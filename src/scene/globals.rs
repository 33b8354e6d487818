//! The controls that belong to no one sound.

use std::ops::Range;

use crate::propagation::{Air, Shelter};
use crate::sounds::{Control, Unit};
use crate::space::{Listener, Mode, Room, Vector};

pub const PLAY_MODE: usize = 0;
pub const ATTACK: usize = 1;
pub const RELEASE: usize = 2;
pub const SEED: usize = 3;
pub const MASTER_GAIN: usize = 4;
pub const REVERB_SIZE: usize = 5;
pub const REVERB_DECAY: usize = 6;
pub const REVERB_DAMPING: usize = 7;
pub const LFE_SEND: usize = 8;
pub const OUTPUT_MODE: usize = 9;
pub const LISTENER: Range<usize> = 10..16;
/// The macros, and then the weather's amount.
pub const MODULATION: Range<usize> = 16..25;
pub const WEATHER_AMOUNT: usize = MODULATION.end - 1;
/// The shelter, and then the air.
pub const SURROUNDINGS: Range<usize> = 25..31;

const POSITIONS: [f32; 2] = [-1000.0, 1000.0];
const BEARINGS: [f32; 2] = [-180.0, 180.0];
const MACRO: &str = "Moves the controls that the preset maps to it";

pub static CONTROLS: &[Control] = &[
    Control::choice(
        "play_mode",
        &["always", "transport", "notes"],
        "Play always, while the host's transport runs, or while a MIDI note is held",
    ),
    Control::new("attack", Unit::Seconds, [0.001, 30.0], 0.05, "Fade-in after a note or a start")
        .with_middle(0.5),
    Control::new("release", Unit::Seconds, [0.001, 30.0], 0.5, "Fade-out after a note or a stop")
        .with_middle(1.0),
    Control::new("seed", Unit::Whole, [0.0, 999_999.0], 0.0, "Picks one of the possible takes"),
    Control::gain("master_gain", "Level before the limiter"),
    Control::share("reverb_size", 0.6, "From a small room to a valley"),
    Control::new("reverb_decay", Unit::Seconds, [0.2, 20.0], 1.5, "Time to fall by 60 dB")
        .with_middle(2.0),
    Control::share("reverb_damping", 0.4, "How much sooner the treble dies"),
    Control::share("lfe_send", 0.0, "Bass of all speakers to the LFE channel"),
    Control::choice("output_mode", Mode::CHOICES, "What the output channels carry"),
    Control::new("listener_x", Unit::Metres, POSITIONS, 0.0, "Position ahead of the origin"),
    Control::new("listener_y", Unit::Metres, POSITIONS, 0.0, "Position left of the origin"),
    Control::new("listener_z", Unit::Metres, POSITIONS, 0.0, "Position above the origin"),
    Control::new("listener_yaw", Unit::Bearing, BEARINGS, 0.0, "Positive turns left"),
    Control::new("listener_pitch", Unit::Degrees, [-90.0, 90.0], 0.0, "Positive looks up"),
    Control::new("listener_roll", Unit::Bearing, BEARINGS, 0.0, "Positive lifts the left ear"),
    Control::share("macro_1", 0.0, MACRO),
    Control::share("macro_2", 0.0, MACRO),
    Control::share("macro_3", 0.0, MACRO),
    Control::share("macro_4", 0.0, MACRO),
    Control::share("macro_5", 0.0, MACRO),
    Control::share("macro_6", 0.0, MACRO),
    Control::share("macro_7", 0.0, MACRO),
    Control::share("macro_8", 0.0, MACRO),
    Control::share("weather_amount", 1.0, "How far the preset's weather moves the controls"),
    Control::choice("shelter_material", Shelter::MATERIALS, "What the listener is behind"),
    Control::new(
        "shelter_thickness",
        Unit::Millimetres,
        [0.1, 1000.0],
        4.0,
        "A pane has 4, a wall 100 or more",
    )
    .with_middle(20.0),
    Control::share("shelter_opening", 0.0, "From shut to wide open"),
    Control::share(
        "shelter_makeup",
        0.0,
        "Gives back the shelter's loss of level, and keeps its colour",
    ),
    Control::new(
        "air_temperature",
        Unit::Celsius,
        Air::CELSIUS,
        20.0,
        "Changes what the air absorbs over a distance",
    ),
    Control::new(
        "air_humidity",
        Unit::Percent,
        Air::HUMIDITIES,
        50.0,
        "Dry air takes more of the treble",
    ),
];

/// The others describe how an instance is used, so loading a preset leaves them alone.
pub fn is_in_preset(index: usize) -> bool {
    ![PLAY_MODE, ATTACK, RELEASE, SEED, OUTPUT_MODE].contains(&index) && !LISTENER.contains(&index)
}

/// The reverb's controls, out of one value for each of [`CONTROLS`].
pub fn room(values: &[f32]) -> Room {
    Room { size: values[REVERB_SIZE], decay: values[REVERB_DECAY], damping: values[REVERB_DAMPING] }
}

/// The listener, from the values of the [`LISTENER`] controls.
pub fn listener([x, y, z, yaw, pitch, roll]: [f32; 6]) -> Listener {
    Listener::new(Vector { x, y, z }, yaw, pitch, roll)
}
