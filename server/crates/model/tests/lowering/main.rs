//! Linking and lowering, seen through diagnostics, through the core language, and by running the result.

mod checks;
mod contracts;
mod diagnostics;
mod functions;
mod limits;
mod modules;
mod semantics;
mod unused;

use std::sync::Arc;

use rascal_light_model::core::Function;
use rascal_light_model::{Diagnostic, Dialect, Program, Source};
use rascal_light_runtime::{Interpreter, RunBudget};
use rascal_light_syntax::parse;

fn source(text: &str, dialect: Dialect) -> Source {
    let parsed = parse(text);
    let name = parsed.module.name.as_ref().map_or_else(|| "Main".to_owned(), |name| name.joined());
    Source::new(name.into(), Arc::new(parsed), dialect)
}

/// The first text is the root.
fn project(texts: &[&str]) -> Program {
    let mut sources = texts.iter().map(|text| source(text, Dialect::Rascal));
    Program::new(sources.next().expect("there is a root"), sources.collect(), &|_| false)
}

fn rascal(text: &str) -> Program {
    Program::from_text(text, Dialect::Rascal)
}

fn light(text: &str) -> Program {
    Program::from_text(text, Dialect::Light)
}

#[track_caller]
fn function<'p>(program: &'p Program, name: &str) -> &'p Function {
    let mut functions = program.root_functions().iter().map(|&id| program.function(id));
    functions.find(|function| function.name == name).expect("the function is declared")
}

/// Each diagnostic as its code and the text under it.
fn findings(program: &Program) -> Vec<String> {
    let text = program.text(program.root());
    program.diagnostics().iter().map(|found| format!("{} {}", found.code.as_str(), found.span.of(text))).collect()
}

/// Each finding of the static checks as its severity, its code and the text under it.
fn static_findings(program: &Program) -> Vec<String> {
    let text = program.text(program.root());
    let line =
        |found: &Diagnostic| format!("{} {} {}", found.severity.as_str(), found.code.as_str(), found.span.of(text));
    program.static_findings(false).iter().map(line).collect()
}

/// What `main` gives, printed without spaces, or how it stops. The program must have no diagnostics.
#[track_caller]
fn run(program: &Program) -> String {
    assert_eq!(findings(program), [""; 0]);
    match Interpreter::new(program, RunBudget::default()).run(function(program, "main").id) {
        Ok(None) => "void".to_owned(),
        Ok(Some(value)) => value.display(program.types()).to_string().replace(", ", ",").replace(": ", ":"),
        Err(stop) => stop.describe(program.types()),
    }
}
