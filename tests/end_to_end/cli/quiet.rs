//! Which findings are worth a warning in a Rascal project, and what its modules owe to one another.

use crate::project::{Project, assert_contains, items};

const SHAPE: &str = "import List;\ndata Shape = dot() | line(int length) | box(int width) | ring(int radius);";

fn project(modules: &[(&str, &str)]) -> Project {
    let project = Project::new(&[("META-INF/RASCAL.MF", "Source: src\n")]);
    modules
        .iter()
        .for_each(|(name, text)| project.write(&format!("src/{name}.rsc"), format!("module {name}\n{text}\n")));
    project
}

/// The text under each error and warning, with its code.
fn loud(project: &Project, module: &str, flags: &[&str]) -> Vec<String> {
    let path = format!("src/{module}.rsc");
    let (text, report) = (project.read(&path), project.check(&[flags, &[&path]].concat()).remove(0));
    let found =
        items(&report["diagnostics"]).iter().filter(|it| it["severity"] == "error" || it["severity"] == "warning");
    let described = found.filter(|it| it["code"] != "unused").map(|it| {
        let [line, from, to] = ["line", "column", "end_column"].map(|field| it[field].as_u64().unwrap() as usize - 1);
        format!("{}: {}", it["code"].as_str().unwrap(), &text.lines().nth(line).unwrap()[from..to])
    });
    described.collect()
}

fn loud_in(functions: &str) -> Vec<String> {
    loud(&project(&[("M", &format!("{SHAPE}\n{functions}"))]), "M", &[])
}

#[test]
fn a_partial_function_is_no_mistake() {
    for partial in [
        "int width(Shape s) = s.width;",
        "int width(box(w)) = w; int twice(Shape s) = 2 * width(s);",
        "int first(list[int] xs) = head([x | x <- xs, x > 0]);",
        "int price(map[str, int] prices, str name) = prices[name] / prices[\"unit\"];",
        "int extent(box(n)) = n; int extent(line(n)) = n;",
        "data N = a() | b() | c() | d() | e() | f() | g(); int n(a()) = 1; int n(b()) = 2; int n(c()) = 3; int n(d()) = 4;",
        "data W = w(Shape s) | v() | u(); int f(w(dot())) = 0; int f(w(line(n))) = n; int f(w(box(n))) = n;",
        "int rest(list[int] xs) { ys = xs; assert ys != []; return 1; }",
    ] {
        assert_eq!(loud_in(partial), [""; 0], "{partial}");
    }
}

#[test]
fn strictness_and_contracts_bring_the_warning_back() {
    let partial = project(&[("M", &format!("{SHAPE}\nint width(Shape s) = s.width;"))]);
    assert_eq!(loud(&partial, "M", &["--strict"]), ["missing-field: s.width"]);
    assert_eq!(loud(&partial, "M", &["--dialect", "light"]), ["missing-field: s.width"]);
    partial.write("rascal-light.toml", "strict = true\n");
    assert_eq!(loud(&partial, "M", &[]), ["missing-field: s.width"]);
    assert_eq!(loud_in("@ensures{true} int width(Shape s) = s.width;"), ["missing-field: s.width"]);
    assert_eq!(loud_in("@requires{n > 0} int g(int n) = n; int f(int n) = g(n);"), ["precondition: g(n)"]);
}

#[test]
fn the_warning_goes_to_the_code_that_builds_the_value() {
    let helpers = "int width(Shape s) = s.width; int extent(box(n)) = n; int first(list[int] xs) = xs[0];
        Shape made(int n) = n > 0 ? box(n) : line(n);";
    for (function, expected) in [
        ("int f(int n) = width(made(n)); int g(int n) = f(n);", "missing-field: width(made(n))"),
        ("int f(int n) = extent(made(n));", "missing-case: extent(made(n))"),
        ("int f(int n) = made(n).width;", "missing-field: made(n).width"),
        ("int f(int n) = first(n > 0 ? [n] : []);", "index-out-of-bounds: first(n > 0 ? [n] : [])"),
    ] {
        assert_eq!(loud_in(&format!("{helpers}\n{function}")), [expected]);
    }
}

#[test]
fn a_dispatch_on_most_of_a_type_has_forgotten_the_rest() {
    for forgetful in [
        "int f(dot()) = 0; int f(line(n)) = n; int f(box(n)) = n;",
        "int f(int k, dot()) = k; int f(int _, line(n)) = n; int f(int _, Shape s: box(_)) = s.width;",
        "int f(Shape s) { switch (s) { case dot(): return 0; case line(n): return n; case box(n): return n; } }",
        "data W = w(Shape s); int f(w(dot())) = 0; int f(w(line(n))) = n; int f(w(box(n))) = n;",
        "data E = e(int n) | e(str s) | none(); int f(e(int n)) = n; int f(none()) = 0;",
        "data O = some(int n) | none(); private int f(some(n)) = n; int g(O x) = f(x);",
        "bool f(box(_)) = true;",
        "int f(dot(), int total) = total;",
    ] {
        assert_eq!(loud_in(forgetful), ["missing-case: f"], "{forgetful}");
    }
}

#[test]
fn an_assertion_fails_the_check_if_a_plain_input_breaks_it() {
    let status = |function| project(&[("M", function)]).run(&["check", "src"]).status;
    assert_eq!(status("int f(int n) { m = n > 0 ? n : n; assert m >= 0; return m; }"), 1);
    assert_eq!(status("int f(int n) { m = n * n; assert m != 2; return m; }"), 0);
}

#[test]
fn a_summary_says_what_a_partial_function_needs() {
    let partial = project(&[("M", &format!("{SHAPE}\nint width(Shape s) = s.width;"))]);
    assert_contains(&partial.run(&["shapes", "src/M.rsc", "width"]).stdout, "needs s       box(int)");
}

#[test]
fn a_module_is_judged_through_those_that_extend_it() {
    let part = format!("{SHAPE}\nint f(dot()) = g(0); int f(line(n)) = n; int f(box(n)) = n;");
    let alone = ["missing-case: f", "unknown-name: g"];
    let with = |whole| loud(&project(&[("Part", &part), ("Middle", "extend Part;"), ("Whole", whole)]), "Part", &[]);
    assert_eq!(with("import Middle;"), alone);
    assert_eq!(with("extend Middle; int g(int n) = n;"), alone[..1]);
    assert_eq!(with("extend Middle; int g(int n) = n; int f(ring(n)) = n;"), [""; 0]);
}

#[test]
fn a_declaration_may_name_a_type_of_the_modules_that_extend_it() {
    let part = "data Box = box(Size size);\nlexical Route = \"/\" Step;";
    let with = |whole| loud(&project(&[("Part", part), ("Whole", whole)]), "Part", &[]);
    assert_eq!(with("extend Part;"), ["unknown-name: Size", "unknown-name: Step"]);
    assert_eq!(with("extend Part; data Size = big(); lexical Step = [a-z];"), [""; 0]);
}

#[test]
fn a_case_of_a_visit_may_be_meant_for_what_another_module_adds() {
    let base = "data Size = fixed(); data Box = box(list[Size] sizes);
        Box doubled(Box b) = visit (b) { case int n => 2 * n };
        int count(Box b) { switch (b) { case box(_): return 0; case box([]): return 1; } }";
    let with = |other| loud(&project(&[("Base", base), ("Other", other)]), "Base", &[]);
    assert_eq!(with("data Other = other(int n);"), ["unreachable-case: int n", "unreachable-case: box([])"]);
    assert_eq!(with("import Base; data Size = sized(int n);"), ["unreachable-case: box([])"]);
}

#[test]
fn the_addition_that_breaks_an_inherited_contract_is_told_so() {
    let base = "data D = a() | b();
        default int weight(D _) = 0;
        @ensures{result == 0} int ofB() = weight(b());
        @ensures{result == 1} int neverRight() = weight(a());
        @safe int rank(D d) { switch (d) { case a(): return 0; case b(): return 1; } }";
    for (addition, expected) in [
        ("extend Base; int other() = 1; int weight(b()) = 5;", &["refuted-property: weight"][..]),
        ("extend Base; int weight(a()) = 5;", &[]),
        ("import Base; data D = c();", &["refuted-property: c"]),
        ("extend Base; data E = c();", &[]),
        ("extend Broken; data D(int mark = 0);", &[]),
    ] {
        let project = project(&[("Base", base), ("Broken", "extend Base; data D = c();"), ("M", addition)]);
        assert_eq!(loud(&project, "M", &[]), expected, "{addition}");
    }
}

#[test]
fn a_piece_of_a_generated_module_has_its_names_checked_there() {
    let pasted = "int one(list[int] xs) = size(xs);\nint two(list[int] xs) = one(xs) + 1;";
    let piece = format!("{pasted}\nint three() = thre();");
    let with = |header| {
        loud(&project(&[("Piece", &piece), ("Whole", &format!("{header}\nimport List;\n{pasted}"))]), "Piece", &[])
    };
    assert_eq!(with("// Generated. Do not edit."), ["unknown-name: thre"]);
    assert_eq!(with("// A copy."), ["unknown-name: size", "unknown-name: thre"]);
}
