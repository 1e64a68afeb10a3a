//! Compares what the analysis says of a module with what runs of it do.

use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use rascal_light_analysis::{
    Counterexample, FunctionReport, ModuleReport, Property, PropertyKind, ShapeText, Status, Verdict, audit,
};
use rascal_light_model::core::{Function, ShapeExpr};
use rascal_light_model::{Code, Diagnostic, Program, Source};
use rascal_light_runtime::{Budget, Cause, Interpreter, Order, Stop, Value};

use crate::generator::dialect_of;
use crate::trials::{Input, SHORT, Trial, Trials};

/// Runs of each function, for this comparison and again for the analysis's own audit.
const RUNS: usize = 16;
const REPLAY: Budget = Budget { steps: 1_000_000, depth: 1_000 };

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Flaw {
    /// The module has a syntax error, an unknown name or a stray jump.
    InvalidModule,
    Panic,
    /// A printed shape does not parse back.
    UnreadableShape,
    ResultOutsideShape,
    ExceptionOutsideShape,
    /// A run ends in this error, and the function's report does not list it.
    UnreportedError(Code),
    MissingDiagnostic(Code),
    VerifiedButBroken,
    CounterexampleDoesNotReplay,
    /// What [`audit`] found.
    Audit,
}

#[derive(Default)]
pub struct Examination {
    pub flaws: Vec<(Flaw, String)>,
    /// How much was put to the test, by what it was.
    pub counts: BTreeMap<&'static str, u64>,
}

pub fn examine(text: &str, seed: u64) -> Examination {
    let examined = catch_unwind(AssertUnwindSafe(|| {
        let program = Program::from_text(text, dialect_of(text));
        if let Some(problem) = invalidity(&program) {
            return Examination::flawed(Flaw::InvalidModule, problem);
        }
        let audit = audit(&program, seed, RUNS);
        let mut examination = compare(&program, &audit.report, seed);
        examination.flaws.extend(audit.violations.into_iter().map(|violation| (Flaw::Audit, violation)));
        examination.count("runs in the audit", audit.runs);
        examination.count("values held to the shape at their place", audit.observations);
        examination
    }));
    examined.unwrap_or_else(|panic| {
        let message = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        Examination::flawed(Flaw::Panic, message.unwrap_or_default().to_owned())
    })
}

/// Holds a report to runs on random inputs.
pub fn compare(program: &Program, report: &ModuleReport, seed: u64) -> Examination {
    let mut oracle =
        Oracle { program, report, trials: Trials::new(program, seed, SHORT), found: Examination::default() };
    oracle.found.count("programs", 1);
    report.functions.iter().for_each(|function| oracle.function(function));
    oracle.found
}

fn invalidity(program: &Program) -> Option<String> {
    let fatal = [Code::SyntaxError, Code::UnknownName, Code::StrayControl, Code::UnresolvedImport];
    let diagnostic = program.diagnostics().into_iter().find(|diagnostic| fatal.contains(&diagnostic.code))?;
    Some(format!("{} at `{}`", diagnostic.message, diagnostic.span.of(program.text(program.root()))))
}

impl Examination {
    fn count(&mut self, what: &'static str, more: usize) {
        *self.counts.entry(what).or_default() += more as u64;
    }

    fn flawed(flaw: Flaw, detail: String) -> Self {
        Self { flaws: vec![(flaw, detail)], ..Self::default() }
    }
}

struct Oracle<'a> {
    program: &'a Program,
    report: &'a ModuleReport,
    trials: Trials<'a>,
    found: Examination,
}

impl<'a> Oracle<'a> {
    fn function(&mut self, report: &FunctionReport) {
        let function = self.program.function(report.id);
        self.found.count("functions", 1);
        self.found.count("functions approximated", usize::from(report.status == Status::Approximated));
        self.found.count("functions with a narrowed result", usize::from(report.narrower_than_declared));
        for property in &report.properties {
            let verdict = match property.verdict {
                Verdict::Verified => "properties verified",
                Verdict::Refuted => "properties refuted",
                Verdict::Unverified => "properties unverified",
            };
            self.found.count(verdict, 1);
        }
        // What is said of a private function holds for its callers' arguments only.
        if function.private {
            return;
        }
        let trials: Vec<_> = (0..RUNS).filter_map(|_| self.trials.run(function)).collect();
        let results: Vec<_> =
            trials.iter().filter_map(|trial| Some((trial, trial.outcome.as_ref().ok()?.as_ref()?))).collect();
        let thrown = trials.iter().filter_map(|trial| match &trial.outcome {
            Err(Stop::Exception(exception)) if exception.cause == Cause::Thrown => Some((trial, &exception.value)),
            _ => None,
        });
        self.found.count("runs", trials.len());
        self.found.count("runs that return", results.len());
        self.check_shape(function, Some(&report.returns), &results, Flaw::ResultOutsideShape);
        self.check_shape(function, report.throws.as_deref(), &Vec::from_iter(thrown), Flaw::ExceptionOutsideShape);
        for trial in &trials {
            self.check_errors(function, report, trial);
            self.check_verdicts(function, trial);
        }
        for property in &report.properties {
            self.replay(function, property);
        }
    }

    fn flaw(&mut self, flaw: Flaw, function: &Function, trial: &Trial, claim: &str) {
        self.found.flaws.push((flaw, format!("{}, but {claim}", trial.describe(self.program, function))));
    }

    /// Reads the printed shape back as a `@shape`, and tests the values against that.
    fn check_shape(&mut self, function: &Function, shape: Option<&ShapeText>, values: &[(&Trial, &Value)], flaw: Flaw) {
        if values.is_empty() {
            return;
        }
        let mut definitions = vec![format!("Printed = {}", shape.map_or("void", |shape| &shape.text))];
        definitions.extend(shape.iter().flat_map(|shape| shape.definitions.clone()));
        let definitions = definitions.join("; ");
        let program = match extended(self.program, &format!("@shape{{{definitions}}} void printed() {{}}")) {
            Ok(program) => program,
            Err(problem) => return self.found.flaws.push((Flaw::UnreadableShape, problem)),
        };
        let id = program.visible_shapes().into_iter().find(|id| program.shapes()[id.0 as usize].name == "Printed");
        let Some(id) = id else { return self.found.flaws.push((Flaw::UnreadableShape, definitions)) };
        let mut interpreter = Interpreter::new(&program, Budget::default());
        self.found.count("values tested against a printed shape", values.len());
        if let Some((trial, _)) =
            values.iter().find(|(_, value)| interpreter.has_shape(value, &ShapeExpr::Named(id)) == Ok(false))
        {
            self.flaw(flaw, function, trial, &format!("the shape is {definitions}"));
        }
    }

    fn check_errors(&mut self, function: &Function, report: &FunctionReport, trial: &Trial) {
        let fault = trial.outcome.as_ref().err().and_then(Stop::fault);
        self.found.count("runs that end in a run-time error", usize::from(fault.is_some()));
        // A type mismatch is reported only where it is certain, or an input for it was found.
        let must_be_listed = |(code, _): &(Code, _)| *code != Code::TypeMismatch && !report.may_fail_otherwise;
        if let Some((code, _)) = fault.filter(must_be_listed).filter(|(code, _)| !report.errors.contains(code)) {
            self.flaw(Flaw::UnreportedError(code), function, trial, "that is not among its errors");
        }
        // Past a broken `@requires`, the one diagnostic is `precondition`.
        let broken = trial.trace.broken_preconditions.first().map(|&site| (Code::Precondition, site));
        let escaped = trial.trace.escaped.iter().filter_map(|exception| Some((exception.code()?, exception.site)));
        for (code, site) in broken.into_iter().chain(escaped.chain(fault).filter(|_| broken.is_none())) {
            // A missing case is reported at the function that lacks it, and not at the call.
            let says_so = |diagnostic: &Diagnostic| {
                let overlaps = diagnostic.span.start < site.span.end && site.span.start < diagnostic.span.end;
                diagnostic.code == code && (overlaps || code == Code::MissingCase)
            };
            let mut diagnostics = self.report.functions.iter().flat_map(|function| &function.diagnostics);
            let is_excused = |owner: &FunctionReport| owner.id.key == site.function.key && owner.may_fail_otherwise;
            if code != Code::TypeMismatch
                && !self.report.functions.iter().any(is_excused)
                && !diagnostics.any(says_so)
                && !self.program.diagnostics().iter().any(says_so)
            {
                let place = site.span.of(self.program.text(self.program.root())).replace('\n', " ");
                self.flaw(Flaw::MissingDiagnostic(code), function, trial, &format!("`{place}` has none"));
            }
        }
    }

    fn check_verdicts(&mut self, function: &Function, trial: &Trial) {
        let properties = self.report.functions.iter().flat_map(|function| &function.properties);
        for property in properties.filter(|property| property.verdict == Verdict::Verified) {
            // An assertion is proved under its function's `@requires`.
            let is_promised = property.kind != PropertyKind::Assert || trial.trace.broken_preconditions.is_empty();
            if is_promised && breaks(trial, property) {
                let text = property.span.of(self.program.text(self.program.root()));
                self.flaw(Flaw::VerifiedButBroken, function, trial, &format!("{text} is verified"));
            }
        }
    }

    /// Evaluates the counterexample's text, and runs the call in either order.
    fn replay(&mut self, function: &'a Function, property: &Property) {
        let Some(counterexample) = &property.counterexample else { return };
        self.found.count("counterexamples replayed", 1);
        let replays = |order| {
            let input = Input { order, ..read(self.program, counterexample)? };
            let trial = Trials::new(self.program, 0, REPLAY).run_on(function, input)?;
            breaks(&trial, property).then_some(())
        };
        if [Order::Forward, Order::Reversed].into_iter().find_map(replays).is_none() {
            let text = property.span.of(self.program.text(self.program.root()));
            let detail = format!("{} with {:?} does not break {text}", counterexample.call, counterexample.globals);
            self.found.flaws.push((Flaw::CounterexampleDoesNotReplay, detail));
        }
    }
}

/// A module of these declarations that extends the program's. Constructors keep their ids.
fn extended(program: &Program, declarations: &str) -> Result<Program, String> {
    let base = program.source(program.root()).clone();
    let parsed = Arc::new(rascal_light_syntax::parse(&format!("extend {};\n{declarations}\n", base.name)));
    let extension = Program::new(Source::new("Extension".into(), parsed, base.dialect), vec![base], &|_| false);
    invalidity(&extension).map_or(Ok(extension), |problem| Err(format!("{declarations}: {problem}")))
}

fn breaks(trial: &Trial, property: &Property) -> bool {
    trial.broken.contains(&property.span) || trial.trace.failed_assertions.iter().any(|site| site.span == property.span)
}

/// The arguments of the printed call are taken by evaluating them as the fields of an untyped node.
fn read(program: &Program, counterexample: &Counterexample) -> Option<Input> {
    let arguments = &counterexample.call[counterexample.call.find('(')?..];
    let globals: Vec<_> = counterexample.globals.iter().map(|(_, value)| value.as_str()).collect();
    let reader =
        extended(program, &format!("value printed() = <\"call\"{arguments}, [{}]>;", globals.join(", "))).ok()?;
    let value = Interpreter::new(&reader, Budget::default()).run(*reader.root_functions().last()?).ok()??;
    let (call, values) = (value.children().next()?.fields()?, value.children().last()?);
    let id_of = |name| program.assigned_globals().iter().copied().find(|&id| program.global(id).name == name);
    let globals = counterexample.globals.iter().zip(values.children());
    let globals =
        globals.map(|((name, _), value)| Some((id_of(name.clone())?, value.clone()))).collect::<Option<_>>()?;
    Some(Input { arguments: call.to_vec(), keywords: call.keywords().to_vec(), globals, order: Order::Forward })
}
