//! Which file an import means, and which dialect a file is in.

use serde_json::Value;

use crate::project::{Project, assert_contains, each};

const MANIFEST: &str = "META-INF/RASCAL.MF";

fn answering(module: &str, answer: u32) -> String {
    format!("module {module}\nint answer() = {answer};\n")
}

fn asking(module: &str, import: &str) -> String {
    format!("module {module}\nimport {import};\nint ask() = answer();\n")
}

#[track_caller]
fn assert_answer(report: &Value, answer: &str) {
    assert_eq!(
        (each(&report["diagnostics"], "message"), each(&report["functions"], "returns")),
        (vec![], vec![answer])
    );
}

#[test]
fn the_manifest_names_the_source_roots() {
    let project = Project::new(&[
        (MANIFEST, "Source: main, test\r\n"),
        ("main/a/Lib.rsc", &answering("a::Lib", 1)),
        ("test/Main.rsc", &asking("Main", "a::Lib")),
    ]);
    assert_answer(&project.report("test/Main.rsc"), "1");
}

#[test]
fn without_a_manifest_the_name_and_place_give_the_root() {
    let project = Project::new(&[
        ("src/Lib.rsc", &answering("Lib", 1)),
        ("src/a/b/Lib.rsc", &answering("a::b::Lib", 2)),
        ("src/a/b/Main.rsc", &asking("a::b::Main", "Lib")),
    ]);
    assert_answer(&project.report("src/a/b/Main.rsc"), "1");
}

#[test]
fn a_name_that_does_not_match_its_path_is_no_obstacle() {
    let project = Project::new(&[
        ("a/ByPath.rsc", &answering("Other", 1)),
        ("a/old/Copy.rsc", &answering("x::ByHeader", 2)),
        ("a/One.rsc", &asking("wrong::One", "a::ByPath")),
        ("a/Two.rsc", &asking("Two", "x::ByHeader")),
    ]);
    assert_answer(&project.report("a/One.rsc"), "1");
    assert_answer(&project.report("a/Two.rsc"), "2");
}

#[test]
fn modules_may_import_each_other_under_any_name() {
    let project = Project::new(&[
        ("Main.rsc", "module Misnamed\nimport Lib;\ndata D = d();\nint ask() = answer(d());\n"),
        ("Lib.rsc", "module Lib\nimport Main;\nint answer(D _) = 1;\n"),
    ]);
    assert_answer(&project.report("Main.rsc"), "1");
}

#[test]
fn an_unresolved_import_is_one_note_until_a_source_root_resolves_it() {
    let project = Project::new(&[("lib/Lib.rsc", &answering("Lib", 1)), ("app/Main.rsc", &asking("Main", "Lib"))]);
    let report = project.report("app/Main.rsc");
    assert_eq!(report["diagnostics"][0]["code"], "unresolved-import");
    assert!(!each(&report["diagnostics"], "code").contains(&"unknown-name"), "{report}");
    assert_answer(&project.check(&["--source-root", "lib", "app/Main.rsc"])[0], "1");
}

#[test]
fn an_import_of_an_unreadable_file_names_the_cause() {
    let project = Project::new(&[("Lib.rsc", ""), ("Main.rsc", &asking("Main", "Lib"))]);
    assert_contains(project.report("Main.rsc")["diagnostics"][0]["message"].as_str().unwrap(), "it is empty");
}

#[test]
fn a_module_of_ones_own_may_bear_the_name_of_a_library_module() {
    let project = Project::new(&[("Node.rsc", &answering("Node", 1)), ("Main.rsc", &asking("Main", "Node"))]);
    assert_answer(&project.report("Main.rsc"), "1");
}

#[test]
fn a_public_global_is_assigned_if_any_module_of_the_project_assigns_it() {
    let project = Project::new(&[
        ("Config.rsc", "module Config\npublic int limit = 3;\n"),
        ("Main.rsc", "module Main\nimport Config;\nint ask() = limit;\n"),
        ("Unrelated.rsc", "module Unrelated\nint limit = 0;\nvoid raise() { limit = 4; }\n"),
    ]);
    assert_answer(&project.report("Main.rsc"), "3");
    project.write("deep/Writer.rsc", "module deep::Writer\nimport Config;\nvoid raise() { limit = 4; }\n");
    assert_answer(&project.report("Main.rsc"), "int");
}

#[test]
fn the_dialect_follows_the_manifest_unless_it_is_given() {
    let text = "module M\nint f() { int n = 0; switch (1) { case 1: { n = 1; fail; } default: ; } return n; }\n";
    let project = Project::new(&[("M.rsc", text), ("p/src/M.rsc", text), (&format!("p/{MANIFEST}"), "")]);
    let cases: [(&[&str], _, _); 4] = [
        (&["M.rsc"], "light", "0"),
        (&["p/src/M.rsc"], "rascal", "1"),
        (&["--dialect", "rascal", "M.rsc"], "rascal", "1"),
        (&["--dialect", "light", "p/src/M.rsc"], "light", "0"),
    ];
    for (arguments, dialect, result) in cases {
        let report = &project.check(arguments)[0];
        assert_eq!(report["dialect"], dialect);
        assert_answer(report, result);
    }
}
