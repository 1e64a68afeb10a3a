//! When diagnostics are published, and for which text.

use std::fs;

use serde_json::{Value, json};

use super::editor::Editor;
use crate::project::{Project, each};

const LOOK_UP: &str = "module M\nint other() = 1;\nint lookUp(map[int, int] table) = table[0];\n";
const DIVIDES: &str = "module Main\nimport lib::Lib;\nint share() = 6 / people();\n";

fn library(people: u32) -> String {
    format!("module lib::Lib\nint people() = {people};\n")
}

#[test]
fn a_warning_is_on_its_range_and_a_mending_save_clears_it() {
    let mut editor = Editor::new(&[("M.rsc", LOOK_UP)]);
    editor.open("M.rsc");
    let warning = editor.publication("M.rsc")["diagnostics"][0].take();
    assert_eq!((&warning["code"], &warning["severity"]), (&json!("missing-key"), &json!(2)));
    assert_eq!(warning["range"], editor.range("M.rsc", "table[0]"));

    editor.replace("M.rsc", "table[0]", "0 in table ? table[0] : 0");
    assert!(editor.codes("M.rsc").is_empty(), "an edited function's findings are withdrawn");
    editor.save("M.rsc");
    assert!(editor.codes("M.rsc").is_empty());

    editor.replace("M.rsc", "0 in table", "1 in table");
    editor.save("M.rsc");
    assert_eq!(editor.codes("M.rsc"), ["missing-key"]);

    editor.close("M.rsc");
    assert!(editor.codes("M.rsc").is_empty());
}

#[test]
fn syntax_errors_come_as_you_type_and_other_findings_move_with_their_function() {
    let mut editor = Editor::showing(LOOK_UP);
    editor.replace("M.rsc", "= 1;", "= \n\n;");
    let published = editor.publication("M.rsc");
    assert_eq!(each(&published["diagnostics"], "code"), ["syntax-error", "missing-key"]);
    assert_eq!(published["diagnostics"][1]["range"], editor.range("M.rsc", "table[0]"));
    assert_eq!(published["version"], editor.version);

    editor.save("M.rsc");
    assert_eq!(editor.publication("M.rsc"), published);
    editor.replace("M.rsc", "\n\n;", "2;");
    assert_eq!(editor.codes("M.rsc"), ["missing-key"]);
}

#[test]
fn undoing_an_edit_brings_its_findings_back() {
    let mut editor = Editor::showing(LOOK_UP);
    editor.replace("M.rsc", "[0]", "[1]");
    assert!(editor.codes("M.rsc").is_empty());
    editor.replace("M.rsc", "[1]", "[0]");
    assert_eq!(editor.codes("M.rsc"), ["missing-key"]);
}

#[test]
fn a_new_clause_withdraws_the_findings_on_the_others() {
    let mut editor = Editor::new(&[("M.rsc", "module M\nint f(true) = 1;\n")]);
    assert_eq!(editor.open_and_wait("M.rsc"), ["missing-case"]);
    editor.replace("M.rsc", "1;\n", "1;\nint f(false) = 0;\n");
    assert!(editor.codes("M.rsc").is_empty());
}

#[test]
fn saving_a_module_rechecks_its_importers_and_no_others() {
    let mut editor = Editor::new(&[("Main.rsc", DIVIDES), ("lib/Lib.rsc", &library(2)), ("M.rsc", LOOK_UP)]);
    for name in ["Main.rsc", "lib/Lib.rsc", "M.rsc"] {
        editor.open_and_wait(name);
    }
    editor.replace("lib/Lib.rsc", "2", "0");
    editor.save("lib/Lib.rsc");
    assert!(editor.codes("lib/Lib.rsc").is_empty());
    assert_eq!(editor.codes("Main.rsc"), ["division-by-zero"]);
}

#[test]
fn a_module_that_is_created_changed_or_moved_away_rechecks_its_importers() {
    let mut editor = Editor::new(&[("Main.rsc", DIVIDES)]);
    assert_eq!(editor.open_and_wait("Main.rsc")[0], "unresolved-import");
    for (people, codes) in [(0, &["division-by-zero"][..]), (2, &[])] {
        editor.project.write("lib/Lib.rsc", library(people));
        editor.report_on_disk("lib/Lib.rsc");
        assert_eq!(editor.codes("Main.rsc"), codes);
    }
    fs::remove_dir_all(editor.project.path("lib")).unwrap();
    editor.report_on_disk("lib");
    assert_eq!(editor.codes("Main.rsc")[0], "unresolved-import");
}

#[test]
fn changes_on_disk_are_noticed_though_the_editor_reports_none() {
    let project = Project::new(&[("Main.rsc", DIVIDES), ("lib/Lib.rsc", &library(12)), ("next", &library(0))]);
    let mut editor = Editor::with(project.into(), json!({}), Value::Null);
    assert!(editor.open_and_wait("Main.rsc").is_empty());
    fs::rename(editor.project.path("next"), editor.project.path("lib/Lib.rsc")).unwrap();
    assert_eq!(editor.codes("Main.rsc"), ["division-by-zero"]);
}

#[test]
fn a_change_that_the_watcher_misses_is_found() {
    let mut editor = Editor::new(&[("Main.rsc", DIVIDES), ("lib/Lib.rsc", &library(12)), ("next", &library(0))]);
    assert!(editor.open_and_wait("Main.rsc").is_empty());
    fs::rename(editor.project.path("next"), editor.project.path("lib/Lib.rsc")).unwrap();
    assert_eq!(editor.codes("Main.rsc"), ["division-by-zero"]);
}

#[test]
fn the_status_counts_the_verdicts_that_still_stand() {
    let project = Project::new(&[("M.rsc", "module M\n@safe\nint f() = 1;\n@ensures{result == 0}\nint g() = 2;\n")]);
    let capabilities = json!({ "experimental": { "rascalLight": { "status": true } } });
    let mut editor = Editor::with(project.into(), capabilities, Value::Null);
    let uri = editor.uri("M.rsc");
    let status =
        |state, refuted| json!({ "uri": uri, "state": state, "verified": 1, "refuted": refuted, "unverified": 0 });
    editor.open("M.rsc");
    // On a busy machine, even this check may last long enough to be announced, and to come in parts.
    while editor.server.notification("rascalLight/status") != status("checked", 1) {}
    let last = editor.server.unconsumed.drain(..).next_back().unwrap();
    assert_eq!(each(&last["params"]["diagnostics"], "code"), ["refuted-property"]);

    editor.replace("M.rsc", "= 2", "= 0");
    assert!(editor.codes("M.rsc").is_empty());
    assert_eq!(editor.server.notification("rascalLight/status"), status("edited", 0));
}
