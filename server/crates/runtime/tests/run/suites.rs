//! Modules of `test bool` functions, which say what the language and the library do.

use rascal_light_model::core::{Body, Effect, Overloads};
use rascal_light_model::{Dialect, Program, Type, library_module_names};
use rascal_light_runtime::{Budget, Interpreter, Order, Stop, TestOutcome, Value};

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
            let mut interpreter = Interpreter::new(&program, Budget::default());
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
fn the_dialects_differ_in_four_places() {
    let program = |dialect| program_in(dialect, include_str!("suites/Dialects.rsc"));
    let outcomes = |program: Program| {
        let mut interpreter = Interpreter::new(&program, Budget::default());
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
    let mut interpreter = Interpreter::new(&program, Budget::default());
    let inputs = [1, 3, 5].map(|n| vec![Value::int(n)]);
    let mut run = |name| interpreter.run_test(function(&program, name).id, &inputs);
    let outcomes =
        ["wrong", "later", "reads", "throwing", "notThrowing", "twice"].map(|name| run(name).unwrap().as_str());
    assert_eq!(outcomes, ["failed", "ignored", "unsupported", "passed", "failed", "failed"]);
    assert_eq!(run("small"), Some(TestOutcome::Failed { arguments: vec![Value::int(3)], stop: None }));
    assert_eq!(run("helper"), None);
}

/// Small values of a type, the empty and the out-of-range among them.
fn samples(ty: &Type) -> Vec<Value> {
    let collections = |element: &Type| {
        let elements = samples(element);
        [0, 1, 3].map(|size| elements.iter().rev().take(size).cloned().collect::<Vec<_>>())
    };
    match ty {
        Type::Int | Type::Value | Type::Num => [0, -1, 2, 7].map(Value::int).into(),
        Type::Str => ["", "a", "é🍝 a", "12"].map(Value::string).into(),
        Type::Parameter(_, bound) => samples(bound),
        Type::List(element) => collections(element).map(Value::list).into(),
        Type::Set(element) => collections(element).map(Value::set).into(),
        Type::Map(entry) => {
            let values = samples(&entry[1].ty);
            collections(&entry[0].ty)
                .map(|keys| Value::map(keys.into_iter().zip(values.iter().take(2).cycle().cloned())))
                .into()
        }
        Type::Tuple(fields) => {
            let part = |index: usize, column: usize| {
                samples(&fields[column].ty).into_iter().cycle().nth(index / (fields.len() - column))
            };
            (0..4)
                .filter_map(|index| (0..fields.len()).map(|column| part(index, column)).collect::<Option<Vec<_>>>())
                .map(Value::tuple)
                .collect()
        }
        _ => Value::plainest(ty).into_iter().collect(),
    }
}

/// The analysis trusts what a native declares.
#[test]
fn natives_keep_to_their_declarations() {
    let mut calls = 0;
    for module in library_module_names().filter(|&name| name != "Prelude") {
        let declared = program(&library_text(module));
        let names: Vec<_> = declared
            .root_functions()
            .iter()
            .map(|&id| declared.function(id))
            .filter(|f| !f.private)
            .map(|f| format!("{module}::{}", f.name))
            .collect();
        let user =
            Program::from_text(&format!("import {module}; value main() = [{}];", names.join(", ")), Dialect::Rascal);
        let mut interpreter = Interpreter::new(&user, Budget::default());
        for &id in &function(&user, "main").callees {
            let callee = user.function(id);
            let overloads = Overloads { functions: vec![id], constructors: Vec::new() };
            for (clause, signature) in callee.clauses.iter().zip(&callee.signatures) {
                let Body::Native(native) = &clause.body else { continue };
                let inputs = signature.iter().fold(vec![Vec::new()], |inputs, ty| {
                    inputs
                        .iter()
                        .flat_map(|earlier| samples(ty).into_iter().map(|value| [&earlier[..], &[value]].concat()))
                        .collect()
                });
                for arguments in inputs {
                    interpreter.reset();
                    calls += 1;
                    let outcome = interpreter.call(&overloads, &arguments, &[]);
                    let kept = match &outcome {
                        Ok(value) => value.as_ref().is_none_or(|value| value.fits(&clause.result, user.types())),
                        Err(Stop::Exception(thrown)) => {
                            matches!(&thrown.value, Value::Constructor(id, _) if native.throws.contains(id))
                        }
                        Err(stop) => {
                            matches!(stop, Stop::Unsupported { .. })
                                && (native.effect == Effect::World || NOT_RUN.contains(&callee.name.as_str()))
                        }
                    };
                    assert!(kept, "{} on {arguments:?} {}", native.name, shown(&user, outcome));
                }
            }
        }
    }
    assert!(calls > 1000, "{calls}");
}

/// Pure natives that are declared for the analysis alone.
const NOT_RUN: &[&str] = &[
    "wrap",
    "squeeze",
    "toBase64",
    "fromBase64",
    "toBase32",
    "fromBase32",
    "md5Hash",
    "fitFloat",
    "fitDouble",
    "cover",
    "relativize",
    "locFromUnixPath",
    "locFromWindowsPath",
];

fn library_text(name: &str) -> String {
    let importer = program(&format!("import {name};"));
    let module = importer.modules().find(|&module| importer.module_name(module) == name).expect("it is built in");
    importer.text(module).to_owned()
}
