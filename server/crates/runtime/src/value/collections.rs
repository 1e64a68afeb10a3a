//! Lists, sets and maps. All are shared vectors, changed in place by their only owner.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Deref;
use std::sync::{Arc, OnceLock};

use rascal_light_model::{Type, Types};

use super::{Value, deeper, weight_of};

#[derive(Clone)]
pub struct List(Arc<Elements>);

#[derive(Clone)]
struct Elements {
    values: Vec<Value>,
    weight: u64,
    /// A type that all values were found to fit, so that passing a collection around checks it once.
    checked: OnceLock<Type>,
}

impl Drop for Elements {
    fn drop(&mut self) {
        deeper(|| self.values.clear());
    }
}

impl List {
    pub(crate) fn weight(&self) -> u64 {
        self.0.weight
    }

    pub(crate) fn is_shared_with(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    /// How many elements a change would copy.
    pub(crate) fn cost_to_change(&self) -> usize {
        if Arc::strong_count(&self.0) == 1 { 0 } else { self.len() }
    }

    pub(crate) fn all_fit(&self, ty: &Type, types: &Types) -> bool {
        if self.is_empty() || ty.is_vague() || self.0.checked.get() == Some(ty) {
            return true;
        }
        let fit = deeper(|| self.iter().all(|value| value.fits(ty, types)));
        if fit {
            self.0.checked.get_or_init(|| ty.clone());
        }
        fit
    }

    /// A list of some of these elements.
    pub(crate) fn selection(&self, values: Vec<Value>) -> Self {
        Self(Arc::new(Elements { weight: weight_of(&values), values, checked: self.0.checked.clone() }))
    }

    fn admit(&mut self, value: &Value, types: &Types) -> &mut Elements {
        let elements = Arc::make_mut(&mut self.0);
        if elements.checked.get().is_some_and(|ty| !value.fits(ty, types)) {
            elements.checked.take();
        }
        elements.weight = elements.weight.saturating_add(value.weight());
        elements
    }

    pub(crate) fn push(&mut self, value: Value, types: &Types) {
        self.admit(&value, types).values.push(value);
    }

    /// The index must be at most the length.
    pub(crate) fn insert(&mut self, index: usize, value: Value, types: &Types) {
        self.admit(&value, types).values.insert(index, value);
    }

    /// The index must be in range.
    pub(crate) fn replace(&mut self, index: usize, value: Value, types: &Types) {
        let elements = self.admit(&value, types);
        let old = std::mem::replace(&mut elements.values[index], value);
        elements.weight = elements.weight.saturating_sub(old.weight());
    }

    /// The index must be in range.
    pub(crate) fn remove(&mut self, index: usize) {
        let elements = Arc::make_mut(&mut self.0);
        let old = elements.values.remove(index);
        elements.weight = elements.weight.saturating_sub(old.weight());
    }
}

impl From<Vec<Value>> for List {
    fn from(values: Vec<Value>) -> Self {
        Self(Arc::new(Elements { weight: weight_of(&values), values, checked: OnceLock::new() }))
    }
}

impl FromIterator<Value> for List {
    fn from_iter<I: IntoIterator<Item = Value>>(values: I) -> Self {
        Vec::from_iter(values).into()
    }
}

impl Deref for List {
    type Target = [Value];

    fn deref(&self) -> &[Value] {
        &self.0.values
    }
}

impl PartialEq for List {
    fn eq(&self, other: &Self) -> bool {
        self.is_shared_with(other) || deeper(|| **self == **other)
    }
}

impl Eq for List {}

impl Ord for List {
    fn cmp(&self, other: &Self) -> Ordering {
        if self.is_shared_with(other) { Ordering::Equal } else { deeper(|| (**self).cmp(other)) }
    }
}

impl PartialOrd for List {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for List {
    fn hash<H: Hasher>(&self, state: &mut H) {
        deeper(|| (**self).hash(state));
    }
}

impl fmt::Debug for List {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        deeper(|| (**self).fmt(f))
    }
}

/// Distinct values in ascending order.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Set(List);

impl Set {
    pub fn contains(&self, value: &Value) -> bool {
        self.binary_search(value).is_ok()
    }

    pub fn as_list(&self) -> &List {
        &self.0
    }

    /// A set of some of these elements, which must be in their order here.
    pub(crate) fn selection(&self, values: Vec<Value>) -> Self {
        Self(self.0.selection(values))
    }

    /// Gives the number of elements that moved.
    pub(crate) fn insert(&mut self, value: Value, types: &Types) -> usize {
        let Err(index) = self.binary_search(&value) else { return 0 };
        self.0.insert(index, value, types);
        self.len() - index
    }

    /// Gives the number of elements that moved.
    pub(crate) fn remove(&mut self, value: &Value) -> usize {
        let Ok(index) = self.binary_search(value) else { return 0 };
        self.0.remove(index);
        self.len() - index
    }
}

impl FromIterator<Value> for Set {
    fn from_iter<I: IntoIterator<Item = Value>>(values: I) -> Self {
        let mut values = Vec::from_iter(values);
        values.sort();
        values.dedup();
        Self(values.into())
    }
}

impl Deref for Set {
    type Target = [Value];

    fn deref(&self) -> &[Value] {
        &self.0
    }
}

/// Entries in ascending order of their keys.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Map {
    keys: Set,
    values: List,
}

impl Map {
    pub fn keys(&self) -> &Set {
        &self.keys
    }

    /// In the order of their keys.
    pub fn values(&self) -> &List {
        &self.values
    }

    pub fn len(&self) -> usize {
        self.keys.len()
    }

    pub fn is_empty(&self) -> bool {
        self.keys.is_empty()
    }

    pub fn get(&self, key: &Value) -> Option<&Value> {
        self.values.get(self.keys.binary_search(key).ok()?)
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (&Value, &Value)> + ExactSizeIterator {
        self.keys.iter().zip(self.values.iter())
    }

    pub(crate) fn is_shared_with(&self, other: &Self) -> bool {
        self.keys.0.is_shared_with(&other.keys.0) && self.values.is_shared_with(&other.values)
    }

    /// How many elements an insertion would copy.
    pub(crate) fn cost_to_insert(&self, key: &Value) -> usize {
        self.values.cost_to_change() + if self.keys.contains(key) { 0 } else { self.keys.0.cost_to_change() }
    }

    /// Gives the number of entries that moved.
    pub(crate) fn insert(&mut self, key: Value, value: Value, types: &Types) -> usize {
        match self.keys.binary_search(&key) {
            Ok(index) => {
                self.values.replace(index, value, types);
                0
            }
            Err(index) => {
                self.keys.0.insert(index, key, types);
                self.values.insert(index, value, types);
                self.len() - index
            }
        }
    }

    /// The entries that pass the test.
    pub(crate) fn filter(&self, mut keep: impl FnMut(&Value, &Value) -> bool) -> Self {
        let kept = self.iter().filter(|(key, value)| keep(key, value));
        let (keys, values) = kept.map(|(key, value)| (key.clone(), value.clone())).unzip();
        Self { keys: self.keys.selection(keys), values: self.values.selection(values) }
    }
}

/// A later entry wins over an earlier one with the same key.
impl FromIterator<(Value, Value)> for Map {
    fn from_iter<I: IntoIterator<Item = (Value, Value)>>(entries: I) -> Self {
        let mut entries = Vec::from_iter(entries);
        entries.reverse();
        entries.sort_by(|a, b| a.0.cmp(&b.0));
        entries.dedup_by(|a, b| a.0 == b.0);
        let (keys, values): (Vec<_>, Vec<_>) = entries.into_iter().unzip();
        Self { keys: Set(keys.into()), values: values.into() }
    }
}
