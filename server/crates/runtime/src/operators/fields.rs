//! Building constructors, and the named parts of constructors and nodes.

use std::sync::Arc;

use rascal_light_model::core::FunctionId;
use rascal_light_model::{Constructor, ConstructorId, Field, Name, Types};

use super::dates::date_field;
use super::locations::{location_field, set_location_field};
use super::{Computed, Fault, Operators};
use crate::{Fields, Value};

pub enum FieldValue {
    Present(Value),
    /// An absent keyword field, whose value this function computes from the whole.
    Default(FunctionId),
}

fn is_named(field: &Field, name: &str) -> bool {
    field.name.as_deref() == Some(name)
}

fn keyword<'c>(constructor: &'c Constructor, name: &str) -> Option<&'c (Field, FunctionId)> {
    constructor.keywords.iter().find(|(field, _)| is_named(field, name))
}

fn unlabelled() -> Fault {
    Fault::Unsupported("a field of a tuple, relation or map whose labels are not known".into())
}

fn field_of(value: &Value, name: &str, types: &Types) -> Option<Computed<FieldValue>> {
    let present = match value {
        Value::Constructor(id, fields) => {
            let constructor = types.constructor(*id);
            let position = constructor.fields.iter().position(|field| is_named(field, name));
            match (position.and_then(|at| fields.get(at)).or_else(|| fields.keyword(name)), keyword(constructor, name))
            {
                (Some(value), _) => Ok(value.clone()),
                (None, Some((_, default))) => return Some(Ok(FieldValue::Default(*default))),
                (None, None) => Err(Fault::no_such_field(name)),
            }
        }
        Value::Node(_, fields) => fields.keyword(name).cloned().ok_or_else(|| Fault::no_such_field(name)),
        Value::Loc(location) => location_field(location, name),
        Value::DateTime(moment) => date_field(**moment, name),
        Value::Tuple(_) | Value::List(_) | Value::Set(_) | Value::Map(_) => Err(unlabelled()),
        Value::Type(_) => Err(Fault::Unsupported("a field of a reified type".into())),
        _ => return None,
    };
    Some(present.map(FieldValue::Present))
}

/// `has`; or with `present`, `?` on a field.
pub fn has_field(value: &Value, name: &str, present: bool, types: &Types) -> Computed<bool> {
    match field_of(value, name, types) {
        Some(Ok(FieldValue::Present(_))) => Ok(true),
        Some(Ok(FieldValue::Default(_))) => Ok(!present),
        Some(Err(fault @ Fault::Unsupported(_))) => Err(fault),
        Some(Err(_)) | None => Ok(false),
    }
}

impl Operators<'_> {
    /// Whether the constructor takes these positional fields.
    pub fn accepts(&self, id: ConstructorId, values: &[Value]) -> bool {
        let fields = &self.types.constructor(id).fields;
        fields.len() == values.len()
            && fields.iter().zip(values).all(|(field, value)| value.fits(&field.ty, self.types))
    }

    fn check_fields(&self, id: ConstructorId, values: &[Value]) -> Computed<()> {
        if self.accepts(id, values) {
            return Ok(());
        }
        let values: Vec<_> = values.iter().map(|value| self.mention(value)).collect();
        Err(Fault::Mismatch(format!("`{}` does not take ({})", self.types.constructor(id).name, values.join(", "))))
    }

    /// Those of the keyword arguments that the constructor declares.
    pub fn declared_keywords(&self, id: ConstructorId, given: &[(Name, Value)]) -> Computed<Vec<(Name, Value)>> {
        let mut declared = Vec::new();
        for (name, value) in given {
            let Some((field, _)) = keyword(self.types.constructor(id), name) else { continue };
            if !value.fits(&field.ty, self.types) {
                return Err(Fault::Mismatch(format!("the field `{name}` cannot hold {}", self.mention(value))));
            }
            declared.push((name.clone(), value.clone()));
        }
        Ok(declared)
    }

    pub fn construct(&self, id: ConstructorId, values: Vec<Value>, keywords: &[(Name, Value)]) -> Computed {
        self.check_fields(id, &values)?;
        Ok(Value::Constructor(id, Fields::new(values, self.declared_keywords(id, keywords)?)))
    }

    /// The constructor or node with other positional fields.
    pub(super) fn with_children(&self, value: &Value, children: Vec<Value>) -> Computed {
        if let Value::Constructor(id, _) = value {
            self.check_fields(*id, &children)?;
        }
        let fields = value.fields().ok_or_else(|| self.undefined("a field", [value]))?;
        Ok(value.with_fields(fields.with_positional(children)))
    }

    pub fn field(&mut self, value: &Value, name: &str) -> Computed<FieldValue> {
        if let Value::Loc(_) = value {
            self.meter.charge(value.weight())?;
        }
        field_of(value, name, self.types).unwrap_or_else(|| Err(self.undefined(&format!("`.{name}`"), [value])))
    }

    pub fn set_field(&mut self, value: &Value, name: &Name, new: &Value) -> Computed {
        let entry = [(name.clone(), new.clone())];
        let with_keyword =
            |fields: &Fields| value.with_fields(fields.with_keywords([fields.keywords(), &entry].concat()));
        match value {
            Value::Constructor(id, fields) => {
                let declared = &self.types.constructor(*id).fields;
                if let Some(position) = declared.iter().take(fields.len()).position(|field| is_named(field, name)) {
                    let mut children = fields.to_vec();
                    children[position] = new.clone();
                    self.with_children(value, children)
                } else if self.declared_keywords(*id, &entry)?.is_empty() {
                    Err(Fault::no_such_field(name))
                } else {
                    Ok(with_keyword(fields))
                }
            }
            Value::Node(_, fields) => Ok(with_keyword(fields)),
            Value::Loc(location) => {
                self.meter.charge(value.weight() + new.weight())?;
                Ok(Value::Loc(Arc::new(set_location_field(location, name, new)?)))
            }
            Value::DateTime(_) | Value::Type(_) => Err(Fault::Unsupported("changing a field of a date or type".into())),
            Value::Tuple(_) | Value::List(_) | Value::Set(_) | Value::Map(_) => Err(unlabelled()),
            _ => Err(self.undefined(&format!("`.{name}`"), [value])),
        }
    }
}
