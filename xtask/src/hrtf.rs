//! Derives the built-in HRTF set from the MIT KEMAR measurements.

#[path = "../../src/space/binaural/hrirs/mod.rs"]
mod hrirs;

use std::fs;
use std::path::Path;

use anyhow::{Context, Error, Result, ensure};

use hrirs::{ASSET_SCALE, Hrirs, Pair};

/// Where Debian's libmysofa1 puts the measurements.
pub const KEMAR: &str = "/usr/share/libmysofa/MIT_KEMAR_normal_pinna.sofa";
const ASSET: &str = "../assets/kemar.hrirs";

pub fn run(source: &str) -> Result<()> {
    let sofa = fs::read(source)
        .with_context(|| format!("cannot read {source}; is libmysofa1 installed?"))?;
    let hrirs = Hrirs::from_sofa(&sofa).map_err(Error::msg).context(source.to_owned())?;
    let bytes = encode(&hrirs).context(source.to_owned())?;
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(ASSET);
    fs::write(&path, &bytes).with_context(|| format!("cannot write {}", path.display()))?;
    println!("{} directions in {} bytes", hrirs.pairs.len(), bytes.len());
    Ok(())
}

/// `assets/README.md` describes the format.
fn encode(hrirs: &Hrirs) -> Result<Vec<u8>> {
    let header = [hrirs.rate as usize, hrirs.pairs[0].ears[0].len()];
    let mut bytes = Vec::new();
    for value in header {
        bytes.extend(u16::try_from(value).context("the rate is too high")?.to_le_bytes());
    }
    let steps = |value: f32| (value * ASSET_SCALE).round() as i32;
    for pair in hrirs.pairs.iter().filter(|pair| steps(pair.direction[1]) >= 0) {
        let has_mirror = hrirs.pairs.iter().any(|other| is_mirror(pair, other));
        ensure!(has_mirror, "the head is not symmetric at {:?}", pair.direction);
        for &value in pair.direction.iter().chain(pair.ears.iter().flatten()) {
            bytes.extend(
                i16::try_from(steps(value)).context("a sample is too large")?.to_le_bytes(),
            );
        }
    }
    Ok(bytes)
}

fn is_mirror(pair: &Pair, other: &Pair) -> bool {
    let [x, y, z] = pair.direction;
    let agree = |a: &[f32], b: &[f32]| a.iter().zip(b).all(|(a, b)| (a - b).abs() < 0.01);
    agree(&[x, -y, z], &other.direction)
        && agree(&pair.ears[0], &other.ears[1])
        && agree(&pair.ears[1], &other.ears[0])
}
