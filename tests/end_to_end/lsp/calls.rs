//! The call hierarchy.

use serde_json::{Value, json};

use super::editor::Editor;
use crate::project::{Project, each, items};

const BASE: &str = "module Base
import List;
int count([]) = 0;
int count([_, *int rest]) = 1 + count(rest) + size(rest);
int count(int a, int b) = a + b;
";
const MAIN: &str = "module M
import Base;
int first = count([]);
int f(0) = count([1]);
default int f(int n) { int inner() = count([n]); return inner(); }
int g() = count(1, 2) + f(1);
";

fn prepared(marked: &str) -> (Editor, Value) {
    let capabilities = json!({ "workspace": { "textDocumentContent": {} } });
    let mut editor =
        Editor::with(Project::new(&[("Base.rsc", BASE), ("M.rsc", MAIN)]).into(), capabilities, Value::Null);
    editor.open_and_wait("M.rsc");
    let items = editor.request("prepareCallHierarchy", "M.rsc", json!({ "position": editor.at("M.rsc", marked) }));
    (editor, items)
}

/// Each as `Module::name` and the lines of its calls, and the items themselves.
fn calls(editor: &mut Editor, direction: &str, item: &Value) -> (Vec<String>, Vec<Value>) {
    let calls = editor.server.request(&format!("callHierarchy/{direction}Calls"), json!({ "item": item }));
    let describe = |call: &Value| {
        let other = &call[if direction == "incoming" { "from" } else { "to" }];
        let lines = Value::from_iter(items(&call["fromRanges"]).iter().map(|range| range["start"]["line"].clone()));
        (format!("{}::{} {lines}", other["detail"].as_str().unwrap(), other["name"].as_str().unwrap()), other.clone())
    };
    items(&calls).iter().map(describe).unzip()
}

#[test]
fn callers_are_grouped_by_function_and_leave_out_another_arity() {
    let (mut editor, prepared) = prepared("$0count([1])");
    assert_eq!(each(&prepared, "uri"), [editor.uri("Base.rsc")]);
    let (callers, items) = calls(&mut editor, "incoming", &prepared[0]);
    assert_eq!(callers, ["Base::count [3]", "M::first [2]", "M::f [3,4]"]);
    assert_eq!(calls(&mut editor, "incoming", &items[2]).0, ["M::g [5]"]);
}

#[test]
fn callees_lead_through_closed_files_into_the_library_and_back() {
    let (mut editor, prepared) = prepared("int $0f(int n)");
    let (callees, items) = calls(&mut editor, "outgoing", &prepared[0]);
    assert_eq!(callees, ["Base::count [3,4]"]);
    let (callees, items) = calls(&mut editor, "outgoing", &items[0]);
    assert_eq!(callees, ["Base::count [3]", "List::size [3]"]);
    assert!(calls(&mut editor, "incoming", &items[1]).0.contains(&"Base::count [3]".into()));
}

#[test]
fn a_variable_has_no_hierarchy() {
    assert_eq!(prepared("[$0n]").1, Value::Null);
}
