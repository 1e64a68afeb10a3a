//! The server's life, and messages that are wrong or odd.

use std::fs::File;

use serde_json::{Value, json};

use super::connection::{Connection, framed};
use super::editor::Editor;
use crate::project::{Project, Run, assert_contains, each, items, texts_past_limits};

const BROKEN: &str = "module M\nint f() = missing;\n";

fn initialised() -> Connection {
    let mut server = Connection::new();
    server.request("initialize", json!({ "capabilities": {} }));
    server
}

/// The response to each kind of request about a file.
fn ask_everything(editor: &mut Editor, name: &str, position: Value) -> Vec<(&'static str, Value)> {
    let methods = "hover inlayHint codeAction codeLens foldingRange selectionRange definition references \
        documentHighlight prepareRename rename documentSymbol completion signatureHelp semanticTokens/full";
    let params = json!({
        "textDocument": editor.document(name), "newName": "x",
        "position": position, "positions": [position], "range": { "start": position, "end": position },
        "context": { "diagnostics": [], "includeDeclaration": true, "triggerKind": 1, "isRetrigger": false },
    });
    let ask = |method| {
        let id = editor.server.ask(&format!("textDocument/{method}"), params.clone());
        (method, editor.server.response(&id))
    };
    methods.split(' ').map(ask).collect()
}

/// At a position with no name, only a renaming is refused.
#[track_caller]
fn assert_everything_is_answered(editor: &mut Editor, name: &str, position: Value) {
    let mut responses = ask_everything(editor, name, position);
    responses.retain(|(_, response)| response.get("result").is_none());
    let errors: Vec<_> = responses.iter().map(|(method, response)| (*method, &response["error"]["code"])).collect();
    assert_eq!(errors, [("prepareRename", &json!(-32803)), ("rename", &json!(-32803))]);
}

#[test]
fn exit_ends_it_though_the_input_stays_open() {
    for params in [Value::Null, json!({}), json!([])] {
        let mut server = initialised();
        server.request("shutdown", params);
        server.notify("exit", Value::Null);
        assert_eq!(server.exit_status(), 0);
    }
}

#[test]
fn it_ends_with_1_if_no_shutdown_came_first() {
    let mut server = initialised();
    server.notify("exit", Value::Null);
    assert_eq!(server.exit_status(), 1);

    let mut server = initialised();
    server.send_raw("Content-Length: 100\r\n\r\n{\"cut\": ");
    server.close_input();
    assert_eq!(server.exit_status(), 1);
}

#[test]
fn a_closed_output_is_harmless() {
    let project = Project::new(&[]);
    let requests = [
        json!({ "jsonrpc": "2.0", "id": 1, "method": "initialize", "params": { "capabilities": {} } }),
        json!({ "jsonrpc": "2.0", "id": 2, "method": "shutdown" }),
    ];
    project.write("input", requests.map(|request| framed(&request.to_string())).concat());
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let run = Run::of(project.command(&["lsp"]).stdin(File::open(project.path("input")).unwrap()).stdout(writer));
    assert_eq!((run.status, run.stderr.as_str()), (0, ""));
}

#[test]
fn a_request_before_initialize_is_refused() {
    let mut server = Connection::new();
    let id = server.ask("textDocument/hover", json!({}));
    assert_eq!(server.response(&id)["error"]["code"], -32002);
}

#[test]
fn a_malformed_message_gets_an_error_and_the_next_is_served() {
    let mut editor = Editor::showing("module M\nint f() = 1;\n");
    for (body, id, code) in [
        ("{not json", Value::Null, -32700),
        ("", Value::Null, -32700),
        (&"[".repeat(100_000), Value::Null, -32700),
        ("[1, 2]", Value::Null, -32600),
        (r#"{"jsonrpc": "2.0", "id": "a"}"#, json!("a"), -32600),
        (r#"{"id": "b", "method": "shutdown"}"#, json!("b"), -32600),
        (r#"{"jsonrpc": "2.0", "id": "c", "method": "textDocument/dance"}"#, json!("c"), -32601),
        (r#"{"jsonrpc": "2.0", "id": "d", "method": "$/dance"}"#, json!("d"), -32601),
        (r#"{"jsonrpc": "2.0", "id": "e", "method": "textDocument/hover", "params": 7}"#, json!("e"), -32602),
    ] {
        editor.server.send_framed(body);
        assert_eq!(editor.server.response(&id)["error"]["code"], code, "{id}");
    }
    editor.server.send_raw("Content-Length: many\r\n\r\n{}");
    assert_contains(editor.server.response(&Value::Null)["error"]["message"].as_str().unwrap(), "Content-Length");
    editor.server.notify("textDocument/didChange", json!({ "textDocument": 7 }));
    assert_contains(&editor.hover("M.rsc", "$0f()"), "**Returns** `1`");
}

#[test]
fn a_file_that_is_not_open_gets_empty_answers() {
    let mut editor = Editor::new(&[]);
    for (method, response) in ask_everything(&mut editor, "Unknown.rsc", json!({ "line": 0, "character": 0 })) {
        assert_eq!(response.get("result"), Some(&Value::Null), "{method}");
    }
    editor.send_change("Unknown.rsc", json!({ "text": BROKEN }));
    editor.server.notify("textDocument/didSave", json!({ "textDocument": editor.document("Unknown.rsc") }));
    editor.close("Unknown.rsc");
}

#[test]
fn a_position_past_the_end_means_the_end() {
    let mut editor = Editor::showing("module M\nint f() = 1;\n");
    let far = json!({ "line": u32::MAX, "character": u32::MAX });
    assert_everything_is_answered(&mut editor, "M.rsc", far.clone());
    assert_eq!(editor.request("hover", "M.rsc", json!({ "position": far })), Value::Null);
    assert_eq!(items(&editor.request("selectionRange", "M.rsc", json!({ "positions": [far] }))).len(), 1);
    editor.send_change("M.rsc", json!({ "range": { "start": far, "end": far }, "text": "int g() = ;" }));
    assert_eq!(editor.publication("M.rsc")["diagnostics"][0]["range"]["start"]["line"], 2);
}

#[test]
fn diagnostics_come_under_the_uri_that_was_opened() {
    let mut editor = Editor::new(&[]);
    for uri in ["file:///c%3A/My%20Code/M.rsc", "file:///D:/M.rsc", "untitled:Untitled-1", "git:/repo/M.rsc?ref=HEAD"] {
        editor.open_text(uri, BROKEN);
        assert_eq!(editor.codes(uri), ["unknown-name"]);
        assert_eq!(editor.request("definition", uri, json!({ "position": editor.at(uri, "$0f()") }))[0]["uri"], uri);
        assert_everything_is_answered(&mut editor, uri, json!({ "line": 2, "character": 0 }));
    }
}

#[test]
fn a_text_past_a_limit_gets_one_error_and_its_requests_are_answered() {
    let mut editor = Editor::new(&[]);
    for (limit, text) in texts_past_limits() {
        editor.open_text("M.rsc", &text);
        let diagnostics = editor.publication("M.rsc")["diagnostics"].take();
        assert_eq!(each(&diagnostics, "code"), ["input-too-large"]);
        assert_contains(each(&diagnostics, "message")[0], limit);
        assert_everything_is_answered(&mut editor, "M.rsc", json!({ "line": 1, "character": 50_000 }));
    }
}

#[test]
fn a_byte_order_mark_in_a_buffer_and_utf_16_in_an_import_are_read() {
    let mut editor = Editor::new(&[("M.rsc", "\u{FEFF}module M\r\nimport Lib;\r\nstr f()\u{A0}= word();")]);
    let library = "\u{FEFF}module Lib\r\nstr word() = \"café\";";
    editor.project.write("Lib.rsc", library.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    assert!(editor.open_and_wait("M.rsc").is_empty());
    assert_contains(&editor.hover("M.rsc", "$0f()"), r#"**Returns** `"café"`"#);
}

#[test]
fn an_untitled_buffer_is_checked_after_a_pause_since_it_is_never_saved() {
    let mut editor = Editor::new(&[]);
    editor.open_text("untitled:1", "module M\n");
    assert!(editor.codes("untitled:1").is_empty());
    editor.replace("untitled:1", "module M\n", BROKEN);
    assert_eq!(editor.codes("untitled:1"), ["unknown-name"]);
}

#[test]
fn positions_are_in_the_encoding_that_was_agreed() {
    for (offered, agreed, column) in [(json!(["utf-8", "utf-16"]), "utf-8", 23), (json!(["utf-16"]), "utf-16", 20)] {
        let project = Project::new(&[("M.rsc", "module M\r\n/* é😀 */ int f() = missing;\r\n")]);
        let mut editor =
            Editor::with(project.into(), json!({ "general": { "positionEncodings": offered } }), Value::Null);
        assert_eq!(editor.capabilities["positionEncoding"], agreed);
        editor.open("M.rsc");
        let range = editor.publication("M.rsc")["diagnostics"][0]["range"].take();
        assert_eq!(range["start"], json!({ "line": 1, "character": column }));

        editor.send_change("M.rsc", json!({ "range": range, "text": "7" }));
        assert!(editor.codes("M.rsc").is_empty(), "the edit replaced exactly the name");
    }
}

#[test]
fn a_request_can_be_cancelled() {
    let mut editor = Editor::showing("module M\ntest bool spins() { while (true) ; return true; }\n");
    let command = json!({ "command": "rascalLight.runTest", "arguments": [editor.uri("M.rsc"), "spins"] });
    let id = editor.server.ask("workspace/executeCommand", command);
    editor.server.notify("$/cancelRequest", json!({ "id": id }));
    assert_eq!(editor.server.response(&id)["error"]["code"], -32800);
}
