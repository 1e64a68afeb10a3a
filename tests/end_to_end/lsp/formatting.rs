//! Document and range formatting.

use serde_json::{Value, json};

use super::editor::Editor;
use crate::project::items;

const MESSY: &str = "module M\nstr f(){\nx=\"😀\"+g( 1 );\ny=2;\n}";

/// The text of `M.rsc` with the edits that a request gives.
fn formatted(editor: &mut Editor, mut params: Value, tab_size: u8, insert_spaces: bool) -> String {
    params["options"] = json!({ "tabSize": tab_size, "insertSpaces": insert_spaces });
    let method = if params["range"].is_null() { "formatting" } else { "rangeFormatting" };
    let mut text = editor.buffers["M.rsc"].clone();
    for edit in items(&editor.request(method, "M.rsc", params)).iter().rev() {
        let [start, end] = ["start", "end"].map(|side| editor.offset("M.rsc", &edit["range"][side]));
        text.replace_range(start..end, edit["newText"].as_str().unwrap());
    }
    text
}

#[test]
fn the_text_is_formatted_as_it_is_typed_with_the_editors_indentation() {
    let mut editor = Editor::showing(MESSY);
    assert_eq!(editor.capabilities["documentFormattingProvider"], true);
    editor.replace("M.rsc", "y=2", "y=3");
    editor.publication("M.rsc");
    let expected = "module M\nstr f() {\n\tx = \"😀\" + g(1);\n\ty = 3;\n}\n";
    assert_eq!(formatted(&mut editor, json!({}), 8, false), expected);
    assert_eq!(formatted(&mut editor, json!({}), 4, true), expected.replace('\t', "    "));
}

#[test]
fn the_projects_indentation_wins_and_line_ends_stay() {
    let text = "module M\r\nvoid f(){a;b;}";
    let mut editor = Editor::new(&[("M.rsc", text), ("rascal-light.toml", "format.indent = 3")]);
    editor.open_and_wait("M.rsc");
    assert_eq!(formatted(&mut editor, json!({}), 8, false), "module M\r\nvoid f() {\r\n   a;\r\n   b;\r\n}\r\n");
}

#[test]
fn a_range_changes_its_own_lines_only() {
    let mut editor = Editor::showing(MESSY);
    assert_eq!(editor.capabilities["documentRangeFormattingProvider"], true);
    let params = json!({ "range": editor.range("M.rsc", "g( 1 )") });
    assert_eq!(formatted(&mut editor, params, 2, true), "module M\nstr f(){\n  x = \"😀\" + g(1);\ny=2;\n}");
}

#[test]
fn a_formatted_text_and_a_broken_one_get_no_edits() {
    let params = json!({ "options": { "tabSize": 2, "insertSpaces": true } });
    let mut editor = Editor::showing("module M\nint f() = 1;\n");
    assert_eq!(editor.request("formatting", "M.rsc", params.clone()), json!([]));
    editor.replace("M.rsc", "= 1", "=  ");
    assert_eq!(editor.codes("M.rsc"), ["syntax-error"]);
    assert_eq!(editor.request("formatting", "M.rsc", params), Value::Null);
}
