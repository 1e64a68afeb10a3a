//! What is known of a function besides its code.

use rascal_light_model::core::{Body, ExprKind, FunctionId, Test};
use rascal_light_model::{Program, escape, quote};

use crate::{function, rascal};

fn signatures(program: &Program, name: &str) -> Vec<String> {
    let text = |types: &Vec<_>| types.iter().map(|ty| program.type_text(ty)).collect::<Vec<_>>().join(", ");
    function(program, name).signatures.iter().map(text).collect()
}

#[test]
fn signatures_come_from_patterns_and_from_other_clauses() {
    let program = rascal(
        "data E = lit(int n) | name(str s); data N = name(E e) | anonymous();
        int f(lit(_), 1) = 1; default int f(e, _) = 2;
        int g([]) = 0; int g([lit(_), *rest]) = 1;
        int h(int _) = 1; int h(str _) = 2; default int h(_) = 3;
        int k(name(_)) = 1; int k(anonymous()) = 2;
        int v(rel[int from, int to] r, str xs...) = 1;",
    );
    assert_eq!(signatures(&program, "f"), ["E, int"]);
    assert_eq!(signatures(&program, "g"), ["list[E]"]);
    assert_eq!(signatures(&program, "h"), ["int", "str", "value"]);
    assert_eq!(signatures(&program, "k"), ["N"]);
    assert_eq!(signatures(&program, "v"), ["rel[int from, int to], list[str]"]);
}

#[test]
fn a_certain_type_settles_an_overloaded_constructor() {
    let program = rascal("data D = d(int n) | d(str s); D f(int n) = d(n); D g(value v) = d(v);");
    let kind = |name| match &function(&program, name).clauses[0].body {
        Body::Expr(body) => &body.kind,
        _ => panic!("expected a body"),
    };
    assert!(matches!(kind("f"), ExprKind::Construct(..)));
    assert!(matches!(kind("g"), ExprKind::Call(overloads, _) if overloads.constructors.len() == 2));
}

#[test]
fn what_is_not_modelled_has_a_reason() {
    let program = rascal("syntax E = \"e\";\nE f() = (E) `x`;\njava int g();\nint h() { return 1 /; }\nint k() = g();");
    let reason = |name| function(&program, name).unmodelled.as_ref().map(|(_, reason)| reason.as_str());
    assert_eq!(
        ["f", "g", "h", "k"].map(reason),
        [Some("concrete syntax"), Some("a Java function"), Some("a syntax error"), None]
    );
    assert!(matches!(function(&program, "h").clauses[0].body, Body::Foreign));
}

#[test]
fn captures_pass_through_calls_and_only_changing_ones_are_shared() {
    let program = rascal(
        "value f(int fixed, int changed, int named) {
            int read() = fixed + changed;
            int indirect() = read();
            void write() { named = 1; }
            changed = 2; write();
            return indirect;
        }",
    );
    let top = function(&program, "f");
    let locals = &top.clauses[0].locals;
    let indirect = program.function(FunctionId { nested: 2, ..top.id });
    let captured: Vec<_> = indirect.captures.iter().map(|slot| &locals[slot.0 as usize].name).collect();
    assert_eq!(captured, ["fixed", "changed"]);
    assert_eq!(locals.iter().filter(|local| local.shared).map(|local| &local.name).collect::<Vec<_>>(), ["changed"]);
}

#[test]
fn a_fingerprint_follows_meaning_and_ignores_position() {
    let fingerprint = |text: &str| function(&rascal(text), "f").fingerprint;
    let original = fingerprint("tuple[int x, int y] g() = <1, 2>; int f() = g().x;");
    assert_eq!(original, fingerprint("int h() = 0;\n\nint f() = g().x; tuple[int x, int y] g() = <3, 4>;"));
    assert_ne!(original, fingerprint("tuple[int y, int x] g() = <1, 2>; int f() = g().x;"));
    assert_ne!(original, fingerprint("tuple[int x, int y] g() = <1, 2>; @safe int f() = g().x;"));
}

#[test]
fn the_declarations_fingerprint_ignores_functions() {
    let fingerprint = |text| rascal(text).declarations_fingerprint();
    let original = fingerprint("data D = d(); int n = 1; int f() = 1;");
    assert_eq!(original, fingerprint("int g() = 2;\ndata D = d();\n\nint n = 1;"));
    assert_ne!(original, fingerprint("data D = e(); int n = 1; int f() = 1;"));
    assert_ne!(original, fingerprint("data D = d(); int n = 1; void f() { n = 2; }"));
    assert_ne!(original, fingerprint("data D = d(); int n = 1; @shape{S = d()} int f() = 1;"));
}

#[test]
fn tags_mark_tests() {
    let program = rascal(
        "test bool a() = true; @ignore test bool b() = true; @expected{IO} test bool c() = true; bool d() = true;",
    );
    let tests = ["a", "b", "c", "d"].map(|name| function(&program, name).test.clone());
    assert_eq!(tests, [Some(Test::Active), Some(Test::Ignored), Some(Test::Expecting("IO".into())), None]);
}

#[test]
fn names_and_strings_are_written_as_rascal_reads_them() {
    assert_eq!(["plain", "if", "a-b"].map(escape), ["plain", "\\if", "\\a-b"]);
    assert_eq!(quote("<\"\n\u{1}é"), r#""\<\"\n\a01é""#);
}
