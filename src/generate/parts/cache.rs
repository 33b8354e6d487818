//! Shares what is prepared from a timbre among all the stages that play it.
//!
//! Every instance has a layer for each factory sound, and every edit builds a new stage, so most of
//! what a stage needs has been prepared before. It is freed when the last of them is dropped.

use std::sync::{Arc, Mutex, PoisonError, Weak};

use crate::engine::FrameSizes;
use crate::timbre::Timbre;

struct Entry<T> {
    /// While this is held no other timbre can have its address, and an edit moves the timbre away.
    timbre: Weak<Timbre>,
    part: &'static str,
    rate: u32,
    prepared: Weak<T>,
}

/// It takes a lock, so it is only for building stages.
pub struct Cache<T>(Mutex<Vec<Entry<T>>>);

impl<T> Cache<T> {
    pub const fn new() -> Self {
        Self(Mutex::new(Vec::new()))
    }

    /// What `prepare` makes of this `part` of the timbre.
    pub fn get(
        &self,
        timbre: &Arc<Timbre>,
        part: &'static str,
        sizes: FrameSizes,
        prepare: impl FnOnce() -> T,
    ) -> Arc<T> {
        let (timbre, rate) = (Arc::downgrade(timbre), sizes.rate());
        let entries = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let is_wanted =
            |it: &&Entry<T>| it.timbre.ptr_eq(&timbre) && (it.part, it.rate) == (part, rate);
        if let Some(found) = entries().iter().filter(is_wanted).find_map(|it| it.prepared.upgrade())
        {
            return found;
        }
        let (prepared, mut entries) = (Arc::new(prepare()), entries());
        entries.retain(|entry| entry.prepared.strong_count() > 0);
        entries.push(Entry { timbre, part, rate, prepared: Arc::downgrade(&prepared) });
        prepared
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_is_shared_only_while_it_is_in_use_and_for_the_same_timbre_part_and_rate() {
        let (cache, mut timbre) = (Cache::new(), Arc::<Timbre>::default());
        let get = |timbre: &_, part, rate, value| {
            cache.get(timbre, part, FrameSizes::new(rate).unwrap(), || value)
        };
        let first = get(&timbre, "water", 48_000, 1);
        assert_eq!(*get(&timbre, "water", 48_000, 2), 1);
        assert_eq!(
            [get(&timbre, "leaves", 48_000, 3), get(&timbre, "water", 44_100, 4)].map(|it| *it),
            [3, 4]
        );
        assert_eq!(*get(&timbre, "leaves", 48_000, 5), 5);
        Arc::make_mut(&mut timbre).lowest_hz = Some(80.0);
        assert_eq!((*get(&timbre, "water", 48_000, 6), *first), (6, 1));
    }
}
