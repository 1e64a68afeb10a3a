//! Runs a module's `test bool` functions.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use rascal_light_analysis::inputs_for;
use rascal_light_model::core::Function;
use rascal_light_model::{Name, Program, Span, escape};
use rascal_light_project::{File, FileId};
use rascal_light_runtime::{Interpreter, RunBudget, TestOutcome};
use rascal_light_syntax::ast::{DeclarationKind, Ident};

use crate::Workspace;
use crate::words::abridged;

/// How many inputs a test with parameters is tried on.
const INPUTS: usize = 100;

/// How many bytes of what a test prints are kept.
const MAX_OUTPUT: usize = 1 << 20;

pub struct TestResult {
    pub name: Name,
    pub name_span: Span,
    pub outcome: Outcome,
    /// Why it failed, or could not be run.
    pub detail: Option<String>,
    /// The same, with values of any length.
    pub full_detail: Option<String>,
    /// What it printed.
    pub output: String,
}

/// Ordered from good to bad.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Outcome {
    Passed,
    Ignored,
    Unsupported,
    Failed,
}

impl Outcome {
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Passed => "passed",
            Self::Ignored => "ignored",
            Self::Unsupported => "unsupported",
            Self::Failed => "failed",
        }
    }
}

/// Runs the root's tests that have a wanted name, in source order. Once `cancelled` is set, they fail at once.
pub fn run_tests(program: &Program, is_wanted: impl Fn(&str) -> bool, cancelled: &Arc<AtomicBool>) -> Vec<TestResult> {
    let functions = program.root_functions().iter().map(|&id| program.function(id));
    let tests = functions.filter(|function| function.test.is_some() && is_wanted(&function.name));
    tests.filter_map(|test| run_test(program, test, cancelled)).collect()
}

fn run_test(program: &Program, test: &Function, cancelled: &Arc<AtomicBool>) -> Option<TestResult> {
    let first = test.clauses.first()?;
    let inputs = if first.parameters.is_empty() { Vec::new() } else { inputs_for(program, test.id, INPUTS) };
    let (mut output, mut is_cut) = (String::new(), false);
    let mut print = |text: &str| {
        let kept = if is_cut { 0 } else { text.floor_char_boundary(MAX_OUTPUT - output.len()) };
        output += &text[..kept];
        is_cut |= kept < text.len();
    };
    let ended = {
        let mut interpreter = Interpreter::new(program, RunBudget::default());
        interpreter.set_cancellation(cancelled.clone());
        interpreter.set_output(&mut print);
        interpreter.run_test(test.id, &inputs)?
    };
    if is_cut {
        output += &format!("\nOnly the first {} MiB of the output is shown.\n", MAX_OUTPUT >> 20);
    }
    let (outcome, detail, full_detail) = match ended {
        TestOutcome::Passed => (Outcome::Passed, None, None),
        TestOutcome::Ignored => (Outcome::Ignored, None, None),
        TestOutcome::Unsupported(reason) => (Outcome::Unsupported, Some(reason.clone()), Some(reason)),
        TestOutcome::Failed { arguments, stop } => {
            let arguments: Vec<_> = arguments.iter().map(|value| value.display(program.types()).to_string()).collect();
            let ending = stop.map_or("gives false".into(), |stop| stop.describe(program.types()));
            let call = format!("{}({})", escape(&test.name), arguments.join(", "));
            (Outcome::Failed, Some(format!("{call} {}", abridged(&ending, 400))), Some(format!("{call} {ending}")))
        }
    };
    Some(TestResult { name: test.name.clone(), name_span: first.name_span, outcome, detail, full_detail, output })
}

/// The name in each clause of a test.
pub(crate) fn tests_in(file: &File) -> impl Iterator<Item = &Ident> {
    file.parsed().module.declarations.iter().filter_map(|declaration| match &declaration.kind {
        DeclarationKind::Function(function) if function.signature.is_test => Some(&function.signature.name),
        _ => None,
    })
}

impl Workspace {
    /// Runs the tests of this name on the live texts.
    pub fn run_test(&self, id: &FileId, name: &str, cancelled: &Arc<AtomicBool>) -> Vec<TestResult> {
        let Some(file) = self.file(id) else { return Vec::new() };
        run_tests(&self.live().link(&file).program, |test| test == name, cancelled)
    }
}
