//! Holds `examples/` and `tests/cases/` to their `// expect:` comments.
//!
//! On a contract, the comment gives the verdict, and `unproved` allows any but `verified`; `inferred` also asks that
//! the shape inferred without any contract implies it. On a test, `passed` gives its outcome. Elsewhere, it lists the
//! codes of the function's errors and warnings. There may be no others, but after `// other diagnostics: any`.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::project::{Project, each, items};

#[test]
fn core() {
    hold_to_comments("examples/core");
}

#[test]
fn everyday() {
    hold_to_comments("examples/everyday");
}

#[test]
fn transformations() {
    hold_to_comments("examples/transformations");
}

#[test]
fn language() {
    hold_to_comments("examples/language");
}

#[test]
fn trees() {
    hold_to_comments("tests/cases/trees");
}

#[test]
fn features() {
    hold_to_comments("examples/features");
}

#[test]
fn what_rascals_interpreter_does() {
    hold_to_comments("tests/cases/rascal");
}

#[test]
fn false_contracts_are_not_proved() {
    hold_to_comments("tests/cases/unsound");
}

/// What is `unproved` there is true but out of reach, except in `Hazards.rsc`.
#[test]
fn what_a_compiler_writer_states() {
    hold_to_comments("tests/cases/proofs");
}

#[test]
fn projects_with_dependencies_extensions_and_mistakes() {
    hold_to_comments("tests/cases/projects");
}

#[test]
fn a_module_gets_the_same_report_alone_and_among_others() {
    for example in ["examples/everyday", "tests/cases/projects"] {
        let (project, modules) = Project::example(example);
        let together = project.check(&Vec::from_iter(modules.iter().map(String::as_str)));
        assert_eq!(together, Vec::from_iter(modules.iter().map(|module| project.report(module))));
    }
}

#[test]
fn their_own_tests_pass() {
    for example in ["examples/core", "examples/everyday"] {
        let run = Project::example(example).0.run(&["test", "--format", "json", "."]);
        let outcomes: BTreeSet<_> = each(&run.json()["tests"], "outcome").into_iter().map(str::to_owned).collect();
        assert_eq!(outcomes, ["passed".to_owned()].into(), "{}", run.stdout);
    }
}

fn hold_to_comments(example: &str) {
    let (project, modules) = Project::example(example);
    assert!(!modules.is_empty());
    let mut failures = Vec::new();
    for module in modules {
        let (text, report) = (project.read(&module), project.report(&module));
        let lines: Vec<&str> = text.lines().collect();
        let found = [
            wrong_verdicts(&lines, &report),
            wrong_codes(&lines, &report),
            failed_tests(&project, &module, &lines),
            weak_shapes(&project, &module, &lines),
        ];
        failures.extend(found.concat().into_iter().map(|failure| format!("{module}: {failure}")));
        project.write(&module, &text);
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

fn is_contract(line: &str) -> bool {
    line.starts_with("@ensures") || line.starts_with("@safe")
}

/// The index of each commented line of one kind, and the words that it expects.
fn expectations<'a>(lines: &[&'a str], on_contracts: bool) -> Vec<(usize, Vec<&'a str>)> {
    let words = |line: &'a str| Some(line.split_once("// expect: ")?.1.split(',').map(str::trim).collect());
    let of_kind = lines.iter().enumerate().filter(|(_, line)| is_contract(line) == on_contracts);
    of_kind.filter_map(|(index, line)| Some((index, words(line)?))).collect()
}

/// The function that a line opens, if it does.
fn function_name(line: &str) -> Option<&str> {
    let (before, _) = line.split_once('(').filter(|_| line.starts_with(char::is_alphabetic))?;
    before.rsplit(' ').next()
}

fn property_at(report: &Value, index: usize) -> &Value {
    items(&report["properties"]).iter().find(|property| property["line"] == index + 1).unwrap_or(&Value::Null)
}

fn wrong_verdicts(lines: &[&str], report: &Value) -> Vec<String> {
    let wrong = expectations(lines, true).into_iter().filter_map(|(index, words)| {
        let property = property_at(report, index);
        let verdict = property["verdict"].as_str().unwrap_or("missing");
        let is_allowed =
            verdict == words[0] || (words[0] == "unproved" && ["refuted", "unverified"].contains(&verdict));
        let is_right = is_allowed && (verdict == "refuted") == property["counterexample"].is_string();
        (!is_right).then(|| format!("{} gets {property}", lines[index]))
    });
    wrong.collect()
}

fn wrong_codes(lines: &[&str], report: &Value) -> Vec<String> {
    let mut expected = BTreeSet::new();
    for (index, codes) in expectations(lines, false) {
        let on_line = items(&report["diagnostics"]).iter().find(|diagnostic| diagnostic["line"] == index + 1);
        let above = || lines[..=index].iter().rev().find_map(|line| function_name(line));
        let function = on_line.map_or_else(above, |diagnostic| diagnostic["function"].as_str());
        expected.extend(codes.into_iter().filter(|&code| code != "passed").map(|code| (function, code)));
    }
    let raised: BTreeSet<_> = (items(&report["diagnostics"]).iter())
        .filter(|diagnostic| diagnostic["severity"] == "error" || diagnostic["severity"] == "warning")
        .map(|diagnostic| (diagnostic["function"].as_str(), diagnostic["code"].as_str().unwrap()))
        .collect();
    let is_verdict = |&(_, code): &(_, &str)| ["refuted-property", "unverified-property"].contains(&code);
    let missing = expected.difference(&raised).map(|missing| format!("missing {missing:?}"));
    let extra = raised
        .difference(&expected)
        .filter(|extra| !is_verdict(extra) && !lines.contains(&"// other diagnostics: any"));
    missing.chain(extra.map(|extra| format!("false alarm {extra:?}"))).collect()
}

fn failed_tests(project: &Project, module: &str, lines: &[&str]) -> Vec<String> {
    let wanted: Vec<_> = expectations(lines, false).into_iter().filter(|(_, words)| words == &["passed"]).collect();
    if wanted.is_empty() {
        return Vec::new();
    }
    let run = project.run(&["test", "--format", "json", module]).json();
    let failed = wanted.into_iter().filter_map(|(index, _)| {
        let name = lines[..=index].iter().rev().find_map(|line| function_name(line)).unwrap();
        let test = items(&run["tests"]).iter().find(|test| test["name"] == name).unwrap_or(&Value::Null);
        (test["outcome"] != "passed").then(|| format!("{name} gets {test}"))
    });
    failed.collect()
}

/// Hands each inferred shape to an identity function, which must then meet the contract.
fn weak_shapes(project: &Project, module: &str, lines: &[&str]) -> Vec<String> {
    let wanted: Vec<_> =
        expectations(lines, true).into_iter().filter(|(_, words)| words.contains(&"inferred")).collect();
    if wanted.is_empty() {
        return Vec::new();
    }
    let bare: String = lines.iter().flat_map(|line| [if is_contract(line) { "" } else { line }, "\n"]).collect();
    project.write(module, &bare);
    let inferred = project.report(module);
    let weak = wanted.into_iter().filter_map(|(index, _)| {
        let name = lines[index..].iter().find_map(|line| function_name(line)).unwrap();
        let function = items(&inferred["functions"]).iter().find(|function| function["name"] == name).unwrap();
        let parts = [&function["returns"]].into_iter().chain(items(&function["where"]));
        let shape = parts.map(|part| part.as_str().unwrap()).collect::<Vec<_>>().join("; ");
        let contract = lines[index];
        let probe =
            format!("@shape{{Probed = {shape}}}\n@requires{{Probed _ := x}}\n{contract}\nvalue probe(value x) = x;");
        project.write(module, format!("{bare}{probe}"));
        let is_implied = property_at(&project.report(module), lines.len() + 2)["verdict"] == "verified";
        (!is_implied).then(|| format!("{shape} does not imply {contract}"))
    });
    weak.collect()
}
