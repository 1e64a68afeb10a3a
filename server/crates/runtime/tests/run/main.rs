//! The interpreter, driven through Rascal source.

mod budgets;
mod contracts;
mod stops;
mod suites;
mod values;

use rascal_light_model::core::Function;
use rascal_light_model::{Code, Dialect, Program};
use rascal_light_runtime::{Interpreter, RunBudget, Stop, Value};

/// A module that has no static diagnostic but, perhaps, a type mismatch.
#[track_caller]
fn program_in(dialect: Dialect, text: &str) -> Program {
    let program = Program::from_text(text, dialect);
    let mut diagnostics = program.diagnostics();
    diagnostics.retain(|diagnostic| diagnostic.code != Code::TypeMismatch);
    let shown: Vec<_> = diagnostics.iter().map(|found| (found.span.of(text), &found.message)).collect();
    assert_eq!(shown, []);
    program
}

#[track_caller]
fn program(text: &str) -> Program {
    program_in(Dialect::Rascal, text)
}

fn function<'p>(program: &'p Program, name: &str) -> &'p Function {
    let mut functions = program.root_functions().iter().map(|&id| program.function(id));
    functions.find(|function| function.name == name).expect("the function is declared")
}

fn run_main(program: &Program, budget: RunBudget) -> Result<Option<Value>, Stop> {
    Interpreter::new(program, budget).run(function(program, "main").id)
}

/// The printed result, or how the run stopped.
fn shown(program: &Program, outcome: Result<Option<Value>, Stop>) -> String {
    match outcome {
        Ok(value) => value.map_or("void".to_owned(), |value| value.display(program.types()).to_string()),
        Err(stop) => stop.describe(program.types()),
    }
}
