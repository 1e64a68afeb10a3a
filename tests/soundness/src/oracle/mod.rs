//! Compares what the analysis says of a program with what runs of it do.

mod claims;
mod damage;
mod printed;
mod replay;

use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};

use rascal_light_analysis::{FunctionReport, ModuleReport, Status, Verdict, audit};
use rascal_light_model::{Code, Name, Program};

pub use claims::Claims;
pub use damage::{GAP, OPTIONAL};
pub use printed::{as_node, function_named};

use crate::modules::{invalidity, link};
use crate::trials::{SHORT, Trials};

/// Runs of each function, for this comparison and again for the analysis's own audit.
const RUNS: usize = 12;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Flaw {
    /// The program has a syntax error, an unknown name or a stray jump.
    InvalidModule,
    Panic,
    /// A printed shape or call does not parse back.
    Unreadable,
    /// The test of a value against a printed shape ends without an answer.
    UndecidedShape,
    ResultOutsideShape,
    ExceptionOutsideShape,
    /// A run ends in this error, and the function's report does not list it.
    UnreportedError(Code),
    MissingDiagnostic(Code),
    VerifiedButBroken,
    /// A run breaks what was verified in spite of a syntax error or a missing module.
    VerifiedThoughDamaged,
    CounterexampleDoesNotReplay,
    /// What [`audit`] found.
    Audit,
    /// The kinds of outcome that a call has here and under Rascal.
    DiffersFromRascal(Name, Name),
}

#[derive(Default)]
pub struct Examination {
    pub flaws: Vec<(Flaw, String)>,
    /// How much was put to the test, by what it was.
    pub counts: BTreeMap<&'static str, u64>,
}

impl Examination {
    /// Links the text for the work, and turns a panic into a flaw.
    pub fn of(text: &str, work: impl FnOnce(&Program) -> Self) -> Self {
        let examined = catch_unwind(AssertUnwindSafe(|| {
            let program = link(text);
            invalidity(&program).map_or_else(|| work(&program), |problem| Self::flawed(Flaw::InvalidModule, problem))
        }));
        examined.unwrap_or_else(|panic| {
            let message = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
            Self::flawed(Flaw::Panic, message.unwrap_or_default().to_owned())
        })
    }

    pub fn flawed(flaw: Flaw, detail: String) -> Self {
        Self { flaws: vec![(flaw, detail)], ..Self::default() }
    }

    pub fn count(&mut self, what: &'static str, more: usize) {
        *self.counts.entry(what).or_default() += more as u64;
    }

    fn count_function(&mut self, report: &FunctionReport) {
        self.count("functions", 1);
        self.count("functions approximated", usize::from(report.status == Status::Approximated));
        self.count("functions with a narrowed result", usize::from(report.narrower_than_declared));
        for property in &report.properties {
            let verdict = match property.verdict {
                Verdict::Verified => "properties verified",
                Verdict::Refuted => "properties refuted",
                Verdict::Unverified => "properties unverified",
            };
            self.count(verdict, 1);
        }
    }
}

pub fn examine(text: &str, seed: u64) -> Examination {
    Examination::of(text, |program| {
        // A contract that the search refutes gets no attempt at a proof, and so one program in five does without it.
        let audit = audit(program, seed, RUNS, if seed.is_multiple_of(5) { 0 } else { RUNS });
        let mut found = compare(program, &audit.report, seed);
        found.flaws.extend(audit.violations.into_iter().map(|violation| (Flaw::Audit, violation)));
        found.count("runs in the audit", audit.runs);
        found.count("values held to the shape at their place", audit.observations);
        found
    })
}

/// Without the search for counterexamples, which verifies nothing and costs more than the rest.
pub fn analyse(program: &Program) -> ModuleReport {
    audit(program, 0, 0, 0).report
}

/// Holds a report to runs on random inputs.
pub fn compare(program: &Program, report: &ModuleReport, seed: u64) -> Examination {
    let claims = match Claims::read(program, report) {
        Ok(claims) => claims,
        Err(problem) => return Examination::flawed(Flaw::Unreadable, problem),
    };
    let (mut found, mut trials, mut runs) = (Examination::default(), Trials::new(program, seed, SHORT), Vec::new());
    found.count("programs", 1);
    for report in &report.functions {
        found.count_function(report);
        // What is said of a private function holds for its callers' arguments only.
        let function = program.function(report.id);
        runs.extend((0..RUNS).filter(|_| !function.private).filter_map(|_| trials.run(function)));
    }
    claims.check(&runs, &mut found);
    replay::check(&claims, &mut found);
    damage::check(program, &runs, &mut found);
    found
}
