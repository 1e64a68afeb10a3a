//! The static types of expressions and patterns.
//!
//! Rascal's names and operators go by static types, and those by what the names mean. So the rules here are applied
//! in the one walk over a function, to parts that are already resolved. They are a best effort, with `value` for the
//! unknown, unless they say that they are sure.

mod operators;

pub use operators::{constant_index, is_no_relation};

use crate::core::{Expr, ExprKind, FunctionId, Item, Pattern, PatternKind, Primitive};
use crate::resolve::{Locals, ResolvedProgram, Signature, Signatures};
use crate::types::Bindings;
use crate::{ConstructorId, Type, with_stack};

/// The types at one point of a function.
#[derive(Clone, Copy)]
pub struct Typer<'a> {
    pub program: &'a ResolvedProgram,
    pub locals: &'a Locals<'a>,
}

impl Typer<'_> {
    /// A type that the value is sure to have, unlike its static type.
    pub fn certain_type(&self, value: &Expr) -> Type {
        match &value.kind {
            ExprKind::Literal(literal) => Type::of_literal(literal),
            ExprKind::Local(slot) => self.locals.variable(*slot).local.ty.clone(),
            ExprKind::Global(id) | ExprKind::Old(id) => self.program.global(*id).ty.clone(),
            ExprKind::Construct(id, _) => self.program.constructed_type(*id),
            ExprKind::Tuple(parts) => Type::tuple(parts.iter().map(|_| Type::Value)),
            ExprKind::Collection(collection, _) | ExprKind::Comprehension(collection, ..) => {
                Type::collection(*collection, Type::Value)
            }
            ExprKind::Map(..) | ExprKind::MapComprehension(..) => Type::map(Type::Value, Type::Value),
            ExprKind::Text(_) => Type::Str,
            ExprKind::Test(_) => Type::Bool,
            _ => Type::Value,
        }
    }

    /// The static type, where it follows from written types alone. So `value` here never stands for the unknown.
    pub fn written_type(&self, value: &Expr) -> Option<Type> {
        let lub = |all: Type, ty: Type| all.lub(&ty);
        let ty = with_stack(|| match &value.kind {
            ExprKind::Literal(literal) => Some(Type::of_literal(literal)),
            ExprKind::Construct(id, _) => {
                Some(self.program.constructed_type(*id)).filter(|ty| ty.parts().next().is_none())
            }
            ExprKind::Local(slot) => self.locals.variable(*slot).written.clone(),
            ExprKind::Global(id) => Some(self.program.global(*id).ty.clone()),
            ExprKind::Tuple(parts) => {
                Some(Type::tuple(parts.iter().map(|part| self.written_type(part)).collect::<Option<Vec<_>>>()?))
            }
            ExprKind::Collection(collection, elements) => {
                let mut types = elements.iter().map(|it| self.written_type(&it.value).filter(|_| !it.splice));
                Some(Type::collection(*collection, types.try_fold(Type::Void, |all, ty| Some(lub(all, ty?)))?))
            }
            ExprKind::Call(overloads, _) if overloads.constructors.is_empty() => {
                let signatures = overloads.functions.iter().flat_map(|&id| &self.signatures_of(id).distinct);
                let mut results = signatures.map(|signature| &signature.result);
                results.next().filter(|first| results.all(|other| other == *first)).cloned()
            }
            ExprKind::Primitive(primitive, operands) => {
                let owner = self.written_type(operands.first()?)?;
                match (primitive, &owner, &operands[1..]) {
                    (Primitive::Field(name), Type::Data(..), _) => Some(self.program.field_type(&owner, name)),
                    (Primitive::Project(columns), ..) => Some(owner.project(columns.iter().map(|&at| at as usize))),
                    (Primitive::Subscript, _, [index]) => Some(owner.subscripted(1, constant_index(index), &Type::Int)),
                    _ => None,
                }
            }
            _ => None,
        });
        ty.filter(|ty| !ty.contains(&|part| matches!(part, Type::Parameter(..))) && ty.clone().limited() == *ty)
    }

    /// The static type of what a pattern lets through.
    pub fn matched_type(&self, pattern: &Pattern, subject: &Type) -> Type {
        match &pattern.kind {
            PatternKind::Type(ty) => ty.clone(),
            PatternKind::Constructor(ids, ..) if !matches!(subject.bound(), Type::Data(..)) => {
                self.program.common_constructed_type(ids)
            }
            PatternKind::All(parts) => {
                let telling =
                    parts.iter().find(|part| matches!(part.kind, PatternKind::Type(_) | PatternKind::Constructor(..)));
                telling.map_or_else(|| subject.clone(), |part| self.matched_type(part, subject))
            }
            _ => subject.clone(),
        }
    }

    /// The type that the interpreter gives a pattern, and demands of what replaces its match.
    pub fn interpreted_type(&self, whole: &Pattern) -> Type {
        with_stack(|| match &whole.kind {
            PatternKind::Type(ty) => ty.clone(),
            PatternKind::Literal(literal) => Type::of_literal(literal),
            PatternKind::Regex(_) => Type::Str,
            PatternKind::Node(..) => Type::Node,
            PatternKind::Constructor(ids, parts, ..) => match ids[..] {
                [id] if self.fits_fields(id, parts) => self.program.constructed_type(id),
                _ => Type::Node,
            },
            PatternKind::Tuple(parts) => Type::tuple(parts.iter().map(|part| self.interpreted_type(part))),
            PatternKind::Collection(collection, items) => {
                let element = |item: &Item| {
                    let ty = self.interpreted_type(&item.pattern);
                    if item.star { ty.element() } else { ty }
                };
                Type::collection(*collection, items.iter().fold(Type::Void, |all, item| all.lub(&element(item))))
            }
            PatternKind::All(parts) => parts
                .iter()
                .rev()
                .map(|part| self.interpreted_type(part))
                .find(|ty| *ty != Type::Value)
                .unwrap_or(Type::Value),
            _ => Type::Value,
        })
    }

    pub fn fits_fields(&self, id: ConstructorId, parts: &[Pattern]) -> bool {
        let fields = &self.program.types.constructor(id).fields;
        parts.iter().zip(fields).all(|(part, field)| self.interpreted_type(part).is_within(&field.ty))
    }

    fn signatures_of(&self, id: FunctionId) -> &Signatures {
        match id.nested {
            0 => self.program.signatures(self.program.entry_of_key[&id.key]),
            draft => &self.locals.function(draft as usize).signatures,
        }
    }
}

/// The static type of a call.
pub fn result_type(signatures: &[Signature], arguments: &[Type]) -> Type {
    let results = signatures.iter().map(|signature| {
        let mut bindings = Bindings::new();
        if signature.result.contains(&|ty| matches!(ty, Type::Parameter(..))) {
            signature.parameters.iter().zip(arguments).for_each(|(it, argument)| it.infer(argument, &mut bindings));
        }
        signature.result.substitute(&bindings).limited()
    });
    results.reduce(|all, ty| all.lub(&ty)).unwrap_or(Type::Value)
}
