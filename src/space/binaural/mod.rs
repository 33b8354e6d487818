//! Head-related transfer functions: the built-in set, and any other from a SOFA file.

mod cache;
mod covariance;
mod ears;
mod hrirs;
mod nearest;
#[cfg(test)]
pub mod reference;

use std::fmt;
use std::hash::{DefaultHasher, Hasher};
use std::sync::{Arc, LazyLock};

pub use covariance::EarCovariance;
pub use ears::{Ears, PaddedBins};

use crate::Error;
use cache::Cache;
use hrirs::{ASSET_SCALE, Hrirs, Pair};

const ASSET: &[u8] = include_bytes!("../../../assets/kemar.hrirs");

static BUILT_IN: LazyLock<Hrtf> = LazyLock::new(|| Hrtf(Arc::new(Shared::new(read_asset(ASSET)))));

/// The sets in use, each with the hash of its file, so that instances share them.
static LOADED: Cache<u64, Shared> = Cache::new();

/// The ears that binaural output is made for. Clones share their data and their tables.
#[derive(Clone)]
pub struct Hrtf(Arc<Shared>);

struct Shared {
    hrirs: Hrirs,
    /// By the width of their bins.
    tables: Cache<f32, Ears>,
}

impl Hrtf {
    /// Reads a SimpleFreeFieldHRIR SOFA file, and equalizes it for the diffuse field.
    pub fn from_sofa(bytes: &[u8]) -> Result<Self, Error> {
        let mut hasher = DefaultHasher::new();
        hasher.write(bytes);
        let hash = hasher.finish();
        Ok(Self(match LOADED.find(hash) {
            Some(shared) => shared,
            None => LOADED.keep(hash, Shared::new(Hrirs::from_sofa(bytes).map_err(Error::new)?)),
        }))
    }

    pub(super) fn built_in() -> &'static Self {
        &BUILT_IN
    }

    /// The table for a short frame whose bins are `bin_hz` apart.
    pub(super) fn ears(&self, bin_hz: f32) -> Arc<Ears> {
        let Shared { hrirs, tables } = &*self.0;
        tables.find(bin_hz).unwrap_or_else(|| tables.keep(bin_hz, Ears::new(hrirs, bin_hz)))
    }
}

impl Shared {
    fn new(hrirs: Hrirs) -> Self {
        Self { hrirs, tables: Cache::new() }
    }
}

impl fmt::Debug for Hrtf {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "Hrtf({} directions)", self.0.hrirs.pairs.len())
    }
}

/// `assets/README.md` describes the format. It holds the left half of a symmetric head.
fn read_asset(bytes: &[u8]) -> Hrirs {
    let (header, body) = bytes.as_chunks().0.split_at(2);
    let [rate, taps] = [0, 1].map(|at| usize::from(u16::from_le_bytes(header[at])));
    let values: Vec<f32> =
        body.iter().map(|&at| f32::from(i16::from_le_bytes(at)) / ASSET_SCALE).collect();
    let mut pairs = Vec::new();
    for record in values.chunks_exact(3 + 2 * taps) {
        let [x, y, z] = [record[0], record[1], record[2]];
        let (left, right) = record[3..].split_at(taps);
        pairs.push(Pair { direction: [x, y, z], ears: [left.into(), right.into()] });
        if y > 0.0 {
            pairs.push(Pair { direction: [x, -y, z], ears: [right.into(), left.into()] });
        }
    }
    Hrirs { rate: rate as f32, pairs }
}
