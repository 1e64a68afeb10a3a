//! The ways into a value: fields, subscripts, projections and annotations. Labels become positions here.

use rascal_light_syntax::ast::{self, ExprKind as Syntax, Ident, ProjectedField};

use super::{Lowerer, Typed, build};
use crate::core::{Expr, Primitive};
use crate::infer::constant_index;
use crate::source::Role;
use crate::{Span, Type};

impl<'p> Lowerer<'p> {
    /// Notes that the default of a keyword field of this name may be computed.
    pub fn use_defaults(&mut self, name: &str) {
        let defaults = self.program.defaults_named.get(name).into_iter().flatten();
        self.drafts[self.current].uses.callees.extend(defaults);
    }

    /// The operation that reads a field of a value of this type, and the field's type.
    pub fn getter(&mut self, owner: &Type, field: &Ident, role: Role) -> (Primitive, Type) {
        self.recorder.field(field, owner, role);
        let primitive = match owner.column_named(&field.name) {
            Some(position) => Primitive::Project(vec![position as u32]),
            None => {
                self.use_defaults(&field.name);
                Primitive::Field(field.name.clone())
            }
        };
        (primitive, self.program.field_type(owner, &field.name))
    }

    /// The owner with a new value for what a [`getter`](Self::getter) reads.
    pub fn setter(&mut self, span: Span, getter: &Primitive, (owner, ty): Typed, value: Expr) -> Expr {
        match (getter, ty.bound()) {
            (Primitive::Field(name), _) => build::primitive(span, Primitive::SetField(name.clone()), [owner, value]),
            (Primitive::Project(positions), Type::Tuple(_)) if positions.len() == 1 => build::primitive(
                span,
                Primitive::SetSubscript,
                [owner, build::integer(span, positions[0] as usize), value],
            ),
            _ => self.unknown(span, "an assignment to a column", Type::Value, vec![owner, value]).0,
        }
    }

    pub fn field(&mut self, span: Span, subject: &'p ast::Expr, field: &Ident) -> Typed {
        let (subject, owner) = self.expression(subject);
        let (getter, ty) = self.getter(&owner, field, Role::Read);
        (build::primitive(span, getter, [subject]), ty)
    }

    pub fn field_update(&mut self, span: Span, subject: &'p ast::Expr, field: &Ident, value: &'p ast::Expr) -> Typed {
        let ((subject, owner), (mut value, _)) = (self.expression(subject), self.expression(value));
        let (getter, ty) = self.getter(&owner, field, Role::Write);
        self.prefer(&mut value, &ty);
        (self.setter(span, &getter, (subject, owner.clone()), value), owner)
    }

    pub fn has(&mut self, span: Span, subject: &'p ast::Expr, name: &Ident) -> Typed {
        let (subject, owner) = self.expression(subject);
        self.recorder.field(name, &owner, Role::Read);
        let test = match owner.column_named(&name.name) {
            Some(_) => build::block(span, Vec::new(), vec![subject, build::boolean(span, true)]),
            None => build::primitive(span, Primitive::Has(name.name.clone()), [subject]),
        };
        (test, Type::Bool)
    }

    pub fn subscript(&mut self, span: Span, subject: &'p ast::Expr, indices: &'p [ast::Expr]) -> Typed {
        let (subject, owner) = self.expression(subject);
        let (lowered, types): (Vec<_>, Vec<_>) = (indices.iter())
            .map(|index| match &index.kind {
                Syntax::Name(name) if name.last.name == "_" => (build::void(index.span), Type::Str),
                _ => self.expression(index),
            })
            .unzip();
        let constant = lowered.first().and_then(constant_index);
        let ty = owner.subscripted(indices.len(), constant, types.first().unwrap_or(&Type::Value));
        (build::primitive(span, Primitive::Subscript, [subject].into_iter().chain(lowered).collect::<Vec<_>>()), ty)
    }

    pub fn slice_bounds(&mut self, span: Span, bounds: &'p ast::SliceBounds) -> [Expr; 3] {
        [&bounds.first, &bounds.second, &bounds.last].map(|bound| self.optional(bound.as_ref(), span))
    }

    pub fn projection(&mut self, span: Span, subject: &'p ast::Expr, fields: &[ProjectedField]) -> Typed {
        let (subject, owner) = self.expression(subject);
        let positions = fields.iter().map(|field| match field {
            ProjectedField::Index(position, _) => u32::try_from(*position).ok(),
            ProjectedField::Name(label) => owner.column_named(&label.name).map(|position| position as u32),
        });
        let Some(positions) = positions.collect::<Option<Vec<_>>>() else {
            return self.unknown(
                span,
                "a projection on labels whose positions are not known",
                Type::Value,
                vec![subject],
            );
        };
        let ty = owner.project(positions.iter().map(|&position| position as usize));
        (build::primitive(span, Primitive::Project(positions), [subject]), ty)
    }

    /// The operation that reads an annotation, and its static type.
    pub fn annotation(&mut self, name: &Ident) -> (Primitive, Type) {
        self.use_defaults(&name.name);
        let declared = self.program.annotations.get(&name.name).cloned().unwrap_or(Type::Value);
        let known = if declared == Type::Value && name.name == "loc" { Type::Loc } else { declared.clone() };
        (Primitive::Annotation(name.name.clone(), declared), known)
    }
}
