//! The analysis on small modules. `examples/` holds the larger ones, with their expected verdicts.

mod budgets;
mod contracts;
mod errors;
mod explanations;
mod incremental;
mod keys;
mod library;
mod printing;
mod rewriting;
mod search;

use rascal_light_analysis::{FunctionReport, ModuleReport, Options, Session, Verdict};
use rascal_light_model::{Code, Dialect, Program, Severity};

const TREE: &str = "data T = tip() | num_(int n) | red(T t) | blue(T t) | fork(T l, T r) | many(list[T] all_);\n";

fn program(text: &str) -> Program {
    let program = Program::from_text(text, Dialect::Light);
    assert_eq!(program.diagnostics(), [], "{text}");
    program
}

fn check(text: &str) -> ModuleReport {
    Session::default().check(&program(text), Options::default(), &|| false).unwrap()
}

/// The report on the function `f`, in a module that also declares [`TREE`].
fn f(text: &str) -> FunctionReport {
    check(&format!("{TREE}{text}")).functions.into_iter().find(|function| function.name == "f").unwrap()
}

fn verdicts(text: &str) -> Vec<Verdict> {
    f(text).properties.iter().map(|property| property.verdict).collect()
}

fn findings(text: &str) -> Vec<(Code, Severity)> {
    f(text).diagnostics.iter().map(|diagnostic| (diagnostic.code, diagnostic.severity)).collect()
}
