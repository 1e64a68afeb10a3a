//! Inlay hints and lenses.

use serde_json::{Value, json};

use super::editor::Editor;
use crate::project::{Project, assert_contains, each, items};

/// A module as the editor should show it.
pub const HINTED: &str = r#"module M
data Prop = letter(str id) | not(Prop p) | implies(Prop a, Prop b);

@ensures{/implies(_, _) !:= result}«✓ verified»
@ensures{/not(_) !:= result}«✗ refuted»
Prop plain(Prop p)«→ without implies» = visit (p) { case implies(a, _) => not(a) };

Prop same(Prop p) = p;

@ensures{result != 2}«? unverified»
int square(int n, bool allowed)«throws "no"» { if (!allowed) throw "no"; return n * n * n; }
"#;

/// The text without the hints whose label starts so.
pub fn without_hints(text: &str, start: &str) -> String {
    let mut parts = text.split('«');
    let first = parts.next().unwrap().to_owned();
    parts.fold(first, |kept, part| match part.split_once('»').unwrap() {
        (label, rest) if label.starts_with(start) => kept + rest,
        _ => kept + "«" + part,
    })
}

#[test]
fn hints_show_narrower_results_throws_and_verdicts() {
    let mut editor = Editor::showing(&without_hints(HINTED, ""));
    assert_eq!(editor.text_with_hints("M.rsc"), HINTED);
    assert_eq!(editor.hints("M.rsc")[2]["tooltip"]["value"], "**Returns** `Prop without implies`");

    let range = editor.range("M.rsc", "Prop plain(Prop p) =");
    assert_eq!(items(&editor.request("inlayHint", "M.rsc", json!({ "range": range }))).len(), 1);
}

#[test]
fn an_edited_function_loses_its_marks() {
    let mut editor = Editor::showing("module M\n@safe\nint f(int n) = n;\n@safe\nint g(int n) = n;\n");
    editor.replace("M.rsc", "= n;", "=\n1 / n;");
    assert_eq!(
        editor.text_with_hints("M.rsc"),
        "module M\n@safe\nint f(int n) =\n1 / n;\n@safe«✓ verified»\nint g(int n) = n;\n"
    );
}

#[test]
fn the_editor_is_told_to_ask_again_after_a_check() {
    let capabilities =
        json!({ "workspace": { "inlayHint": { "refreshSupport": true }, "codeLens": { "refreshSupport": true } } });
    let mut editor = Editor::with(Project::new(&[("M.rsc", "module M\n")]).into(), capabilities, Value::Null);
    editor.open_and_wait("M.rsc");
    assert_eq!(editor.server.answer("workspace/inlayHint/refresh", Value::Null), Value::Null);
    assert_eq!(editor.server.answer("workspace/codeLens/refresh", Value::Null), Value::Null);
}

#[test]
fn a_lens_counts_verdicts_and_opens_them() {
    let mut editor = Editor::showing(&without_hints(HINTED, ""));
    let lenses = editor.request("codeLens", "M.rsc", json!({}));
    let titles: Vec<_> = items(&lenses).iter().map(|lens| &lens["command"]["title"]).collect();
    assert_eq!(titles, ["1 verified, 1 refuted", "1 unverified"]);

    editor.server.request("workspace/executeCommand", lenses[0]["command"].clone());
    let shown = editor.server.notification("window/showMessage");
    assert_contains(shown["message"].as_str().unwrap(), "refuted       @ensures{/not(_) !:= result}");
}

#[test]
fn a_lens_runs_a_test_as_it_is_typed() {
    let mut editor = Editor::showing("module M\ntest bool adds() = 1 + 1 == 2;\n");
    let command = editor.request("codeLens", "M.rsc", json!({}))[0]["command"].take();
    for (sum, message) in [("== 2", "Test adds passed."), ("== 3", "Test adds failed: adds() gives false")] {
        editor.replace("M.rsc", "== 2", sum);
        editor.server.request("workspace/executeCommand", command.clone());
        assert_eq!(editor.server.notification("window/showMessage")["message"], message);
    }
}

#[test]
fn what_a_test_prints_is_dropped_and_what_it_throws_makes_no_link() {
    let text = "module M\nimport IO;\ntest bool t() { println(\"noise\"); throw \"[a](command:b) fs[0](1)\"; }\n";
    let mut editor = Editor::showing(text);
    let command = editor.request("codeLens", "M.rsc", json!({}))[0]["command"].take();
    editor.server.request("workspace/executeCommand", command);
    let shown = editor.server.notification("window/showMessage");
    assert_eq!(shown["message"], r#"Test t failed: t() throws "[a] (command:b) fs[0](1)""#);
}

#[test]
fn typing_above_a_function_leaves_its_hint() {
    let mut editor = Editor::showing("module M\n\nint f(bool b) = b ? 1 : 2;\n\n@safe\nint g() {\n  return 3;\n}\n");
    let labels = |editor: &mut Editor| each(&editor.hints("M.rsc"), "label").join(", ");
    let before = labels(&mut editor);
    assert_eq!(before.matches(", ").count(), 2, "{before}");
    for (above, typed) in [
        ("\nint f(", "public list[int] h(int n) { return [n + 1]; }"),
        ("\n@safe", "data D = d(str s) | e();"),
        ("\n@safe", "test bool t() = \"a\" == \"a\";"),
        ("\nint f(", "@doc{Why.} private str s = \"text\";"),
    ] {
        for character in typed.chars() {
            let offset = editor.buffers["M.rsc"].find(above).unwrap();
            editor.splice("M.rsc", offset..offset, &character.to_string());
            assert_eq!(labels(&mut editor), before, "in\n{}", editor.buffers["M.rsc"]);
        }
    }
    editor.replace("M.rsc", "\nint f(", "\nint f(true) = 0;\nint f(");
    assert_eq!(labels(&mut editor).matches('→').count(), 1, "a new clause changes the function");
    editor.quit();
    editor.server.unconsumed.clear();
}

#[test]
fn the_types_of_untyped_variables_are_a_setting() {
    let hinted = "module M
data D = d(str name, list[D] parts);
value f(d(name«: str», parts«: list[D]»), value other) {
  count«: int» = 0;
  count = 1;
  empty = [];
  same = other;
  int typed = count;
  return [<part, typed, name, empty, same> | part«: D» <- parts, d(_, _) := part];
}
";
    let mut editor = Editor::showing(&without_hints(hinted, ""));
    assert!(!editor.text_with_hints("M.rsc").contains("«:"));
    editor.configure(json!({ "inlayHints": { "variableTypes": true, "results": false } }));
    editor.publication("M.rsc");
    assert_eq!(editor.text_with_hints("M.rsc"), hinted);
}
