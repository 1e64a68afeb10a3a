//! Each setting applies without a restart.

use serde_json::{Value, json};

use super::editor::Editor;
use super::hints::{HINTED, without_hints};
use crate::project::{Project, assert_contains};

const LOOK_UP: &str = "module M\nint f(map[int, int] table) = table[0];\n";

#[test]
fn analysis_can_follow_a_pause_in_typing() {
    let mut editor = Editor::showing("module M\nint f() = 1;\n");
    editor.configure(json!({ "analyse": "onPause" }));
    assert!(editor.codes("M.rsc").is_empty());
    editor.replace("M.rsc", "1", "1 / 0");
    assert_eq!(editor.codes("M.rsc"), ["division-by-zero"]);
}

#[test]
fn each_kind_of_hint_can_be_switched_off() {
    let mut editor = Editor::showing(&without_hints(HINTED, ""));
    for (kind, starts) in [("results", &["→"][..]), ("throws", &["throws"]), ("verdicts", &["✓", "✗", "?"])] {
        editor.configure(json!({ "inlayHints": { kind: false } }));
        editor.publication("M.rsc");
        let expected = starts.iter().fold(HINTED.to_owned(), |text, start| without_hints(&text, start));
        assert_eq!(editor.text_with_hints("M.rsc"), expected);
    }
}

#[test]
fn the_dialect_can_be_chosen() {
    let mut editor = Editor::showing("module M\nint f() { 1; }\n");
    editor.configure(json!({ "dialect": "rascal" }));
    assert_eq!(editor.codes("M.rsc"), ["missing-case"]);
    editor.configure(json!({ "dialect": "auto" }));
    assert!(editor.codes("M.rsc").is_empty());
}

#[test]
fn a_source_root_is_relative_to_the_workspace() {
    let mut editor = Editor::new(&[("app/M.rsc", "module M\nimport Lib;\n"), ("lib/Lib.rsc", "module Lib\n")]);
    assert_eq!(editor.open_and_wait("app/M.rsc"), ["unresolved-import"]);
    editor.configure(json!({ "sourceRoots": ["lib"] }));
    assert!(editor.codes("app/M.rsc").is_empty());
}

#[test]
fn a_code_can_get_another_severity_or_none() {
    let options = json!({ "severity": { "missing-key": "error" } });
    let mut editor = Editor::with(Project::new(&[("M.rsc", LOOK_UP)]).into(), json!({}), options);
    editor.open("M.rsc");
    assert_eq!(editor.publication("M.rsc")["diagnostics"][0]["severity"], 1);
    editor.configure(json!({ "severity": { "missing-key": "off" } }));
    assert!(editor.codes("M.rsc").is_empty());
}

#[test]
fn settings_are_fetched_at_the_start_and_if_the_editor_only_says_that_they_changed() {
    let capabilities = json!({ "workspace": { "configuration": true } });
    let mut editor = Editor::with(Project::new(&[("M.rsc", LOOK_UP)]).into(), capabilities, Value::Null);
    editor.open_and_wait("M.rsc");
    editor.server.answer("workspace/configuration", json!([{ "severity": { "missing-key": "error" } }]));
    assert_eq!(editor.publication("M.rsc")["diagnostics"][0]["severity"], 1);
    editor.server.notify("workspace/didChangeConfiguration", json!({ "settings": null }));
    let asked = editor.server.answer("workspace/configuration", json!([{ "severity": { "missing-key": "off" } }]));
    assert_eq!(asked["items"][0]["section"], "rascalLight");
    assert!(editor.codes("M.rsc").is_empty());
}

#[test]
fn a_wrong_setting_is_reported_and_the_others_apply() {
    let mut editor = Editor::showing(LOOK_UP);
    editor.configure(json!({ "dialect": "french", "severity": { "missing-key": "off", "missing-sock": "off" } }));
    for problem in [r#"rascalLight.dialect is "french", but it must be one of "auto""#, "no diagnostic has that code"] {
        assert_contains(editor.server.notification("window/showMessage")["message"].as_str().unwrap(), problem);
    }
    assert!(editor.codes("M.rsc").is_empty());
}

#[test]
fn the_section_of_another_server_changes_nothing() {
    let options = json!({ "severity": { "missing-key": "off" } });
    let mut editor = Editor::with(Project::new(&[("M.rsc", LOOK_UP)]).into(), json!({}), options);
    editor.server.notify("workspace/didChangeConfiguration", json!({ "settings": { "python": { "lint": true } } }));
    assert!(editor.open_and_wait("M.rsc").is_empty());
}
