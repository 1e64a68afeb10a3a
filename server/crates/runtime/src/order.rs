//! The order in which a run takes what has none.

use crate::Value;
use crate::chance::Chance;

/// Settles what Rascal leaves open: the order of the elements of a set or map, and of overlapping clauses.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Order {
    #[default]
    Forward,
    Reversed,
    /// Another order at each step, drawn from this seed.
    Shuffled(u64),
}

impl Order {
    pub(crate) fn arrange<I: DoubleEndedIterator>(self, mut items: I) -> impl Iterator<Item = I::Item> {
        let (mut left, mut chance) = match self {
            Self::Shuffled(seed) => (items.by_ref().collect(), Chance::seeded(seed)),
            Self::Forward | Self::Reversed => (Vec::new(), Chance::default()),
        };
        std::iter::from_fn(move || match self {
            Self::Forward => items.next(),
            Self::Reversed => items.next_back(),
            Self::Shuffled(_) => chance.position(left.len()).map(|at| left.swap_remove(at)),
        })
    }

    /// The order in which the parts of this value are taken.
    pub(crate) fn within(self, value: &Value) -> Self {
        if matches!(value, Value::Set(_) | Value::Map(_)) { self } else { Self::Forward }
    }
}
