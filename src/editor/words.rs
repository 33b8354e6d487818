//! Ids as people read them.

use crate::scene::{Layer, Scene};

/// `rate_leaves` becomes "Rate leaves".
pub fn title(id: &str) -> String {
    let words = id.replace(['_', '-'], " ").replace("lfe", "LFE");
    let mut letters = words.chars();
    letters.next().map_or_else(String::new, |first| first.to_uppercase().chain(letters).collect())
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
