//! What an editor is given to show.

use serde_json::{Value, json};

use super::{assert_snapshot, session};
use crate::lsp::{Editor, framed};
use crate::project::{Project, each, installed, items, jar, pom};

impl Editor {
    /// The hover and the titles of the actions at each place.
    fn offers(&mut self, name: &str, places: &[&str]) -> String {
        let offer = |place: &&str| {
            let at = self.at(name, place);
            let params = json!({ "range": { "start": at, "end": at }, "context": { "diagnostics": [] } });
            let actions = each(&self.request("codeAction", name, params), "title").join("\n");
            format!("\n==== at {place}\n{}\n---- actions\n{actions}\n", self.hover(name, place))
        };
        places.iter().map(offer).collect()
    }

    fn refusal(&mut self, method: &str, params: Value) -> String {
        let id = self.server.ask(method, params);
        let response = self.server.response(&id);
        format!("{}\n", response["error"]["message"].as_str().unwrap_or_else(|| panic!("it is accepted: {response}")))
    }

    fn refusals_to_rename(&mut self, name: &str, renames: &[(&str, &str)]) -> String {
        let refusal = |(place, new): &(&str, &str)| {
            let params =
                json!({ "textDocument": self.document(name), "position": self.at(name, place), "newName": new });
            self.refusal("textDocument/rename", params)
        };
        renames.iter().map(refusal).collect()
    }

    fn shown_message(&mut self) -> String {
        format!("{}\n", self.server.notification("window/showMessage")["message"].as_str().unwrap())
    }
}

const LONGEST_MESSAGE: usize = 64 << 20;

const EDITED: &str = "module M
import List;
data Exp = lit(int n) | neg(Exp e) | twice(Exp e);
@ensures{/neg(_) !:= result}
Exp plain(Exp e) = visit (e) { case twice(a) => neg(a) };
Exp same(Exp e) = top-down visit (e) { case lit(n): ; };
Exp zero(int n) = bottom-up visit (lit(n)) { case lit(_) => lit(0) };
int number(Exp e) { switch (e) { case lit(n): return n; } }
int rethrow(value v) { throw v; }
Exp suffixes(Exp e) = innermost visit (e) { case neg(neg(a)) => a };
int many(int a) = 1; int many(str a) = 1; int many(bool a) = 1;
int many(real a) = 1; int many(loc a) = 1; int many(Exp a) = 1;
int any_(value v) = many(v);
test bool passes() = true;
";

#[test]
fn of_hints_lenses_hovers_and_actions() {
    let mut editor = Editor::showing(EDITED);
    let mut text = editor.text_with_hints("M.rsc");
    let lenses = editor.request("codeLens", "M.rsc", json!({}));
    text.extend(items(&lenses).iter().map(|lens| format!("lens: {}\n", lens["command"]["title"].as_str().unwrap())));
    text += &editor.offers(
        "M.rsc",
        &[
            "Exp $0plain",
            "$0@ensures",
            "= $0visit",
            "top-down $0visit",
            "bottom-up $0visit",
            "int $0number",
            "int $0rethrow",
            "Exp $0suffixes",
            "= $0many",
        ],
    );
    assert_snapshot("editor", &editor.project, &text);
}

#[test]
fn of_large_shapes_and_callees() {
    let names = |count, step| (0..count).step_by(step).map(|n| format!("longConstructor{n}()")).collect::<Vec<_>>();
    let steps: String = (0..2000).map(|n| format!("  n = n + {n};\n")).collect();
    let numbers: Vec<_> = (0..6).map(|n| format!("<\"{}\", {n}>", format!("text {n} ").repeat(8))).collect();
    let text = format!(
        "module M\nimport Large;\ndata D = {};\nlist[D] some() = [{}];\nlist[D] few() = [{}];\nint call(int n) = large(n);\n\
         value wide() = <{all}, {all}, {all}, {all}, {all}, {all}>;\n",
        names(150, 1).join(" | "),
        names(150, 2).join(", "),
        names(40, 2).join(", "),
        all = numbers.join(", "),
    );
    let large = format!("module Large\nint large(int n) {{\n{steps}  return n;\n}}\n");
    let mut editor = Editor::new(&[("M.rsc", &text), ("Large.rsc", &large)]);
    editor.open_and_wait("M.rsc");
    let text = editor.offers("M.rsc", &["$0some", "$0few", "$0wide", "$0call"]);
    let text = format!("{text}\n{}", session(&editor.project, "shapes M.rsc call"));
    assert_snapshot("editor_large", &editor.project, &text);
}

const MAIN: &str = "src/Main.rsc";
const MISTAKEN: &str = "module Main
import Set;
import Lib;
data Exp = lit(Absent n);
private int idle() = 1;
int slip(int length) = lenght;
int unimported() = abs(answer());
";

fn in_project(main: &str, capabilities: Value) -> Editor {
    let project = Project::new(&[
        ("pom.xml", &pom("g:app:1", &["org.rascalmpl:rascal:1", "g:lib:1"], "")),
        (MAIN, main),
        ("src/a/Base.rsc", "module a::Base\nint one() = 1;\n"),
        ("src/b/Base.rsc", "module b::Base\nint two() = 2;\n"),
        ("src/Folder.rsc/notes.txt", ""),
    ]);
    let library = "module Lib\nint answer() = 1;\nint both(int n) = n;\n";
    project.write(&installed("g:lib:1", "jar"), jar(&[("Lib.rsc", library)]));
    project.write(&installed("org.rascalmpl:rascal:1", "jar"), jar(&[("Other.rsc", "module Other\n")]));
    let mut editor = Editor::with(project.into(), capabilities, Value::Null);
    editor.open_and_wait(MAIN);
    editor
}

#[test]
fn of_quick_fixes() {
    let mut editor = in_project(&MISTAKEN.replace("lenght", "length").replace("abs(answer())", "answer()"), json!({}));
    let mut text = editor.offers(MAIN, &["import $0Set", "$0idle", "$0Absent"]);
    let mut editor = in_project(MISTAKEN, json!({}));
    text += &editor.offers(MAIN, &["$0lenght", "$0abs"]);
    assert_snapshot("editor_fixes", &editor.project, &text);
}

const RENAMED: &str = "module Main
import List;
import Lib;
import a::Base;
import b::Base;
syntax Word = word: \"word\" Word? rest;
@ensures{result > 0}
int count(list[int] ns, int other) = size(ns) + other;
int same() = Base::one() + answer();
int size(Word w) = 1;
int vague(value v) = size(v);
int both(str s) = 1;
int either(value v) = both(v);
";

#[test]
fn of_refusals_to_rename() {
    let mut editor =
        in_project(RENAMED, json!({ "workspace": { "workspaceEdit": { "resourceOperations": ["rename"] } } }));
    let mut text = editor.refusals_to_rename(
        MAIN,
        &[
            ("$0import", "a"),
            ("import $0List", "a"),
            ("$0size(ns", "a"),
            ("$0answer", "a"),
            ("$0result", "a"),
            ("int $0count", "1a"),
            ("int $0count", "visit"),
            ("int $0count", "same"),
            ("int $0other", "ns"),
            ("int $0size", "weight"),
            ("int $0both", "a"),
            ("syntax $0Word", "term"),
            ("$0rest", "Rest"),
            ("import $0Lib", "Library"),
            ("= $0Base::one", "Core"),
            ("a::$0Base", "Set"),
            ("a::$0Base", "b::Base"),
            ("a::$0Base", "Folder"),
        ],
    );
    text += &in_project(RENAMED, json!({})).refusals_to_rename(MAIN, &[("a::$0Base", "Core")]);
    let broken = "module Main\nint g() = 1;\nint f() {\n  return 1 ) ) g ( ( ;\n}\n";
    text += &in_project(broken, json!({})).refusals_to_rename(MAIN, &[("int $0g", "k")]);
    let math = "rascal-light://library/util/Math.rsc";
    editor.open_text(math, "module util::Math\nint abs(int n) = n;\n");
    text += &editor.refusals_to_rename(math, &[("$0abs", "a")]);
    assert_snapshot("editor_renames", &editor.project, &text);
}

#[test]
fn of_commands_and_wrong_requests() {
    let chatty = "test bool chatty() { s = \"x\"; for (_ <- [0..21]) s += s; print(s); return false; }";
    let text = format!("module M\nimport IO;\n@safe int one() = 1;\n{chatty}\n");
    let capabilities = json!({ "experimental": { "rascalLight": { "document": true } } });
    let mut editor = Editor::with(Project::new(&[("M.rsc", &text)]).into(), capabilities, Value::Null);
    editor.open_and_wait("M.rsc");
    let command =
        |name: &str, argument: Value| json!({ "command": name, "arguments": [editor.uri("M.rsc"), argument] });
    let open_shape = |place| command("rascalLight.openShape", editor.at("M.rsc", place));
    let (shapes, no_shapes) = (open_shape("$0one"), open_shape("$0module"));
    let [run, run_absent] = ["chatty", "absent"].map(|name| command("rascalLight.runTest", name.into()));

    editor.server.request("workspace/executeCommand", shapes);
    let document = editor.server.notification("rascalLight/document");
    let mut text = format!("{}\n{}", document["title"].as_str().unwrap(), document["text"].as_str().unwrap());
    for params in [no_shapes, run] {
        editor.server.request("workspace/executeCommand", params);
        text += &editor.shown_message();
    }
    let run = editor.server.request("rascalLight/runTest", json!({ "uri": editor.uri("M.rsc"), "name": "chatty" }));
    text += run["output"].as_str().unwrap().trim_start_matches('x');
    editor.configure(json!({ "inlayHints": 1 }));
    text += &editor.shown_message();

    text += &editor.refusal("workspace/executeCommand", json!({ "command": "absent" }));
    text += &editor.refusal("workspace/executeCommand", run_absent);
    text += &editor.refusal("rascalLight/verify", editor.document("Absent.rsc"));
    text += &editor.refusal("workspace/textDocumentContent", editor.document("M.rsc"));
    let too_long = format!("Content-Length: {}\r\n\r\n{}", LONGEST_MESSAGE + 1, " ".repeat(LONGEST_MESSAGE + 1));
    for bytes in [&framed("{"), &framed("{}"), "Content-Length: many\r\n\r\n", &too_long] {
        editor.server.send_raw(bytes);
        text += &format!("{}\n", editor.server.response(&Value::Null)["error"]["message"].as_str().unwrap());
    }
    editor.open_text("Huge.rsc", &" ".repeat(5 << 20));
    text += each(&editor.publication("Huge.rsc")["diagnostics"], "message")[0];
    assert_snapshot("editor_commands", &editor.project, &text);
}
