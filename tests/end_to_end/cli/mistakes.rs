//! The static checks, together with the analysis and the other files of a project.

use crate::project::{Project, assert_contains, each, items};

fn project(files: &[(&str, &str)]) -> Project {
    Project::new(&[files, &[("META-INF/RASCAL.MF", "Source: .\n")]].concat())
}

/// The errors and warnings of a module with these declarations.
fn raised(text: &str) -> Vec<String> {
    let report = project(&[("M.rsc", &format!("module M\n{text}\n"))]).report("M.rsc");
    let text = |found: &serde_json::Value, field: &str| found[field].as_str().unwrap().to_owned();
    let all = items(&report["diagnostics"]).iter().map(|it| format!("{} {}", text(it, "severity"), text(it, "code")));
    all.filter(|line| line.starts_with("error") || line.starts_with("warning")).collect()
}

#[test]
fn a_mistake_that_the_analysis_sees_too_is_reported_once() {
    for (text, expected) in [
        ("int f() = \"one\";", "error type-mismatch"),
        ("int f() { return \"one\"; }", "error type-mismatch"),
        ("int f() { int n = \"one\"; return n; }", "error type-mismatch"),
        ("int g(int n) = n; int f() = g(\"one\");", "error type-mismatch"),
        ("int f(int n) { if (n) return 1; return 0; }", "error type-mismatch"),
        ("int f(bool b) = 1 + 2 - b;", "error type-mismatch"),
        ("data D = d(int n); D f(D x) { x.n = \"one\"; return x; }", "error type-mismatch"),
        ("data D = d(int n = 0); D f() = d(n = \"one\");", "error type-mismatch"),
        ("data D = d(int width); int f(D x) = x.widht;", "error missing-field"),
        ("int f() = <1, 2>[2];", "error index-out-of-bounds"),
        ("value f(str s) = [c | c <- s];", "error type-mismatch"),
        ("int f(value v) = v;", "warning type-mismatch"),
        ("void f(list[int] ns) { switch (ns) { case [1, \"a\"]: ; } }", "warning unreachable-case"),
    ] {
        assert_eq!(raised(text), [expected], "{text}");
    }
}

#[test]
fn the_message_has_the_types_and_the_example() {
    let report = project(&[("M.rsc", "module M\nlist[str] f(list[int] ns) = ns;\n")]).report("M.rsc");
    let [message] = each(&report["diagnostics"], "message")[..] else { panic!("{report}") };
    assert_contains(message, "`list[int]` does not fit `list[str]`, the result type\nfor example, `f([");
}

#[test]
fn a_missing_module_may_overload_construct_and_return_nothing() {
    for text in [
        "import ListRelation; extend Gone; int f(list[str] keys) = (0 | it + 1 | int _ <- index(keys));",
        "import Gone; data S = label(S name); list[str] f(list[Symbol] all_) = [\"a\" + n | label(n) <- all_];",
        "import Gone; void f(str s) { return paint(s); }",
    ] {
        assert_eq!(raised(text), [""; 0], "{text}");
    }
}

#[test]
fn what_is_unused_fails_no_check_and_may_serve_a_module_that_extends() {
    let project = project(&[("Base.rsc", "module Base\nimport List;\nprivate int one() = 1;\n")]);
    assert_eq!(each(&project.report("Base.rsc")["diagnostics"], "code"), ["unused"; 2]);
    assert_eq!(project.run(&["check", "Base.rsc"]).status, 0);
    project.write("More.rsc", "module More\nextend Base;\nint two() = size([one(), one()]);\n");
    assert_eq!(each(&project.report("Base.rsc")["diagnostics"], "code"), [""; 0]);
}

#[test]
fn an_error_withdraws_a_proof_and_a_warning_does_not() {
    let text = "module M\n@ensures{result} bool f(int n) = n != \"a\";\n@safe int g(int n) { int n = 1; return n; }\n";
    let report = project(&[("M.rsc", text)]).report("M.rsc");
    assert_eq!(each(&report["properties"], "verdict"), ["verified", "unverified"]);
}

#[test]
fn no_message_blames_the_type_value() {
    for (text, expected) in [
        (
            "int f(map[str, value] m) { int n = 0; for (k <- m) n = g(m[k]); return n; } int g(int n) = n;",
            "`g` may get an argument",
        ),
        ("data D = d(int n); D f(value x) = d(x);", "`int` is expected, and this may be of another type"),
        ("int g(int a, int b) = a; int f(node x) = g(x[0], \"b\");", "`g` does not take `str` as argument 2"),
    ] {
        let report = project(&[("M.rsc", &format!("module M\n{text}\n"))]).report("M.rsc");
        let messages = each(&report["diagnostics"], "message").join("\n");
        assert_contains(&messages, expected);
        assert!(!messages.contains("`value`"), "{messages}");
    }
}
