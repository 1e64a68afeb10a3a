//! Completion and signature help.

use super::Fixture;

const DATA: &str =
    "data E = lit(int n) | neg(E e) | add(E l, E r, bool exact = true); data S = skip() | run(list[E] es);\n";

fn labels_in(it: &Fixture) -> Vec<String> {
    let items = it.workspace.completions(&it.id, it.cursor).map(|completions| completions.items).unwrap_or_default();
    items.into_iter().map(|item| item.label).collect()
}

fn labels(text: &str) -> Vec<String> {
    labels_in(&Fixture::of(&format!("{DATA}{text}")))
}

/// The active signature, with its active parameter marked.
fn signature(text: &str) -> Option<String> {
    let it = Fixture::of(&format!("{DATA}{text}"));
    let help = it.workspace.signature_help(&it.id, it.cursor)?;
    let signature = &help.signatures[help.active];
    let mut label = signature.label.clone();
    if let Some(span) = signature.active_parameter.map(|active| signature.parameters[active]) {
        label.replace_range(span.start as usize..span.end as usize, &format!("«{}»", span.of(&signature.label)));
    }
    Some(label)
}

#[test]
fn variables_in_scope_come_first() {
    assert_eq!(
        labels("int f(int first) { { int gone = 0; } int second = 1; return $0x; int later = 2; }")[..2],
        ["second", "first"]
    );
    assert_eq!(
        labels("int f(E tree) {\n  switch (tree) {\n    case add(left, right): return lef$0\n  }\n}")[0],
        "left"
    );
    assert_eq!(labels("str f(int count) = \"a <cou$0>\";")[0], "count");
}

#[test]
fn nothing_is_offered_in_prose() {
    for text in [
        "// li$0\n",
        "/* li$0 */",
        "str s = \"li$0\";",
        "@doc{li$0} int f() = 1;",
        "str s = \"<1> li$0\";",
        "int n = 1$0;",
    ] {
        assert_eq!(labels(text), [""; 0], "{text}");
    }
}

#[test]
fn fields_follow_the_type_of_the_path() {
    assert_eq!(labels("value f(S s) = s.es[0].$0"), ["n", "e", "l", "r", "exact"]);
    assert_eq!(labels("value f(rel[int from, int to] r) {\n  return r.t$0;\n}"), ["to"]);
    assert_eq!(labels("value f(S s) = s is $0"), ["skip", "run"]);
    assert_eq!(labels("value f() = S::$0"), ["skip", "run"]);
}

#[test]
fn a_new_case_starts_with_the_constructors_that_are_left() {
    let text = "int f(E e) {\n  switch (e) {\n    case lit(n): return n;\n    case neg(neg(_)): return 0;\n    case $0\n  }\n}";
    assert_eq!(labels(text)[..3], ["neg", "add", "lit"]);
}

#[test]
fn a_new_case_starts_with_the_constructors_of_the_inferred_shape() {
    let text = |case| {
        format!(
            "{DATA}int f(E e) {{\n  E other = e is lit ? add(e, e) : neg(e);\n  switch (other) {{\n    {case}\n    default: return 0;\n  }}\n}}"
        )
    };
    let mut it = Fixture::of(&text("case neg(neg(_)): return 1;"));
    it.check();
    it.edit(&text("case $0"));
    assert_eq!(labels_in(&it)[..3], ["neg", "add", "lit"]);
}

#[test]
fn contracts_have_words_of_their_own() {
    assert_eq!(labels("@en$0 int f() = 1;"), ["ensures"]);
    assert_eq!(labels("@ensures{resu$0} int f() = 1;")[0], "result");
    assert_eq!(labels("@shape{Small = lit(_)} @ensures{Sma$0 _ := result} E f() = lit(1);")[0], "Small");
    assert!(!labels("@shape{Small = lit(_)} E f() = Sma$0;").contains(&"Small".to_owned()));
    assert_eq!(labels("@allow{missing-k$0} int f() = 1;"), ["missing-key"]);
}

#[test]
fn the_light_dialect_offers_the_library_without_imports() {
    assert_eq!(labels("str f(str s) = toUpperC$0;"), ["toUpperCase"]);
}

#[test]
fn keyword_arguments_are_offered() {
    assert_eq!(labels("E f(E e) = add(e, e, exa$0);")[0], "exact");
}

#[test]
fn imports_offer_modules_and_bring_their_public_names() {
    let other = "module Other int shown() = 1; private int shy() = 2; int \\if() = 3;";
    assert_eq!(labels_in(&Fixture::new(&["module A\nimport Oth$0", other]))[0], "Other");
    assert_eq!(labels_in(&Fixture::new(&["module A\nimport util::May$0;", other])), ["util::Maybe"]);
    let labels = labels_in(&Fixture::new(&["module A import Other; int f() = Other::$0;", other]));
    assert_eq!(labels, ["shown", "\\if"]);
}

#[test]
fn signature_help_follows_the_argument() {
    assert_eq!(signature("E f(E e) = add(neg(e), $0").unwrap(), "E add(E l, «E r», bool exact = true)");
    assert_eq!(signature("E f(E e) = add(e, e, exact = $0);").unwrap(), "E add(E l, E r, «bool exact = true»)");
    assert_eq!(signature("S f(E e) = run([e, (e), $0]);").unwrap(), "S run(«list[E] es»)");
    assert_eq!(signature("@ensures{/lit($0) !:= result} E f(E e) = e;").unwrap(), "E lit(«int n»)");
    assert_eq!(
        signature("int g(str s) = 1; int g(str s, int ns...) = 2; int f() = g(\",)\", 1, $0);").unwrap(),
        "int g(str s, «int ns...»)"
    );
    assert_eq!(signature("int f() { int inner(int k) = k; return inner($0); }").unwrap(), "int inner(«int k»)");
}

#[test]
fn signature_help_looks_through_a_bounded_number_of_parentheses() {
    let nested = |depth| signature(&format!("E f(E e) = neg({}$0", "(".repeat(depth)));
    assert_eq!((nested(31).as_deref(), nested(32)), (Some("E neg(«E e»)"), None));
}

#[test]
fn signature_help_is_for_calls_only() {
    assert_eq!(signature("int f(int $0n) = 1;"), None);
    assert_eq!(signature("E f(E e) = neg(e)$0;"), None);
}
