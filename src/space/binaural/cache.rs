//! Lets instances share a large table for as long as any of them uses it.

use std::sync::{Arc, Mutex, PoisonError, Weak};

pub struct Cache<K, T>(Mutex<Vec<(K, Weak<T>)>>);

impl<K: PartialEq, T> Cache<K, T> {
    pub const fn new() -> Self {
        Self(Mutex::new(Vec::new()))
    }

    pub fn find(&self, key: K) -> Option<Arc<T>> {
        let entries = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        entries.iter().filter(|(known, _)| *known == key).find_map(|(_, value)| value.upgrade())
    }

    pub fn keep(&self, key: K, value: T) -> Arc<T> {
        let value = Arc::new(value);
        let mut entries = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        entries.retain(|(_, value)| value.strong_count() > 0);
        entries.push((key, Arc::downgrade(&value)));
        value
    }
}
