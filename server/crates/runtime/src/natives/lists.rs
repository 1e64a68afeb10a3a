//! `List`

use std::collections::BTreeSet;

use super::{Answer, Natives};
use crate::operators::{Computed, Fault, natural_order, pair, position};
use crate::{Int, List, Value};

fn empty() -> Fault {
    Fault::Throw("EmptyList", Vec::new())
}

/// A count or a position that must lie between 0 and the limit, both included.
pub(super) fn up_to(index: &Int, limit: usize) -> Computed<usize> {
    let count = usize::try_from(index.saturated()).ok().filter(|&count| count <= limit);
    count.ok_or_else(|| Fault::out_of_bounds(index.clone()))
}

impl Natives<'_, '_> {
    fn joined(&mut self, list: &List, parts: &[&[Value]]) -> Computed {
        self.operators.meter.charge_each(parts.iter().map(|part| part.len()).sum())?;
        Ok(Value::List(list.selection(parts.concat())))
    }

    fn without(&mut self, list: &List, position: usize) -> Computed {
        self.joined(list, &[&list[..position], &list[position + 1..]])
    }

    /// The functions whose first argument is a list.
    pub(super) fn list(&mut self, function: &str, list: &List, rest: &[Value]) -> Answer {
        let length = list.len();
        let found = |position: Option<usize>| position.map_or(Value::int(-1), Value::int);
        Ok(Some(match (function, rest) {
            ("size", []) => Value::int(length),
            ("isEmpty", []) => list.is_empty().into(),
            ("head" | "top" | "getFirstFrom", []) => list.first().ok_or_else(empty)?.clone(),
            ("last", []) => list.last().ok_or_else(empty)?.clone(),
            ("getOneFrom", []) => list[self.chance.position(length).ok_or_else(empty)?].clone(),
            ("elementAt", [Value::Int(_)]) if list.is_empty() => return Err(empty()),
            ("elementAt", [Value::Int(index)]) => list[position(index, length)?].clone(),
            ("tail", []) => self.joined(list, &[list.get(1..).ok_or_else(empty)?])?,
            ("prefix", []) => self.joined(list, &[&list[..length.saturating_sub(1)]])?,
            ("head", [Value::Int(count)]) => self.joined(list, &[&list[..up_to(count, length)?]])?,
            ("tail", [Value::Int(count)]) => self.joined(list, &[&list[length - up_to(count, length)?..]])?,
            ("slice", [Value::Int(begin), Value::Int(count)]) => {
                let rest = &list[up_to(begin, length)?..];
                self.joined(list, &[&rest[..up_to(count, rest.len())?]])?
            }
            ("headTail" | "pop", []) => Value::tuple([list.first().ok_or_else(empty)?.clone(), self.without(list, 0)?]),
            ("takeOneFrom", []) => {
                let position = self.chance.position(length).ok_or_else(empty)?;
                Value::tuple([list[position].clone(), self.without(list, position)?])
            }
            ("delete" | "remove", [Value::Int(index)]) => match up_to(index, length) {
                Ok(position) if position < length => self.without(list, position)?,
                _ if function == "remove" => Value::List(list.clone()),
                _ => return Err(Fault::out_of_bounds(index.clone())),
            },
            ("insertAt", [Value::Int(index), element]) => {
                let (before, after) = list.split_at(up_to(index, length)?);
                self.operators.meter.charge_each(length)?;
                Value::list(before.iter().chain([element]).chain(after).cloned())
            }
            ("indexOf", [element]) => found(self.operators.index_of(list, element)?),
            ("lastIndexOf", [element]) => {
                self.operators.charge_sort(list.iter())?;
                found(list.iter().rposition(|other| other == element))
            }
            _ => return self.whole_list(function, list, rest),
        }))
    }

    /// The functions that look at every element.
    fn whole_list(&mut self, function: &str, list: &List, rest: &[Value]) -> Answer {
        match function {
            "index" | "reverse" | "shuffle" => self.operators.meter.charge_each(list.len())?,
            _ => self.operators.charge_sort(list.iter())?,
        }
        let selection = |values: Vec<Value>| Value::List(list.selection(values));
        Ok(Some(match (function, rest) {
            ("index", []) => Value::list((0..list.len()).map(Value::int)),
            ("reverse", []) => selection(list.iter().rev().cloned().collect()),
            ("sort", []) => selection(sorted(list)),
            ("max", []) => list.iter().max_by(|a, b| natural_order(a, b)).ok_or_else(empty)?.clone(),
            ("min", []) => list.iter().min_by(|a, b| natural_order(a, b)).ok_or_else(empty)?.clone(),
            ("toSet", []) => Value::set(list.iter().cloned()),
            ("dup", []) => {
                let mut seen = BTreeSet::new();
                selection(list.iter().filter(|&element| seen.insert(element)).cloned().collect())
            }
            ("shuffle", [] | [Value::Int(_)]) => {
                let mut values = list.to_vec();
                match rest.first().and_then(Value::as_int) {
                    Some(seed) => fastrand::Rng::with_seed(seed.saturated().cast_unsigned()).shuffle(&mut values),
                    None => self.chance.0.shuffle(&mut values),
                }
                selection(values)
            }
            ("distribution", []) => {
                let mut values = list.to_vec();
                values.sort();
                Value::map(values.chunk_by(PartialEq::eq).map(|same| (same[0].clone(), Value::int(same.len()))))
            }
            ("toMap", []) => grouped(list, Value::list)?,
            ("toMapUnique", []) => self.operators.unique_map(entries(list)?)?,
            _ => return Ok(None),
        }))
    }

    /// The functions whose first argument is no list.
    pub(super) fn list_from(&mut self, function: &str, arguments: &[Value]) -> Answer {
        let at_most = |count: &Int, limit: usize| usize::try_from(count.saturated()).unwrap_or(0).min(limit);
        Ok(Some(match (function, arguments) {
            ("take", [Value::Int(count), Value::List(list)]) => {
                self.joined(list, &[&list[..at_most(count, list.len())]])?
            }
            ("drop", [Value::Int(count), Value::List(list)]) => {
                self.joined(list, &[&list[at_most(count, list.len())..]])?
            }
            ("upTill", [Value::Int(count)]) => {
                let count = at_most(count, usize::MAX);
                self.operators.meter.reserve(count as u64)?;
                Value::list((0..count).map(Value::int))
            }
            ("intercalate", [separator, Value::List(list)]) => {
                let mut text = String::new();
                for part in list.iter().flat_map(|element| [separator, element]).skip(1) {
                    self.operators.write(&mut text, part)?;
                }
                Value::string(text)
            }
            _ => return Ok(None),
        }))
    }
}

pub(super) fn sorted(values: &[Value]) -> Vec<Value> {
    let mut values = values.to_vec();
    values.sort_by(natural_order);
    values
}

pub(super) fn entries(rows: &[Value]) -> Computed<Vec<(Value, Value)>> {
    rows.iter().map(|row| pair(row).map(|(key, value)| (key.clone(), value.clone()))).collect()
}

/// Maps each first part of the pairs to the collection of its second parts.
pub(super) fn grouped(rows: &[Value], collect: fn(Vec<Value>) -> Value) -> Computed {
    let mut entries = entries(rows)?;
    entries.sort_by(|a, b| a.0.cmp(&b.0));
    let groups = entries.chunk_by(|a, b| a.0 == b.0);
    Ok(Value::map(
        groups.map(|group| (group[0].0.clone(), collect(group.iter().map(|entry| entry.1.clone()).collect()))),
    ))
}
