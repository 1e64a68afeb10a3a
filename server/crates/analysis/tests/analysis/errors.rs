use rascal_light_model::Code::*;
use rascal_light_model::Severity::{Error, Hint, Warning};

use crate::{f, findings};

#[test]
fn severity_follows_the_evidence() {
    assert_eq!(findings("int f() = 1 / 0;"), [(DivisionByZero, Error)]);
    assert_eq!(findings("int f(int n) = 1 / n;"), [(DivisionByZero, Warning)]);
    assert_eq!(findings("int f(int n) = 1 / (n * n - 2);"), [(DivisionByZero, Hint)]);
    assert_eq!(findings("int f(int n) = 1 / (n * n + 2);"), []);
}

#[test]
fn a_place_that_can_succeed_is_no_error() {
    assert_eq!(findings("int f() { s = 0; for (n <- [1, 0]) s += 1 / n; return s; }"), [(DivisionByZero, Warning)]);
}

#[test]
fn a_caught_error_is_not_reported() {
    assert_eq!(findings("int f(T t) { try return t.n; catch NoSuchField(_): return 0; }"), []);
    assert_eq!(findings("int f(T t) { try return t.n; catch NoSuchKey(_): return 0; }"), [(MissingField, Warning)]);
}

#[test]
fn an_error_is_reported_where_it_arises() {
    let caller = f("int g(T t) = t.n; int f(T t) = g(t);");
    assert_eq!((caller.diagnostics, caller.errors), (vec![], vec![MissingField]));
    assert_eq!(findings("T f(list[T] ts) = head(ts);"), [(IndexOutOfBounds, Warning)]);
}

#[test]
fn a_private_function_is_judged_by_its_callers() {
    assert_eq!(findings("private int f(T t) = t.n; int g(int n) = f(num_(n));"), []);
    let report = f("private int f(T t) = t.n; int g(bool b) = f(b ? tip() : num_(0));");
    assert_eq!(report.witnesses[0].1.call, "g(true)");
}

#[test]
fn a_case_that_todays_callers_do_not_use_is_reachable() {
    let text = "private int f(T t) { switch (t) { case tip(): return 0; case red(_): return 1; } return 2; }";
    assert_eq!(findings(&format!("{text} int g() = f(tip());")), []);
}

#[test]
fn missing_cases_are_listed() {
    let report =
        f("int f(tip()) = 0; int f(red(_)) = 1; int f(blue(tip())) = 2; int f(many([])) = 3; int f(fork(_, _)) = 4;");
    let patterns = report.uncovered[0].patterns.concat();
    let expected = [
        "num_(_)",
        "blue(num_(_))",
        "blue(red(_))",
        "blue(blue(_))",
        "blue(fork(_, _))",
        "blue(many(_))",
        "many([_, *_])",
    ];
    assert_eq!(patterns.iter().filter(|pattern| !expected.contains(&pattern.as_str())).collect::<Vec<_>>(), [""; 0]);
    assert_eq!(patterns.len(), expected.len());
}

#[test]
fn cases_on_the_first_element_can_be_exhaustive() {
    assert_eq!(findings("int f([]) = 0; int f([true, *bool _]) = 1; int f([false, *bool _]) = 2;"), []);
}

#[test]
fn a_predicate_narrows_its_argument() {
    assert_eq!(findings("bool isNumber(T t) = num_(_) := t; int f(T t) = isNumber(t) ? t.n : 0;"), []);
}

#[test]
fn allow_silences_a_code() {
    assert_eq!(findings("@allow{missing-field} int f(T t, int n) = t.n / n;"), [(DivisionByZero, Warning)]);
}
