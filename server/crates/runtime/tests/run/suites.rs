//! Modules of `test bool` functions, which say what the language and the library do.

use rascal_light_model::{Dialect, Program};
use rascal_light_runtime::{Interpreter, Order, RunBudget, TestOutcome, Value};

use crate::{function, program, program_in, shown};

/// Every test passes in these dialects, whichever way the open orders are settled.
#[track_caller]
fn passes(text: &str, dialects: &[Dialect]) {
    let mut failures = Vec::new();
    for &dialect in dialects {
        let program = program_in(dialect, text);
        let tests: Vec<_> =
            program.root_functions().iter().filter(|&&id| program.function(id).test.is_some()).collect();
        assert_eq!(tests.len(), text.matches("test bool ").count());
        for order in [Order::Forward, Order::Reversed] {
            let mut interpreter = Interpreter::new(&program, RunBudget::default());
            interpreter.options.order = order;
            for &&id in &tests {
                let outcome = match interpreter.run_test(id, &[]) {
                    Some(TestOutcome::Passed) => continue,
                    Some(TestOutcome::Failed { stop: Some(stop), .. }) => stop.describe(program.types()),
                    other => format!("{other:?}"),
                };
                failures.push(format!("{} ({dialect:?}, {order:?}): {outcome}", program.function(id).name));
            }
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

const BOTH: &[Dialect] = &[Dialect::Light, Dialect::Rascal];

#[test]
fn expressions() {
    passes(include_str!("suites/Expressions.rsc"), BOTH);
}

#[test]
fn patterns() {
    passes(include_str!("suites/Patterns.rsc"), BOTH);
}

#[test]
fn statements() {
    passes(include_str!("suites/Statements.rsc"), BOTH);
}

#[test]
fn library() {
    passes(include_str!("suites/Library.rsc"), BOTH);
}

#[test]
fn standard_modules() {
    passes(include_str!("suites/StandardModules.rsc"), BOTH);
}

#[test]
fn scalars() {
    passes(include_str!("suites/Scalars.rsc"), BOTH);
}

#[test]
fn what_only_rascal_light_does() {
    passes(include_str!("suites/Light.rsc"), &[Dialect::Light]);
}

#[test]
fn operators_as_in_rascal() {
    passes(include_str!("suites/RascalOperators.rsc"), &[Dialect::Rascal]);
}

#[test]
fn the_dialects_differ_in_traversals_and_control() {
    let program = |dialect| program_in(dialect, include_str!("suites/Dialects.rsc"));
    let outcomes = |program: Program| {
        let mut interpreter = Interpreter::new(&program, RunBudget::default());
        ["repaint", "attempts", "target", "lastValue"]
            .map(|name| shown(&program, interpreter.run(function(&program, name).id)))
    };
    assert_eq!(outcomes(program(Dialect::Light)), ["c(c(end()))", "0", "\"next case\"", "1"]);
    let no_value = "fails: `lastValue` ends without a value";
    assert_eq!(outcomes(program(Dialect::Rascal)), ["c(b(end()))", "1", "\"after the if\"", no_value]);
}

#[test]
fn a_test_can_fail_be_ignored_or_be_unsupported() {
    let program = program(
        "import IO;
         test bool wrong() = 1 == 2;
         @ignore test bool later() = false;
         test bool reads() = readFile(|file:///a|) == \"\";
         @expected{NoSuchKey} test bool throwing() = (1: true)[2];
         @expected{NoSuchKey} test bool notThrowing() = true;
         test bool twice() = true;
         test bool twice() = exists(|file:///a|);
         test bool twice() = false;
         test bool small(int n) = n < 3;
         bool helper() = true;",
    );
    let mut interpreter = Interpreter::new(&program, RunBudget::default());
    let inputs = [1, 3, 5].map(|n| vec![Value::int(n)]);
    let mut run = |name| interpreter.run_test(function(&program, name).id, &inputs);
    let outcomes =
        ["wrong", "later", "reads", "throwing", "notThrowing", "twice"].map(|name| run(name).unwrap().as_str());
    assert_eq!(outcomes, ["failed", "ignored", "unsupported", "passed", "failed", "failed"]);
    assert_eq!(run("small"), Some(TestOutcome::Failed { arguments: vec![Value::int(3)], stop: None }));
    assert_eq!(run("helper"), None);
}
