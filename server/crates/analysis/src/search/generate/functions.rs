//! Making up functions. A shape does not know their types, so an input is first drawn with blanks in their places.

use rascal_light_model::core::Overloads;
use rascal_light_model::{Type, Types};
use rascal_light_runtime::{Fields, Function, Table, Value};
use rascal_light_shapes::{Shapes, with_stack};

use super::Generator;
use crate::search::shrink::with_children;

/// How deep functions are nested in the results of one another.
const DEEPEST: usize = 3;

pub(super) fn blank() -> Value {
    Value::Function(Function::named(Overloads::default()))
}

fn holds_function(value: &Value) -> bool {
    matches!(value, Value::Function(_)) || with_stack(|| value.children().any(holds_function))
}

/// The type with each type parameter replaced by its bound, since a call cannot name those.
fn ground(ty: &Type) -> Type {
    let (mut bindings, mut pending) = (Vec::new(), vec![ty]);
    while let Some(part) = pending.pop() {
        match part {
            Type::Parameter(name, bound) => bindings.push((name.clone(), ground(bound))),
            _ => pending.extend(part.parts()),
        }
    }
    ty.substitute(&bindings)
}

/// The declared type of each of the value's children.
fn child_types(types: &Types, value: &Value, ty: &Type) -> Vec<Type> {
    let parts: Vec<Type> = ty.bound().parts().cloned().collect();
    let part = |at: usize| parts.get(at).cloned().unwrap_or(Type::Value);
    match value {
        Value::Constructor(id, fields) => {
            let constructor = types.constructor(*id);
            let bindings: Vec<_> = types.data(constructor.data).parameters.iter().cloned().zip(parts).collect();
            let keyword = |(name, _): &(_, _)| constructor.all_fields().find(|field| field.name.as_ref() == Some(name));
            let declared = constructor.fields.iter().map(Some).chain(fields.keywords().iter().map(keyword));
            declared.map(|field| field.map_or(Type::Value, |field| field.ty.substitute(&bindings))).collect()
        }
        Value::Tuple(items) => (0..items.len()).map(part).collect(),
        Value::Map(map) => (0..2 * map.len()).map(|at| part(at / map.len())).collect(),
        _ => value.children().map(|_| part(0)).collect(),
    }
}

impl Generator {
    /// The value with a new function of the declared type for each that it holds.
    pub(super) fn with_functions(
        &mut self,
        shapes: &mut Shapes,
        value: Value,
        ty: &Type,
        depth: usize,
    ) -> Option<Value> {
        if !holds_function(&value) {
            return Some(value);
        }
        if let Value::Function(_) = value {
            return self.function(shapes, &ground(ty), depth);
        }
        let declared = value.children().zip(child_types(shapes.types(), &value, ty));
        let mut children: Vec<Value> = declared
            .map(|(child, ty)| with_stack(|| self.with_functions(shapes, child.clone(), &ty, depth)))
            .collect::<Option<_>>()?;
        let Some(fields) = value.fields() else { return Some(with_children(&value, children)) };
        let names = fields.keywords().iter().map(|(name, _)| name.clone());
        let keywords = names.zip(children.split_off(fields.len())).collect();
        Some(value.with_fields(Fields::new(children, keywords)))
    }

    fn function(&mut self, shapes: &mut Shapes, ty: &Type, depth: usize) -> Option<Value> {
        let (Type::Function(result, parameters), ..DEEPEST) = (ty, depth) else { return None };
        if ty.parts().any(is_opaque) {
            return None;
        }
        let mut draw = |this: &mut Self, ty: &Type| {
            let (shape, size) = (shapes.of_type(ty), this.random.usize(..3));
            let value = this.value(shapes, shape, size)?;
            this.with_functions(shapes, value, ty, depth + 1)
        };
        let otherwise = if **result == Type::Void { None } else { Some(draw(self, result)?) };
        // A function in a result would be made anew by each call of the printed table, and so not equal itself.
        let exception = match (parameters.first(), &otherwise) {
            (Some(first), Some(usual)) if !holds_function(usual) && self.random.bool() => draw(self, first)
                .zip(draw(self, result))
                .filter(|(key, result)| result != usual && !holds_function(key) && !holds_function(result)),
            _ => None,
        };
        self.functions_made += 1;
        let table = Table { parameters: parameters.to_vec(), result: (**result).clone(), exception, otherwise };
        Some(Value::Function(Function::of_table(table, self.functions_made)))
    }
}

fn is_opaque(ty: &Type) -> bool {
    matches!(ty, Type::Opaque(_)) || ty.parts().any(is_opaque)
}
