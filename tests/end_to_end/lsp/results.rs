//! The properties and tests of every file, for a tree or a view of tests.

use serde_json::{Value, json};

use super::editor::Editor;
use crate::project::{Project, assert_contains, each, items};

const TEXT: &str = r#"module a::M
import IO;
@ensures{result > 0}
int same(int n) = n;
@safe
int one() { int n = 1; assert n > 0; return n; }
test bool talks() { println("hello"); return true; }
test bool fails() { print("so far"); throw ("" | it + "long " | _ <- [0..200]) + "end"; }
"#;

fn editor() -> (Editor, Value) {
    let capabilities = json!({ "experimental": { "rascalLight": { "results": true } } });
    let mut editor =
        Editor::surveying(Project::new(&[("a/M.rsc", TEXT), ("Plain.rsc", "module Plain\n")]), capabilities);
    let results = editor.server.notification("rascalLight/results");
    editor.publication("a/M.rsc");
    (editor, results)
}

#[test]
fn they_are_sent_for_a_closed_file_and_withdrawn_with_it() {
    let (mut editor, results) = editor();
    assert_eq!((&results["uri"], &results["module"]), (&json!(editor.uri("a/M.rsc")), &json!("a::M")));
    let properties = &results["properties"];
    assert_eq!(each(properties, "function"), ["same", "one", "one"]);
    assert_eq!(each(properties, "verdict"), ["refuted", "verified", "verified"]);
    assert_eq!(items(properties).iter().map(|it| &it["isContract"]).collect::<Vec<_>>(), [true, true, false]);
    assert_eq!(
        (&properties[0]["text"], &properties[0]["range"]["start"]["line"]),
        (&json!("@ensures{result > 0}"), &json!(2))
    );
    assert_contains(properties[0]["reason"].as_str().unwrap(), "same(0)");
    assert_eq!(each(&results["tests"], "name"), ["talks", "fails"]);

    std::fs::remove_file(editor.project.path("a/M.rsc")).unwrap();
    editor.report_on_disk("a/M.rsc");
    let withdrawn = editor.server.notification("rascalLight/results");
    assert_eq!((&withdrawn["properties"], &withdrawn["tests"]), (&json!([]), &json!([])));
    editor.publication("a/M.rsc");
}

#[test]
fn a_request_verifies_the_text_as_it_is_typed_and_a_save_sends_the_same() {
    let (mut editor, before) = editor();
    assert_eq!(editor.server.request("rascalLight/verify", editor.document("a/M.rsc")), before);
    editor.open_and_wait("a/M.rsc");
    editor.replace("a/M.rsc", "= n;", "= 1;");
    editor.publication("a/M.rsc");
    let verified = editor.server.request("rascalLight/verify", editor.document("a/M.rsc"));
    assert_eq!(each(&verified["properties"], "verdict"), ["verified"; 3]);
    editor.save("a/M.rsc");
    assert_eq!(editor.server.notification("rascalLight/results"), verified);
    editor.publication("a/M.rsc");

    let id = editor.server.ask("rascalLight/verify", editor.document("Gone.rsc"));
    assert_contains(editor.server.response(&id)["error"]["message"].as_str().unwrap(), "Gone.rsc cannot be read");
}

#[test]
fn a_test_of_a_closed_file_gives_its_whole_output() {
    let (mut editor, _) = editor();
    let uri = editor.uri("a/M.rsc");
    let passed = editor.server.request("rascalLight/runTest", json!({ "uri": uri, "name": "talks" }));
    assert_eq!(passed, json!({ "outcome": "passed", "message": null, "output": "hello\n" }));
    let failed = editor.server.request("rascalLight/runTest", json!({ "uri": uri, "name": "fails" }));
    let message = format!("fails() throws \"{}end\"", "long ".repeat(200));
    assert_eq!(failed, json!({ "outcome": "failed", "message": message, "output": "so far" }));

    let id = editor.server.ask("rascalLight/runTest", json!({ "uri": uri, "name": "same" }));
    assert_contains(editor.server.response(&id)["error"]["message"].as_str().unwrap(), "has no test `same`");
}

#[test]
fn output_past_the_limit_is_cut_and_says_so() {
    let mut editor = Editor::showing(&format!(
        "module M\ntest bool t() {{ for (_ <- [0..600]) print(\"€{}\"); return true; }}\n",
        "é".repeat(1000)
    ));
    let run = editor.server.request("rascalLight/runTest", json!({ "uri": editor.uri("M.rsc"), "name": "t" }));
    let output = run["output"].as_str().unwrap();
    assert!(output.len() < (1 << 20) + 100 && output.ends_with("é\nOnly the first 1 MiB of the output is shown.\n"));
}
