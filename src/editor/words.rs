//! Ids and values as people read them.

use crate::control::{Control, Unit};
use crate::scene::{Layer, Scene};

/// `rate_leaves` becomes "Rate leaves".
pub fn title(id: &str) -> String {
    // A layer's anchors are its timbres.
    let id = if id == "anchor" { "fixed_to" } else { id };
    let words = id.replace(['_', '-'], " ").replace("lfe", "LFE").replace(" hz", " (Hz)");
    let mut letters = words.chars();
    letters.next().map_or_else(String::new, |first| first.to_uppercase().chain(letters).collect())
}

/// A value as a knob shows it, which [`Control::parse`] also reads. Hosts get [`Control::format`].
pub fn value(control: &Control, value: f32) -> String {
    match control.unit {
        Unit::Share => format!("{}%", (1000.0 * control.clamp(value)).round() / 10.0),
        Unit::Bearing => match value.round() {
            degrees if degrees.abs() % 180.0 == 0.0 => format!("{}°", degrees.abs()),
            degrees => format!("{}° {}", degrees.abs(), if degrees > 0.0 { "L" } else { "R" }),
        },
        _ => control.format(value),
    }
}

/// A layer's own name, or else its sound's, numbered from the second.
pub fn layer_name(scene: &Scene, index: usize) -> String {
    let Layer { name, sound, .. } = &scene.layers[index];
    match scene.key(index).ordinal {
        _ if !name.is_empty() => name.clone(),
        0 => title(sound.name),
        earlier => format!("{} {}", title(sound.name), earlier + 1),
    }
}
