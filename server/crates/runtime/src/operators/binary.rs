//! Binary operators, chosen by the values of their operands.

use std::collections::BTreeMap;
use std::sync::Arc;

use rascal_light_model::core::BinaryOp;

use super::{Computed, Fault, Operators};
use crate::{List, Map, Set, Value};

/// Moving elements within a vector is this much quicker than copying them one by one.
const MOVES_PER_STEP: usize = 64;

impl Operators<'_> {
    /// Takes `left` by value, so that a collection with no other owner grows in place.
    pub fn binary(&mut self, op: BinaryOp, left: Value, right: &Value) -> Computed {
        use BinaryOp::*;
        match op {
            Equal => Ok(self.equal(&left, right)?.into()),
            NotEqual => Ok((!self.equal(&left, right)?).into()),
            Less => Ok(self.less(&left, right)?.into()),
            LessOrEqual => Ok(self.at_most(&left, right)?.is_some().into()),
            Greater => Ok(self.less(right, &left)?.into()),
            GreaterOrEqual => Ok(self.at_most(right, &left)?.is_some().into()),
            In => Ok(self.contains(right, &left)?.into()),
            NotIn => Ok((!self.contains(right, &left)?).into()),
            Add => self.add(left, right),
            Subtract => self.subtract(left, right),
            Multiply if left.elements().is_some() => self.product(&left, right, false),
            Multiply | Divide | Remainder | Modulo => self.arithmetic(op, &left, right),
            Intersect => self.intersect(&left, right),
            Join => self.product(&left, right, true),
            Compose => self.compose(&left, right),
        }
    }

    fn contains(&mut self, collection: &Value, element: &Value) -> Computed<bool> {
        self.meter.charge_scan(element)?;
        match collection {
            Value::List(list) => Ok(self.index_of(list, element)?.is_some()),
            Value::Set(set) => Ok(set.contains(element)),
            Value::Map(map) => Ok(map.keys().contains(element)),
            _ => Err(self.undefined("`in`", [element, collection])),
        }
    }

    pub fn index_of(&mut self, list: &[Value], element: &Value) -> Computed<Option<usize>> {
        let index = list.iter().position(|other| other == element);
        self.meter.charge((index.unwrap_or(list.len()) as u64).saturating_mul(element.weight()) / 8)?;
        Ok(index)
    }

    fn add(&mut self, left: Value, right: &Value) -> Computed {
        match (left, right) {
            (Value::List(list), Value::List(more)) => Ok(Value::List(self.append(list, more)?)),
            (Value::List(list), element) => Ok(Value::List(self.append(list, std::slice::from_ref(element))?)),
            (Value::Set(set), Value::Set(more)) => self.union(set, more),
            (Value::Set(set), element) => self.union(set, std::slice::from_ref(element)),
            (element, Value::List(list)) => Ok(Value::List(self.append(vec![element].into(), list)?)),
            (element, Value::Set(set)) => self.union(set.clone(), &[element]),
            (Value::Tuple(parts), Value::Tuple(more)) => Ok(Value::Tuple(self.append(parts, more)?)),
            (Value::Map(map), Value::Map(more)) => self.override_entries(map, more),
            (Value::Str(mut text), Value::Str(more)) => {
                let copied = if Arc::strong_count(&text) == 1 { 0 } else { text.len() };
                self.meter.charge_each((copied + more.len()) / 8)?;
                Arc::make_mut(&mut text).push_str(more);
                Ok(Value::Str(text))
            }
            (text @ Value::Str(_), tree) if tree.as_tree(self.types).is_some() => {
                let more = Value::string(self.text(tree)?);
                self.add(text, &more)
            }
            (Value::Loc(location), Value::Str(segment)) => {
                self.meter.charge_each((location.text_length() + segment.len()) / 8)?;
                Ok(Value::Loc(Arc::new(location.at_path(format!("{}/{segment}", location.path)))))
            }
            (left, _) => self.arithmetic(BinaryOp::Add, &left, right),
        }
    }

    fn append(&mut self, mut list: List, more: &[Value]) -> Computed<List> {
        self.meter.charge_each(list.cost_to_change() + more.len())?;
        for element in more {
            list.push(element.clone(), self.types);
        }
        Ok(list)
    }

    fn union(&mut self, mut set: Set, more: &[Value]) -> Computed {
        if more.len() > MOVES_PER_STEP {
            return self.set(set.iter().chain(more).cloned().collect());
        }
        self.meter.charge_each(set.as_list().cost_to_change())?;
        self.charge_sort(more)?;
        for element in more {
            self.meter.charge_each(set.insert(element.clone(), self.types) / MOVES_PER_STEP)?;
        }
        Ok(Value::Set(set))
    }

    fn override_entries(&mut self, mut map: Map, more: &Map) -> Computed {
        if more.len() > MOVES_PER_STEP {
            return self.map(map.iter().chain(more.iter()).map(|(key, value)| (key.clone(), value.clone())).collect());
        }
        for (key, value) in more.iter() {
            self.put(&mut map, key, value)?;
        }
        Ok(Value::Map(map))
    }

    pub(super) fn put(&mut self, map: &mut Map, key: &Value, value: &Value) -> Computed<()> {
        self.meter.charge_scan(key)?;
        let copied = map.cost_to_insert(key);
        Ok(self.meter.charge_each(1 + copied + map.insert(key.clone(), value.clone(), self.types) / MOVES_PER_STEP)?)
    }

    fn subtract(&mut self, left: Value, right: &Value) -> Computed {
        match (left, right) {
            (Value::List(list), Value::List(unwanted)) => self.remove_occurrences(&list, unwanted),
            (Value::List(list), element) => self.remove_occurrences(&list, std::slice::from_ref(element)),
            (Value::Set(set), Value::Set(unwanted)) => self.difference(set, unwanted),
            (Value::Set(set), element) => self.difference(set, std::slice::from_ref(element)),
            (Value::Map(map), Value::Map(unwanted)) => {
                self.charge_sort(map.keys().iter())?;
                Ok(Value::Map(map.filter(|key, _| !unwanted.keys().contains(key))))
            }
            (Value::DateTime(_), Value::DateTime(_)) => Err(Fault::Unsupported("the difference of two dates".into())),
            (left, _) => self.arithmetic(BinaryOp::Subtract, &left, right),
        }
    }

    /// Each unwanted element cancels its first remaining occurrence.
    fn remove_occurrences(&mut self, list: &List, unwanted: &[Value]) -> Computed {
        self.charge_sort(list.iter().chain(unwanted))?;
        let mut counts = BTreeMap::<&Value, usize>::new();
        for element in unwanted {
            *counts.entry(element).or_default() += 1;
        }
        let stays = |element: &&Value| match counts.get_mut(*element) {
            Some(count @ 1..) => {
                *count -= 1;
                false
            }
            _ => true,
        };
        Ok(Value::List(list.selection(list.iter().filter(stays).cloned().collect())))
    }

    /// The unwanted elements are in ascending order.
    fn difference(&mut self, mut set: Set, unwanted: &[Value]) -> Computed {
        if let [element] = unwanted {
            self.meter.charge_scan(element)?;
            self.meter.charge_each(set.as_list().cost_to_change() + set.remove(element) / MOVES_PER_STEP)?;
            return Ok(Value::Set(set));
        }
        self.charge_sort(set.iter())?;
        let kept = set.iter().filter(|element| unwanted.binary_search(element).is_err());
        Ok(Value::Set(set.selection(kept.cloned().collect())))
    }

    fn intersect(&mut self, left: &Value, right: &Value) -> Computed {
        self.charge_sort(left.children())?;
        let common = |elements: &[Value], other: &Set| {
            elements.iter().filter(|element| other.contains(element)).cloned().collect()
        };
        match (left, right) {
            (Value::List(list), Value::List(other)) => {
                self.charge_sort(other.iter())?;
                Ok(Value::List(list.selection(common(list, &other.iter().cloned().collect()))))
            }
            (Value::Set(set), Value::Set(other)) => Ok(Value::Set(set.selection(common(set, other)))),
            (Value::Map(map), Value::Map(other)) => {
                Ok(Value::Map(map.filter(|key, value| other.get(key) == Some(value))))
            }
            _ => Err(self.undefined("`&`", [left, right])),
        }
    }
}
