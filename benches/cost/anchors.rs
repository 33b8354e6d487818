//! What it costs to be between two anchors, against being at them.

use super::work::Work;
use super::{Result, heading};

pub fn print() -> Result<()> {
    heading("Against the mean of its two anchors | Halfway | Swept twice a second | Target");
    for (name, id, [low, high]) in [
        ("rain", "rain_intensity", [0.5, 1.0]),
        ("fire", "fire_intensity", [0.5, 0.9]),
        ("wind", "wind_speed", [0.5, 1.0]),
        ("stream", "stream_flow", [0.5, 0.9]),
    ] {
        let at = |intensity: f32| Work::factory(name)?.with(&[(id, intensity)])?.cost();
        let ends = 0.5 * (at(low)? + at(high)?);
        let swept = Work::factory(name)?.sweeping(id, [low, high], 0.5)?.cost()?;
        println!(
            "| `{name}` | {:.2} | {:.2} | 1.3 |",
            at(0.5 * (low + high))? / ends,
            swept / ends
        );
    }
    Ok(())
}
