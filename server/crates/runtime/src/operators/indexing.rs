//! Subscripts and slices, read and replaced.

use rascal_light_model::core::BinaryOp;

use super::{Computed, Fault, Operators};
use crate::{Int, Value};

/// Where an index points among this many elements. A negative one counts from the end.
pub fn position(index: &Int, length: usize) -> Computed<usize> {
    let position = usize::try_from(from_start(index, length as i64)).ok();
    position.filter(|&position| position < length).ok_or_else(|| Fault::out_of_bounds(index.clone()))
}

fn from_start(index: &Int, length: i64) -> i64 {
    // Far outside any collection, yet safe to subtract from another.
    let index = index.saturated().clamp(-(1 << 60), 1 << 60);
    if index < 0 { index + length } else { index }
}

/// The positions from `first` up or down to just before `end`.
struct Slice {
    first: i64,
    step: i64,
    end: i64,
}

impl Slice {
    fn new([first, second, end]: [Option<&Int>; 3], length: usize) -> Self {
        let length = length as i64;
        let [first, second, end] = [first, second, end].map(|bound| bound.map(|index| from_start(index, length)));
        let (first, end) = match (first, second, end) {
            (None, Some(second), Some(end)) if second > end => (length - 1, end),
            (Some(first), Some(second), None) if second < first => (first, -1),
            _ => (first.unwrap_or(0), end.unwrap_or(length)),
        };
        let step = second.map_or(if first <= end { 1 } else { -1 }, |second| second - first);
        Self { first, step, end: end.clamp(-1, length) }
    }

    fn positions(&self, length: usize) -> Vec<usize> {
        let inside = |&at: &i64| (0..length as i64).contains(&at) && (self.end - at).signum() == self.step.signum();
        let all = std::iter::successors(Some(self.first).filter(|_| self.step != 0), |at| at.checked_add(self.step));
        all.take_while(inside).map(|at| at as usize).collect()
    }

    /// The new elements fill the positions, round and round; any left over go in at the end of the slice.
    fn replace<T: Clone>(&self, old: &[T], new: &[T]) -> Vec<T> {
        let positions = self.positions(old.len());
        let mut slots: Vec<_> = old.iter().cloned().map(Some).collect();
        let mut supply = new.iter().cycle();
        for &position in &positions {
            slots[position] = supply.next().cloned();
        }
        let mut extra: Vec<_> = new.iter().skip(positions.len()).cloned().map(Some).collect();
        if self.step < 0 {
            extra.reverse();
        }
        let at = (self.end + i64::from(self.step < 0)).clamp(0, old.len() as i64) as usize;
        slots.splice(at..at, extra);
        slots.into_iter().flatten().collect()
    }
}

fn sequence(value: &Value) -> Option<&[Value]> {
    match value {
        Value::Tuple(list) | Value::List(list) => Some(list),
        _ => value.fields().map(|fields| &**fields),
    }
}

impl Operators<'_> {
    /// An absent index is `_`.
    pub fn subscript(&mut self, value: &Value, indices: &[Option<Value>]) -> Computed {
        match (value, sequence(value), indices) {
            (Value::Map(map), _, [Some(key)]) => {
                self.meter.charge_scan(key)?;
                map.get(key).cloned().ok_or_else(|| Fault::Throw("NoSuchKey", vec![key.clone()]))
            }
            (Value::Str(text), _, [Some(Value::Int(index))]) => {
                self.meter.charge_each(text.len() / 64)?;
                let position = position(index, text.chars().count())?;
                Ok(Value::string(text.chars().skip(position).take(1).collect::<String>()))
            }
            (_, Some(elements), [Some(Value::Int(index))]) => Ok(elements[position(index, elements.len())?].clone()),
            (Value::List(_) | Value::Set(_), ..) => self.select(value, indices),
            _ => Err(self.undefined("a subscript", [value].into_iter().chain(indices.iter().flatten()))),
        }
    }

    pub fn set_subscript(&mut self, value: Value, index: &Value, new: &Value) -> Computed {
        match (value, index) {
            (Value::Map(mut map), key) => {
                self.put(&mut map, key, new)?;
                Ok(Value::Map(map))
            }
            (Value::List(mut list), Value::Int(index)) => {
                self.meter.charge_each(list.cost_to_change())?;
                list.replace(position(index, list.len())?, new.clone(), self.types);
                Ok(Value::List(list))
            }
            (Value::Tuple(mut parts), Value::Int(index)) => {
                parts.replace(position(index, parts.len())?, new.clone(), self.types);
                Ok(Value::Tuple(parts))
            }
            (relation @ Value::Set(_), key) => {
                let row = Value::tuple([key.clone(), new.clone()]);
                self.binary(BinaryOp::Add, relation, &row)
            }
            (value, _) => match (value.fields(), index) {
                (Some(fields), Value::Int(index)) => {
                    let mut children = fields.to_vec();
                    children[position(index, fields.len())?] = new.clone();
                    self.with_children(&value, children)
                }
                _ => Err(self.undefined("a subscript", [&value, index])),
            },
        }
    }

    fn slice_of(&self, bounds: [Option<&Value>; 3], length: usize) -> Computed<Slice> {
        match bounds.iter().flatten().find(|bound| bound.as_int().is_none()) {
            Some(bound) => Err(Fault::Mismatch(format!("the bound of a slice is {}, not an int", self.mention(bound)))),
            None => Ok(Slice::new(bounds.map(|bound| bound.and_then(Value::as_int)), length)),
        }
    }

    pub fn slice(&mut self, value: &Value, bounds: [Option<&Value>; 3]) -> Computed {
        if let Value::Str(text) = value {
            self.meter.charge(value.weight())?;
            let characters: Vec<_> = text.chars().collect();
            let positions = self.slice_of(bounds, characters.len())?.positions(characters.len());
            return Ok(Value::string(positions.into_iter().map(|at| characters[at]).collect::<String>()));
        }
        let elements = sequence(value).filter(|_| !matches!(value, Value::Tuple(_)));
        let elements = elements.ok_or_else(|| self.undefined("a slice", [value]))?;
        let positions = self.slice_of(bounds, elements.len())?.positions(elements.len());
        self.meter.charge_each(positions.len())?;
        let picked = positions.into_iter().map(|at| elements[at].clone()).collect();
        Ok(Value::List(if let Value::List(list) = value { list.selection(picked) } else { picked.into() }))
    }

    pub fn set_slice(&mut self, value: &Value, bounds: [Option<&Value>; 3], new: &Value) -> Computed {
        match (value, sequence(value), new) {
            (Value::Str(text), _, Value::Str(replacement)) => {
                self.meter.charge(value.weight() + new.weight())?;
                let [old, replacement]: [Vec<_>; 2] = [text, replacement].map(|text| text.chars().collect());
                Ok(Value::string(String::from_iter(self.slice_of(bounds, old.len())?.replace(&old, &replacement))))
            }
            (Value::List(_) | Value::Node(..) | Value::Constructor(..), Some(old), Value::List(replacement)) => {
                self.meter.charge_each(old.len() + replacement.len())?;
                let elements = self.slice_of(bounds, old.len())?.replace(old, replacement);
                if value.fields().is_some() { self.with_children(value, elements) } else { Ok(Value::list(elements)) }
            }
            _ => Err(self.undefined("replacing a slice", [value, new])),
        }
    }
}
