//! Types as they are written.

use rascal_light_syntax::ast::{self, BasicType, TypeKind};

use super::Checks;
use crate::resolve::TypeMeaning;
use crate::{Code, Severity};

impl Checks<'_> {
    /// The labels and the number of arguments, in a type and in its parts.
    pub fn written(&mut self, ty: &ast::Type) {
        let mut pending = if self.is_on { vec![ty] } else { Vec::new() };
        while let Some(ty) = pending.pop() {
            let (given, taken, severity) = match &ty.kind {
                TypeKind::Basic(basic, fields) => {
                    self.repeated(fields.iter().filter_map(|field| field.name.as_ref()), "declared", Severity::Error);
                    pending.extend(fields.iter().map(|field| &field.ty));
                    let taken = match basic {
                        BasicType::List | BasicType::Set | BasicType::Type => Some(1),
                        BasicType::Map => Some(2),
                        _ => None,
                    };
                    (fields.len(), taken, Severity::Error)
                }
                // A data type without its arguments takes `value` for each.
                TypeKind::Named(name, arguments) if !arguments.is_empty() => {
                    pending.extend(arguments);
                    (arguments.len(), self.type_parameters(name), Severity::Warning)
                }
                _ => continue,
            };
            if let Some(taken) = taken.filter(|&taken| taken != given) {
                let name = ty.span.of(self.program.text(self.program.root())).split('[').next().unwrap_or_default();
                let noun = if taken == 1 { "type" } else { "types" };
                let message = format!("`{}` takes {taken} {noun} in brackets, not {given}", name.trim_end());
                self.report(Code::TypeMismatch, severity, ty.span, message);
            }
        }
    }

    fn type_parameters(&self, name: &ast::QualifiedName) -> Option<usize> {
        match self.program.resolve_type_name(self.program.root(), name).filter(|_| !self.is_incomplete())? {
            TypeMeaning::Data(id) => Some(self.program.types.data(id).parameters.len()),
            TypeMeaning::Alias(module, position) => match &self.program.source(module).declaration(position).kind {
                ast::DeclarationKind::Alias(alias) => Some(alias.parameters.len()),
                _ => None,
            },
            TypeMeaning::Nonterminal => None,
        }
    }
}
