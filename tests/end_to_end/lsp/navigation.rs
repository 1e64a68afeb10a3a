//! Navigation and editing by name, over the protocol.

use serde_json::{Value, json};

use super::editor::Editor;
use crate::project::{Project, assert_contains, each, items};

const BASE: &str =
    "module Base\r\n@synopsis{Twice `n`.}\r\nint twice(int n) = 2 * n;\r\ndata E = lit(int n) | neg(E e);\r\n";
const MAIN: &str = "module M\nimport Base;\n/* 😀 */ int f(int k) = twice(k) + twice(1);\n";

fn editor() -> Editor {
    let mut editor = Editor::new(&[("Base.rsc", BASE), ("M.rsc", MAIN)]);
    editor.open_and_wait("M.rsc");
    editor
}

fn ask(editor: &mut Editor, method: &str, marked: &str, mut params: Value) -> Value {
    params["position"] = editor.at("M.rsc", marked);
    editor.request(method, "M.rsc", params)
}

fn declaration_of_twice() -> Value {
    json!({ "start": { "line": 2, "character": 4 }, "end": { "line": 2, "character": 9 } })
}

#[test]
fn a_definition_lies_in_a_file_that_is_not_open() {
    let mut editor = editor();
    let expected = json!([{ "uri": editor.uri("Base.rsc"), "range": declaration_of_twice() }]);
    assert_eq!(ask(&mut editor, "definition", "tw$0ice", json!({})), expected);
    assert_contains(&editor.hover("M.rsc", "tw$0ice"), "Twice `n`.");
}

#[test]
fn references_include_the_declaration_on_request() {
    let mut editor = editor();
    for (include, count) in [(true, 3), (false, 2)] {
        let found = ask(&mut editor, "references", "tw$0ice", json!({ "context": { "includeDeclaration": include } }));
        assert_eq!(items(&found).len(), count);
    }
    let highlights = ask(&mut editor, "documentHighlight", "int $0k", json!({}));
    assert_eq!(items(&highlights).iter().map(|highlight| &highlight["kind"]).collect::<Vec<_>>(), [3, 2]);
}

#[test]
fn a_rename_edits_every_file() {
    let mut editor = editor();
    assert_eq!(ask(&mut editor, "prepareRename", "tw$0ice", json!({})), editor.range("M.rsc", "twice"));
    let changes = &ask(&mut editor, "rename", "tw$0ice", json!({ "newName": "double" }))["changes"];
    assert_eq!(changes[editor.uri("Base.rsc")], json!([{ "range": declaration_of_twice(), "newText": "double" }]));
    assert_eq!(each(&changes[editor.uri("M.rsc")], "newText"), ["double", "double"]);
}

#[cfg(unix)]
#[test]
fn a_rename_edits_a_file_once_although_a_link_reaches_it_too() {
    let mut editor = editor();
    editor.project.write("User.rsc", "module User\nimport Base;\nint g() = twice(2);\n");
    for (target, link) in [("M.rsc", "Link.rsc"), ("User.rsc", "UserLink.rsc")] {
        std::os::unix::fs::symlink(target, editor.project.path(link)).unwrap();
    }
    editor.report_on_disk("User.rsc");
    let changes = ask(&mut editor, "rename", "tw$0ice", json!({ "newName": "double" }))["changes"].take();
    let edited: Vec<_> = changes.as_object().unwrap().keys().cloned().collect();
    assert_eq!(edited, ["Base.rsc", "M.rsc", "User.rsc"].map(|name| editor.uri(name)));
}

#[test]
fn completion_puts_a_keyword_first_where_it_fits_and_offers_nothing_for_a_new_name() {
    for (marked, first) in [
        ("publ$0", Some("public")),
        ("int g() { public$0 }", Some("public")),
        ("int g() = publ$0;", Some("publicSet")),
        ("bool g(value t) = t == #E noti$0", Some("notin")),
        ("int publ$0", None),
        ("int g(list[E] publ$0) = 1;", None),
        ("int g(&T publ$0) = 1;", None),
        ("void g() { E publ$0 }", None),
        ("alias publ$0", None),
    ] {
        let text = format!("module M\ndata E = e();\nset[E] publicSet = {{}};\n{marked}");
        let mut editor = Editor::showing(&text.replace("$0", ""));
        let completions = ask(&mut editor, "completion", &text, json!({}));
        assert_eq!(completions["items"][0]["label"].as_str(), first, "{marked}");
    }
}

#[test]
fn a_refused_rename_says_why() {
    let mut editor = editor();
    let params =
        json!({ "textDocument": editor.document("M.rsc"), "position": editor.at("M.rsc", "tw$0ice"), "newName": "f" });
    let id = editor.server.ask("textDocument/rename", params);
    assert_eq!(
        editor.server.response(&id)["error"],
        json!({ "code": -32803, "message": "`f` is already declared in `M`." })
    );
}

#[test]
fn symbols_nest_for_a_client_that_can_take_it() {
    let capabilities = json!({ "textDocument": { "documentSymbol": { "hierarchicalDocumentSymbolSupport": true } } });
    let mut nesting = Editor::with(Project::new(&[("Base.rsc", BASE)]).into(), capabilities, Value::Null);
    nesting.open_and_wait("Base.rsc");
    let symbols = nesting.request("documentSymbol", "Base.rsc", json!({}));
    assert_eq!(
        (each(&symbols, "name"), each(&symbols[2]["children"], "name")),
        (vec!["Base", "twice", "E"], vec!["lit", "neg"])
    );

    let mut flat = editor();
    flat.open_and_wait("Base.rsc");
    assert_eq!(
        each(&flat.request("documentSymbol", "Base.rsc", json!({})), "name"),
        ["Base", "twice", "E", "lit", "neg"]
    );
    assert_eq!(each(&flat.server.request("workspace/symbol", json!({ "query": "twc" })), "containerName"), ["Base"]);
}

#[test]
fn completion_and_signature_help_follow_the_typing() {
    let mut editor = editor();
    editor.replace("M.rsc", "twice(1);", "twice(twi");
    assert_eq!(editor.codes("M.rsc"), ["syntax-error"]);
    let first = &ask(&mut editor, "completion", "(twi$0", json!({}))["items"][0];
    assert_eq!((&first["label"], &first["detail"]), (&json!("twice"), &json!("int twice(int n)")));
    assert_eq!(first["textEdit"]["range"]["start"], editor.at("M.rsc", "($0twi"));
    let help = ask(&mut editor, "signatureHelp", "(twi$0", json!({}));
    assert_eq!(
        (&help["signatures"][0]["parameters"], &help["activeParameter"]),
        (&json!([{ "label": "int n" }]), &json!(0))
    );
}

#[test]
fn semantic_tokens_count_in_utf_16() {
    let mut editor = editor();
    let data = editor.request("semanticTokens/full", "M.rsc", json!({}))["data"].take();
    let data: Vec<_> = items(&data).iter().map(|number| number.as_u64().unwrap() as usize).collect();
    let types = &editor.capabilities["semanticTokensProvider"]["legend"]["tokenTypes"];
    let (mut line, mut column, mut found) = (0, 0, Vec::new());
    for token in data.chunks(5) {
        (line, column) = (line + token[0], if token[0] == 0 { column + token[1] } else { token[1] });
        let units: Vec<_> = MAIN.lines().nth(line).unwrap().encode_utf16().skip(column).take(token[2]).collect();
        found.push(format!("{} {}", String::from_utf16(&units).unwrap(), types[token[3]].as_str().unwrap()));
    }
    assert_eq!(
        found[3..9],
        ["Base namespace", "/* 😀 */ comment", "int type", "f function", "int type", "k parameter"]
    );
}

#[test]
fn a_field_or_variable_that_holds_a_function_has_a_signature() {
    let mut editor = Editor::showing(
        "module M
data C = c(void (str id, int role) define, bool(int) accepts = bool(int n) { return true; });
data Other = other(int() define);
void define(real unrelated) {}
void f(C c, list[C] cs, int(str, bool) g) { c.define(\"a\", 1); cs[0].accepts(2); g(\"b\", true); }
",
    );
    for (marked, label, active) in [
        ("c.define(\"a\", $01", "void define(str id, int role)", 1),
        ("accepts($02", "bool accepts(int)", 0),
        ("g(\"b\", $0true", "int g(str, bool)", 1),
    ] {
        let help = ask(&mut editor, "signatureHelp", marked, json!({}));
        assert_eq!((each(&help["signatures"], "label"), &help["activeParameter"]), (vec![label], &json!(active)));
    }
}
