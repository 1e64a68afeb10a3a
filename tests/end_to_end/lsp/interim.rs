//! What shows while a slow check is running.

use serde_json::{Value, json};

use super::editor::Editor;
use crate::project::{Project, assert_contains, each};

/// More of them than there are threads. Each has so many contracts that stay open that no test sees the end of it.
fn slow_functions() -> String {
    let contracts: String = (0..400).map(|n| format!("@ensures{{result != {}}}\n", 4 * n + 2)).collect();
    let body = "{ for (_ <- [0..500]) a += b; return (a + base()) * (a + base()); }";
    (0..13).map(|n| format!("{contracts}int slow{n}(int a, int b) {body}\n")).collect()
}

fn with_status(text: &str) -> Editor {
    let capabilities = json!({ "experimental": { "rascalLight": { "status": true } } });
    let mut editor = Editor::with(Project::new(&[("M.rsc", text)]).into(), capabilities, Value::Null);
    editor.open("M.rsc");
    editor
}

fn await_status(editor: &mut Editor, state: &str, [verified, refuted]: [u32; 2]) {
    let wanted = json!({ "uri": editor.uri("M.rsc"), "state": state, "verified": verified, "refuted": refuted, "unverified": 0 });
    while editor.server.notification("rascalLight/status") != wanted {}
}

#[test]
fn quick_verdicts_do_not_wait_for_slow_ones() {
    let quick = |name| format!("@safe int {name}() = 1;\n@ensures{{result == 0}} int {name}Wrong() = 2;\n");
    let text = format!("module M\nint base() = 0;\n{}{}{}", quick("first"), slow_functions(), quick("last"));
    let mut editor = with_status(&text);
    await_status(&mut editor, "checking", [2, 2]);
    while editor.codes("M.rsc") != ["refuted-property"; 2] {}
    assert_eq!(each(&editor.hints("M.rsc"), "label").iter().filter(|label| label.starts_with('✓')).count(), 2);
    assert_contains(&editor.hover("M.rsc", "$0lastWrong"), "**refuted**");
    editor.leave_the_rest();
}

#[test]
fn an_undone_change_takes_its_findings_along() {
    let mut editor = with_status("module M\nint base() = 0;\n@ensures{result == 0} int f() = base();\n");
    await_status(&mut editor, "checked", [1, 0]);

    let changed = format!("int base() = 1;\n{}", slow_functions());
    editor.replace("M.rsc", "int base() = 0;\n", &changed);
    editor.save("M.rsc");
    await_status(&mut editor, "checking", [0, 1]);

    editor.replace("M.rsc", &changed, "int base() = 0;\n");
    editor.save("M.rsc");
    await_status(&mut editor, "checked", [1, 0]);
    assert_contains(&editor.text_with_hints("M.rsc"), "@ensures{result == 0}«✓ verified»");
    editor.leave_the_rest();
}
