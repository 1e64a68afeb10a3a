//! Telling a mistake from a function that is partial on purpose. See "Quiet by default" in docs/diagnostics.md.

use rascal_light_model::core::{Contract, ExprKind, Function, Pattern, PatternKind};
use rascal_light_model::{Code, ConstructorId, Diagnostic, Dialect, Severity, Span};
use rascal_light_shapes::{Head, Shape};

use super::messages::call_text;
use super::{Checker, Findings};
use crate::FunctionReport;
use crate::interpret::{About, Trouble};
use crate::search::{Mishap, Witnesses};
use crate::walk::{Part, Walker, destructuring};

/// How far into its patterns a dispatch is searched for a forgotten constructor.
const DEEPEST: usize = 3;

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
        own.chain(in_callees.map(|&(span, code)| (span, Mishap::Built(code)))).collect()
    }

    /// Whether a run-time error that some input triggers is a mistake even in a quiet function.
    pub(super) fn is_mistake(&mut self, findings: &Findings, trouble: &Trouble, code: Code) -> bool {
        let program = self.engine.program;
        match (code, &trouble.about) {
            (Code::MissingCase, _) => self.forgets_a_case(findings, trouble.span),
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

    /// Whether the clauses of the function, or a `switch` in the clause that is named there, leave out few constructors.
    fn forgets_a_case(&mut self, findings: &Findings, name: Span) -> bool {
        let program = self.engine.program;
        let function = program.function(findings.id);
        let Some(clause) = function.clauses.iter().find(|clause| clause.name_span == name) else { return false };
        let overloads = program.overloads_of(findings.id);
        let mut dispatches: Vec<(Shape, Vec<Vec<&Pattern>>)> = Vec::new();
        // Clauses that have the name of a constructor only add shortcuts to it.
        if let Some(&(rest, _)) = findings.recorder.uncovered.get(&None).filter(|_| overloads.constructors.is_empty()) {
            let clauses = overloads.functions.iter().flat_map(|&id| &program.function(id).clauses);
            dispatches.push((rest, clauses.map(|clause| clause.parameters.iter().collect()).collect()));
        }
        let mut switches = Vec::new();
        let mut note = |part| {
            if let Part::Expr(expr) = part
                && let ExprKind::Switch(_, cases) = &expr.kind
                && let Some(&(rest, _)) = findings.recorder.uncovered.get(&Some(expr.span))
            {
                switches.extend(clause.span.covers(expr.span).then_some((rest, cases)));
            }
        };
        Walker(&mut note).function(function);
        for (rest, cases) in switches {
            let rest = self.engine.caches.shapes.of_tuple(&[rest]);
            dispatches.push((rest, cases.iter().map(|case| vec![&case.pattern]).collect()));
        }
        dispatches.into_iter().any(|(rest, rows)| self.forgets_in_rows(rest, None, &rows, DEEPEST))
    }

    /// The rows are the parts of patterns with this constructor, or else of tuples.
    fn forgets_in_rows(
        &mut self,
        rest: Shape,
        id: Option<ConstructorId>,
        rows: &[Vec<&Pattern>],
        depth: usize,
    ) -> bool {
        let Some(first) = rows.first() else { return false };
        let node = self.engine.caches.shapes.node(rest);
        let alts = node.with_head(id.map_or(Head::Tuple(first.len() as u32), Head::Constructor));
        (0..alts.iter().map(|alt| alt.kids.len()).min().unwrap_or(0)).any(|at| {
            let column: Vec<_> = rows.iter().filter_map(|row| destructuring(row.get(at)?)).collect();
            !column.is_empty() && {
                let rest = self.engine.caches.shapes.column(alts, at);
                self.forgets_in_column(rest, &column, depth)
            }
        })
    }

    fn forgets_in_column(&mut self, rest: Shape, column: &[&Pattern], depth: usize) -> bool {
        let types = self.engine.program.types();
        let rows_of = |id: Option<ConstructorId>| -> Vec<Vec<&Pattern>> {
            let parts = column.iter().filter_map(|pattern| match (&pattern.kind, id) {
                (PatternKind::Constructor(ids, parts, ..), Some(id)) if ids.contains(&id) => Some(parts),
                (PatternKind::Tuple(parts), None) => Some(parts),
                _ => None,
            });
            parts.map(|parts| parts.iter().collect()).collect()
        };
        let left: Vec<_> = self.engine.caches.shapes.get(rest).constructors().collect();
        let is_forgotten = |&id: &ConstructorId| {
            let all = &types.data(types.constructor(id).data).constructors;
            rows_of(Some(id)).is_empty()
                && 2 * all.iter().filter(|&&other| !rows_of(Some(other)).is_empty()).count() > all.len()
        };
        let mut inner = left.iter().copied().map(Some).chain([None]);
        left.iter().any(is_forgotten)
            || (depth > 0 && inner.any(|id| self.forgets_in_rows(rest, id, &rows_of(id), depth - 1)))
    }
}

fn may_be_built(code: Code) -> bool {
    matches!(
        code,
        Code::MissingCase | Code::MissingField | Code::MissingKey | Code::IndexOutOfBounds | Code::DivisionByZero
    )
}
