//! From the troubles that the analysis cannot rule out to errors, warnings and hints.

use std::collections::BTreeMap;

use rascal_light_model::core::{ExprKind, Function};
use rascal_light_model::{Code, Diagnostic, Severity, Span, Type};

use super::messages::{call_text, listed};
use super::{Checker, Findings};
use crate::engine::Cause;
use crate::interpret::Trouble;
use crate::search::{Mishap, Witnesses};
use crate::walk::{Part, Walker};
use crate::{FunctionReport, Property, PropertyKind, Uncovered, Verdict};

/// More missing cases than this are not spelled out.
const MOST_UNCOVERED: usize = 400;

impl<'p> Checker<'p> {
    /// One trouble for each place and code. It is certain only if the place never comes through.
    pub(super) fn faults(&mut self, findings: &Findings) -> BTreeMap<(Span, Code), Trouble> {
        let mut faults = BTreeMap::<(Span, Code), Trouble>::new();
        for trouble in &findings.troubles {
            let Some(code) = trouble.cause.code() else { continue };
            let passed =
                if code == Code::Precondition { &findings.recorder.requires_met } else { &findings.recorder.completed };
            let known = faults.entry((trouble.span, code)).or_insert_with(|| trouble.clone());
            known.certain &= trouble.certain && !passed.contains(&trouble.span);
            if known.cause == trouble.cause && known.about == trouble.about {
                known.offending = self.engine.caches.shapes.join(known.offending, trouble.offending);
            }
        }
        faults
    }

    /// The assertions that are properties.
    pub(super) fn assertions(&self, findings: &Findings) -> Vec<Span> {
        let mut spans = Vec::new();
        let mut note = |part| {
            if let Part::Expr(expr) = part
                && matches!(&expr.kind, ExprKind::Assert(assert) if !assert.opening)
            {
                spans.push(expr.span);
            }
        };
        self.with_nested(findings.id)
            .into_iter()
            .for_each(|id| Walker(&mut note).function(self.engine.program.function(id)));
        spans.sort_unstable();
        spans.dedup();
        spans
    }

    pub(super) fn uncovered(&mut self, findings: &Findings) -> Vec<Uncovered> {
        let shapes = &mut self.engine.caches.shapes;
        let row = |(&switch, &(rest, whole)): (&Option<Span>, _)| Uncovered {
            switch,
            patterns: shapes.patterns_for(rest, whole, switch.is_none(), MOST_UNCOVERED),
        };
        findings.recorder.uncovered.iter().map(row).collect()
    }

    pub(super) fn report_faults(
        &mut self,
        findings: &Findings,
        faults: BTreeMap<(Span, Code), Trouble>,
        witnesses: &Witnesses,
        report: &mut FunctionReport,
    ) {
        let function = self.engine.program.function(findings.id);
        let has_opaque_parameters = function.signatures.iter().flatten().any(|ty: &Type| !self.engine.is_decidable(ty));
        for ((span, code), trouble) in faults {
            let built = witnesses.get(&(span, Mishap::Built(code)));
            let witness = built.or(witnesses.get(&(span, Mishap::Fault(code))));
            let severity = match (trouble.certain, witness) {
                (true, _) => Severity::Error,
                (false, Some(_))
                    if built.is_some() || !self.is_quiet(function) || self.is_mistake(findings, &trouble, code) =>
                {
                    Severity::Warning
                }
                (false, Some(_)) => Severity::Hint,
                // These come from what is not known of a value far more often than from a mistake.
                (false, None) if code == Code::TypeMismatch || (code == Code::MissingCase && has_opaque_parameters) => {
                    continue;
                }
                (false, None) => Severity::Hint,
            };
            let mut lines = vec![self.describe(&trouble)];
            if code == Code::MissingCase {
                lines.extend(not_covered(function, &trouble, &report.uncovered));
            }
            lines.extend(witness.map(|witness| format!("for example, {}", call_text(witness))));
            report.witnesses.extend(witness.map(|witness| (span, witness.clone())));
            report.diagnostics.push(Diagnostic::new(code, severity, span, lines.join("\n")));
        }
    }

    pub(super) fn report_assertions(
        &mut self,
        findings: &Findings,
        witnesses: &Witnesses,
        report: &mut FunctionReport,
    ) {
        let is_quiet = self.is_quiet(self.engine.program.function(findings.id));
        let mut open: Vec<Span> = findings.recorder.failing_assertions.keys().copied().collect();
        open.retain(|&span| !is_quiet && !findings.is_shallow && !witnesses.contains_key(&(span, Mishap::Assertion)));
        let proved = self.prover.assertions(&mut self.engine, findings.id, &findings.contexts, open);
        for span in self.assertions(findings) {
            let plain = witnesses.get(&(span, Mishap::PlainAssertion));
            let counterexample = plain.or(witnesses.get(&(span, Mishap::Assertion))).cloned();
            let severity = |usual| if is_quiet && plain.is_none() { Severity::Hint } else { usual };
            let may_fail = findings.given_up.is_some() || findings.recorder.failing_assertions.contains_key(&span);
            let verdict = match &counterexample {
                Some(counterexample) => {
                    let message = format!("this does not hold: {}", call_text(counterexample));
                    report.diagnostics.push(Diagnostic::new(
                        Code::RefutedProperty,
                        severity(Severity::Error),
                        span,
                        message,
                    ));
                    Verdict::Refuted
                }
                None if !may_fail || proved.contains(&span) => Verdict::Verified,
                None => {
                    report.diagnostics.push(self.unverified_assertion(findings, span, severity(Severity::Warning)));
                    Verdict::Unverified
                }
            };
            report.properties.push(Property { kind: PropertyKind::Assert, span, verdict, counterexample });
        }
    }
}

fn not_covered(function: &Function, trouble: &Trouble, uncovered: &[Uncovered]) -> Option<String> {
    let clause = function.clauses.iter().find(|clause| clause.name_span == trouble.span)?;
    let applies = |uncovered: &&Uncovered| match (uncovered.switch, trouble.cause) {
        (Some(switch), Cause::Error(_)) => clause.span.covers(switch),
        (switch, cause) => switch.is_none() && matches!(cause, Cause::Fault(_)),
    };
    // Of several switches, the one that ends last is the one that the body ends with.
    let rows =
        &uncovered.iter().filter(applies).max_by_key(|uncovered| uncovered.switch.map(|switch| switch.end))?.patterns;
    rows.iter()
        .all(|row| row.iter().any(|pattern| pattern != "_"))
        .then(|| format!("not covered: {}", listed(rows, " and ")))
}
