//! The server follows changes to what a project depends on, and to its settings.

use serde_json::json;
use tower_lsp::lsp_types::Url;

use super::editor::Editor;
use crate::project::{Project, assert_contains, each, installed, jar, pom};

const MAIN: &str = "app/src/Main.rsc";
const DIVIDING: &str = "module Main\nimport Lib;\nint f() = 1 / answer();\n";

fn lib(answer: u32) -> String {
    format!("module Lib\nint answer() = {answer};\n")
}

fn app(wanted: &[&str]) -> Editor {
    let wanted = [&["org.rascalmpl:rascal:1"], wanted].concat();
    Editor::new(&[("app/pom.xml", &pom("g:app:1", &wanted, "")), (MAIN, DIVIDING)])
}

#[test]
fn a_change_to_a_pom_or_a_jar_brings_a_new_check() {
    let mut editor = app(&[]);
    let installed = installed("g:lib:1", "jar");
    editor.project.write(&installed, jar(&[("Lib.rsc", &lib(0))]));
    assert_eq!(editor.open_and_wait(MAIN)[0], "unresolved-import");
    editor.project.write("app/pom.xml", pom("g:app:1", &["g:lib:1"], ""));
    editor.report_on_disk("app/pom.xml");
    assert_eq!(editor.codes(MAIN), ["division-by-zero"]);
    editor.project.write(&installed, jar(&[("Lib.rsc", &lib(1))]));
    editor.report_on_disk(&installed);
    assert!(editor.codes(MAIN).is_empty());
}

#[test]
fn a_module_is_checked_again_when_one_that_extends_it_changes() {
    let (part, whole) = ("p/src/Part.rsc", "p/src/Whole.rsc");
    let mut editor = Editor::new(&[
        ("p/META-INF/RASCAL.MF", "Source: src\n"),
        (part, "module Part\nint f() = g();\n"),
        (whole, "module Whole\nextend Part;\n"),
    ]);
    let severity = |editor: &mut Editor| editor.publication(part)["diagnostics"][0]["severity"].clone();
    editor.open(part);
    assert_eq!(severity(&mut editor), 1);
    editor.project.write(whole, "module Whole\nextend Part;\nint g() = 1;\n");
    editor.report_on_disk(whole);
    assert_eq!(severity(&mut editor), 4);
    editor.quit();
}

#[test]
fn another_workspace_folder_supplies_a_dependency() {
    let mut editor = app(&["g:lib:1"]);
    let elsewhere = Project::new(&[("lib/pom.xml", &pom("g:lib:2", &[], "")), ("lib/src/Lib.rsc", &lib(0))]);
    assert_eq!(editor.open_and_wait(MAIN)[0], "unresolved-import");
    let added = json!([{ "uri": Url::from_file_path(elsewhere.path("lib")).unwrap(), "name": "lib" }]);
    editor.server.notify("workspace/didChangeWorkspaceFolders", json!({ "event": { "added": added, "removed": [] } }));
    assert_eq!(editor.codes(MAIN), ["division-by-zero"]);
    editor.quit();
}

#[test]
fn what_lies_outside_the_workspace_is_polled_even_for_an_editor_that_watches() {
    let elsewhere = Project::new(&[("Lib.rsc", &lib(1))]);
    let mut editor = Editor::new(&[("M/Main.rsc", DIVIDING)]);
    editor.configure(json!({ "sourceRoots": [elsewhere.path("")] }));
    assert!(editor.open_and_wait("M/Main.rsc").is_empty());
    elsewhere.write("New.rsc", lib(0) + "\n");
    std::fs::rename(elsewhere.path("New.rsc"), elsewhere.path("Lib.rsc")).unwrap();
    assert_eq!(editor.codes("M/Main.rsc"), ["division-by-zero"]);
    editor.quit();
}

#[test]
fn a_jar_is_read_but_not_edited() {
    let mut editor = app(&["g:lib:1"]);
    editor.project.write(&installed("g:lib:1", "jar"), jar(&[("Lib.rsc", &lib(1))]));
    editor.open_and_wait(MAIN);
    assert_contains(&editor.hover(MAIN, "$0answer"), "From `Lib`");
    let position = editor.at(MAIN, "$0answer");
    let completions = editor.request("completion", MAIN, json!({ "position": editor.at(MAIN, "import Lib$0") }));
    assert_eq!(each(&completions["items"], "label")[0], "Lib");
    let params = json!({ "textDocument": editor.document(MAIN), "position": position, "newName": "reply" });
    let id = editor.server.ask("textDocument/rename", params);
    assert_contains(editor.server.response(&id)["error"]["message"].as_str().unwrap(), "belongs to a dependency");
}

#[test]
fn the_settings_file_applies_where_the_editor_says_nothing() {
    let mut editor = Editor::showing("module M\nint f() = 1 / 0;\n");
    let mut save_settings = |text: &str| {
        editor.project.write("rascal-light.toml", text);
        editor.report_on_disk("rascal-light.toml");
        editor.publication("M.rsc")["diagnostics"][0]["severity"].take()
    };
    assert_eq!(save_settings("severity.division-by-zero = \"warning\""), 2);
    assert_eq!(save_settings("colour = 1\nseverity.division-by-zero = \"hint\""), 4);
    assert_contains(editor.server.notification("window/showMessage")["message"].as_str().unwrap(), "sets `colour`");
    editor.configure(json!({ "severity": { "division-by-zero": "information" } }));
    assert_eq!(editor.publication("M.rsc")["diagnostics"][0]["severity"], 3);
}
