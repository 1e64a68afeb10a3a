//! The files that are not open are checked in the background.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use super::editor::Editor;
use super::workload::slow_functions;
use crate::project::{Project, assert_contains, each, items};

const BASE: &str = "module Base\nint answer() = 1;\n";
const USER: &str = "module User\nimport Base;\nint f() = 1 / answer();\n";
const FAULTY: &str = "module Faulty\nint f() = 1 / 0;\n";

impl Editor {
    pub fn surveying(project: Project, mut capabilities: Value) -> Self {
        capabilities["workspace"]["didChangeWatchedFiles"] = json!({ "dynamicRegistration": true });
        let mut editor = Self::with(project.into(), capabilities, json!({ "checkWorkspace": true }));
        editor.server.answer("client/registerCapability", Value::Null);
        editor
    }

    /// The file and the codes of the next publication.
    fn next_codes(&mut self) -> String {
        let published = self.server.notification("textDocument/publishDiagnostics");
        format!("{}: {}", self.name_of(&published["uri"]), each(&published["diagnostics"], "code").join(" "))
    }
}

fn surveying(files: &[(&str, &str)]) -> Editor {
    Editor::surveying(Project::new(files), json!({}))
}

#[test]
fn a_closed_file_gets_what_the_command_line_finds() {
    let (project, _) = Project::example("tests/cases/rascal");
    let reports = project.check(&["."]);
    let found = reports.iter().map(|it| (it["path"].as_str().unwrap(), each(&it["diagnostics"], "code")));
    let mut expected: BTreeMap<_, _> = found
        .filter(|(_, codes)| !codes.is_empty())
        .map(|(path, codes)| (path.trim_start_matches("./"), codes))
        .collect();
    assert!(expected.len() > 1, "{expected:?}");
    let mut editor = Editor::surveying(project, json!({}));
    while let Some((path, codes)) = expected.pop_first() {
        assert_eq!(editor.codes(path), codes, "{path}");
    }
}

#[test]
fn a_saved_module_comes_first_and_its_importers_follow() {
    let mut editor = surveying(&[("Base.rsc", BASE), ("User.rsc", USER), ("Z.rsc", FAULTY)]);
    assert_eq!(editor.next_codes(), "Z.rsc: division-by-zero");
    editor.open_and_wait("Base.rsc");
    editor.project.write("A.rsc", FAULTY);
    editor.replace("Base.rsc", "1", "0");
    editor.save("Base.rsc");
    let order = [(); 3].map(|()| editor.next_codes());
    assert_eq!(order, ["Base.rsc: ", "User.rsc: division-by-zero", "A.rsc: division-by-zero"]);

    editor.replace("Base.rsc", "0", "2");
    editor.save("Base.rsc");
    assert_eq!([(); 2].map(|()| editor.next_codes()), ["Base.rsc: ", "User.rsc: "]);
}

#[test]
fn problems_stay_when_a_file_is_closed_and_go_when_it_is_deleted() {
    let mut editor = surveying(&[("Faulty.rsc", FAULTY)]);
    assert_eq!(editor.codes("Faulty.rsc"), ["division-by-zero"]);
    assert_eq!(editor.open_and_wait("Faulty.rsc"), ["division-by-zero"]);
    editor.replace("Faulty.rsc", "0", "1");
    assert!(editor.codes("Faulty.rsc").is_empty());
    editor.close("Faulty.rsc");
    assert!(editor.codes("Faulty.rsc").is_empty());
    assert_eq!(editor.codes("Faulty.rsc"), ["division-by-zero"], "the edit was not saved");

    std::fs::remove_file(editor.project.path("Faulty.rsc")).unwrap();
    editor.report_on_disk("Faulty.rsc");
    assert!(editor.codes("Faulty.rsc").is_empty());
}

#[test]
fn a_new_module_or_setting_reaches_files_whose_imports_are_unchanged() {
    let mut editor = surveying(&[("User.rsc", USER)]);
    assert_eq!(editor.codes("User.rsc")[0], "unresolved-import");
    editor.project.write("Base.rsc", BASE.replace('1', "0"));
    editor.report_on_disk("Base.rsc");
    assert_eq!(editor.codes("User.rsc"), ["division-by-zero"]);
    editor.configure(json!({ "checkWorkspace": true, "severity": { "division-by-zero": "hint" } }));
    assert_eq!(editor.publication("User.rsc")["diagnostics"][0]["severity"], 4);
    editor.configure(json!({ "checkWorkspace": false }));
    assert!(editor.codes("User.rsc").is_empty());
}

#[test]
fn a_script_without_a_header_is_left_alone_outside_a_project() {
    let script = "/ip address\nadd address=10.0.0.1/24\n";
    let mut editor =
        surveying(&[("a.rsc", script), ("p/META-INF/RASCAL.MF", "Source: src\n"), ("p/src/b.rsc", script)]);
    assert_contains(&editor.next_codes(), "p/src/b.rsc: syntax-error");
}

#[test]
fn a_long_check_of_the_workspace_shows_progress_and_holds_up_neither_requests_nor_saves() {
    let project = Project::new(&[("Base.rsc", BASE), ("Slow.rsc", &format!("module Slow\n{}", slow_functions()))]);
    let mut editor = Editor::surveying(project, json!({ "window": { "workDoneProgress": true } }));
    editor.server.answer("window/workDoneProgress/create", Value::Null);
    let begun = editor.server.notification("$/progress")["value"].take();
    assert_eq!(begun["title"], "Checking the workspace");
    assert_contains(begun["message"].as_str().unwrap(), "/2 ");

    assert!(editor.open_and_wait("Base.rsc").is_empty());
    editor.replace("Base.rsc", "1", "1 / 0");
    editor.save("Base.rsc");
    assert_eq!(editor.codes("Base.rsc"), ["division-by-zero"]);
    assert_contains(&editor.hover("Base.rsc", "$0answer"), "division-by-zero");
    assert!(!items(&editor.request("documentSymbol", "Base.rsc", json!({}))).is_empty());
    editor.quit();
    let slow = editor.uri("Slow.rsc");
    editor.server.unconsumed.retain(|message| message["params"]["uri"] == slow);
}
