//! Matches and generators that the types rule out.

use rascal_light_syntax::ast::{Pattern, PatternKind};

use super::{Checks, Trust, is_plain, is_unknown};
use crate::{Code, Severity, Span, Type};

impl Checks<'_> {
    /// A pattern, or a part of one, on a subject that is sure to have this type.
    pub fn pattern(&mut self, pattern: &Pattern, subject: &Type) {
        if !self.is_on || is_unknown(subject) {
            return;
        }
        let types = match &pattern.kind {
            // Their parts are handed over too, so only the form counts here.
            PatternKind::List(_) => vec![Type::list(Type::Value)],
            PatternKind::Set(_) => vec![Type::set(Type::Value)],
            PatternKind::Tuple(parts) => vec![Type::tuple(parts.iter().map(|_| Type::Value))],
            PatternKind::Call { .. } if self.is_incomplete() => vec![Type::Node],
            PatternKind::Labelled { ty: None, .. } | PatternKind::Splice(_) | PatternKind::SplicePlus(_) => return,
            _ => self.program.readings(self.program.root(), pattern),
        };
        if types.iter().all(|ty| self.clash(ty, subject).is_some()) {
            self.matching(pattern.span, &types[0], subject);
        }
    }

    /// A pattern that matches values of this type only.
    pub fn matching(&mut self, pattern: Span, ty: &Type, subject: &Type) {
        if !self.is_on || self.clash(ty, subject).is_none() {
            return;
        }
        // The parts that a pattern leaves open have no name.
        let is_open = |part: &Type| matches!(part, Type::Parameter(name, _) if name.is_empty());
        let ty = ty.with_parts(|part| if is_open(part) { Type::Value } else { part.clone() });
        let message = format!("a pattern of type {} does not match {}", self.quoted(&ty), self.quoted(subject));
        self.report(Code::TypeMismatch, Severity::Warning, pattern, message);
    }

    /// The whole pattern of a `:=` or `<-`, once its parts are done. Where that of a case is passed over, Rascal's
    /// interpreter refuses this one.
    pub fn goal(&mut self, pattern: &Pattern, subject: Span, matched: &Type) {
        let is_simple = matches!(pattern.kind, PatternKind::Literal(_) | PatternKind::Typed { .. });
        if !is_simple || !self.is_rascal() || self.trust(subject) < Trust::Written {
            return;
        }
        let is_refused = self.program.readings(self.program.root(), pattern).iter().all(|ty| !ty.overlaps(matched));
        if let Some(finding) = self.findings.last_mut().filter(|last| last.span == pattern.span && is_refused) {
            finding.severity = Severity::Error;
        }
    }

    /// The right side of `<-`.
    pub fn enumerated(&mut self, subject: Span) {
        let ty = self.type_of(subject);
        if is_plain(&ty) || matches!(ty.bound(), Type::Str | Type::Loc | Type::DateTime) {
            let message = format!("`<-` does not take {}, which has no elements", self.quoted(&ty));
            self.report(Code::TypeMismatch, Severity::Error, subject, message);
        }
    }
}
