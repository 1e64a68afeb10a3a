//! Unbounded integers, unboxed while they fit a machine word.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;
use std::sync::Arc;

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Int(Digits);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Digits {
    Small(i64),
    /// Never one that would fit `Small`.
    Big(Arc<BigInt>),
}

impl Int {
    pub fn to_i64(&self) -> Option<i64> {
        match self.0 {
            Digits::Small(value) => Some(value),
            Digits::Big(_) => None,
        }
    }

    pub fn to_big(&self) -> Cow<'_, BigInt> {
        match &self.0 {
            Digits::Small(value) => Cow::Owned(BigInt::from(*value)),
            Digits::Big(value) => Cow::Borrowed(value),
        }
    }

    /// The nearest machine integer.
    pub fn saturated(&self) -> i64 {
        match &self.0 {
            Digits::Small(value) => *value,
            Digits::Big(value) if value.is_negative() => i64::MIN,
            Digits::Big(_) => i64::MAX,
        }
    }

    pub(crate) fn weight(&self) -> u64 {
        match &self.0 {
            Digits::Small(_) => 1,
            Digits::Big(value) => 1 + value.bits() / 64,
        }
    }

    /// Applies `small`, or `big` where an operand or the result needs more than a word.
    pub(crate) fn combine(
        &self,
        other: &Self,
        small: fn(i64, i64) -> Option<i64>,
        big: fn(&BigInt, &BigInt) -> BigInt,
    ) -> Self {
        match self.to_i64().zip(other.to_i64()).and_then(|(a, b)| small(a, b)) {
            Some(result) => result.into(),
            None => big(&self.to_big(), &other.to_big()).into(),
        }
    }
}

impl From<i64> for Int {
    fn from(value: i64) -> Self {
        Self(Digits::Small(value))
    }
}

impl From<i32> for Int {
    fn from(value: i32) -> Self {
        i64::from(value).into()
    }
}

impl From<usize> for Int {
    fn from(value: usize) -> Self {
        i64::try_from(value).map_or_else(|_| BigInt::from(value).into(), Self::from)
    }
}

impl From<BigInt> for Int {
    fn from(value: BigInt) -> Self {
        value.to_i64().map_or_else(|| Self(Digits::Big(Arc::new(value))), Self::from)
    }
}

impl From<&BigInt> for Int {
    fn from(value: &BigInt) -> Self {
        value.to_i64().map_or_else(|| value.clone().into(), Self::from)
    }
}

impl Ord for Int {
    fn cmp(&self, other: &Self) -> Ordering {
        match (&self.0, &other.0) {
            (Digits::Small(a), Digits::Small(b)) => a.cmp(b),
            _ => self.to_big().cmp(&other.to_big()),
        }
    }
}

impl PartialOrd for Int {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Int {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Digits::Small(value) => value.fmt(f),
            Digits::Big(value) => value.fmt(f),
        }
    }
}
