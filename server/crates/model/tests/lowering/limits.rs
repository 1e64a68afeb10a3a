//! Large and deeply nested inputs.

use rascal_light_model::Code;
use rascal_light_model::core::Body;

use crate::{findings, function, project, rascal, run};

#[test]
fn long_chains_are_ordinary() {
    let sum = vec!["1"; 5000].join(" + ");
    let branches: String = (0..2000).map(|n| format!("if (n == {n}) return {n}; else ")).collect();
    let list = vec!["1"; 50_000].join(",");
    let text =
        format!("int pick(int n) {{ {branches} return -1; }} value main() = <{sum}, pick(1999), [{list}][49999]>;");
    assert_eq!(run(&rascal(&text)), "<5000,1999,1>");
}

#[test]
fn deep_nesting_does_not_overflow_the_stack() {
    let nest =
        |open: &str, core: &str, close: &str, depth| format!("{}{core}{}", open.repeat(depth), close.repeat(depth));
    let texts = [
        format!("value f() = {};", nest("[", "1", "]", 900)),
        format!("data D = d(D d); int f({}) = 1;", nest("d(", "_", ")", 900)),
        format!("int f({}) = 1;", nest("[", "_", "]", 900)),
        format!("void f() {{ {} }}", nest("if (true) {", ";", "}", 400)),
        format!("value f() = {};", nest("value() { return ", "1", "; }", 250)),
        format!("int f({} x) = 1;", nest("list[", "int", "]", 900)),
        format!("bool f() = {};", vec!["true"; 2000].join(" ==> ")),
    ];
    for text in texts {
        let program = rascal(&text);
        assert_eq!(findings(&program), [""; 0]);
        assert_eq!(function(&program, "f").unmodelled, None);
    }
}

#[test]
fn a_chain_that_nests_too_deeply_is_given_up() {
    let program = rascal(&format!("bool f() = {}; int g() = 1;", vec!["true"; 20_000].join(" ==> ")));
    assert_eq!(program.diagnostics().iter().map(|found| found.code).collect::<Vec<_>>(), [Code::InputTooLarge]);
    assert!(matches!(function(&program, "f").clauses[0].body, Body::Foreign));
    assert_eq!(function(&program, "g").unmodelled, None);
}

#[test]
fn types_that_double_are_cut_off() {
    let aliases: String = (1..60).map(|n| format!("alias A{n} = tuple[A{0}, A{0}];", n - 1)).collect();
    let locals: String = (1..60).map(|n| format!("x{n} = <x{0}, x{0}>;", n - 1)).collect();
    let program = rascal(&format!("alias A0 = int; {aliases} void f(A59 a) {{ x0 = 1; {locals} }}"));
    assert_eq!(findings(&program), [""; 0]);
}

#[test]
fn a_long_chain_of_extensions_links() {
    let module = |n: usize| format!("module M{n} extend M{}; data D = c{n}(D d); int f(c{n}(_)) = {n};", n + 1);
    let mut texts: Vec<_> = (0..1000).map(module).collect();
    texts.push("module M1000 data D = end();".to_owned());
    texts.insert(0, "module Main import M0; value main() = f(c999(end()));".to_owned());
    assert_eq!(run(&project(&texts.iter().map(String::as_str).collect::<Vec<_>>())), "999");
}
