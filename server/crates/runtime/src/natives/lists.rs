//! `List`

use std::collections::{BTreeMap, BTreeSet};

use rascal_light_model::natives::ListNative;

use super::{Arguments, Natives};
use crate::operators::{Computed, Fault, natural_order, pair, position};
use crate::{Int, List, Value};

fn empty() -> Fault {
    Fault::Throw("EmptyList", Vec::new())
}

/// A count or a position, if it lies between 0 and the limit, both included.
pub(super) fn up_to(index: &Int, limit: usize) -> Option<usize> {
    usize::try_from(index.saturated()).ok().filter(|&count| count <= limit)
}

/// Which index Rascal blames differs from function to function.
fn blaming(index: &Int, plus: impl Into<Int>) -> Fault {
    Fault::out_of_bounds(&*index.to_big() + &*plus.into().to_big())
}

fn count(number: &Int, role: &str) -> Computed<usize> {
    up_to(number, usize::MAX)
        .ok_or_else(|| Fault::java("IndexOutOfBoundsException", &format!("{role} may not be smaller then 0.")))
}

pub(super) fn found(position: Option<usize>) -> Value {
    position.map_or(Value::int(-1), Value::int)
}

impl Natives<'_, '_> {
    pub(super) fn list(&mut self, native: ListNative, arguments: Arguments) -> Computed {
        use ListNative::*;
        let none = List::from(Vec::new());
        let list = match native {
            UpTill => &none,
            Take | Drop => arguments.list(1)?,
            _ => arguments.list(0)?,
        };
        let (length, number) = (list.len(), |at| arguments.int(at));
        Ok(match native {
            Size => Value::int(length),
            IsEmpty => list.is_empty().into(),
            First => list.first().ok_or_else(empty)?.clone(),
            Last => list.last().ok_or_else(empty)?.clone(),
            Any => list[self.chance.position(length).ok_or_else(empty)?].clone(),
            ElementAt if list.is_empty() => return Err(empty()),
            ElementAt => list[position(number(1)?, length)?].clone(),
            WithoutFirst => self.joined(list, &[list.get(1..).ok_or_else(empty)?])?,
            WithoutLast => self.joined(list, &[&list[..length.saturating_sub(1)]])?,
            FirstFew => {
                let count = number(1)?;
                self.joined(list, &[&list[..up_to(count, length).ok_or_else(|| blaming(count, -1))?]])?
            }
            LastFew => {
                let count = number(1)?;
                let kept = up_to(count, length).ok_or_else(|| blaming(count, -(length as i64)))?;
                self.joined(list, &[&list[length - kept..]])?
            }
            Take => self.joined(list, &[&list[..count(number(0)?, "Length")?.min(length)]])?,
            Drop => self.joined(list, &[&list[count(number(0)?, "Offset")?.min(length)..]])?,
            Slice => {
                let (begin, count) = (number(1)?, number(2)?);
                let part = up_to(begin, length).and_then(|begin| list[begin..].get(..up_to(count, length)?));
                self.joined(list, &[part.ok_or_else(|| blaming(begin, count.clone()))?])?
            }
            FirstAndRest => self.element_and_rest(list, (length > 0).then_some(0))?,
            AnyAndRest => {
                let position = self.chance.position(length);
                self.element_and_rest(list, position)?
            }
            Delete | Remove => match up_to(number(1)?, length).filter(|&position| position < length) {
                Some(position) => self.without(list, position)?,
                None if native == Remove => Value::List(list.clone()),
                None => return Err(blaming(number(1)?, 0)),
            },
            InsertAt => {
                let index = number(1)?;
                let (before, after) = list.split_at(up_to(index, length).ok_or_else(|| blaming(index, 0))?);
                self.operators.meter.charge_each(length)?;
                Value::list(before.iter().chain([arguments.value(2)?]).chain(after).cloned())
            }
            Indices | UpTill => {
                let count = if native == UpTill { number(0)?.saturated().try_into().unwrap_or(0) } else { length };
                self.operators.meter.reserve(count as u64)?;
                Value::list((0..count).map(Value::int))
            }
            IndexOf => self.first_equal(list.iter().enumerate(), arguments.value(1)?)?,
            LastIndexOf => self.first_equal(list.iter().enumerate().rev(), arguments.value(1)?)?,
            Reverse => self.rearranged(list, |values| values.reverse())?,
            Shuffle => {
                let seed = number(1).map_or_else(|_| self.chance.0.u64(..), |seed| seed.saturated().cast_unsigned());
                self.rearranged(list, |values| fastrand::Rng::with_seed(seed).shuffle(values))?
            }
            Sort => self.sorted(list)?,
            Distinct => self.distinct(list)?,
            Max | Min => self.extreme(list.iter(), native == Max)?.ok_or_else(empty)?,
            Distribution => {
                self.operators.charge_sort(list.iter())?;
                let mut values = list.to_vec();
                values.sort();
                Value::map(values.chunk_by(PartialEq::eq).map(|same| (same[0].clone(), Value::int(same.len()))))
            }
            ToSet => self.operators.set(list.to_vec())?,
            ToMap => self.grouped(list, Value::list)?,
            ToMapUnique => self.unique_keys(list.iter())?,
        })
    }

    fn joined(&mut self, list: &List, parts: &[&[Value]]) -> Computed {
        self.operators.meter.charge_each(parts.iter().map(|part| part.len()).sum())?;
        Ok(Value::List(list.selection(parts.concat())))
    }

    fn without(&mut self, list: &List, position: usize) -> Computed {
        self.joined(list, &[&list[..position], &list[position + 1..]])
    }

    fn element_and_rest(&mut self, list: &List, position: Option<usize>) -> Computed {
        let position = position.ok_or_else(empty)?;
        Ok(Value::tuple([list[position].clone(), self.without(list, position)?]))
    }

    fn first_equal<'v>(&mut self, elements: impl Iterator<Item = (usize, &'v Value)>, wanted: &Value) -> Computed {
        for (position, element) in elements {
            self.operators.meter.charge(u64::from(position % 8 == 0))?;
            if self.operators.equal(element, wanted)? {
                return Ok(found(Some(position)));
            }
        }
        Ok(found(None))
    }

    fn rearranged(&mut self, list: &List, rearrange: impl FnOnce(&mut [Value])) -> Computed {
        self.operators.meter.charge_each(list.len())?;
        let mut values = list.to_vec();
        rearrange(&mut values);
        Ok(Value::List(list.selection(values)))
    }

    pub(super) fn sorted(&mut self, list: &List) -> Computed {
        self.operators.charge_sort(list.iter())?;
        let mut values = list.to_vec();
        values.sort_by(|a, b| natural_order(a, b, self.operators.types));
        Ok(Value::List(list.selection(values)))
    }

    pub(super) fn distinct(&mut self, list: &List) -> Computed {
        self.operators.charge_sort(list.iter())?;
        let mut seen = BTreeSet::new();
        Ok(Value::List(list.selection(list.iter().filter(|&element| seen.insert(element)).cloned().collect())))
    }

    /// An element gives way only to a later one that `<` puts beyond it.
    pub(super) fn extreme<'v>(
        &mut self,
        mut elements: impl Iterator<Item = &'v Value>,
        greatest: bool,
    ) -> Computed<Option<Value>> {
        let Some(mut best) = elements.next() else { return Ok(None) };
        for element in elements {
            self.operators.meter.charge(1)?;
            let (lower, higher) = if greatest { (best, element) } else { (element, best) };
            if self.operators.precedes(lower, higher)? {
                best = element;
            }
        }
        Ok(Some(best.clone()))
    }

    /// Maps each first part of the pairs to the collection of its second parts.
    pub(super) fn grouped(&mut self, rows: &[Value], collect: fn(Vec<Value>) -> Value) -> Computed {
        self.operators.charge_sort(rows)?;
        let mut groups = BTreeMap::<_, Vec<_>>::new();
        for row in rows {
            let (key, value) = pair(row)?;
            groups.entry(key).or_default().push(value.clone());
        }
        Ok(Value::map(groups.into_iter().map(|(key, values)| (key.clone(), collect(values)))))
    }

    /// Throws at the first key that comes again, even with the same value.
    pub(super) fn unique_keys<'v>(&mut self, rows: impl Iterator<Item = &'v Value>) -> Computed {
        let mut entries = BTreeMap::new();
        for row in rows {
            self.operators.charge_sort([row])?;
            let (key, value) = pair(row)?;
            if let Some(earlier) = entries.insert(key.clone(), value.clone()) {
                return Err(Fault::Throw("MultipleKey", vec![key.clone(), earlier, value.clone()]));
            }
        }
        Ok(Value::map(entries))
    }
}
