//! Tests against the whole of a type: with the types of functions, and with type parameters bound.

use rascal_light_model::Type;
use rascal_light_model::core::{Overloads, Slot};

use super::{Interpreter, Run};
use crate::value::{Table, Value, deeper};

impl Interpreter<'_> {
    /// The type of an argument stands for its static type, which a run does not know.
    pub(super) fn is_instance(&mut self, value: &Value, ty: &Type, sources: &[(Type, Slot)]) -> Run<bool> {
        let mut bindings = Vec::new();
        for (declared, slot) in sources {
            let Some(argument) = self.local(*slot) else { continue };
            self.operators.meter.charge_scan(&argument)?;
            declared.infer(&self.type_of(&argument), &mut bindings);
        }
        self.operators.meter.charge_scan(value)?;
        let ty = ty.substitute(&bindings);
        Ok(value.fits(&ty, self.types) && self.hidden_types_fit(value, &ty))
    }

    fn hidden_types_fit(&self, value: &Value, ty: &Type) -> bool {
        let all_fit = |parts: &[Value], ty: &Type| parts.iter().all(|part| self.hidden_types_fit(part, ty));
        deeper(|| match (value, ty.bound()) {
            (Value::Function(function), Type::Function(..)) if function.table().is_some() => {
                self.type_of(value).is_subtype_of(ty)
            }
            (Value::Function(function), Type::Function(..)) => {
                function.overloads().is_none_or(|overloads| self.types_of(overloads).any(|own| own.is_subtype_of(ty)))
            }
            (Value::Type(reified), Type::Reified(wanted)) => reified.ty().is_subtype_of(wanted),
            (Value::Tuple(parts), Type::Tuple(fields)) => {
                parts.iter().zip(&fields[..]).all(|(part, field)| self.hidden_types_fit(part, &field.ty))
            }
            (Value::Map(map), Type::Map(entry)) => {
                all_fit(map.keys(), &entry[0].ty) && all_fit(map.values(), &entry[1].ty)
            }
            (_, Type::List(element) | Type::Set(element)) => all_fit(value.elements().unwrap_or_default(), element),
            _ => true,
        })
    }

    fn types_of(&self, overloads: &Overloads) -> impl Iterator<Item = Type> {
        let functions = overloads.functions.iter().map(|&id| self.program.function(id)).flat_map(|function| {
            let result = function.clauses.iter().fold(Type::Void, |all, clause| all.lub(&clause.result));
            function
                .signatures
                .iter()
                .map(move |parameters| Type::Function(result.clone().into(), parameters[..].into()))
        });
        functions.chain(overloads.constructors.iter().map(|&id| {
            let fields = self.types.constructor(id).fields.iter().map(|field| field.ty.clone());
            Type::Function(self.program.constructed_type(id).into(), fields.collect())
        }))
    }

    fn type_of(&self, value: &Value) -> Type {
        let common = |parts: &[Value]| parts.iter().fold(Type::Void, |all, part| all.lub(&self.type_of(part)));
        deeper(|| match value {
            Value::Bool(_) => Type::Bool,
            Value::Int(_) => Type::Int,
            Value::Rat(_) => Type::Rat,
            Value::Real(_) => Type::Real,
            Value::Str(_) => Type::Str,
            Value::Loc(_) => Type::Loc,
            Value::DateTime(_) => Type::DateTime,
            Value::Tuple(parts) => Type::tuple(parts.iter().map(|part| self.type_of(part))),
            Value::List(list) => Type::list(common(list)),
            Value::Set(set) => Type::set(common(set)),
            Value::Map(map) => Type::map(common(map.keys()), common(map.values())),
            Value::Constructor(id, _) => self.program.constructed_type(*id),
            Value::Node(..) => Type::Node,
            Value::Function(function) => {
                let declared = function.overloads().and_then(|it| self.types_of(it).next());
                declared.or_else(|| function.table().map(Table::ty)).unwrap_or(Type::Value)
            }
            Value::Type(reified) => Type::Reified(reified.ty().clone().into()),
        })
    }
}
