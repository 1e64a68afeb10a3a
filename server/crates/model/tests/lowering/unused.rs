//! What is reported as unused, and all that only seems so.

use crate::{light, project, rascal, static_findings};

#[track_caller]
fn unused(texts: &[&str], expected: &[&str]) {
    let expected: Vec<_> = expected.iter().map(|text| format!("warning unused {text}")).collect();
    assert_eq!(static_findings(&project(texts)), expected, "{texts:?}");
}

#[test]
fn variables_that_are_never_read() {
    unused(&["void f() { int a = 1; b = 2; b = 3; int _c = 4; }"], &["a", "b"]);
    for body in [
        "n = 1; n += 1;",
        "n = 1; throw \"<n>\";",
        "n = \"a\"; if (/<n>/ := \"\") ;",
        "n = \"a\"; if (n(_) := v) ;",
        "int n; if ([n] := v) ;",
        "n = 1; solve (n) n = 2;",
        "int g() = n; n = 1; g();",
        "<n, m> = <1, 2>;",
        "for (n <- [1]) ;",
    ] {
        unused(&[&format!("void f(value v, int spare) {{ {body} }}")], &[]);
    }
    unused(&["int total = 0; void f() { total = 1; }"], &[]);
    unused(&["import Gone; void f() { total = 1; }"], &[]);
}

#[test]
fn private_declarations() {
    unused(&["private int a = 1; private int f(int n) = f(n - 1); private int _g() = 1; int h() = 1;"], &["a", "f"]);
    for text in [
        "private int g() = 1; int limit = g();",
        "private int g() = 1; data D = d(int n = g());",
        "private int g() = 1; value f() = g;",
        "private int a = 1; @ensures{result > a} int f() = 2;",
        "@safe private int g() = 1;",
        "private test bool t() = true;",
        "data D = d(int n); private D d(0) = d(1);",
        "extend Gone; private int hook() = 1;",
    ] {
        unused(&[text], &[]);
    }
    unused(&["extend B; private int hook(0) = 1;", "module B default int hook(int n) = n; int f() = hook(0);"], &[]);
}

#[test]
fn imports() {
    unused(
        &["import List; import Set; import B; int f(int size) = size; // g()", "module B int g() = 1;"],
        &["import List;", "import Set;", "import B;"],
    );
    let other =
        "module B data D = d(int n); alias A = int; public int v = 1; int g() = 1; @shape{S = d(0)} void h() {}";
    for text in [
        "int f() = g();",
        "int f() = B::v;",
        "A f() = 1;",
        "data D = e();",
        "bool f(value x) = d(_) := x;",
        "value f(node x) = x.n;",
        "void f() throws d {}",
        "@shape{T = S} void f() {}",
    ] {
        unused(&[&format!("import B; {text}"), other], &[]);
    }
}

#[test]
fn imports_that_act_without_being_named() {
    let root = "import C; import B; value f(D x) = visit (x) { case int n => n + 1 };";
    for other in [
        "layout Space = [\\ ]*;",
        "import C; data D = e();",
        "import C; D d(0) = d(1);",
        "test bool t() = true;",
        "extend C;",
        "extend Gone;",
        "int g( = 1;",
    ] {
        unused(&[root, &format!("module B {other}"), "module C data D = d(int n);"], &[]);
    }
    unused(&["import B; bool f(value x) = d(_) := x;", "module B import C;", "module C data D = d(int n);"], &[]);
    unused(&["import DateTime; int f(datetime from, datetime to) = (to - from).days;"], &[]);
    unused(&["import List; extend Set;"], &[]);
    unused(&["import Gone; import List; int f() = novelty();"], &[]);
}

#[test]
fn nothing_is_unused_where_more_may_use_it() {
    let text = "import List; private int g() = 1;";
    assert_eq!(rascal(text).static_findings(false).len(), 2);
    assert_eq!(rascal(text).static_findings(true), []);
    assert_eq!(rascal(&format!("{text} int h( = ;")).static_findings(false), []);
    assert_eq!(light(&format!("{text} void h() {{ n = 1; }}")).static_findings(false), []);
}
