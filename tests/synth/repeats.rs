//! Finds a stretch of sound that has played before, at any lag and any gain.

use std::collections::HashMap;

use squall::{Layout, Preset};

use crate::rig::Rig;

/// A stretch is known by whether each of this many samples rises or falls.
const WINDOW: usize = 2048;
/// One stretch in 2^10 is kept. Its own hash decides, so a repeat is kept wherever it falls.
const THINNING_BITS: u32 = 10;
const BASE: u64 = 0x9e37_79b9_7f4a_7c15;
const OLDEST_WEIGHT: u64 = BASE.wrapping_pow(WINDOW as u32 + 1);
/// Samples that stay the same for this long are silence, which may repeat.
const STILL_SAMPLES: usize = 16;

pub struct Repeats {
    rises: [bool; WINDOW],
    hash: u64,
    last: f32,
    frame: usize,
    moved_at: usize,
    silent_at: usize,
    /// The frame at which each kept stretch ended.
    seen: HashMap<u64, usize>,
}

impl Repeats {
    pub fn new() -> Self {
        let (rises, seen) = ([false; WINDOW], HashMap::new());
        Self { rises, hash: 0, last: 0.0, frame: 0, moved_at: 0, silent_at: 0, seen }
    }

    pub fn stretches(&self) -> usize {
        self.seen.len()
    }

    /// Hears the next samples. Stops at the first repeat, and returns its lag in frames.
    pub fn hear(&mut self, samples: &[f32]) -> Option<usize> {
        samples.iter().find_map(|&sample| {
            let rises = sample > self.last;
            let oldest = std::mem::replace(&mut self.rises[self.frame % WINDOW], rises);
            self.hash = self.hash.wrapping_add(rises.into()).wrapping_mul(BASE);
            self.hash = self.hash.wrapping_sub(OLDEST_WEIGHT * u64::from(oldest));
            self.frame += 1;
            if std::mem::replace(&mut self.last, sample) != sample {
                self.moved_at = self.frame;
            } else if self.frame >= self.moved_at + STILL_SAMPLES {
                self.silent_at = self.frame;
            }
            let is_kept = self.hash.leading_zeros() >= THINNING_BITS;
            if !is_kept || self.frame < self.silent_at + WINDOW {
                return None;
            }
            self.seen.insert(self.hash, self.frame).map(|earlier| self.frame - earlier)
        })
    }
}

#[test]
fn a_quieter_replay_is_found_and_silence_is_not() {
    let rain =
        Rig::new(&Preset::factory("rain").unwrap(), 8_000, Layout::Mono).play(10.0).0.concat();
    let mut repeats = Repeats::new();
    assert_eq!(repeats.hear(&rain), None);
    assert_eq!(repeats.hear(&[0.0; 10_000]), None);
    let replay: Vec<f32> = rain[12_345..].iter().map(|sample| 0.37 * sample).collect();
    assert_eq!(repeats.hear(&replay), Some(rain.len() + 10_000 - 12_345));
}
