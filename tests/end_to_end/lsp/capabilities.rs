//! A client gets only what it has declared that it can take.

use serde_json::{Value, json};

use super::connection::Connection;
use super::editor::Editor;
use crate::project::{Project, each, items};

const TEXT: &str = "module M
@synopsis{Gives *`n`*.}
@ensures{result > 0}
int same(int n) = n;
void f(int n) { switch (same(n)) { case _: ; case 0: ; } }
";

fn opened(editor: fn(std::rc::Rc<Project>, Value, Value) -> Editor, capabilities: Value) -> (Editor, Value) {
    let mut editor = editor(Project::new(&[("M.rsc", TEXT)]).into(), capabilities, Value::Null);
    editor.open("M.rsc");
    let diagnostics = editor.publication("M.rsc")["diagnostics"].take();
    (editor, diagnostics)
}

fn at(editor: &mut Editor, method: &str, marked: &str) -> Value {
    let position = editor.at("M.rsc", marked);
    let range = json!({ "start": position, "end": position });
    editor.request(method, "M.rsc", json!({ "position": position, "range": range, "context": (method == "codeAction").then(|| json!({ "diagnostics": [] })) }))
}

#[test]
fn values_of_a_later_protocol_do_not_fail_the_start() {
    let capabilities = json!({
        "general": { "positionEncodings": ["utf-7", "utf-8"] },
        "textDocument": { "hover": { "contentFormat": ["html"] } },
        "workspace": { "workspaceEdit": { "resourceOperations": ["copy"], "failureHandling": "retry" } },
    });
    let result = Connection::new().request("initialize", json!({ "capabilities": capabilities, "trace": "compact" }));
    assert_eq!(result["capabilities"]["positionEncoding"], "utf-8");
}

#[test]
fn markdown_becomes_plain_text() {
    let (mut editor, _) = opened(Editor::declaring, json!({}));
    let hover = at(&mut editor, "hover", "int $0same")["contents"].take();
    let text = hover["value"].as_str().unwrap();
    assert_eq!(hover["kind"], "plaintext");
    assert!(text.starts_with("int same(int n)\n\nReturns int\n\n") && text.ends_with("\n\nGives *n*."), "{text}");
    assert_eq!(at(&mut editor, "completion", "(same$0")["items"][0]["documentation"], "Gives *n*.");
    assert_eq!(at(&mut editor, "signatureHelp", "same($0n")["signatures"][0]["documentation"], "Gives *n*.");

    let formats = json!({ "documentationFormat": ["markdown"] });
    let text =
        json!({ "completion": { "completionItem": formats }, "signatureHelp": { "signatureInformation": formats } });
    let (mut editor, _) = opened(Editor::with, json!({ "textDocument": text }));
    let markdown = json!({ "kind": "markdown", "value": r"Gives \*`n`\*." });
    assert_eq!(at(&mut editor, "completion", "(same$0")["items"][0]["documentation"], markdown);
    assert_eq!(at(&mut editor, "signatureHelp", "same($0n")["signatures"][0]["documentation"], markdown);
}

#[test]
fn options_and_the_extras_of_diagnostics_must_be_asked_for() {
    for (editor, is_declared) in [(Editor::declaring as fn(_, _, _) -> _, false), (Editor::with, true)] {
        let (editor, diagnostics) = opened(editor, json!({}));
        for extra in ["relatedInformation", "tags"] {
            assert_eq!(items(&diagnostics).iter().any(|found| found.get(extra).is_some()), is_declared, "{extra}");
        }
        for provider in ["renameProvider", "codeActionProvider"] {
            assert_eq!(editor.capabilities[provider] == true, !is_declared, "{provider}");
        }
    }
}

#[test]
fn without_literals_a_code_action_is_a_command_that_applies_its_edit() {
    assert_eq!(at(&mut opened(Editor::declaring, json!({})).0, "codeAction", "$0@ensures"), json!([]));
    let (mut editor, _) = opened(Editor::declaring, json!({ "workspace": { "applyEdit": true } }));
    let commands = at(&mut editor, "codeAction", "$0@ensures");
    assert_eq!(each(&commands, "command"), ["rascalLight.applyEdit"; 2]);
    let id = editor.server.ask("workspace/executeCommand", commands[0].clone());
    let applied = editor.server.answer("workspace/applyEdit", json!({ "applied": true }));
    assert!(each(&applied["edit"]["changes"][editor.uri("M.rsc")], "newText")[0].contains("sameCounterexample"));
    assert_eq!(editor.server.response(&id).get("result"), Some(&Value::Null));
}
