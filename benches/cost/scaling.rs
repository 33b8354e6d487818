//! What ten times as much costs.

use super::work::{BEDS, WHOLE_SOUNDS, Work};
use super::{Result, heading};

pub fn print() -> Result<()> {
    let drops = |rate: f32| {
        let rates = ["rain_rate_water", "rain_rate_solids", "rain_rate_leaves"];
        Work::factory("rain")?.with(&rates.map(|id| (id, rate / 3.0)))
    };
    let bubbles = |rate| Work::factory("stream")?.with(&[("stream_rate_bubbles", rate)]);
    let beds = |count| Work::layers(count, &BEDS[..1]);
    let layers = |count| Work::layers(count, &WHOLE_SOUNDS[..1]);
    heading("Ten times, in stereo | Cost ratio | Target");
    for (name, few, many, target) in [
        ("Beds, from 1 to 10", beds(1)?, beds(10)?, 3),
        ("Beds, from 10 to 100", beds(10)?, beds(100)?, 3),
        ("Layers of rain, from 1 to 10", layers(1)?, layers(10)?, 10),
        ("Layers of rain, from 10 to 100", layers(10)?, layers(100)?, 10),
        ("Drops, from 450 to 4,500 a second", drops(450.0)?, drops(4500.0)?, 10),
        ("Bubbles, from 900 to 9,000 a second", bubbles(900.0)?, bubbles(9000.0)?, 10),
    ] {
        println!("| {name} | {:.1} | {target} |", many.cost()? / few.cost()?);
    }
    Ok(())
}
