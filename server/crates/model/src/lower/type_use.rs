//! Types that are written in code: their unknown names are reported.

use rascal_light_syntax::ast::{self, QualifiedName, TypeKind};

use super::Lowerer;
use crate::Type;

use crate::names::Role;

/// The names in a type.
pub fn names_in(ty: &ast::Type) -> impl Iterator<Item = &QualifiedName> {
    let mut pending = vec![ty];
    std::iter::from_fn(move || {
        loop {
            match &pending.pop()?.kind {
                TypeKind::Named(name, arguments) => {
                    pending.extend(arguments.iter().rev());
                    return Some(name);
                }
                TypeKind::Basic(_, arguments) => pending.extend(arguments.iter().rev().map(|argument| &argument.ty)),
                TypeKind::Function { result, parameters } => {
                    pending.extend(parameters.iter().rev().map(|parameter| &parameter.ty).chain([&**result]));
                }
                TypeKind::Variable { bound, .. } => pending.extend(bound.as_deref()),
                TypeKind::Selector { .. } | TypeKind::Symbol | TypeKind::Error => {}
            }
        }
    })
}

impl Lowerer<'_> {
    pub fn declared_type(&mut self, ty: &ast::Type) -> Type {
        self.check_type(ty);
        self.program.resolve_type(self.module, ty)
    }

    pub fn check_type(&mut self, ty: &ast::Type) {
        self.checks.written(ty);
        for name in names_in(ty) {
            match self.program.resolve_type_name(self.module, name) {
                Some(meaning) => self.record_type(name, meaning, Role::Read),
                // A module with a grammar knows the type of parse trees.
                None if name.last.name == "Tree" && self.program.sees_grammar(self.module) => {}
                None => drop(self.unresolved(name, "type")),
            }
        }
    }
}
