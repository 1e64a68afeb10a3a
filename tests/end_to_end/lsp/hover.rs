use serde_json::json;

use super::editor::Editor;
use crate::project::{assert_contains, items};

const PROPS: &str = r#"module M
data Prop = letter(str id) | not(Prop p) | either(Prop a, Prop b) | implies(Prop a, Prop b);

@ensures{/implies(_, _) !:= result}
Prop plain(Prop p) = visit (p) { case implies(a, b) => either(not(a), b) };

@safe
str name(Prop p) {
  if (not(inner) := plain(p)) return inner.id;
  throw "no `name`";
}

Prop settle(Prop p) = innermost visit (p) { case not(not(a)) => a };
"#;

fn hover(marked: &str) -> String {
    Editor::showing(PROPS).hover("M.rsc", marked)
}

#[test]
fn a_function_shows_its_result_and_verdicts() {
    let expected = "\
```rascal
Prop plain(Prop p)
```

**Returns** `Prop without implies`

✓ **verified** `@ensures{/implies(_, _) !:= result}`";
    assert_eq!(hover("pla$0in(Prop"), expected);
}

#[test]
fn a_function_shows_what_can_go_wrong() {
    let hover = hover("$0name(Prop");
    assert_contains(&hover, r#"**Throws** `` "no `name`" ``"#);
    assert_contains(&hover, "**May fail with** `missing-field`");
    assert_contains(&hover, "✗ **refuted** `@safe`: ");
}

#[test]
fn a_variable_a_pattern_and_a_call_show_their_shape_there() {
    assert_eq!(hover("plain($0p))"), "`p` is `Prop`");
    assert_eq!(hover("not(inn$0er)"), "`inner` is `Prop without implies`");
    assert_contains(&hover(":= pl$0ain(p)"), "`plain(p)` is `Prop without implies`");
}

#[test]
fn a_visit_shows_the_rewritten_and_the_unchanged_shape() {
    let text =
        "module M\ndata D = a() | b() | w(D d);\nD f(bool x) = visit (w(x ? a() : b())) { case a() => w(b()) };\n";
    let hover = Editor::showing(text).hover("M.rsc", "vi$0sit");
    let (rewritten, unchanged) = hover.split_once("\n\n").unwrap();
    assert!(rewritten.starts_with("**Rewritten**, the result is `w(") && rewritten.contains("w(b())"), "{hover}");
    assert_eq!(unchanged, "**Unchanged**, the result is `w(b())`");
}

#[test]
fn the_dialect_is_named_only_where_it_matters() {
    assert_contains(&hover("$0settle"), "the `light` dialect");
    assert_contains(&hover("$0innermost"), "the `light` dialect");
    assert!(!hover("$0plain(Prop").contains("dialect"));
}

#[test]
fn a_contract_shows_its_verdict_and_a_keyword_nothing() {
    assert_eq!(hover("@ens$0ures"), "✓ **verified** `@ensures{/implies(_, _) !:= result}`");
    assert_eq!(hover("ret$0urn"), "");
    assert_eq!(hover("ca$0se implies"), "");
}

#[test]
fn shapes_follow_their_function_until_it_is_edited() {
    let mut editor = Editor::showing("module M\nint f() = 1;\nint g() = 2;\n");
    editor.replace("M.rsc", "= 1;", "=\n  3;");
    assert_contains(&editor.hover("M.rsc", "$0g()"), "**Returns** `2`");
    assert!(!editor.hover("M.rsc", "$0f()").contains("Returns"));
    editor.save("M.rsc");
    editor.publication("M.rsc");
    assert_contains(&editor.hover("M.rsc", "$0f()"), "**Returns** `3`");
}

#[test]
fn what_is_not_known_is_not_passed_off_as_a_shape() {
    let text = "module M\ndata C = c(void (str id) define);\nvoid f(C c, value v) { c.define(\"a\"); throw v; }\n";
    let mut editor = Editor::showing(text);
    assert_eq!(editor.hover("M.rsc", "c.$0define"), "```rascal\nvoid (str id) define\n```");
    assert_contains(&editor.hover("M.rsc", "$0f("), "**May throw** a value of which nothing is known");
    assert_eq!(editor.text_with_hints("M.rsc"), text);
}

#[test]
fn clauses_for_other_types_are_another_function() {
    let mut editor = Editor::showing(
        "module M\ndata T = tip() | fork(T l, T r);\n\
         int weigh(tip()) = 1;\nstr weigh(str text) = \"a\";\nint weigh(fork(_, _)) = 2;\n\
         int use(T tree) = weigh(tree);\n",
    );
    assert_eq!(editor.hover("M.rsc", "wei$0gh(fork"), "```rascal\nint weigh(T)\n```\n\n**Returns** `int{1..2}`");
    assert_eq!(editor.hover("M.rsc", "wei$0gh(str"), "```rascal\nstr weigh(str text)\n```\n\n**Returns** `\"a\"`");
    assert_contains(&editor.hover("M.rsc", "wei$0gh(tree"), "```rascal\nint weigh(tip())\nint weigh(fork(_, _))\n```");
    for (marked, lines) in [("wei$0gh(tree", &[2, 4][..]), ("wei$0gh(tip", &[2, 4]), ("wei$0gh(str", &[3])] {
        let places = editor.request("definition", "M.rsc", json!({ "position": editor.at("M.rsc", marked) }));
        assert_eq!(Vec::from_iter(items(&places).iter().map(|it| it["range"]["start"]["line"].clone())), lines);
    }
}
