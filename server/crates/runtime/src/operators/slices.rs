//! Slices, read and replaced.

use rascal_light_model::{Code, Dialect};

use super::indexing::{from_start, sequence};
use super::{Computed, Fault, Operators};
use crate::{Int, Value};

/// The positions from `first` up or down to just before `end`. Both may lie outside the sequence.
struct Slice {
    first: i64,
    step: i64,
    end: i64,
    length: i64,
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
        Self { first, step, end, length }
    }

    /// In Rascal, a step that leads away from the end goes on to the edge of the sequence.
    fn positions(&self, dialect: Dialect) -> Vec<usize> {
        let heading = if dialect == Dialect::Rascal { self.end - self.first } else { self.step }.signum();
        let inside = |&at: &i64| (0..self.length).contains(&at) && heading != 0 && (self.end - at).signum() == heading;
        let all = std::iter::successors(Some(self.first).filter(|_| self.step != 0), |at| at.checked_add(self.step));
        all.take_while(inside).map(|at| at as usize).collect()
    }

    /// The new elements fill the positions, round and round; any left over go in at the end of the slice.
    fn replace<T: Clone>(&self, old: &[T], new: &[T]) -> Vec<T> {
        let positions = self.positions(Dialect::Light);
        let mut slots: Vec<_> = old.iter().cloned().map(Some).collect();
        let mut supply = new.iter().cycle();
        for &position in &positions {
            slots[position] = supply.next().cloned();
        }
        let mut extra: Vec<_> = new.iter().skip(positions.len()).cloned().map(Some).collect();
        if self.step < 0 {
            extra.reverse();
        }
        let at = (self.end + i64::from(self.step < 0)).clamp(0, self.length) as usize;
        slots.splice(at..at, extra);
        slots.into_iter().flatten().collect()
    }

    /// As `replace`, but a slice that passes the edge lengthens the sequence, and no position may be left unfilled.
    /// Going backwards is going forwards in the mirror image.
    fn overwrite<T: Clone>(&self, old: &[T], new: &[T], backwards: bool) -> Option<Vec<T>> {
        let mut old = old.to_vec();
        let mirrored = |at: i64| if backwards { self.length - 1 - at } else { at };
        if backwards {
            old.reverse();
        }
        let first = mirrored(self.first).max(0) as usize;
        let end = first.max(mirrored(self.end).max(0) as usize);
        let step = self.step.unsigned_abs().max(1) as usize;
        let mut result = old.get(..first)?.to_vec();
        let mut supply = new.iter().cycle();
        for at in first..end {
            result.push(if (at - first).is_multiple_of(step) { supply.next() } else { old.get(at) }?.clone());
        }
        result.extend(new.iter().skip((end - first).div_ceil(step)).chain(old.iter().skip(end)).cloned());
        if backwards {
            result.reverse();
        }
        Some(result)
    }
}

impl Operators<'_> {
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
            let positions = self.slice_of(bounds, characters.len())?.positions(self.dialect);
            return Ok(Value::string(positions.into_iter().map(|at| characters[at]).collect::<String>()));
        }
        let elements = sequence(value).filter(|_| !matches!(value, Value::Tuple(_)));
        let elements = elements.ok_or_else(|| self.undefined("a slice", [value]))?;
        let slice = self.slice_of(bounds, elements.len())?;
        let starts_before = slice.first < 0 && slice.first < slice.end && slice.step == 1 && slice.length > 0;
        if starts_before && matches!((value, self.dialect), (Value::List(_), Dialect::Rascal)) {
            return Err(Fault::Error(Code::IndexOutOfBounds, "the slice starts before the list".to_owned()));
        }
        let positions = slice.positions(self.dialect);
        self.meter.charge_each(positions.len())?;
        let picked = positions.into_iter().map(|at| elements[at].clone()).collect();
        Ok(Value::List(if let Value::List(list) = value { list.selection(picked) } else { picked.into() }))
    }

    pub fn set_slice(&mut self, value: &Value, bounds: [Option<&Value>; 3], new: &Value) -> Computed {
        match (value, sequence(value), new) {
            (Value::Str(text), _, Value::Str(replacement)) => {
                self.meter.charge(value.weight() + new.weight())?;
                let [old, new]: [Vec<_>; 2] = [text, replacement].map(|text| text.chars().collect());
                Ok(Value::string(String::from_iter(self.replaced(&old, bounds, &new, i64::gt)?)))
            }
            (Value::List(_) | Value::Node(..) | Value::Constructor(..), Some(old), Value::List(new)) => {
                self.meter.charge_each(old.len() + new.len())?;
                let elements = self.replaced(old, bounds, new, i64::ge)?;
                if value.fields().is_some() { self.with_children(value, elements) } else { Ok(Value::list(elements)) }
            }
            _ => Err(self.undefined("replacing a slice", [value, new])),
        }
    }

    /// `goes_backwards` gets the first position and the end: where they coincide, lists and strings differ.
    fn replaced<T: Clone>(
        &mut self,
        old: &[T],
        bounds: [Option<&Value>; 3],
        new: &[T],
        goes_backwards: fn(&i64, &i64) -> bool,
    ) -> Computed<Vec<T>> {
        let slice = self.slice_of(bounds, old.len())?;
        if self.dialect == Dialect::Light {
            return Ok(slice.replace(old, new));
        }
        self.meter.reserve(slice.end.abs_diff(slice.first.clamp(-1, slice.length)))?;
        slice.overwrite(old, new, goes_backwards(&slice.first, &slice.end)).ok_or_else(|| match bounds[0] {
            Some(Value::Int(first)) => Fault::out_of_bounds(first.clone()),
            _ => Fault::Error(Code::IndexOutOfBounds, "the slice cannot be filled".to_owned()),
        })
    }
}
