//! Subscripts, read and replaced.

use rascal_light_model::core::BinaryOp;
use rascal_light_model::{Code, Dialect};

use super::{Computed, Fault, Operators};
use crate::{Int, Value};

/// Where an index points among this many elements. A negative one counts from the end.
pub fn position(index: &Int, length: usize) -> Computed<usize> {
    let position = usize::try_from(from_start(index, length as i64)).ok();
    position.filter(|&position| position < length).ok_or_else(|| Fault::out_of_bounds(index.clone()))
}

pub(super) fn from_start(index: &Int, length: i64) -> i64 {
    // Far outside any collection, yet safe to subtract from another.
    let index = index.saturated().clamp(-(1 << 60), 1 << 60);
    if index < 0 { index + length } else { index }
}

pub(super) fn sequence(value: &Value) -> Option<&[Value]> {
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
            (Value::Str(text), _, [Some(Value::Int(_))]) if text.is_empty() && self.dialect == Dialect::Rascal => {
                Err(Fault::ThrowAs(Code::IndexOutOfBounds, "IllegalArgument", Vec::new()))
            }
            (Value::List(_), Some([]), [Some(Value::Int(_))]) if self.dialect == Dialect::Rascal => {
                Err(Fault::Throw("EmptyList", Vec::new()))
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
            (value, Value::Int(index))
                if self.dialect == Dialect::Rascal && index.saturated() < 0 && sequence(&value).is_some() =>
            {
                Err(Fault::Error(Code::IndexOutOfBounds, format!("only a list can be assigned to at {index}")))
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
}
