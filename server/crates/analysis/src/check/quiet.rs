//! Telling a mistake from a function that is partial on purpose. See "Quiet by default" in docs/diagnostics.md.

use rascal_light_model::core::{Contract, ExprKind, Function, Literal, Primitive, Variable};
use rascal_light_model::{Code, Diagnostic, Dialect, Severity, Span};

use super::messages::call_text;
use super::{Checker, Findings};
use crate::FunctionReport;
use crate::interpret::{About, Trouble};
use crate::search::{Mishap, Witnesses};
use crate::walk::{Part, Walker};

impl<'p> Checker<'p> {
    pub(super) fn is_quiet(&self, function: &Function) -> bool {
        function.dialect == Dialect::Rascal && !self.options.strict && !self.has_tagged_contract(function)
    }

    fn has_tagged_contract(&self, function: &Function) -> bool {
        let text = self.engine.program.text(function.module);
        function.contracts.iter().any(|contract: &Contract| contract.span.of(text).starts_with('@'))
    }

    /// What the search has to show for a finding of a quiet function to be more than a hint.
    pub(super) fn mistakes(&self, findings: &Findings, wanted: &[(Span, Mishap)]) -> Vec<(Span, Mishap)> {
        let own = wanted.iter().filter_map(|&(span, mishap)| match mishap {
            Mishap::Fault(code) if may_be_built(code) && code != Code::MissingCase => Some((span, Mishap::Built(code))),
            Mishap::Assertion => Some((span, Mishap::PlainAssertion)),
            _ => None,
        });
        let in_callees = findings.in_callees.keys().filter(|(_, code)| may_be_built(*code));
        let mut mistakes: Vec<_> = own.chain(in_callees.map(|&(span, code)| (span, Mishap::Built(code)))).collect();
        if mistakes.is_empty() {
            return mistakes;
        }
        let sources = self.sources_of_values(findings);
        mistakes.retain(|&(span, mishap)| {
            let Mishap::Built(code) = mishap else { return true };
            let within = &sources[sources.partition_point(|(source, _)| source.start < span.start)..];
            let mut within = within.iter().take_while(|(source, _)| source.start < span.end);
            within.any(|&(source, kind)| match kind {
                _ if source == span => false,
                ExprKind::Map(..) => code == Code::MissingKey,
                ExprKind::Collection(..) | ExprKind::Literal(Literal::Str(_)) => {
                    matches!(code, Code::IndexOutOfBounds | Code::MissingCase)
                }
                ExprKind::Literal(_) => code == Code::DivisionByZero,
                _ => matches!(code, Code::MissingCase | Code::MissingField),
            })
        });
        mistakes
    }

    /// The expressions whose values may be no part of the input, in source order.
    fn sources_of_values(&self, findings: &Findings) -> Vec<(Span, &'p ExprKind)> {
        let program = self.engine.program;
        let mut sources = Vec::new();
        let mut note = |part| {
            let Part::Expr(expr) = part else { return };
            sources.extend(
                (!matches!(expr.kind, ExprKind::Primitive(Primitive::Subscript | Primitive::Project(_), _)))
                    .then_some((expr.span, &expr.kind)),
            );
        };
        self.with_nested(findings.id).into_iter().for_each(|id| Walker(&mut note).function(program.function(id)));
        sources.sort_by_key(|&(span, _)| span);
        for clause in &program.function(findings.id).clauses {
            let mut inputs = Vec::new();
            clause.parameters.iter().for_each(|parameter| parameter.note_bindings(&mut inputs));
            let [from, to] =
                [clause.span.start, clause.span.end].map(|at| sources.partition_point(|it| it.0.start < at));
            let within = &mut sources[from..to];
            for (_, kind) in &*within {
                inputs.retain(
                    |&slot| !matches!(kind, ExprKind::Assign(Variable::Local(assigned), _) if *assigned == slot),
                );
            }
            let reads =
                within.iter_mut().filter(|(_, kind)| matches!(kind, ExprKind::Local(slot) if inputs.contains(slot)));
            reads.for_each(|(_, kind)| *kind = &ExprKind::Void);
        }
        sources.retain(|(_, kind)| !matches!(kind, ExprKind::Void));
        sources
    }

    /// Whether a run-time error that some input triggers is a mistake even in a quiet function.
    pub(super) fn is_mistake(&mut self, findings: &Findings, trouble: &Trouble, code: Code) -> bool {
        let program = self.engine.program;
        match (code, &trouble.about) {
            (Code::MissingCase, _) => {
                self.has_only_trivial_cases(findings, trouble) || self.forgets_a_case(findings, trouble.span)
            }
            (Code::UnassignedVariable | Code::ImplodeMismatch, _) => true,
            (Code::Precondition, About::Name(name)) => {
                let callees = self.with_nested(findings.id).into_iter().flat_map(|id| &program.function(id).callees);
                callees.map(|&id| program.function(id)).any(|it| it.name == *name && self.has_tagged_contract(it))
            }
            _ => false,
        }
    }

    /// The calls that hand a partial function a value that the caller's own code has built.
    pub(super) fn report_misuses(&self, findings: &Findings, witnesses: &Witnesses, report: &mut FunctionReport) {
        for (&(span, code), callee) in &findings.in_callees {
            let Some(witness) = witnesses.get(&(span, Mishap::Built(code))) else { continue };
            if report.diagnostics.iter().all(|known| (known.span, known.code) != (span, code)) {
                let example = call_text(witness);
                let message = format!("this builds a value that `{callee}` cannot take\nfor example, {example}");
                report.diagnostics.push(Diagnostic::new(code, Severity::Warning, span, message));
                report.witnesses.push((span, witness.clone()));
            }
        }
    }
}

fn may_be_built(code: Code) -> bool {
    matches!(
        code,
        Code::MissingCase | Code::MissingField | Code::MissingKey | Code::IndexOutOfBounds | Code::DivisionByZero
    )
}
