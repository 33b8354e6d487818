//! The controls that belong to no one sound.

use crate::sounds::{Control, Unit};

pub const PLAY_MODE: usize = 0;
pub const ATTACK: usize = 1;
pub const RELEASE: usize = 2;
pub const SEED: usize = 3;
pub const MASTER_GAIN: usize = 4;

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
];

/// The others describe how an instance is used, so loading a preset leaves them alone.
pub fn is_in_preset(index: usize) -> bool {
    ![PLAY_MODE, ATTACK, RELEASE, SEED].contains(&index)
}
