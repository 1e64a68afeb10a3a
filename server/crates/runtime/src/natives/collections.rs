//! `Set`, `Map`, `Relation` and `ListRelation`

use rascal_light_model::natives::{MapNative, RelationNative, SetNative};

use super::{Arguments, Natives};
use crate::operators::{Computed, Fault};
use crate::{List, Map, Set, Value};

impl Natives<'_, '_> {
    pub(super) fn set(&mut self, native: SetNative, set: &Set) -> Computed {
        use SetNative::*;
        let empty = || Fault::Throw("EmptySet", Vec::new());
        let order = self.operators.order;
        let elements = || order.arrange(set.iter());
        if matches!(native, FirstAndRest | AnyAndRest | ToList | Numbered) {
            self.operators.meter.charge_each(set.len())?;
        }
        let and_rest = |position: usize| {
            let rest = set.selection([&set[..position], &set[position + 1..]].concat());
            Value::tuple([set[position].clone(), Value::Set(rest)])
        };
        Ok(match native {
            Size => Value::int(set.len()),
            IsEmpty => set.is_empty().into(),
            First => elements().next().ok_or_else(empty)?.clone(),
            Any => set[self.chance.position(set.len()).ok_or_else(empty)?].clone(),
            FirstAndRest => and_rest(order.arrange(0..set.len()).next().ok_or_else(empty)?),
            AnyAndRest => and_rest(self.chance.position(set.len()).ok_or_else(empty)?),
            ToList => Value::List(set.as_list().selection(elements().cloned().collect())),
            Sort => self.sorted(set.as_list())?,
            Max | Min => self.extreme(elements(), native == Max)?.ok_or_else(empty)?,
            Numbered => {
                let entries = elements().enumerate().map(|(index, element)| (element.clone(), Value::int(index)));
                self.operators.map(entries.collect())?
            }
            ToMapUnique => self.unique_keys(elements())?,
        })
    }

    pub(super) fn map(&mut self, native: MapNative, arguments: Arguments) -> Computed {
        use MapNative::*;
        let map = arguments.map(0)?;
        Ok(match native {
            Size => Value::int(map.len()),
            IsEmpty => map.is_empty().into(),
            Keys => Value::Set(map.keys().clone()),
            Values => self.operators.set(map.values().to_vec())?,
            AnyKey => map.keys()[self.chance.position(map.len()).ok_or(Fault::Throw("EmptyMap", Vec::new()))?].clone(),
            Delete => {
                let unwanted = arguments.value(1)?;
                self.operators.meter.charge_each(map.len())?;
                Value::Map(map.filter(|key, _| key != unwanted))
            }
            WithKeys | WithoutKeys => {
                let listed = arguments.set(1)?;
                self.operators.charge_sort(map.keys().iter())?;
                Value::Map(map.filter(|key, _| listed.contains(key) == (native == WithKeys)))
            }
            WithValues | WithoutValues => {
                let listed = arguments.set(1)?;
                self.operators.charge_sort(map.values().iter())?;
                Value::Map(map.filter(|_, value| listed.contains(value) == (native == WithValues)))
            }
            ToList => Value::List(self.rows(map, |key, value| [key, value])?),
            Invert => {
                let inverse = self.rows(map, |key, value| [value, key])?;
                self.grouped(&inverse, Value::set)?
            }
            InvertUnique => {
                let inverse = self.rows(map, |key, value| [value, key])?;
                self.unique_keys(inverse.iter())?
            }
        })
    }

    fn rows(&mut self, map: &Map, row: fn(Value, Value) -> [Value; 2]) -> Computed<List> {
        self.operators.meter.charge_each(map.len())?;
        let entries = self.operators.order.arrange(map.iter());
        Ok(entries.map(|(key, value)| Value::tuple(row(key.clone(), value.clone()))).collect())
    }

    pub(super) fn relation(&mut self, native: RelationNative, relation: &Value) -> Computed {
        use RelationNative::*;
        let rows = relation.elements().unwrap_or_default();
        let width = rows.first().map_or(2, |row| row.children().count() as u32);
        match native {
            Index => self.grouped(rows, Value::set),
            Invert => self.operators.project(relation, &Vec::from_iter((0..width).rev())),
            Carrier => {
                self.operators.charge_sort(rows)?;
                self.operators.like(relation, rows.iter().flat_map(Value::children).cloned().collect())
            }
            Domain | Range => {
                let columns = if native == Domain { 0..1 } else { 1..width };
                match self.operators.project(relation, &Vec::from_iter(columns))? {
                    Value::List(list) => self.distinct(&list),
                    set => Ok(set),
                }
            }
        }
    }
}
