//! Holding the analysis of a module to concrete runs of its functions.

use std::cell::RefCell;

use rascal_light_model::core::{ContractKind, Site};
use rascal_light_model::{Code, Diagnostic, Program, Severity, Span};
use rascal_light_runtime::{Order, Sentences, Stop, Value};
use rascal_light_shapes::{Kinds, Shape, Shapes};

use crate::check::{Checker, Findings, Texts};
use crate::engine::{Caches, Cause, Engine};
use crate::interpret::Seen;
use crate::search::{Generator, Input, Trial, admits};
use crate::{ModuleReport, Options, Property, PropertyKind, Verdict};

#[derive(Debug, Default)]
pub struct Audit {
    pub report: ModuleReport,
    /// Each is a way in which the analysis is unsound.
    pub violations: Vec<String>,
    /// The calls that came to an end.
    pub runs: usize,
    /// The values that were held to the shape at their place.
    pub observations: usize,
}

/// Checks the module, and calls each of its public functions `runs` times. No search tries more than `most_inputs`.
pub fn audit(program: &Program, seed: u64, runs: usize, most_inputs: usize) -> Audit {
    let mut checker = Checker::new(
        Engine::new(program, Caches::new(program), &|| false),
        Texts::default(),
        Options { points: true, strict: true },
    );
    checker.kept = Some(Vec::new());
    checker.engine.most_inputs = most_inputs;
    let functions = checker.check_root();
    let report = ModuleReport { functions, ..ModuleReport::default() };
    let all = checker.kept.take().unwrap_or_default();
    let mut audit = Audit::default();
    let observed = RefCell::new(Vec::new());
    let mut observer = |site: Site, value: &Value| observed.borrow_mut().push((site, value.clone()));
    let mut trial = Trial::new(program);
    trial.observe(&mut observer);
    for findings in all.iter().filter(|findings| !findings.is_for_callers) {
        let mut generator = Generator::new(&mut checker.engine, [findings.id], seed);
        let mut sentences = Sentences::new(program);
        for (run, context) in findings.contexts.iter().cycle().take(runs).enumerate() {
            let shapes = &mut checker.engine.caches.shapes;
            let Some(input) = generator.input(shapes, context, None, run % 6).and_then(|it| it.parsed(&mut sentences))
            else {
                continue;
            };
            trial.interpreter.options.order = if run % 2 == 0 { Order::Forward } else { Order::Reversed };
            let mut inspection =
                Inspection { program, shapes, all: &all, report: &report, audit: &mut audit, problems: Vec::new() };
            inspection.inspect(&mut trial, findings, &input, &observed);
            let problems = inspection.problems;
            if problems.is_empty() || !trial.always_meets_requires(&input) {
                continue;
            }
            let (call, order) = (input.with_outcome(program, String::new()), trial.interpreter.options.order);
            audit.violations.extend(
                problems
                    .into_iter()
                    .map(|problem| format!("{} with {:?}, {order:?}: {problem}", call.call, call.globals)),
            );
        }
    }
    Audit { report, ..audit }
}

struct Inspection<'a, 'p> {
    program: &'p Program,
    shapes: &'a Shapes,
    all: &'a [Findings<'p>],
    report: &'a ModuleReport,
    audit: &'a mut Audit,
    problems: Vec<String>,
}

impl Inspection<'_, '_> {
    fn inspect(
        &mut self,
        trial: &mut Trial,
        findings: &Findings,
        input: &Input,
        observed: &RefCell<Vec<(Site, Value)>>,
    ) {
        if trial.start(input).is_none() {
            return;
        }
        observed.borrow_mut().clear();
        let outcome = trial.call(input);
        let meets_requires = trial.interpreter.trace().broken_preconditions.is_empty();
        let mut failed_assertions = trial.interpreter.trace().failed_assertions.clone();
        failed_assertions.retain(|_| meets_requires);
        self.check_outcome(findings, &outcome, meets_requires);
        // A function is analysed for the calls that meet its `@requires`.
        for (site, value) in observed.take().iter().filter(|_| meets_requires) {
            self.check_point(*site, value);
        }
        let Some(report) = self.report.functions.iter().find(|report| report.id == findings.id) else { return };
        let is_verified = |span: Span| {
            report.properties.iter().any(|property| property.span == span && property.verdict == Verdict::Verified)
        };
        for contract in &self.program.function(findings.id).contracts {
            if let Some(outcome) = (contract.kind != ContractKind::Requires && is_verified(contract.span))
                .then(|| trial.breaks(contract, input))
                .flatten()
            {
                self.problems.push(format!("it {outcome}, which breaks the verified {}", self.quote(contract.span)));
            }
        }
        for report in &self.report.functions {
            let is_proved =
                |property: &&Property| property.kind == PropertyKind::Assert && property.verdict == Verdict::Verified;
            for property in report.properties.iter().filter(is_proved) {
                if failed_assertions.iter().any(|site| site.span == property.span) {
                    self.problems.push(format!("it breaks the verified {}", self.quote(property.span)));
                }
            }
        }
    }

    fn quote(&self, span: Span) -> String {
        format!("`{}` at byte {}", span.of(self.program.text(self.program.root())), span.start)
    }

    fn check_outcome(&mut self, findings: &Findings, outcome: &Result<Option<Value>, Stop>, meets_requires: bool) {
        let escapes = |wanted: Code| {
            findings
                .escaping
                .keys()
                .any(|cause| cause.code() == Some(wanted) || cause.code() == Some(Code::NotAnalysed))
        };
        let is_inferred = match outcome {
            Ok(Some(value)) => admits(self.shapes, findings.returns, value),
            Ok(None) => self.shapes.get(findings.returns).has(Kinds::NOTHING),
            Err(Stop::Exception(exception)) => {
                findings.escaping.values().any(|&thrown| admits(self.shapes, thrown, &exception.value))
            }
            Err(Stop::Error { code, .. }) => escapes(*code),
            Err(Stop::Exhausted(_) | Stop::Unsupported { .. }) => return,
        };
        self.audit.runs += 1;
        let types = self.program.types();
        if !is_inferred {
            let text = outcome.as_ref().map_or_else(
                |stop| stop.describe(types),
                |value| {
                    format!(
                        "gives {}",
                        value.as_ref().map_or("nothing".to_owned(), |value| value.display(types).to_string())
                    )
                },
            );
            self.problems.push(format!("it {text}, which was not inferred"));
        }
        if !meets_requires && !findings.escaping.contains_key(&Cause::Precondition) && !escapes(Code::NotAnalysed) {
            self.problems.push("it breaks a precondition, which was not inferred".to_owned());
        }
    }

    fn check_point(&mut self, site: Site, value: &Value) {
        let Some(findings) = self.all.iter().find(|findings| findings.id.key == site.function.key) else { return };
        let diagnostics = self
            .report
            .functions
            .iter()
            .filter(|report| report.id == findings.id)
            .flat_map(|report| &report.diagnostics);
        let is_contradicted = |diagnostic: &&Diagnostic| match diagnostic.code {
            Code::UnreachableCase => {
                diagnostic.span.covers(site.span)
                    && findings.recorder.points.iter().flatten().all(|((span, _), _)| *span != site.span)
            }
            Code::MissingField | Code::MissingKey | Code::IndexOutOfBounds => {
                diagnostic.severity == Severity::Error && diagnostic.span == site.span
            }
            _ => false,
        };
        if let Some(diagnostic) = diagnostics.clone().find(is_contradicted) {
            self.problems.push(format!(
                "{} has a value, in spite of `{}`",
                self.quote(site.span),
                diagnostic.code.as_str()
            ));
        }
        let Some((shapes, _)) =
            findings.recorder.points.as_ref().and_then(|points| points.get(&(site.span, Seen::Value)))
        else {
            return;
        };
        self.audit.observations += 1;
        if !shapes.iter().any(|&shape: &Shape| admits(self.shapes, shape, value)) {
            self.problems.push(format!(
                "{} is {}, which was not inferred",
                self.quote(site.span),
                value.display(self.program.types())
            ));
        }
    }
}
