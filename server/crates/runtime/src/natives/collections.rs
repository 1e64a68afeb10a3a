//! `Set`, `Map`, `Relation` and `ListRelation`

use super::lists::{entries, grouped, sorted};
use super::{Answer, Natives};
use crate::operators::{Fault, natural_order};
use crate::{List, Map, Set, Value};

impl Natives<'_, '_> {
    pub(super) fn set(&mut self, function: &str, set: &Set) -> Answer {
        let empty = || Fault::Throw("EmptySet", Vec::new());
        let mut elements = self.operators.order.arrange(set.iter());
        match function {
            "size" | "isEmpty" | "getOneFrom" | "getFirstFrom" => {}
            "toList" | "takeOneFrom" | "takeFirstFrom" => self.operators.meter.charge_each(set.len())?,
            _ => self.operators.charge_sort(set.iter())?,
        }
        let and_rest = |position: usize| {
            let rest = set.selection([&set[..position], &set[position + 1..]].concat());
            Value::tuple([set[position].clone(), Value::Set(rest)])
        };
        Ok(Some(match function {
            "size" => Value::int(set.len()),
            "isEmpty" => set.is_empty().into(),
            "getFirstFrom" => elements.next().ok_or_else(empty)?.clone(),
            "getOneFrom" => set[self.chance.position(set.len()).ok_or_else(empty)?].clone(),
            "takeFirstFrom" => and_rest(self.operators.order.arrange(0..set.len()).next().ok_or_else(empty)?),
            "takeOneFrom" => and_rest(self.chance.position(set.len()).ok_or_else(empty)?),
            "toList" => Value::List(set.as_list().selection(elements.cloned().collect())),
            "sort" => Value::list(sorted(set)),
            "max" => elements.max_by(|a, b| natural_order(a, b)).ok_or_else(empty)?.clone(),
            "min" => elements.min_by(|a, b| natural_order(a, b)).ok_or_else(empty)?.clone(),
            "index" => Value::map(elements.enumerate().map(|(index, element)| (element.clone(), Value::int(index)))),
            "toMap" => grouped(set, Value::set)?,
            "toMapUnique" => self.operators.unique_map(entries(set)?)?,
            _ => return Ok(None),
        }))
    }

    pub(super) fn map(&mut self, function: &str, map: &Map, rest: &[Value]) -> Answer {
        match function {
            "size" | "isEmpty" | "domain" | "getOneFrom" => {}
            "delete" | "toList" => self.operators.meter.charge_each(map.len())?,
            _ => self.operators.charge_sort(map.keys().iter().chain(map.values().iter()))?,
        }
        let rows = |row: fn(Value, Value) -> [Value; 2]| -> List {
            let entries = self.operators.order.arrange(map.iter());
            entries.map(|(key, value)| Value::tuple(row(key.clone(), value.clone()))).collect()
        };
        Ok(Some(match (function, rest) {
            ("size", []) => Value::int(map.len()),
            ("isEmpty", []) => map.is_empty().into(),
            ("domain", []) => Value::Set(map.keys().clone()),
            ("range", []) => Value::set(map.values().iter().cloned()),
            ("getOneFrom", []) => {
                map.keys()[self.chance.position(map.len()).ok_or(Fault::Throw("EmptyMap", Vec::new()))?].clone()
            }
            ("delete", [unwanted]) => Value::Map(map.filter(|key, _| key != unwanted)),
            ("domainR", [Value::Set(keys)]) => Value::Map(map.filter(|key, _| keys.contains(key))),
            ("domainX", [Value::Set(keys)]) => Value::Map(map.filter(|key, _| !keys.contains(key))),
            ("rangeR", [Value::Set(values)]) => Value::Map(map.filter(|_, value| values.contains(value))),
            ("rangeX", [Value::Set(values)]) => Value::Map(map.filter(|_, value| !values.contains(value))),
            ("toList", []) => Value::List(rows(|key, value| [key, value])),
            ("invert", []) => grouped(&rows(|key, value| [value, key]), Value::set)?,
            ("invertUnique", []) => {
                let inverse = entries(&rows(|key, value| [value, key]))?;
                self.operators.unique_map(inverse)?
            }
            _ => return Ok(None),
        }))
    }

    pub(super) fn relation(&mut self, function: &str, relation: &Value) -> Answer {
        let rows = relation.elements().unwrap_or_default();
        let width = rows.first().map_or(2, |row| row.children().count() as u32);
        self.operators.charge_sort(rows)?;
        let result = match function {
            "index" => return grouped(rows, Value::set).map(Some),
            "invert" => return self.operators.project(relation, &Vec::from_iter((0..width).rev())).map(Some),
            "domain" => self.operators.project(relation, &[0])?,
            "range" => self.operators.project(relation, &Vec::from_iter(1..width))?,
            "carrier" => self.operators.like(relation, rows.iter().flat_map(Value::children).cloned().collect())?,
            _ => return Ok(None),
        };
        match &result {
            Value::List(list) => self.list("dup", list, &[]),
            _ => Ok(Some(result)),
        }
    }
}
