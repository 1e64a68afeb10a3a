//! How far the type of each kind of expression can be trusted, and the ways into a value.

use rascal_light_syntax::ast::{Expr, ExprKind, Ident, Literal, ProjectedField, UnaryOperator};

use super::spelling::{is_sure_slip, nearest, suggestion};
use super::{Checks, Trust, is_number, is_plain, is_unknown};
use crate::{Code, Name, Severity, Span, Type};

const LOCATION_FIELDS: [&str; 19] = [
    "authority",
    "begin",
    "end",
    "extension",
    "file",
    "fragment",
    "host",
    "length",
    "ls",
    "offset",
    "params",
    "parent",
    "path",
    "port",
    "query",
    "scheme",
    "top",
    "uri",
    "user",
];

impl<'p> Checks<'p> {
    /// An expression whose parts have been handed over, with the place of what it was lowered to. `named` is the
    /// trust in the type of the variable that it reads, if it does.
    pub fn expression(&mut self, expression: &'p Expr, lowered: Span, ty: &Type, named: Trust) {
        if !self.is_on {
            return;
        }
        if matches!(
            expression.kind,
            ExprKind::List(_) | ExprKind::Set(_) | ExprKind::Map(_) | ExprKind::Tuple(_) | ExprKind::Conditional { .. }
        ) {
            self.compounds.insert(expression.span, &expression.kind);
        }
        let trust = match expression.kind {
            ExprKind::Name(_) => named,
            _ => self.check(expression),
        };
        self.note(expression.span, ty, trust);
        self.note(lowered, ty, trust);
    }

    fn check(&mut self, expression: &Expr) -> Trust {
        let span = expression.span;
        match &expression.kind {
            ExprKind::Binary { first, rest } => self.chain(first, rest),
            ExprKind::Unary { operator, operand } => self.unary(span, *operator, operand),
            ExprKind::Call { .. } => self.trust(span),
            ExprKind::Literal(Literal::Regex(_)) => Trust::Guess,
            ExprKind::Literal(_) | ExprKind::Closure(_) | ExprKind::Reify(_) | ExprKind::AsType { .. } => {
                Trust::Written
            }
            ExprKind::Match { .. } | ExprKind::NoMatch { .. } | ExprKind::Enumerate { .. } => Trust::Written,
            ExprKind::Any(_) | ExprKind::All(_) | ExprKind::Has { .. } => Trust::Written,
            ExprKind::Is { subject, name } => {
                self.constructor_test(subject, name);
                Trust::Written
            }
            ExprKind::List(parts) | ExprKind::Set(parts) | ExprKind::Tuple(parts) => self.gathered(parts),
            ExprKind::Map(entries) => self.gathered(entries.iter().flat_map(|(key, value)| [key, value])),
            // The interpreter types a comprehension by the elements that it turns out to have.
            ExprKind::ListComprehension { results, .. } | ExprKind::SetComprehension { results, .. } => {
                self.gathered(results).min(Trust::Bound)
            }
            ExprKind::MapComprehension { key, value, .. } => self.gathered([&**key, value]).min(Trust::Bound),
            ExprKind::Range { first, second, last } => {
                let bounds = [Some(first), second.as_ref(), Some(last)].map(|bound| bound.map(|it| it.span));
                for bound in bounds.into_iter().flatten() {
                    self.passed(span, bound, &Type::Num, "which a range is made of");
                }
                let is_integral = bounds.into_iter().flatten().all(|bound| self.type_of(bound) == Type::Int);
                if is_integral { Trust::Bound } else { Trust::Form }
            }
            ExprKind::Conditional { then, otherwise, .. }
                if self.is_known(then.span) && self.is_known(otherwise.span) =>
            {
                Trust::Bound
            }
            ExprKind::Visit(visit) => self.derived(&visit.subject).min(Trust::Form),
            ExprKind::Slice { subject, .. } => self.derived(subject),
            ExprKind::Subscript { subject, indices } => self.subscript(span, subject, indices),
            ExprKind::Project { subject, fields } => self.projection(span, subject, fields),
            ExprKind::Field { subject, field } => {
                let owner = self.type_of(subject.span);
                if self.field(span, &owner, field) { self.derived(subject) } else { Trust::Guess }
            }
            ExprKind::FieldUpdate { subject, field, value } => {
                let owner = self.type_of(subject.span);
                if self.field(span, &owner, field) {
                    let expected = self.program.field_type(&owner, &field.name);
                    self.passed(span, value.span, &expected, format_args!("the type of the field `{}`", field.name));
                }
                self.derived(subject)
            }
            ExprKind::Annotation { subject, name } => {
                self.annotation(span, subject, name);
                Trust::Guess
            }
            ExprKind::AnnotationUpdate { subject, name, value } => {
                if let Some(expected) = self.annotation(span, subject, name) {
                    self.passed(span, value.span, &expected, format_args!("the type of `@{}`", name.name));
                }
                self.derived(subject)
            }
            _ => Trust::Guess,
        }
    }

    /// Whether the type of the expression has neither a guess nor an unknown in it.
    pub(super) fn is_known(&self, expression: Span) -> bool {
        self.trust(expression) >= Trust::Bound && !self.type_of(expression).contains(&Type::is_vague)
    }

    /// For a type that is worked out from that of the subject.
    fn derived(&self, subject: &Expr) -> Trust {
        let is_sure = self.trust(subject.span) >= Trust::Bound && !self.type_of(subject.span).is_vague();
        if is_sure { Trust::Bound } else { Trust::Guess }
    }

    /// For a collection or tuple of these.
    fn gathered<'e>(&self, parts: impl IntoIterator<Item = &'e Expr>) -> Trust {
        let trust = |part: &Expr| match &part.kind {
            ExprKind::Unary { operator: UnaryOperator::Splice, operand } => self.trust(operand.span),
            _ => self.trust(part.span),
        };
        parts.into_iter().map(trust).min().unwrap_or(Trust::Written).max(Trust::Form)
    }

    fn unary(&mut self, span: Span, operator: UnaryOperator, operand: &Expr) -> Trust {
        let ty = self.type_of(operand.span);
        match operator {
            UnaryOperator::Not | UnaryOperator::IsDefined => Trust::Written,
            UnaryOperator::Negate if is_number(&ty) => self.trust(operand.span),
            UnaryOperator::Negate if !is_unknown(&ty) => {
                let message = format!("`-` does not take {}", self.quoted(&ty));
                self.report(Code::TypeMismatch, Severity::Error, span, message);
                Trust::Guess
            }
            _ => Trust::Guess,
        }
    }

    fn subscript(&mut self, span: Span, subject: &Expr, indices: &[Expr]) -> Trust {
        let (owner, [index]) = (self.type_of(subject.span), indices) else { return Trust::Guess };
        if let (Type::Tuple(fields), ExprKind::Literal(Literal::Int(position))) = (owner.bound(), &index.kind)
            && *position >= fields.len().into()
        {
            let message = format!("{} has no element {position}", self.quoted(&owner));
            self.report(Code::IndexOutOfBounds, Severity::Warning, span, message);
        }
        // What selects from a list of tuples may be a position or a key.
        let is_open = matches!(owner.bound(), Type::List(_)) && self.type_of(index.span) != Type::Int;
        let is_open = is_open && (owner.columns().is_some() || owner.element().is_vague());
        if self.index(span, &owner, index.span) && !is_open { self.derived(subject) } else { Trust::Guess }
    }

    /// Whether the owner may take the index.
    pub(super) fn index(&mut self, span: Span, owner: &Type, index: Span) -> bool {
        match owner.bound() {
            Type::Map(fields) => self.passed(span, index, &fields[0].ty, "the type of the keys"),
            Type::List(element) if owner.columns().is_some() || is_unknown(element) => true,
            Type::List(_) | Type::Str | Type::Tuple(_) | Type::Node | Type::Data(..) => {
                self.passed(span, index, &Type::Int, "the type of an index")
            }
            Type::Set(element) if owner.columns().is_some() || is_unknown(element) => true,
            ty if is_plain(ty) || matches!(ty, Type::Set(_)) => {
                let message = format!("{} has no elements to select", self.quoted(owner));
                self.report(Code::TypeMismatch, Severity::Error, span, message);
                false
            }
            _ => true,
        }
    }

    fn projection(&mut self, span: Span, subject: &Expr, fields: &[ProjectedField]) -> Trust {
        let owner = self.type_of(subject.span);
        let width = owner.columns().map(<[_]>::len);
        let has_no_rows = matches!(owner.bound(), Type::List(row) | Type::Set(row) if !is_unknown(row));
        for field in fields {
            match (field, width) {
                (ProjectedField::Name(label), Some(_)) => _ = self.field(span, &owner, label),
                (&ProjectedField::Index(position, _), Some(width)) if position >= width => {
                    let message = format!("{} has no column {position}", self.quoted(&owner));
                    self.report(Code::TypeMismatch, Severity::Error, span, message);
                }
                (_, None) if has_no_rows || is_plain(&owner) => {
                    let message = format!("{} has no columns", self.quoted(&owner));
                    self.report(Code::TypeMismatch, Severity::Warning, span, message);
                }
                _ => {}
            }
        }
        self.derived(subject)
    }

    /// Whether the type is known to have the field.
    pub(super) fn field(&mut self, span: Span, owner: &Type, field: &Ident) -> bool {
        let types = &self.program.types;
        let names: Vec<&str> = match owner.bound() {
            _ if !self.is_on => return false,
            Type::Data(id, _) if self.program.owners_of_field(&field.name).iter().any(|(data, _)| data == id) => {
                return true;
            }
            Type::Data(id, _)
                if types.data(*id).constructors.iter().any(|&it| self.program.is_unlisted_field(it, &field.name)) =>
            {
                return false;
            }
            Type::Data(id, _) => {
                let constructors = types.data(*id).constructors.iter().map(|&id| types.constructor(id));
                constructors.flat_map(|it| it.all_fields()).filter_map(|it| it.name.as_deref()).collect()
            }
            Type::Loc if LOCATION_FIELDS.contains(&field.name.as_str()) => return true,
            Type::Loc => LOCATION_FIELDS.into(),
            _ if owner.column_named(&field.name).is_some() => return true,
            _ => owner.columns().unwrap_or_default().iter().filter_map(|it| it.name.as_deref()).collect(),
        };
        let is_data = matches!(owner.bound(), Type::Data(..));
        let meant = nearest(&field.name, names.iter().copied());
        let is_lacking = match meant {
            _ if names.is_empty() && !is_data => is_plain(owner) || *owner.bound() == Type::Str,
            _ if !is_data || !self.is_incomplete() => true,
            meant => meant.is_some_and(|meant| is_sure_slip(&field.name, meant)),
        };
        if is_lacking {
            let message = format!("{} has no field `{}`{}", self.quoted(owner), field.name, suggestion(meant));
            self.report(Code::MissingField, Severity::Warning, span, message);
        }
        false
    }

    /// `is` compares names, so it needs no import of the constructor. Only a name close to a known one is reported.
    fn constructor_test(&mut self, subject: &Expr, name: &Ident) {
        let (program, Type::Data(id, _)) = (self.program, self.type_of(subject.span)) else { return };
        let data = program.types.data(id);
        let is_declared = program.constructors_with_name(&name.name).next().is_some()
            || program.opaque_constructors.contains(&name.name);
        let meant =
            nearest(&name.name, data.constructors.iter().map(|&id| program.types.constructor(id).name.as_str()));
        if meant.is_some_and(|meant| !is_declared && (!self.is_incomplete() || is_sure_slip(&name.name, meant))) {
            let message = format!("`{}` has no constructor `{}`{}", data.name, name.name, suggestion(meant));
            self.report(Code::UnknownName, Severity::Warning, name.span, message);
        }
    }

    /// The declared type of an annotation.
    fn annotation(&mut self, span: Span, subject: &Expr, name: &Ident) -> Option<Type> {
        let owner = self.type_of(subject.span);
        if !is_unknown(&owner) && !owner.overlaps(&Type::Node) {
            let message = format!("{} has no annotations", self.quoted(&owner));
            self.report(Code::TypeMismatch, Severity::Error, span, message);
            return None;
        }
        let declared = self.program.annotations.get(&name.name).cloned();
        // Later Rascal reads a keyword field of that name, and `src` for `loc`.
        let is_declared = declared.is_some() || name.name == "loc" || self.program.has_keyword_field(&name.name);
        if !is_declared && matches!(owner.bound(), Type::Data(..)) && !self.is_incomplete() {
            let meant = nearest(&name.name, self.program.annotations.keys().map(Name::as_str));
            let message = format!("unknown annotation `{}`{}", name.name, suggestion(meant));
            self.report(Code::UnknownName, Severity::Warning, name.span, message);
        }
        declared.filter(|_| !self.is_incomplete())
    }
}
