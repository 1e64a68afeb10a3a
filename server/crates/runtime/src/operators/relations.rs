//! Operators on sets and lists of tuples.

use std::collections::{BTreeMap, BTreeSet};

use super::{Computed, Fault, Operators};
use crate::Value;

/// The two parts of a binary tuple.
pub fn pair(row: &Value) -> Computed<(&Value, &Value)> {
    match row {
        Value::Tuple(parts) if parts.len() == 2 => Ok((&parts[0], &parts[1])),
        _ => Err(Fault::Mismatch("the relation is not one of pairs".to_owned())),
    }
}

fn columns(row: &Value) -> &[Value] {
    if let Value::Tuple(parts) = row { parts } else { std::slice::from_ref(row) }
}

/// One column stands for itself.
fn row_of(parts: Vec<Value>) -> Value {
    <[Value; 1]>::try_from(parts).map_or_else(Value::tuple, |[only]| only)
}

fn successors(rows: &[Value]) -> Computed<BTreeMap<&Value, Vec<&Value>>> {
    let mut successors = BTreeMap::<_, Vec<_>>::new();
    for row in rows {
        let (from, to) = pair(row)?;
        successors.entry(from).or_default().push(to);
    }
    Ok(successors)
}

impl Operators<'_> {
    /// A list if the model is one, else a set.
    pub fn like(&mut self, model: &Value, rows: Vec<Value>) -> Computed {
        if matches!(model, Value::List(_)) { Ok(Value::list(rows)) } else { self.set(rows) }
    }

    fn add_pair(&mut self, rows: &mut Vec<Value>, from: &Value, to: &Value) -> Computed<()> {
        self.meter.charge(3)?;
        self.meter.check_weight(3 * rows.len() as u64)?;
        rows.push(Value::tuple([from.clone(), to.clone()]));
        Ok(())
    }

    /// `*` pairs the elements; `join` also flattens those that are tuples.
    pub(super) fn product(&mut self, left: &Value, right: &Value, flatten: bool) -> Computed {
        let (a, b): (&[Value], &[Value]) = match (left, right) {
            (Value::List(a), Value::List(b)) => (a, b),
            (Value::Set(a), Value::Set(b)) => (a, b),
            _ => return Err(self.undefined(if flatten { "`join`" } else { "`*`" }, [left, right])),
        };
        let parts = if flatten { columns } else { std::slice::from_ref };
        let width = |rows: &[Value]| rows.iter().map(|row| parts(row).len() as u64).sum::<u64>();
        self.meter.reserve(width(a) * b.len() as u64 + width(b) * a.len() as u64)?;
        let rows = a.iter().flat_map(|x| b.iter().map(move |y| Value::tuple(parts(x).iter().chain(parts(y)).cloned())));
        self.like(left, rows.collect())
    }

    pub(super) fn compose(&mut self, left: &Value, right: &Value) -> Computed {
        self.charge_sort(left.children().chain(right.children()))?;
        let (a, b): (&[Value], &[Value]) = match (left, right) {
            (Value::List(a), Value::List(b)) => (a, b),
            (Value::Set(a), Value::Set(b)) => (a, b),
            (Value::Map(a), Value::Map(b)) => {
                return Ok(Value::map(a.iter().filter_map(|(key, via)| Some((key.clone(), b.get(via)?.clone())))));
            }
            _ => return Err(self.undefined("`o`", [left, right])),
        };
        let successors = successors(b)?;
        let mut rows = Vec::new();
        for row in a {
            let (from, via) = pair(row)?;
            for to in successors.get(via).into_iter().flatten() {
                self.add_pair(&mut rows, from, to)?;
            }
        }
        self.like(left, rows)
    }

    pub fn closure(&mut self, relation: &Value, reflexive: bool) -> Computed {
        let edges = relation.elements().ok_or_else(|| self.undefined("a transitive closure", [relation]))?;
        self.charge_sort(edges)?;
        let successors = successors(edges)?;
        let mut rows = edges.to_vec();
        let mut known: BTreeSet<_> = edges.iter().map(pair).collect::<Computed<_>>()?;
        let mut frontier: Vec<_> = edges.iter().map(pair).collect::<Computed<_>>()?;
        while !frontier.is_empty() {
            for (from, via) in std::mem::take(&mut frontier) {
                for &to in successors.get(via).into_iter().flatten() {
                    self.charge_sort([from, to])?;
                    if known.insert((from, to)) {
                        frontier.push((from, to));
                        self.add_pair(&mut rows, from, to)?;
                    }
                }
            }
        }
        for vertex in edges.iter().flat_map(columns).filter(|_| reflexive) {
            if known.insert((vertex, vertex)) {
                self.add_pair(&mut rows, vertex, vertex)?;
            }
        }
        self.like(relation, rows)
    }

    pub fn project(&mut self, value: &Value, wanted: &[u32]) -> Computed {
        self.meter.charge_each(value.children().size_hint().0.saturating_mul(wanted.len()))?;
        let pick = |parts: &[Value]| {
            let part = |&index: &u32| parts.get(index as usize).cloned();
            let parts = wanted.iter().map(part).collect::<Option<_>>();
            parts.map(row_of).ok_or_else(|| Fault::Mismatch("a tuple lacks the projected column".to_owned()))
        };
        let pick_row = |row: &Value| match row {
            Value::Tuple(parts) => pick(parts),
            _ => Err(self.undefined("a projection", [row])),
        };
        let rows = match (value, value.elements()) {
            (_, Some(rows)) => rows.iter().map(pick_row).collect::<Computed<_>>()?,
            (Value::Map(map), _) => {
                map.iter().map(|(key, value)| pick(&[key.clone(), value.clone()])).collect::<Computed<_>>()?
            }
            _ => return pick_row(value),
        };
        self.like(value, rows)
    }

    /// `relation[a, _]`: the other columns of the rows that start so. A set also stands for its elements.
    pub(super) fn select(&mut self, relation: &Value, keys: &[Option<Value>]) -> Computed {
        self.meter.charge_scan(relation)?;
        let selects = |(key, part): (&Option<Value>, &Value)| match key {
            Some(Value::Set(choices)) if choices.contains(part) => true,
            Some(key) => key == part,
            None => true,
        };
        let mut rows = Vec::new();
        for row in relation.children() {
            let Value::Tuple(parts) = row else { return Err(self.undefined("a selection by key", [row])) };
            let Some(rest @ [_, ..]) = parts.get(keys.len()..) else {
                return Err(Fault::Mismatch("the subscripts leave no column of the relation".to_owned()));
            };
            if keys.iter().zip(parts.iter()).all(selects) {
                self.meter.charge_each(rest.len())?;
                rows.push(row_of(rest.to_vec()));
            }
        }
        self.like(relation, rows)
    }
}
