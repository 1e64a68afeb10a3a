//! Definitions, references, highlights and descriptions.

use rascal_light_model::names::Role;

use super::{Fixture, marked, unmarked};

/// Checks that the places that a feature gives are the marked ones.
#[track_caller]
fn finds(texts: &[&str], feature: impl Fn(&Fixture) -> Vec<super::Place>) {
    let plain: Vec<_> = texts.iter().map(|text| unmarked(text)).collect();
    let fixture = Fixture::new(&plain.iter().map(String::as_str).collect::<Vec<_>>());
    let mut expected: Vec<_> =
        texts.iter().filter(|text| text.contains('«')).map(|text| text.replace("$0", "")).collect();
    expected.sort_by_key(|text| unmarked(text));
    assert_eq!(marked(feature(&fixture)), expected);
}

#[track_caller]
fn defines(texts: &[&str]) {
    finds(texts, |it| it.workspace.definitions(&it.id, it.cursor));
}

#[track_caller]
fn refers(texts: &[&str]) {
    finds(texts, |it| it.workspace.references(&it.id, it.cursor).into_iter().map(|(place, _)| place).collect());
}

fn hover(texts: &[&str]) -> String {
    let it = Fixture::new(texts);
    it.workspace.hover(&it.id, it.cursor).map(|hover| hover.markdown).unwrap_or_default()
}

#[test]
fn a_variable_is_defined_where_it_is_first_bound() {
    defines(&["module A int f(int x) { for (int «x» <- [x]) return $0x; return x; }"]);
    defines(&["module A int f() { «n» = 1; n = 2; return n$0; }"]);
    defines(&["module A int f(value v) = $0n when <«n», 1> := v || [n] := v;"]);
}

#[test]
fn a_call_leads_to_the_clauses_that_take_its_arguments() {
    defines(&[
        "module A import B; int «f»(0) = 0; int f() = $0f(1);",
        "module B int «f»(1) = 1; int f(int _, int _) = 2;",
    ]);
    defines(&[
        "module A int f() { int «g»(0) = 0; int «g»(1) = 1; return $0g(1); } int h() { int g(0) = 0; return 0; }",
    ]);
}

#[test]
fn each_kind_of_name_has_a_definition() {
    let base = "module B data D = d(int n) | e(str s, int k = 0); alias L = list[D]; public int g = 0; int w(int depth = 0) = 1;";
    let with = |name: &str, occurrence: &str| {
        base.replacen(occurrence, &occurrence.replacen(name, &format!("«{name}»"), 1), 1)
    };
    defines(&["module A import B; $0D f() = d(1);", &with("D", "D =")]);
    defines(&["module A import B; bool f(D x) = $0d(_) := x;", &with("d", "d(")]);
    defines(&["module A import B; int f(L xs) = xs[0].$0n;", &with("n", " n)")]);
    defines(&["module A import B; value f() = e(\"\", $0k = 1);", &with("k", "k =")]);
    defines(&["module A import B; $0L f() = [];", &with("L", "L =")]);
    defines(&["module A import B; int f() = B::$0g;", &with("g", "g =")]);
    defines(&["module A import B; int f() = w($0depth = 1);", &with("depth", "depth")]);
    defines(&["module A import $0B;", &with("B", "B")]);
}

#[test]
fn names_in_contracts_are_resolved() {
    defines(&["module A @ensures{result > $0n} int f(0) = 1; default int f(int «n») = n + 1;"]);
    defines(&[
        "module A import B; @ensures{$0Small _ := result} int f() = 1;",
        "module B @shape{«Small» = int{0..9}} void g() {}",
    ]);
    refers(&[
        "module A data D = «$0d»() | e(); @shape{S = D without «d»} @ensures{/«d»() !:= result} D f(«d»()) = e();",
    ]);
}

#[test]
fn syntax_errors_are_no_obstacle() {
    defines(&["module A\nint «g»() = 1;\nint f(int n) {\n  return $0g( + ;\n}\n"]);
    defines(&["module A\nint f(int «n») {\n  int m = ;\n  return $0n;\n}\n"]);
    defines(&["module A\nint broken( {\nint «g»() = 1;\nint f() = $0g();\n"]);
}

#[test]
fn references_cross_modules_and_skip_namesakes() {
    refers(&[
        "module A int «$0f»(int n) = «f»(n);",
        "module B import A; int g(int f) = f + A::«f»(1);",
        "module C int f(int n) = f(n);",
    ]);
    refers(&["module A data «$0D» = a();", "module B extend A; data «D» = b(«D» d);", "module C data D = c(D d);"]);
    refers(&[
        "module A extend B; int «$0f»(1) = 1;",
        "module B int «f»(0) = 0;",
        "module C import B; int g() = «f»(0);",
    ]);
    refers(&["module «$0A» int f() = 1;", "module B import «A»; int g() = «A»::f();"]);
}

#[test]
fn highlights_tell_reads_from_writes() {
    let it = Fixture::of("int f(int n) { n += 1; return $0n; } int g(int n) = n;");
    let roles: Vec<_> = it.workspace.highlights(&it.id, it.cursor).into_iter().map(|(_, role)| role).collect();
    assert_eq!(roles, [Role::Definition, Role::Write, Role::Read]);
}

#[test]
fn a_hover_shows_the_declaration_and_its_documentation() {
    let base = "module B @doc{More.\n  # [no](link)\n7. Last.} @synopsis{Doubles `n`.} int twice(int n) = 2 * n;";
    let expected =
        "```rascal\nint twice(int n)\n```\n\nFrom `B`\n\nDoubles `n`.\n\nMore.\n\\# \\[no\\](link)\n7\\. Last.";
    assert_eq!(hover(&["module A import B; int f() = $0twice(1);", base]), expected);
    assert_eq!(hover(&["module A data D = d(list[int] ns); int f(d(xs)) = $0xs[0];"]), "```rascal\nlist[int] xs\n```");
    assert!(
        hover(&["module A import List; int f(list[int] xs) = $0size(xs);"])
            .contains("From `List`\n\nThe number of elements.")
    );
}

#[test]
fn a_hover_keeps_the_shape_in_front() {
    let mut it = Fixture::of("@synopsis{One.} int $0one() = 1;");
    it.check();
    let hover = it.workspace.hover(&it.id, it.cursor).unwrap().markdown;
    assert!(hover.contains("**Returns**") && hover.ends_with("\n\n---\n\nOne."), "{hover}");
}
