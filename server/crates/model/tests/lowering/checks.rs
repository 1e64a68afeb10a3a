//! What the static checks report, and what they must not.

use crate::{function, light, project, rascal, static_findings};

/// The text has one finding, with this severity and code, and this message.
#[track_caller]
fn says(text: &str, kind: &str, message: &str) {
    let findings = rascal(&format!("@allow{{unused}} module M {text}")).static_findings(false);
    let found = findings.iter().map(|it| (format!("{} {}", it.severity.as_str(), it.code.as_str()), &*it.message));
    assert_eq!(found.collect::<Vec<_>>(), [(kind.to_owned(), message)], "{text}");
}

#[track_caller]
fn is_quiet(text: &str) {
    let program = rascal(&format!("@allow{{unused, unresolved-import}} module M {text}"));
    assert_eq!((program.diagnostics(), static_findings(&program)), (vec![], vec![]), "{text}");
}

const ERROR: &str = "error type-mismatch";
const WARNING: &str = "warning type-mismatch";

#[test]
fn code_that_never_runs_is_checked() {
    says("int limit = \"ten\";", ERROR, "`str` does not fit `int`, the type of `limit`");
    says("data B = b(int width = 1.5);", ERROR, "`real` does not fit `int`, the type of `width`");
    says("int f(int depth = true) = depth;", ERROR, "`bool` does not fit `int`, the type of `depth`");
    says("void f() { int inner() = \"one\"; }", ERROR, "`str` does not fit `int`, the result type");
    says("void f() { if (false) return 1; }", ERROR, "`int` does not fit `void`, the result type");
    says("void f(int n) { return; n = [n]; }", ERROR, "`list[int]` does not fit `int`, the type of `n`");
    says("void f(int n) { while (n) ; }", ERROR, "`int` does not fit `bool`, the type of a condition");
}

#[test]
fn what_an_empty_collection_would_pass_is_a_warning() {
    says("list[str] f(list[int] ns) = ns;", WARNING, "`list[int]` does not fit `list[str]`, the result type");
    is_quiet("list[str] f() = []; map[int, set[str]] g() = (1: {});");
}

#[test]
fn the_element_or_branch_that_does_not_fit_is_named() {
    says("list[str] names = [\"a\", 1];", ERROR, "`int` does not fit `str` in `list[str]`, the type of `names`");
    says(
        "map[int, rel[int, int]] m = (1: {}, 2: {<1, 2>, <3, true>});",
        ERROR,
        "`bool` does not fit `int` in `map[int, rel[int, int]]`, the type of `m`",
    );
    says("str f(bool b) = b ? \"a\" : 1;", WARNING, "`int` does not fit `str`, the result type");
    is_quiet("list[int] f(list[int] ns) = [1, *ns]; list[value] g() = [1, \"a\"]; list[&T] h(&T t) = [t];");
}

#[test]
fn a_written_value_is_told_from_an_unknown_one() {
    let text = "int f(value v) = v;";
    assert_eq!(static_findings(&rascal(text)), ["warning type-mismatch f"]);
    assert_eq!(static_findings(&light(text)), [""; 0]);
    is_quiet("int f(node n) { for (x <- n) return x; return n[0]; } int g(int n) = n; int h(value v) = g(v);");
    is_quiet("int f(&T <: int t) = t; num g(int n) = n; int h(bool b) = b ? 1 : 2;");
}

#[test]
fn no_finding_rests_on_a_guess() {
    is_quiet("str f(node n) { x = 1; for (y <- n) x = y; return x; }");
    is_quiet("list[int] f(node n, bool b) { for (y <- n) return (b ? y : 1) + 1; return []; }");
    is_quiet("str f(node n) { s = \"\"; for (x <- [1], y <- n) { s = x; x = y; } return s; }");
    is_quiet("data A = c(int n); data B = c(str s); value f(value v) = x + \"\" when c(x) := v;");
}

#[test]
fn types_follow_variables_that_are_given_one_value() {
    says("str f(int n) { m = n + 1; return m; }", ERROR, "`int` does not fit `str`, the result type");
    says(
        "str f(list[int] ns) { for (n <- ns) return n; return \"\"; }",
        ERROR,
        "`int` does not fit `str`, the result type",
    );
    says("data D = d(int n); str f(d(n)) = n;", ERROR, "`int` does not fit `str`, the result type");
    says("&T id(&T x) = x; str f() = id(1);", ERROR, "`int` does not fit `str`, the result type");
}

#[test]
fn a_call_names_what_was_given_and_what_is_taken() {
    says(
        "data M = error(str text, loc at); M f(loc l) = error(l, \"no\");",
        ERROR,
        "`error` does not take `loc` and `str`\nIt is declared as `error(str, loc)`.",
    );
    says(
        "int g(int n) = n; int g(str s) = 0; int f() = g(true);",
        WARNING,
        "`g` does not take `bool`\nIt is declared as `g(int)` and `g(str)`.",
    );
    says("int f(int(int) g) = g(\"a\");", ERROR, "`str` does not fit `int`, the type of the parameter");
    says("int f(int(int) g) = g();", WARNING, "a function of type `int(int)` does not take 0 arguments");
    is_quiet("int g(str s, int ns...) = 0; int f() = g(\"\") + g(\"\", 1, 2) + g(\"\", [1]);");
}

#[test]
fn keyword_arguments_must_be_declared() {
    let pen = "data Pen(int width = 1) = pen();";
    let (unknown, slip) = ("warning unknown-name", "`pen` has no keyword parameter `widht`\nDid you mean `width`?");
    says(&format!("{pen} Pen f() = pen(widht = 3);"), unknown, slip);
    says(&format!("{pen} bool f(Pen p) = pen(widht = 3) := p;"), unknown, slip);
    says(&format!("{pen} Pen f() = pen(width = \"3\");"), ERROR, "`str` does not fit `int`, the type of `width`");
    says("int g() = 1; int f() = g(depth = 1);", unknown, "`g` has no keyword parameter `depth`");
    says(&format!("{pen} Pen f() = pen(width = 1, width = 2);"), "warning redeclared", "`width` is given twice");
    is_quiet("int g(0, int a = 0) = a; int g(1, str b = \"\") = 1; int f(int n) = g(n, a = 1, b = \"\");");
    is_quiet("node f() = \"any\"(thing = 1);");
}

#[test]
fn operators_take_their_operands() {
    says("value f(int n, bool b) = 1 + n - b;", ERROR, "`-` does not take `int` and `bool`");
    says("value f(str s) = -s;", ERROR, "`-` does not take `str`");
    says("value f(str s) = \"a\" in s;", ERROR, "`in` does not take `str` and `str`");
    says("void f(int n) { n *= [2]; }", ERROR, "`*=` does not take `int` and `list[int]`");
    says("void f(set[int] ns) { ns += \"a\"; }", WARNING, "`str` cannot be added to `set[int]`");
    is_quiet(
        "value f(list[int] ns, loc l) = [1 + ns + ns - 1, l + \"a\", <1> + <\"a\", 2>, <1> < <1, 2>, ns * ns, 1 / 2.0];",
    );
    is_quiet("void f(list[list[int]] rows, rel[int, int] r) { rows += [1]; rows += [[1]]; r += <1, 2>; }");
}

#[test]
fn comparisons_that_the_types_rule_out() {
    says("bool f(int n) = n == \"a\";", WARNING, "`==` compares `int` with `str`, which are different types");
    says("bool f(map[int, str] m) = \"a\" in m;", WARNING, "`map[int, str]` holds no `str`");
    is_quiet("bool f(int n, value v, list[str] ss, node t) = n == 1.0 && v == n && ss != [] && t == \"a\"();");
}

#[test]
fn matches_that_the_types_rule_out() {
    let message = "a pattern of type `str` does not match `int`";
    says("bool f(int n) = \"a\" := n;", ERROR, message);
    says("value f(list[int] ns) = [s | str s <- ns];", ERROR, message);
    says("bool f(list[int] ns, str s) = [1, s] := ns;", WARNING, message);
    says("void f(int n) { switch (n) { case /a/: ; } }", WARNING, message);
    says("data D = d(int n); int f(d(\"a\")) = 1;", WARNING, message);
    says("data A = a(); data B = b(); bool f(A x) = b() := x;", WARNING, "a pattern of type `B` does not match `A`");
    says("value f(str s) = [c | c <- s];", ERROR, "`<-` does not take `str`, which has no elements");
    is_quiet(
        "data D = d(int n); bool f(value v, node t, D x) = \"a\" := v && d(_) := t && /str _ := x && \"d\"(_) := x;",
    );
    is_quiet("bool f(list[int] ns, list[int] rest, num n) = [*int _, *list[int] _, rest] := ns && int _ := n;");
}

#[test]
fn the_ways_into_a_value() {
    let missing = "warning missing-field";
    says("data F = f(int width); int g(F x) = x.widht;", missing, "`F` has no field `widht`\nDid you mean `width`?");
    says("int f(tuple[int a, int b] t) = t.c;", missing, "`tuple[int a, int b]` has no field `c`");
    says("str f(loc l) = l.pth;", missing, "`loc` has no field `pth`\nDid you mean `path`?");
    says("int f(map[int, int] m) = m[\"a\"];", ERROR, "`str` does not fit `int`, the type of the keys");
    says("void f(list[int] ns) { ns[0] = \"a\"; }", ERROR, "`str` does not fit `int`, the type of what is assigned");
    says("value f(rel[int, int] r) = r<2>;", ERROR, "`rel[int, int]` has no column 2");
    says("value f(set[int] s) = s[0];", ERROR, "`set[int]` has no elements to select");
    says("data D = d(); value f(D x) = x@note;", "warning unknown-name", "unknown annotation `note`");
    says(
        "data D = plus(); bool f(D x) = x is puls;",
        "warning unknown-name",
        "`D` has no constructor `puls`\nDid you mean `plus`?",
    );
    is_quiet("value f(lrel[str a, int b] r, rel[int, int] s, node n) = [r[\"a\"], r[0].a, r.b, r<b>, s[{1}], n.any_];");
}

#[test]
fn parse_trees_are_left_alone() {
    is_quiet(
        "import ParseTree; syntax E = add: E lhs \"+\" E; data A = add(A a); value f(Tree t, E e) = [t.lhs, e.lhs, add(_) := t, t == e];",
    );
    says(
        "data Tree = leaf(int value_); int f(Tree t) = t.size;",
        "warning missing-field",
        "`Tree` has no field `size`",
    );
}

#[test]
fn a_type_takes_its_number_of_arguments() {
    says("void f(map[int] m) {}", ERROR, "`map` takes 2 types in brackets, not 1");
    says("data B[&T] = b(); alias A = list[B[int, int]];", WARNING, "`B` takes 1 type in brackets, not 2");
    is_quiet("data B[&T] = b(); void f(B x, B[int] y, rel[int, int, int] r) {}");
}

#[test]
fn names_that_are_declared_twice() {
    for text in [
        "void f() { int n = 1; int n = 2; }",
        "void f() { n = 1; int n = 2; }",
        "void f(int n) { int n = 1; }",
        "void f(int n, str n) {}",
        "void f(int n, int n = 1) {}",
        "data D = d(int n, int n);",
        "data D = d(int n, int n = 1);",
        "alias P = list[tuple[int n, int n]];",
        "int n = 1; int n = 2;",
        "alias n = int; alias n = str;",
    ] {
        says(text, "error redeclared", "`n` is declared twice");
    }
    for text in ["bool f(value v) = <int n, int n> := v;", "void f(int n, int n) {}", "data D = n(int a) | n(int b);"] {
        says(text, "warning redeclared", "`n` is declared twice");
    }
}

#[test]
fn an_inner_scope_may_hide_a_name() {
    is_quiet("int n = 0; void f(int m) { int n = 1; { int n = 2; int m = 3; } if (int n := 1) { int n = 2; } }");
    is_quiet("void f(int n) { void g(int n) { } h = () { int n = 1; }; } int g(int n) = { int n = 1; n; };");
    is_quiet(
        "bool f(x, x, int _, int _) = [int n] := x || {int n} := x; data D = d(int n) | d(str s); data D = d(int n);",
    );
}

#[test]
fn a_missing_module_makes_nothing_definite() {
    is_quiet("import Gone; int g(int n) = n; str f() = g(\"a\"); str h() = g(1, depth = 2);");
    is_quiet("import Gone; data D = d(int n); data E = e(); str f(D x) = x.name when e() := x;");
    is_quiet("import Gone; int toInt(int n) = n; int f(int count) = toInts(count) + counts + cuont + cuont;");
    is_quiet("import Gone; void f() { total = 1; int total = 2; }");
}

#[test]
fn a_slip_is_reported_in_spite_of_a_missing_module() {
    says(
        "import Gone; int f(int count) = cuont;",
        "warning unknown-name",
        "unknown name `cuont`\nDid you mean `count`?",
    );
    assert_eq!(
        static_findings(&rascal(
            "import Gone; data Colour = c(int shade = 0); Color f(Colour x) = c(shdae = x.shaade);"
        )),
        ["warning unknown-name Color", "warning unknown-name shdae", "warning missing-field x.shaade"]
    );
}

#[test]
fn an_unknown_name_suggests_a_near_one() {
    let program = rascal("data Shape = circle(); Shpae f(Int count) = cirlce(cuont);");
    let advice: Vec<_> = program.diagnostics().iter().map(|it| it.message.lines().last().unwrap().to_owned()).collect();
    assert_eq!(advice, ["Shape", "int", "circle", "count"].map(|name| format!("Did you mean `{name}`?")));
}

#[test]
fn only_an_error_in_the_rascal_dialect_makes_a_function_faulty() {
    let text = "int f(int n) { if (false) return \"a\"; return n; } bool g(int n) = n == \"a\";";
    assert_eq!(["f", "g"].map(|name| function(&rascal(text), name).is_faulty), [true, false]);
    assert!(!function(&light(text), "f").is_faulty);
}

#[test]
fn broken_text_contracts_and_other_modules_are_left_alone() {
    assert_eq!(static_findings(&rascal("int f() { int n = \"a\"; return n +; } } int g(")), [""; 0]);
    is_quiet("@ensures{result != \"a\"} int f() = 1;");
    assert_eq!(static_findings(&project(&["import B; int f() = g();", "module B int g() = \"a\";"])), [""; 0]);
}
