//! Types that are written in code: their unknown names are reported.

use rascal_light_syntax::ast::{self};

use super::Lowerer;
use crate::Type;
use crate::source::Role;
use crate::walk::{names_in, nonterminals_in};

impl Lowerer<'_> {
    pub fn declared_type(&mut self, ty: &ast::Type) -> Type {
        self.check_type(ty);
        self.program.resolve_type(self.module, ty)
    }

    pub fn check_type(&mut self, ty: &ast::Type) {
        self.checks.written(ty);
        if let ast::TypeKind::Shape(_) = ty.kind {
            self.faults.report(
                crate::Code::TypeMismatch,
                ty.span,
                "a shape is a type only in the patterns of a contract",
            );
        }
        for name in nonterminals_in(ty) {
            self.faults.nonterminal(name);
            self.recorder.nonterminal(name);
        }
        for name in names_in(ty) {
            match self.program.resolve_type_name(self.module, name) {
                Some(meaning) => self.recorder.type_name(name, meaning, Role::Read),
                // A module with a grammar knows the type of parse trees.
                None if name.last.name == "Tree" && self.program.sees_grammar(self.module) => {}
                None => drop(self.unresolved(name, "type")),
            }
        }
    }
}
