//! Putting together the report on each function of a unit.

use std::collections::BTreeMap;
use std::sync::Arc;

use rascal_light_model::core::Function;
use rascal_light_model::{Code, Diagnostic, Name, Severity, Span, Type};
use rascal_light_shapes::{Shape, Shapes};

use super::findings::GivenUp;
use super::pitfalls::report_pitfalls;
use super::{Checker, Findings, MOST_ENTRIES, Unit};
use crate::engine::{Cause, Context};
use crate::search::{self, Mishap, Witnesses};
use crate::walk::whole_variable;
use crate::{FunctionReport, ShapeText, Status};

impl<'p> Checker<'p> {
    pub(super) fn reports(&mut self, unit: &Unit, all: &[Findings]) -> Vec<FunctionReport> {
        let faults: Vec<_> = all.iter().map(|findings| self.faults(findings)).collect();
        let mut reports = Vec::new();
        for (findings, faults) in all.iter().zip(faults) {
            let function = self.engine.program.function(findings.id);
            let mut wanted: Vec<(Span, Mishap)> =
                faults.keys().map(|&(span, code)| (span, Mishap::Fault(code))).collect();
            let may_fail =
                |span: &Span| findings.given_up.is_some() || findings.recorder.failing_assertions.contains_key(span);
            wanted.extend(self.assertions(findings).into_iter().filter(may_fail).map(|span| (span, Mishap::Assertion)));
            wanted.extend(findings.recorder.pitfalls.iter().map(|&(span, pitfall)| (span, Mishap::Pitfall(pitfall))));
            if self.is_quiet(function) {
                wanted.extend(self.mistakes(findings, &wanted));
            }
            let witnesses = self.witnesses(unit, all, findings, wanted);

            let mut report = self.bare_report(function, findings);
            self.report_faults(findings, faults, &witnesses, &mut report);
            self.report_misuses(findings, &witnesses, &mut report);
            report.properties = self.contract_verdicts(findings, &mut report.diagnostics);
            self.report_assertions(findings, &witnesses, &mut report);
            report_pitfalls(findings, &witnesses, &mut report);
            self.withdraw_doubtful_proofs(function, &mut report);
            for (&span, _) in findings.recorder.cases.iter().filter(|(_, matched)| !**matched) {
                let message =
                    "this case can never match\nearlier cases, or the shape of the subject, leave nothing for it";
                report.diagnostics.push(Diagnostic::new(Code::UnreachableCase, Severity::Warning, span, message));
            }
            let reported = |code: &Code| {
                *code != Code::TypeMismatch || report.diagnostics.iter().any(|diagnostic| diagnostic.code == *code)
            };
            report.errors = findings
                .escaping
                .keys()
                .filter_map(|cause| cause.code())
                .filter(|code| *code != Code::NotAnalysed)
                .filter(reported)
                .collect();
            report.errors.sort_unstable();
            report.errors.dedup();
            report.overloads = self.overloads(findings, &report.errors);
            report.diagnostics.retain(|diagnostic| !function.allowed.contains(&diagnostic.code));
            report.diagnostics.iter_mut().for_each(|diagnostic| diagnostic.function = Some(function.name.clone()));
            report.diagnostics.sort_by_key(|diagnostic| (diagnostic.span, diagnostic.code));
            report.properties.sort_by_key(|property| property.span);
            reports.push(report);
        }
        reports
    }

    /// A private function is reached through its callers, so that no call is shown that they cannot make.
    fn witnesses(
        &mut self,
        unit: &Unit,
        all: &[Findings],
        findings: &Findings,
        wanted: Vec<(Span, Mishap)>,
    ) -> Witnesses {
        if wanted.is_empty() || findings.given_up == Some(GivenUp::Crashed) {
            return Witnesses::new();
        }
        let (mut contexts, mut suspects) = (findings.contexts.clone(), Vec::new());
        if findings.is_for_callers {
            let entries = all
                .iter()
                .filter(|other| !other.is_for_callers)
                .map(|other| other.id)
                .chain(unit.entries.iter().copied());
            contexts = entries.take(MOST_ENTRIES).flat_map(|entry| self.engine.declared_contexts(entry)).collect();
        } else {
            suspects.extend(wanted.iter().filter_map(|(span, _)| findings.recorder.suspects.get(span)).cloned());
        }
        // A signature that a pattern implies can be wider than the one that another clause declares.
        let (shapes, all) = (&mut self.engine.caches.shapes, contexts.clone());
        let is_narrower = |shapes: &mut Shapes, a: &Context, b: &Context| {
            a.function == b.function
                && a.arguments != b.arguments
                && a.shapes().zip(b.shapes()).all(|(a, b)| shapes.within(a, b))
        };
        let has_untyped_nodes = |shapes: &Shapes, context: &Context| {
            shapes.subterms(&context.shapes().collect::<Vec<_>>()).contains(&Shape::VALUE)
        };
        contexts.retain(|wide| {
            !all.iter().any(|narrow| is_narrower(shapes, narrow, wide)) || !has_untyped_nodes(shapes, wide)
        });
        search::witnesses(&mut self.engine, findings.id, &contexts, &suspects, wanted)
    }

    /// All but the diagnostics that take a search, and the verdicts.
    fn bare_report(&mut self, function: &'p Function, findings: &Findings) -> FunctionReport {
        let family = self.with_nested(function.id);
        let name_span = function.clauses.first().map(|clause| clause.name_span).unwrap_or_default();
        let unmodelled = family.iter().filter_map(|&id| self.engine.program.function(id).unmodelled.clone()).min();
        let shallow = findings
            .is_shallow
            .then_some("its calls take more steps than the analysis allows, so their declared types are used");
        let approximation = findings
            .given_up
            .map(GivenUp::reason)
            .or(shallow)
            .map(|reason| (name_span, reason.into()))
            .or(unmodelled)
            .or(findings.recorder.outgrown.map(|span| (span, "a value here grows too large to follow".into())));
        let note = approximation.as_ref().map(|(span, reason)| {
            Diagnostic::new(
                Code::NotAnalysed,
                Severity::Information,
                *span,
                format!("`{}` is approximated: {reason}", function.name),
            )
        });

        let mut results = function.clauses.iter().map(|clause| &clause.result);
        let declared = results.next().filter(|first| results.all(|other| other == *first)).unwrap_or(&Type::Value);
        let shapes = &mut self.engine.caches.shapes;
        let whole: Vec<Shape> = function.clauses.iter().map(|clause| shapes.of_type(&clause.result)).collect();
        let is_function = matches!(declared, Type::Function(..));
        let narrower_than_declared =
            !is_function && !whole.into_iter().all(|whole| shapes.within(whole, findings.returns));
        let returns = self.text(findings.returns, declared);
        FunctionReport {
            id: function.id,
            name: function.name.clone(),
            name_span,
            status: if approximation.is_some() { Status::Approximated } else { Status::Analysed },
            throws: self.throws(&findings.escaping, &returns),
            returns,
            narrower_than_declared,
            needs: self.needs(function, &findings.arguments, &findings.escaping),
            overloads: Vec::new(),
            errors: Vec::new(),
            may_fail_otherwise: findings.given_up.is_some() || !findings.unknown_operations.is_empty(),
            unknown_operations: findings.unknown_operations.iter().copied().collect(),
            assumed: findings.recorder.assumed.iter().cloned().collect(),
            depends_on_dialect: family.into_iter().any(|id| self.engine.profile(id).depends_on_dialect),
            properties: Vec::new(),
            diagnostics: note.into_iter().collect(),
            witnesses: Vec::new(),
            uncovered: self.uncovered(findings),
            points: self.points(findings),
        }
    }

    pub(super) fn throws(&mut self, escaping: &BTreeMap<Cause, Shape>, returns: &ShapeText) -> Option<Arc<ShapeText>> {
        let explicit =
            escaping.iter().filter(|(cause, _)| matches!(cause, Cause::Thrown | Cause::Assertion | Cause::Unknown));
        let thrown = self.engine.caches.shapes.join_all(explicit.map(|(_, thrown)| *thrown));
        (!thrown.is_empty()).then(|| self.text_beside(thrown, returns))
    }

    /// A parameter is named as in the first clause that gives it a name.
    pub(super) fn needs(
        &mut self,
        function: &Function,
        arguments: &[[Shape; 2]],
        escaping: &BTreeMap<Cause, Shape>,
    ) -> Vec<(Name, Arc<ShapeText>)> {
        let mut needs = Vec::new();
        let may_fail = escaping.keys().any(|cause| cause.code().is_some_and(|code| code != Code::NotAnalysed));
        for (at, &[given, needed]) in arguments.iter().enumerate().filter(|_| may_fail) {
            if needed.is_empty() || self.engine.caches.shapes.within(given, needed) {
                continue;
            }
            let name = function.clauses.iter().find_map(|clause| {
                let slot = whole_variable(clause.parameters.get(at)?)?;
                Some(clause.locals[slot.0 as usize].name.clone()).filter(|name| !name.is_empty())
            });
            let declared = self.engine.caches.shapes.type_of(given);
            needs.push((name.unwrap_or_else(|| format!("argument {}", at + 1).into()), self.text(needed, &declared)));
        }
        needs
    }
}
