//! The controls that belong to no one sound.

use crate::sounds::{Control, Unit};
use crate::space::Room;

pub const PLAY_MODE: usize = 0;
pub const ATTACK: usize = 1;
pub const RELEASE: usize = 2;
pub const SEED: usize = 3;
pub const MASTER_GAIN: usize = 4;
pub const REVERB_SIZE: usize = 5;
pub const REVERB_DECAY: usize = 6;
pub const REVERB_DAMPING: usize = 7;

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
];

/// The others describe how an instance is used, so loading a preset leaves them alone.
pub fn is_in_preset(index: usize) -> bool {
    ![PLAY_MODE, ATTACK, RELEASE, SEED].contains(&index)
}

/// The reverb's controls, out of one value for each of [`CONTROLS`].
pub fn room(values: &[f32]) -> Room {
    Room { size: values[REVERB_SIZE], decay: values[REVERB_DECAY], damping: values[REVERB_DAMPING] }
}
