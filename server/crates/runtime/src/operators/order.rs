//! Equality, and the partial order behind `<`.

use std::cmp::Ordering;

use super::numbers::compare_numbers;
use super::{Computed, Fault, Operators};
use crate::value::deeper;
use crate::{Fields, Location, Value};

impl Operators<'_> {
    /// `==`. Two numbers are equal by their worth; inside a collection, their types count too.
    pub fn equal(&mut self, a: &Value, b: &Value) -> Computed<bool> {
        self.meter.charge_comparison(a, b)?;
        Ok(self.numerically(a, b)?.map_or_else(|| a == b, Ordering::is_eq))
    }

    fn numerically(&mut self, a: &Value, b: &Value) -> Computed<Option<Ordering>> {
        match (a, b) {
            (Value::Int(a), Value::Int(b)) => Ok(Some(a.cmp(b))),
            (Value::Int(_) | Value::Rat(_) | Value::Real(_), Value::Int(_) | Value::Rat(_) | Value::Real(_)) => {
                self.charge_digits(a, b)?;
                Ok(compare_numbers(a, b))
            }
            _ => Ok(None),
        }
    }

    /// Collections are ordered by inclusion, so two may be unordered.
    pub fn compare(&mut self, a: &Value, b: &Value) -> Computed<Option<Ordering>> {
        if let Some(order) = self.numerically(a, b)? {
            return Ok(Some(order));
        }
        self.meter.charge(1)?;
        Ok(match (a, b) {
            (Value::Bool(_), Value::Bool(_)) | (Value::Str(_), Value::Str(_)) => {
                self.meter.charge_comparison(a, b)?;
                Some(a.cmp(b))
            }
            (Value::DateTime(a), Value::DateTime(b)) => Some(a.instant().cmp(&b.instant())),
            (Value::Loc(a), Value::Loc(b)) => compare_locations(a, b),
            (Value::Tuple(a), Value::Tuple(b)) => self.lexicographically(a, b)?,
            (Value::List(_), Value::List(_)) | (Value::Set(_), Value::Set(_)) | (Value::Map(_), Value::Map(_)) => {
                self.meter.charge(a.weight().saturating_add(b.weight()) / 8)?;
                by_inclusion(is_part(a, b), is_part(b, a))
            }
            _ => match (a.fields(), b.fields()) {
                (Some(x), Some(y)) => match (a.name(self.types), x.len()).cmp(&(b.name(self.types), y.len())) {
                    Ordering::Equal => match self.lexicographically(x, y)? {
                        Some(Ordering::Equal) => by_inclusion(has_keywords_of(y, x), has_keywords_of(x, y)),
                        order => order,
                    },
                    order => Some(order),
                },
                _ => return Err(self.undefined("an ordering", [a, b])),
            },
        })
    }

    /// Parts of different kinds leave the wholes unordered.
    fn lexicographically(&mut self, a: &[Value], b: &[Value]) -> Computed<Option<Ordering>> {
        for (a, b) in a.iter().zip(b) {
            match deeper(|| self.compare(a, b)) {
                Ok(Some(Ordering::Equal)) => {}
                Err(Fault::Mismatch(_)) if a == b => {}
                Err(Fault::Mismatch(_)) => return Ok(None),
                decided => return decided,
            }
        }
        Ok(Some(a.len().cmp(&b.len())))
    }
}

fn by_inclusion(is_part: bool, is_whole: bool) -> Option<Ordering> {
    match (is_part, is_whole) {
        (true, true) => Some(Ordering::Equal),
        (true, false) => Some(Ordering::Less),
        (false, true) => Some(Ordering::Greater),
        (false, false) => None,
    }
}

fn has_keywords_of(whole: &Fields, part: &Fields) -> bool {
    part.keywords().iter().all(|(name, value)| whole.keyword(name) == Some(value))
}

/// A subsequence, subset or submap.
fn is_part(part: &Value, whole: &Value) -> bool {
    if let (Value::Map(part), Value::Map(whole)) = (part, whole) {
        return part.iter().all(|(key, value)| whole.get(key) == Some(value));
    }
    let mut rest = whole.children();
    part.children().all(|element| rest.any(|other| other == element))
}

/// By URI, and within one file by containment.
fn compare_locations(a: &Location, b: &Location) -> Option<Ordering> {
    let within = |inner: &Location, outer: &Location| match (inner.region, outer.region) {
        (Some(inner), Some(outer)) => {
            outer.offset <= inner.offset
                && inner.offset.saturating_add(inner.length) <= outer.offset.saturating_add(outer.length)
        }
        (_, outer) => outer.is_none(),
    };
    match a.uri().cmp(&b.uri()) {
        Ordering::Equal => by_inclusion(within(a, b), within(b, a)),
        order => Some(order),
    }
}

/// The total order of `sort`, `min` and `max`. It agrees with `<` on numbers and strings.
pub fn natural_order(a: &Value, b: &Value) -> Ordering {
    compare_numbers(a, b).unwrap_or_else(|| a.cmp(b))
}

/// How a variable in a pattern is compared.
pub fn equal_but_for_keywords(a: &Value, b: &Value) -> bool {
    let pairwise = |a: &[Value], b: &[Value]| {
        a.len() == b.len() && deeper(|| a.iter().zip(b).all(|(a, b)| equal_but_for_keywords(a, b)))
    };
    match (a, b) {
        _ if a.is_shared_with(b) => true,
        (Value::Tuple(a), Value::Tuple(b)) | (Value::List(a), Value::List(b)) => pairwise(a, b),
        (Value::Constructor(f, a), Value::Constructor(g, b)) => f == g && pairwise(a, b),
        (Value::Node(f, a), Value::Node(g, b)) => f == g && pairwise(a, b),
        (Value::Set(_), Value::Set(_)) | (Value::Map(_), Value::Map(_)) => {
            a == b || a.children().count() == b.children().count() && without_keywords(a) == without_keywords(b)
        }
        _ => a == b,
    }
}

/// The value with no keyword field or annotation anywhere in it.
pub fn without_keywords(value: &Value) -> Value {
    deeper(|| match value {
        Value::Tuple(parts) => Value::tuple(parts.iter().map(without_keywords)),
        Value::List(list) => Value::list(list.iter().map(without_keywords)),
        Value::Set(set) => Value::set(set.iter().map(without_keywords)),
        Value::Map(map) => Value::map(map.iter().map(|(key, value)| (without_keywords(key), without_keywords(value)))),
        Value::Constructor(_, fields) | Value::Node(_, fields) => {
            value.with_fields(Fields::new(fields.iter().map(without_keywords).collect(), Vec::new()))
        }
        _ => value.clone(),
    })
}
