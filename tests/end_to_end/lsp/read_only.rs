//! The built-in library and jars open as read-only documents.

use serde_json::{Value, json};
use tower_lsp::lsp_types::Url;

use super::editor::Editor;
use crate::project::{Project, assert_contains, each, installed, items, jar, pom};

const MAIN: &str = "app/src/Main.rsc";
const LIB: &str = "module a::Lib\nimport Deep;\nint answer() = deep() / 0;\n";

fn editor(capabilities: Value) -> Editor {
    let project = Project::new(&[
        ("app/pom.xml", &pom("g:app:1", &["org.rascalmpl:rascal:1", "g:lib:1"], "")),
        (MAIN, "module Main\nimport a::Lib;\nimport util::Math;\nint f() = abs(answer());\n"),
    ]);
    project.write(
        &installed("g:lib:1", "jar"),
        jar(&[("a/Lib.rsc", LIB), ("Deep.rsc", "module Deep\nint deep() = 1;\n")]),
    );
    let mut editor = Editor::with(project.into(), capabilities, Value::Null);
    editor.open_and_wait(MAIN);
    editor
}

fn asking_for_content() -> Editor {
    let mut editor = editor(json!({ "workspace": { "textDocumentContent": { "dynamicRegistration": true } } }));
    let registered = editor.server.answer("client/registerCapability", Value::Null);
    assert_eq!(registered["registrations"][0]["registerOptions"], json!({ "schemes": ["rascal-light"] }));
    editor
}

/// Opens the document of a definition. Gives its URI, and the text that the definition covers.
fn follow(editor: &mut Editor, from: &str, marked: &str) -> (String, String) {
    let found = editor.request("definition", from, json!({ "position": editor.at(from, marked) }))[0].take();
    let uri = found["uri"].as_str().unwrap();
    let text = match Url::parse(uri).unwrap() {
        copy if copy.scheme() == "file" => std::fs::read_to_string(copy.to_file_path().unwrap()).unwrap(),
        _ => editor.server.request("workspace/textDocumentContent", json!({ "uri": uri }))["text"]
            .as_str()
            .unwrap()
            .into(),
    };
    editor.open_text(uri, &text);
    (uri.into(), text[editor.offset(uri, &found["range"]["start"])..editor.offset(uri, &found["range"]["end"])].into())
}

#[test]
fn a_definition_leads_into_the_library_whose_references_lead_back() {
    let mut editor = asking_for_content();
    let (math, name) = follow(&mut editor, MAIN, "$0abs");
    assert_eq!((&*math, &*name), ("rascal-light://library/util/Math.rsc", "abs"));
    let params = json!({ "position": editor.at(&math, " $0abs("), "context": { "includeDeclaration": false } });
    assert!(each(&editor.request("references", &math, params), "uri").contains(&&*editor.uri(MAIN)));
    assert!(!items(&editor.request("documentSymbol", &math, json!({}))).is_empty());
}

#[test]
fn a_module_of_a_jar_is_neither_checked_nor_renamed_and_leads_on() {
    let mut editor = asking_for_content();
    let (lib, name) = follow(&mut editor, MAIN, "$0answer");
    assert!(lib.starts_with("rascal-light://jar/") && lib.ends_with("/lib-1.jar!/a/Lib.rsc"), "{lib}");
    assert_eq!((&*editor.buffers[&lib], &*name), (LIB, "answer"));
    assert_eq!(follow(&mut editor, &lib, "= $0deep").1, "deep");
    let as_vs_code_spells_it = json!({ "uri": lib.replace('!', "%21") });
    assert_eq!(editor.server.request("workspace/textDocumentContent", as_vs_code_spells_it)["text"], LIB);

    let params =
        json!({ "textDocument": editor.document(&lib), "position": editor.at(&lib, "$0answer"), "newName": "a" });
    let id = editor.server.ask("textDocument/rename", params);
    assert_eq!(editor.server.response(&id)["error"]["message"], "This file is read-only.");
    editor.save(MAIN);
    editor.publication(MAIN);
    editor.close(&lib);
}

#[test]
fn no_other_file_is_served() {
    let mut editor = asking_for_content();
    let on_disk = editor.uri(MAIN);
    for uri in [&on_disk, &on_disk.replace("file://", "rascal-light://jar"), "rascal-light://library/Nothing.rsc"] {
        let id = editor.server.ask("workspace/textDocumentContent", json!({ "uri": uri }));
        assert_contains(editor.server.response(&id)["error"]["message"].as_str().unwrap(), "is no module of a jar");
    }
}

#[test]
fn another_client_gets_a_read_only_copy_that_stands_for_the_original() {
    let mut editor = editor(json!({}));
    let (lib, _) = follow(&mut editor, MAIN, "$0answer");
    let (deep, name) = follow(&mut editor, &lib, "= $0deep");
    assert_eq!((&*editor.buffers[&lib], &*name), (LIB, "deep"));
    for copy in [lib, deep].map(|uri| Url::parse(&uri).unwrap().to_file_path().unwrap()) {
        assert!(copy.metadata().unwrap().permissions().readonly());
        std::fs::remove_file(copy).unwrap();
    }
}
