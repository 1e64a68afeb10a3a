//! What is reported about the text.

use crate::{findings, light, rascal};

#[track_caller]
fn reports(text: &str, expected: &[&str]) {
    assert_eq!(findings(&rascal(text)), expected);
}

#[test]
fn unknown_names_of_each_kind() {
    reports(
        "data D = d(Missing m); int f(D x) { if (nope(_) := x) return g(y); z += 1; return it; }",
        &[
            "unknown-name Missing",
            "unknown-name nope",
            "unknown-name g",
            "unknown-name y",
            "unknown-name z",
            "unknown-name it",
        ],
    );
}

#[test]
fn bindings_end_with_their_construct() {
    reports(
        "int f(list[int] xs) { if (!([x] := xs)) return x; for (y <- xs) ; return y; }",
        &["unknown-name x", "unknown-name y"],
    );
}

#[test]
fn a_library_function_names_its_module() {
    let program = rascal("int f(list[int] xs) = head(xs);");
    assert_eq!(program.diagnostics()[0].message, "unknown function or constructor `head`\nImport `List` to use it.");
    assert_eq!(program.diagnostics()[0].function.as_deref(), Some("f"));
}

#[test]
fn a_name_that_our_library_lacks_is_no_fault() {
    reports("import String; str f(str s) = format(s); str g(str s) = formaat(s);", &["unknown-name formaat"]);
    reports("import Type; value f(Symbol s) = \\func(s, []);", &[]);
}

#[test]
fn a_missing_module_may_have_the_overload_that_fits() {
    let text = "import ListRelation; extend Absent; value f(list[str] keys) = index(keys);";
    let program = rascal(text);
    assert!(program.function(program.root_functions()[0]).callees.is_empty());
}

#[test]
fn a_module_with_syntax_sees_parse_trees() {
    let uses = "Tree f(str s) = parse(#Tree, s); int g(appl(prod(_, _, _), kids)) = size(kids); value h() = parze();";
    reports(&format!("syntax S = \"s\"; {uses}"), &["unknown-name parze"]);
    reports(&format!("import ParseTree; {uses}"), &["unknown-name parze"]);
    reports("value f(str s) = parse(#int, s);", &["unknown-name parse"]);
}

#[test]
fn the_wrong_number_of_arguments() {
    let program = rascal("data D = d(int n); int f(int a) = 1; value g(D x) = [f(1, 2), d(), d(_, _) := x];");
    assert_eq!(findings(&program), ["type-mismatch f(1, 2)", "type-mismatch d()", "type-mismatch d(_, _)"]);
    assert_eq!(program.diagnostics()[0].message, "`f` takes 1 argument, not 2");
}

#[test]
fn stray_jumps() {
    reports(
        "void f() { break; continue; insert 1; append 2; fail nowhere; for (_ <- []) () { break; }(); }",
        &[
            "stray-control break;",
            "stray-control continue;",
            "stray-control insert 1",
            "stray-control append 2;",
            "stray-control fail nowhere;",
            "stray-control break;",
        ],
    );
}

#[test]
fn an_arrow_in_a_switch_is_light_only() {
    let text = "int f(int n) { switch (n) { case 1 => 2 } }";
    assert_eq!(findings(&light(text)), [""; 0]);
    reports(text, &["stray-control 2"]);
}

#[test]
fn an_unresolved_import_is_one_note() {
    reports(
        "import lang::Gone; Tree f(Thing t) = parse(t, other) when node_(_) := t;",
        &["unresolved-import lang::Gone"],
    );
}

#[test]
fn a_syntax_error_hides_only_the_names_near_it() {
    let found = findings(&rascal("data D = lost(int n | other();\nvalue f() = lost(1);\nvalue g() = absent(1);"));
    assert!(found[0].starts_with("syntax-error"), "{found:?}");
    assert_eq!(found[1..], ["unknown-name absent"]);
}

#[test]
fn allow_silences_a_function_or_a_module() {
    reports("@allow{unknown-name} int f(0) = x; int f(1) = y; int g() = z;", &["unknown-name z"]);
    reports("@allow{unknown-name} module M int g() = z;", &[]);
    reports("@allow{no-such-code} int f() = 1;", &["unknown-name no-such-code"]);
}

#[test]
fn a_recursive_alias() {
    reports("alias A = list[B]; alias B = set[A]; int f(A a) = 1;", &["type-mismatch A", "type-mismatch B"]);
}

#[test]
fn a_contract_needs_a_function() {
    reports("@safe data D = d();", &["syntax-error @safe"]);
}
