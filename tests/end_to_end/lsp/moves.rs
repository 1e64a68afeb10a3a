//! Renaming a module moves its file, and moving a file renames its module.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use super::editor::Editor;
use crate::project::{Project, assert_contains, items};

const USER: &str = "src/User.rsc";
const FILES: [(&str, &str); 5] = [
    ("META-INF/RASCAL.MF", "Source: src\n"),
    ("src/a/Base.rsc", "module a::Base\nint one() = 1;\n"),
    ("src/a/More.rsc", "module a::More\nextend a::Base;\n"),
    ("src/b/Base.rsc", "module b::Base\nint two() = 2;\n"),
    (
        USER,
        "module User\nimport a::Base;\nimport b::Base;\nimport List;\nint f() = a::Base::one() + Base::one() + Base::two() + size([]);\n",
    ),
];

fn editor(operations: &[&str]) -> Editor {
    let edits = json!({ "resourceOperations": operations });
    let mut editor =
        Editor::with(Project::new(&FILES).into(), json!({ "workspace": { "workspaceEdit": edits } }), Value::Null);
    editor.open_and_wait(USER);
    editor
}

/// The whole response.
fn rename(editor: &mut Editor, marked: &str, name: &str) -> Value {
    let params = json!({ "textDocument": editor.document(USER), "position": editor.at(USER, marked), "newName": name });
    let id = editor.server.ask("textDocument/rename", params);
    editor.server.response(&id)
}

/// The new text of each file that is edited for a move.
fn moved(mut editor: Editor, from: &str, to: &str) -> BTreeMap<String, String> {
    let files = json!([{ "oldUri": editor.uri(from), "newUri": editor.uri(to) }]);
    let edit = editor.server.request("workspace/willRenameFiles", json!({ "files": files }));
    let mut texts = BTreeMap::new();
    for (uri, edits) in edit["changes"].as_object().into_iter().flatten() {
        let name = editor.name_of(&json!(uri));
        editor.apply(&name, edits);
        texts.insert(name.clone(), editor.buffers[&name].clone());
    }
    editor.quit();
    editor.server.unconsumed.clear();
    texts
}

#[test]
fn a_renamed_module_moves_and_all_that_names_it_follows() {
    let mut editor = editor(&["rename"]);
    let range = editor.request("prepareRename", USER, json!({ "position": editor.at(USER, "import a::$0Base") }));
    assert_eq!(range, editor.range(USER, "a::Base"));
    let changes = rename(&mut editor, "import a::$0Base", r"c::\data::Core")["result"]["documentChanges"].take();
    let (moving, edits) = items(&changes).split_last().unwrap();
    let (old, new) = ("src/a/Base.rsc", "src/c/data/Core.rsc");
    assert_eq!(*moving, json!({ "kind": "rename", "oldUri": editor.uri(old), "newUri": editor.uri(new) }));
    for edit in edits {
        let name = editor.name_of(&edit["textDocument"]["uri"]);
        editor.apply(&name, &edit["edits"]);
        editor.project.write(&name, &editor.buffers[&name]);
    }
    assert_contains(&editor.buffers[USER], r"= c::\data::Core::one() + Core::one() + Base::two()");
    let files = json!([{ "oldUri": editor.uri(old), "newUri": editor.uri(new) }]);
    assert_eq!(
        editor.server.request("workspace/willRenameFiles", json!({ "files": files })),
        Value::Null,
        "all is done"
    );
    editor.quit();
    editor.server.unconsumed.clear();

    editor.project.write(new, editor.project.read(old));
    std::fs::remove_file(editor.project.path(old)).unwrap();
    for report in editor.project.check(&["src"]) {
        assert_eq!(report["diagnostics"], json!([]), "{}", report["path"]);
    }
}

#[test]
fn what_cannot_be_renamed_is_refused_with_the_reason() {
    let mut editor = editor(&["rename"]);
    for (marked, name, reason) in [
        ("import a::$0Base", "a::More", "The module `a::More` is in the way."),
        ("import a::$0Base", "Set", "`Set` is the name of a library's module."),
        ("import a::$0Base", "../Up", "is not a name"),
        ("import a::$0Base", "a::data::B", "is a reserved word"),
        ("import $0List", "Lists", "`List` is built in."),
        ("+ $0Base::one", "Core", "may mean more than one module"),
    ] {
        assert_contains(rename(&mut editor, marked, name)["error"]["message"].as_str().unwrap(), reason);
    }
    let refusal = rename(&mut self::editor(&["create"]), "import a::$0Base", "a::Core");
    assert_contains(refusal["error"]["message"].as_str().unwrap(), "which this editor does not offer");
}

#[test]
fn a_moved_file_gets_the_name_of_its_new_path() {
    let texts = moved(editor(&[]), "src/a/Base.rsc", "src/Core.rsc");
    assert_eq!(texts["src/a/Base.rsc"], "module Core\nint one() = 1;\n");
    assert_eq!(texts["src/a/More.rsc"], "module a::More\nextend Core;\n");
    assert_contains(
        &texts[USER],
        "import Core;\nimport b::Base;\nimport List;\nint f() = Core::one() + Core::one() + Base::two()",
    );
    assert_eq!(texts.len(), 3);
}

#[test]
fn a_moved_folder_renames_every_module_in_it() {
    let texts = moved(editor(&[]), "src/a", "src/lang/my-a");
    assert_eq!(texts["src/a/More.rsc"], "module lang::\\my-a::More\nextend lang::\\my-a::Base;\n");
    assert_contains(&texts[USER], r"= lang::\my-a::Base::one() + Base::one()");
}

#[test]
fn a_move_that_spells_no_new_name_edits_nothing() {
    for (from, to) in
        [("src", "source"), ("src/a/Base.rsc", "src/a/Base.txt"), ("src/a/Base.rsc", "src/a/Base copy.rsc")]
    {
        assert_eq!(moved(editor(&[]), from, to), BTreeMap::new(), "{to}");
    }
}
