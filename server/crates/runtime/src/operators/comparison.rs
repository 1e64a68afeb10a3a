//! Equality, and the partial order behind `<`.

use std::cmp::Ordering;

use rascal_light_model::{Dialect, Types};

use super::numbers::compare_numbers;
use super::{Computed, Fault, Operators};
use crate::value::deeper;
use crate::{DateTime, Fields, Location, Value};

/// `Less` or `Equal` where the left value is at most the right.
type AtMost = Option<Ordering>;

impl Operators<'_> {
    /// `==`. Two numbers are equal by their worth, and two dates by their moment; inside a collection, their
    /// form counts too.
    pub fn equal(&mut self, a: &Value, b: &Value) -> Computed<bool> {
        self.meter.charge_comparison(a, b)?;
        if let Some((a, b)) = a.as_tree(self.types).zip(b.as_tree(self.types)) {
            return Ok(a.equals(b, self.types));
        }
        if let (Value::DateTime(a), Value::DateTime(b), Dialect::Rascal) = (a, b, self.dialect) {
            return Ok(self.chronologically(**a, **b)?.is_eq());
        }
        Ok(self.numerically(a, b)?.map_or_else(|| a == b, Ordering::is_eq))
    }

    fn chronologically(&self, a: DateTime, b: DateTime) -> Computed<Ordering> {
        let kind = |moment: DateTime| (moment.date.is_some(), moment.time.is_some());
        if self.dialect == Dialect::Rascal && kind(a) != kind(b) {
            return Err(Fault::Unsupported("a comparison of a date, a time or both with another of those".into()));
        }
        Ok(a.instant().cmp(&b.instant()))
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

    pub fn less(&mut self, a: &Value, b: &Value) -> Computed<bool> {
        let is_less = self.at_most(a, b)? == Some(Ordering::Less);
        Ok(is_less && (!matches!(a, Value::List(_)) || is_part(a, b)))
    }

    /// Collections are ordered by inclusion, so two may be unordered.
    pub(super) fn at_most(&mut self, a: &Value, b: &Value) -> Computed<AtMost> {
        if let Some(order) = self.numerically(a, b)? {
            return Ok(Some(order).filter(|order| order.is_le()));
        }
        self.meter.charge(1)?;
        let order = match (a, b) {
            (Value::Bool(_), Value::Bool(_)) | (Value::Str(_), Value::Str(_)) => {
                self.meter.charge_comparison(a, b)?;
                Some(a.cmp(b))
            }
            (Value::DateTime(a), Value::DateTime(b)) => Some(self.chronologically(**a, **b)?),
            (Value::Loc(a), Value::Loc(b)) => location_at_most(a, b),
            (Value::Tuple(a), Value::Tuple(b)) => {
                self.lexicographically(a.iter().zip(b.iter()), a.len().cmp(&b.len()))?
            }
            (Value::List(_), Value::List(_)) | (Value::Set(_), Value::Set(_)) | (Value::Map(_), Value::Map(_)) => {
                self.meter.charge(a.weight().saturating_add(b.weight()) / 8)?;
                let is_part = match (a, b, self.dialect) {
                    (Value::List(a), Value::List(b), Dialect::Rascal) if !is_relation(a) => is_loose_sublist(a, b),
                    _ => is_part(a, b),
                };
                is_part.then(|| a.children().count().cmp(&b.children().count()))
            }
            _ if a.as_tree(self.types).or(b.as_tree(self.types)).is_some() => {
                return Err(Fault::Unsupported("the order of parse trees".into()));
            }
            _ => match (a.fields(), b.fields()) {
                (Some(x), Some(y)) => match (a.name(self.types), x.len()).cmp(&(b.name(self.types), y.len())) {
                    Ordering::Equal => self.fields_at_most(x, y)?,
                    order => Some(order),
                },
                _ => return Err(self.undefined("an ordering", [a, b])),
            },
        };
        Ok(order.filter(|order| order.is_le()))
    }

    /// By the positional fields, then by the number of keyword fields, and then by those if they have the same names.
    fn fields_at_most(&mut self, a: &Fields, b: &Fields) -> Computed<AtMost> {
        let (x, y) = (a.keywords(), b.keywords());
        match self.lexicographically(a.iter().zip(b.iter()), x.len().cmp(&y.len()))? {
            Some(Ordering::Equal) if x.iter().zip(y).any(|(x, y)| x.0 != y.0) => Ok(None),
            Some(Ordering::Equal) => {
                self.lexicographically(x.iter().zip(y).map(|(x, y)| (&x.1, &y.1)), Ordering::Equal)
            }
            decided => Ok(decided),
        }
    }

    /// Parts of different kinds leave the wholes unordered.
    fn lexicographically<'v>(
        &mut self,
        pairs: impl Iterator<Item = (&'v Value, &'v Value)>,
        otherwise: Ordering,
    ) -> Computed<AtMost> {
        for (a, b) in pairs {
            match deeper(|| self.at_most(a, b)) {
                Ok(Some(Ordering::Equal)) => {}
                Err(Fault::Mismatch(_)) if a == b => {}
                Err(Fault::Mismatch(_)) => return Ok(None),
                decided => return decided,
            }
        }
        Ok(Some(otherwise))
    }

    /// `<` as the library uses it, on values of any two kinds.
    pub fn precedes(&mut self, a: &Value, b: &Value) -> Computed<bool> {
        match self.less(a, b) {
            Err(Fault::Mismatch(_)) => Ok(false),
            decided => decided,
        }
    }
}

fn is_relation(list: &[Value]) -> bool {
    list.iter().all(|element| matches!(element, Value::Tuple(_)))
}

/// A subsequence, subset or submap.
fn is_part(part: &Value, whole: &Value) -> bool {
    if let (Value::Map(part), Value::Map(whole)) = (part, whole) {
        return part.iter().all(|(key, value)| whole.get(key) == Some(value));
    }
    let mut rest = whole.children();
    part.children().all(|element| rest.any(|other| other == element))
}

/// Rascal's `<=` lets one element serve for several, if it stands no earlier than they do: `[1, 1] <= [2, 1]`.
fn is_loose_sublist(part: &[Value], whole: &[Value]) -> bool {
    let found_from = |earliest: usize, (at, element): (usize, &Value)| {
        (earliest.max(at)..whole.len()).find(|&candidate| whole[candidate] == *element)
    };
    part.iter().enumerate().try_fold(0, found_from).is_some()
}

/// The text of the location without its region.
fn file_text(location: &Location) -> String {
    location.uri() + "|"
}

/// By text, and within one file by containment. A whole file counts as equal to each of its regions, but not they
/// to it.
fn location_at_most(a: &Location, b: &Location) -> AtMost {
    match (file_text(a).cmp(&file_text(b)), a.region, b.region) {
        (Ordering::Equal, Some(inner), Some(outer)) => {
            let is_inside = outer.offset <= inner.offset
                && inner.offset.saturating_add(inner.length) <= outer.offset.saturating_add(outer.length);
            is_inside.then(|| inner.length.cmp(&outer.length))
        }
        (Ordering::Equal, Some(_), None) => None,
        (order, ..) => Some(order),
    }
}

/// The total order of `sort`. A value comes before those that it is less than.
pub fn natural_order(a: &Value, b: &Value, types: &Types) -> Ordering {
    let by_first = |count: usize| {
        let mut orders = a.children().zip(b.children()).take(count).map(|(a, b)| deeper(|| natural_order(a, b, types)));
        orders.find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
    };
    let by_parts = || by_first(usize::MAX);
    let by_size = || a.children().count().cmp(&b.children().count());
    match (a, b, a.fields().zip(b.fields())) {
        (Value::Tuple(_), Value::Tuple(_), _) => by_parts().then_with(by_size),
        (Value::List(_), Value::List(_), _) | (Value::Set(_), Value::Set(_), _) | (Value::Map(_), Value::Map(_), _) => {
            by_size().then_with(by_parts)
        }
        (Value::DateTime(a), Value::DateTime(b), _) => a.instant().cmp(&b.instant()),
        (Value::Loc(a), Value::Loc(b), _) => {
            let key = |location: &Location| (file_text(location), location.region.map(|region| region.length));
            key(a).cmp(&key(b))
        }
        (.., Some((x, y))) => (a.name(types), x.len())
            .cmp(&(b.name(types), y.len()))
            .then_with(|| by_first(x.len()))
            .then_with(|| (x.keywords().len(), x.keywords()).cmp(&(y.keywords().len(), y.keywords()))),
        _ => compare_numbers(a, b).unwrap_or_else(|| a.cmp(b)),
    }
}

/// How a variable in a pattern is compared.
pub fn equal_but_for_keywords(a: &Value, b: &Value) -> bool {
    let pairwise = |a: &[Value], b: &[Value]| {
        a.len() == b.len() && deeper(|| a.iter().zip(b).all(|(a, b)| equal_but_for_keywords(a, b)))
    };
    match (a, b) {
        _ if a.is_shared_with(b) => true,
        (Value::Tuple(a), Value::Tuple(b)) | (Value::List(a), Value::List(b)) => pairwise(a, b),
        (Value::Constructor(_, fields), _) if fields.trivia().is_some() => a == b,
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
            value.with_fields(fields.with_all(fields.iter().map(without_keywords).collect(), Vec::new()))
        }
        _ => value.clone(),
    })
}
