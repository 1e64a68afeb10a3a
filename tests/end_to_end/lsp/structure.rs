//! Folding and selection ranges.

use serde_json::{Value, json};

use super::editor::Editor;
use crate::project::{Project, items};

const TEXT: &str = "\
module M
import List;
import Set;
/* two
   lines */
int f(int n) {
  if (n > 0) {
    return n * (n + 1);
  }
  return 0;
}
";

#[test]
fn folds_leave_a_closing_brace_in_sight() {
    let capabilities = json!({ "textDocument": { "foldingRange": { "lineFoldingOnly": true } } });
    let mut editor = Editor::with(Project::new(&[("M.rsc", TEXT)]).into(), capabilities, Value::Null);
    editor.open_and_wait("M.rsc");
    let expected = json!([
        { "startLine": 1, "endLine": 2, "kind": "imports" },
        { "startLine": 3, "endLine": 4, "kind": "comment" },
        { "startLine": 5, "endLine": 9 },
        { "startLine": 6, "endLine": 7 },
    ]);
    assert_eq!(editor.request("foldingRange", "M.rsc", json!({})), expected);
}

#[test]
fn a_selection_grows_through_the_text_as_it_is_typed() {
    let mut editor = Editor::showing(TEXT);
    editor.replace("M.rsc", "n + 1", "n + 100");
    let ranges = editor.request("selectionRange", "M.rsc", json!({ "positions": [editor.at("M.rsc", "1$000")] }));
    let nested = std::iter::successors(items(&ranges).first(), |range| range.get("parent"));
    let expected = ["100", "n + 100", "(n + 100)", "n * (n + 100)"].map(|text| editor.range("M.rsc", text));
    assert_eq!(nested.map(|range| range["range"].clone()).take(4).collect::<Vec<_>>(), expected);
}
