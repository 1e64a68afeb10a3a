//! A few values that are costly to make, kept for the next program that needs the same.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

/// The last `N` values that were asked for. A key must hold all that its value follows from.
pub struct Recent<K, V, const N: usize>(Mutex<Vec<Kept<K, V>>>);

type Kept<K, V> = (K, Arc<OnceLock<Arc<V>>>);

impl<K: Clone + PartialEq, V, const N: usize> Recent<K, V, N> {
    pub const fn new() -> Self {
        Self(Mutex::new(Vec::new()))
    }

    /// Only threads that ask for the same key wait for one another.
    pub fn get(&self, key: &K, make: impl FnOnce() -> V) -> Arc<V> {
        let mut entries = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let known = entries.iter().rposition(|(other, _)| other == key).map(|at| entries.remove(at));
        let (key, cell) = known.unwrap_or_else(|| (key.clone(), Arc::default()));
        entries.push((key, Arc::clone(&cell)));
        let oldest = (entries.len() > N).then(|| entries.remove(0));
        drop((entries, oldest));
        Arc::clone(cell.get_or_init(|| Arc::new(make())))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_value_that_has_lain_unused_for_longest_is_made_again() {
        let (recent, mut made) = (Recent::<char, char, 2>::new(), String::new());
        for key in "abacab".chars() {
            let value = recent.get(&key, || {
                made.push(key);
                key
            });
            assert_eq!(*value, key);
        }
        assert_eq!(made, "abcb");
    }
}
