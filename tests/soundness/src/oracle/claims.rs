//! Holds the shapes, errors, diagnostics and verdicts of a report to runs.

use rascal_light_analysis::{FunctionReport, ModuleReport, Property, PropertyKind, Status, Verdict};
use rascal_light_model::core::{FunctionId, ShapeExpr, Site};
use rascal_light_model::{Code, Diagnostic, Program};
use rascal_light_runtime::{Cause, Exception, Interpreter, Stop};

use super::printed::Printed;
use super::{Examination, Flaw};
use crate::trials::{AMPLE, Trial};

pub struct Claims<'a> {
    pub(super) program: &'a Program,
    pub(super) report: &'a ModuleReport,
    pub(super) printed: Printed,
    /// For each function of the report, what it returns and what it throws.
    shapes: Vec<[ShapeExpr; 2]>,
    /// Those that need no analysis.
    plain_diagnostics: Vec<Diagnostic>,
}

impl<'a> Claims<'a> {
    pub fn read(program: &'a Program, report: &'a ModuleReport) -> Result<Self, String> {
        let printed = Printed::read(program, report)?;
        let shapes = (0..report.functions.len()).map(|index| printed.shapes(index)).collect::<Option<_>>();
        let shapes = shapes.ok_or_else(|| printed.program.text(printed.program.root()).to_owned())?;
        Ok(Self { program, report, printed, shapes, plain_diagnostics: program.diagnostics() })
    }

    pub fn check(&self, trials: &[Trial], found: &mut Examination) {
        let mut interpreter = Interpreter::new(&self.printed.program, AMPLE);
        for trial in trials {
            let Some(index) = self.report.functions.iter().position(|report| report.id == trial.function.id) else {
                continue;
            };
            let broken = (self.shape_broken(index, trial, &mut interpreter).into_iter())
                .chain(self.error_unlisted(&self.report.functions[index], trial))
                .chain(self.diagnostics_missing(trial))
                .chain(verified_but_broken(self.report, trial).map(|property| {
                    (Flaw::VerifiedButBroken, format!("{} is verified", property.span.of(self.text())))
                }));
            found
                .flaws
                .extend(broken.map(|(flaw, claim)| (flaw, format!("{}, but {claim}", trial.describe(self.program)))));
            found.count("runs", 1);
            found.count("runs that return", usize::from(trial.outcome.is_ok()));
            let fault = trial.outcome.as_ref().err().and_then(Stop::fault);
            found.count("runs that end in a run-time error", usize::from(fault.is_some()));
        }
    }

    pub(super) fn text(&self) -> &str {
        self.program.text(self.program.root())
    }

    fn shape_broken(&self, index: usize, trial: &Trial, interpreter: &mut Interpreter) -> Option<(Flaw, String)> {
        let (report, [returns, throws]) = (&self.report.functions[index], &self.shapes[index]);
        let (value, shape, text, flaw) = match &trial.outcome {
            Ok(Some(value)) => (value, returns, Some(&report.returns), Flaw::ResultOutsideShape),
            Err(Stop::Exception(Exception { value, cause: Cause::Thrown, .. })) => {
                (value, throws, report.throws.as_ref(), Flaw::ExceptionOutsideShape)
            }
            _ => return None,
        };
        interpreter.reset();
        let flaw = match interpreter.has_shape(value, shape) {
            Ok(true) => return None,
            Ok(false) => flaw,
            Err(_) => Flaw::UndecidedShape,
        };
        let text = text.map_or("void".to_owned(), |shape| format!("{} {:?}", shape.text, shape.definitions));
        Some((flaw, format!("the shape is {text}")))
    }

    /// `None` for a function of another module.
    fn owner(&self, function: FunctionId) -> Option<&FunctionReport> {
        self.report.functions.iter().find(|report| report.id.key == function.key)
    }

    /// Whether the analysis has said that it knows too little of this very place.
    fn is_unknown(&self, site: Site) -> bool {
        let is_given_up = |owner: &FunctionReport| owner.status == Status::Approximated && owner.may_fail_otherwise;
        self.owner(site.function)
            .is_some_and(|owner| is_given_up(owner) || owner.unknown_operations.contains(&site.span))
    }

    fn error_unlisted(&self, report: &FunctionReport, trial: &Trial) -> Option<(Flaw, String)> {
        let (code, site) = trial.outcome.as_ref().err()?.fault()?;
        // A call that is not understood may lead to any place in other code.
        let is_excused = if site.function == report.id { self.is_unknown(site) } else { report.may_fail_otherwise };
        // A type mismatch is reported only where it is certain, or an input for it was found.
        let is_listed = code == Code::TypeMismatch || report.errors.contains(&code);
        (!is_listed && !is_excused).then(|| (Flaw::UnreportedError(code), "that is not among its errors".to_owned()))
    }

    fn diagnostics_missing(&self, trial: &Trial) -> Vec<(Flaw, String)> {
        let mut mishaps: Vec<(Code, Site, &[FunctionId])> = Vec::new();
        // Past a broken `@requires`, the one diagnostic is `precondition`.
        if let Some(&site) = trial.trace.broken_preconditions.first() {
            mishaps.push((Code::Precondition, site, &[]));
        } else {
            let last = if let Err(Stop::Exception(exception)) = &trial.outcome { Some(exception) } else { None };
            for exception in trial.trace.escaped.iter().chain(last) {
                let callees = if let Cause::CallFailed(callees) = &exception.cause { &callees[..] } else { &[] };
                mishaps.extend(exception.code().map(|code| (code, exception.site, callees)));
            }
            if let Err(Stop::Error { code, site, .. }) = &trial.outcome {
                mishaps.push((*code, *site, &[]));
            }
        }
        mishaps.retain(|&(code, site, callees)| {
            let needs_one = code != Code::TypeMismatch && self.owner(site.function).is_some() && !self.is_unknown(site);
            needs_one && !self.is_reported_at(code, site) && !callees.iter().any(|&callee| self.lacks_a_case(callee))
        });
        let describe = |(code, site, _): (Code, Site, _)| {
            (Flaw::MissingDiagnostic(code), format!("`{}` has none", site.span.of(self.text()).replace('\n', " ")))
        };
        mishaps.into_iter().map(describe).collect()
    }

    fn is_reported_at(&self, code: Code, site: Site) -> bool {
        let of_analysis = self.report.functions.iter().flat_map(|function| &function.diagnostics);
        of_analysis.chain(&self.plain_diagnostics).any(|diagnostic| {
            diagnostic.code == code && diagnostic.span.start < site.span.end && site.span.start < diagnostic.span.end
        })
    }

    /// A missing case is reported at the function that lacks it, which another module's report may do.
    fn lacks_a_case(&self, function: FunctionId) -> bool {
        let is_reported = |span| self.is_reported_at(Code::MissingCase, Site { function, span });
        let is_given_up = |owner: &FunctionReport| owner.status == Status::Approximated;
        self.owner(function).is_none_or(is_given_up)
            || self.program.function(function).clauses.iter().any(|clause| is_reported(clause.name_span))
    }
}

pub fn verified_but_broken<'r>(report: &'r ModuleReport, trial: &Trial) -> impl Iterator<Item = &'r Property> {
    report.functions.iter().flat_map(move |function| {
        function.properties.iter().filter(move |property| {
            // An assertion is proved under its function's `@requires`.
            let is_promised = property.kind != PropertyKind::Assert || trial.trace.broken_preconditions.is_empty();
            property.verdict == Verdict::Verified && is_promised && trial.breaks(function.id, property.span)
        })
    })
}
