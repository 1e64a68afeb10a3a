//! A cache that threads share.

use std::hash::Hash;
use std::sync::{Arc, OnceLock};

use dashmap::DashMap;
use rustc_hash::FxBuildHasher;

/// A map whose values are each computed once, however many threads ask.
///
/// An entry is made before its value is computed. So once `forget` returns, no value whose computation
/// began earlier can be found.
pub(crate) struct Memo<K, V>(DashMap<K, Arc<OnceLock<V>>, FxBuildHasher>);

impl<K: Clone + Eq + Hash, V: Clone> Memo<K, V> {
    pub(crate) fn get(&self, key: &K, compute: impl FnOnce() -> V) -> V {
        let known = self.0.get(key).map(|cell| cell.clone());
        let cell = known.unwrap_or_else(|| self.0.entry(key.clone()).or_default().clone());
        cell.get_or_init(compute).clone()
    }

    pub(crate) fn any(&self, test: impl Fn(&K, &V) -> bool) -> bool {
        self.0.iter().any(|entry| entry.value().get().is_some_and(|value| test(entry.key(), value)))
    }

    pub(crate) fn forget(&self, is_outdated: impl Fn(&K, &V) -> bool) {
        self.0.retain(|key, cell| cell.get().is_some_and(|value| !is_outdated(key, value)));
    }

    pub(crate) fn forget_all(&self) {
        self.0.clear();
    }
}

impl<K: Eq + Hash, V> Default for Memo<K, V> {
    fn default() -> Self {
        Self(DashMap::default())
    }
}
