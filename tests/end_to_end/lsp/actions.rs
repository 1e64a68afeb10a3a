//! Each action is applied, and its result is checked.

use std::collections::BTreeSet;
use std::fs;

use serde_json::{Value, json};
use tower_lsp::lsp_types::Url;

use super::editor::Editor;
use crate::project::{Project, assert_contains, each, items};

impl Editor {
    pub fn action(&mut self, name: &str, position: &Value, title: &str) -> Option<Value> {
        let params = json!({ "range": { "start": position, "end": position }, "context": { "diagnostics": [] } });
        let actions = self.request("codeAction", name, params);
        items(&actions).iter().find(|action| action["title"].as_str().unwrap().starts_with(title)).cloned()
    }

    /// Where an action would insert what.
    fn insertion(&mut self, name: &str, position: &Value, title: &str) -> Option<(usize, String)> {
        let edit = self.action(name, position, title)?["edit"]["changes"][self.uri(name)][0].take();
        Some((self.offset(name, &edit["range"]["start"]), edit["newText"].as_str().unwrap().into()))
    }
}

/// Applies an action at `$0`.
fn apply(marked: &str, title: &str) -> String {
    let mut text = marked.replace("$0", "");
    let mut editor = Editor::showing(&text);
    let (offset, inserted) = editor.insertion("M.rsc", &editor.at("M.rsc", marked), title).expect("it is offered");
    text.insert_str(offset, &inserted);
    text
}

fn codes(text: &str) -> Vec<String> {
    let report = Project::new(&[("M.rsc", text)]).report("M.rsc");
    each(&report["diagnostics"], "code").into_iter().map(str::to_owned).collect()
}

/// Applies an action on every line of an example that offers it, and calls `examine` with the module's name and
/// the number of actions. Returns their total.
fn across_examples(title: &str, examine: impl Fn(&Project, &str, usize)) -> usize {
    let mut total = 0;
    for example in ["examples/core", "examples/everyday", "examples/tour"] {
        let ((project, modules), (scratch, _)) = (Project::example(example), Project::example(example));
        let mut editor = Editor::watching(project.into());
        for module in &modules {
            editor.open_and_wait(module);
            let mut text = editor.buffers[module].clone();
            let at_line = |line| editor.insertion(module, &json!({ "line": line, "character": 0 }), title);
            let insertions: BTreeSet<_> = (0..text.lines().count()).filter_map(at_line).collect();
            for (number, (offset, inserted)) in insertions.iter().enumerate().rev() {
                // Each action chose its name without knowing of the others.
                text.insert_str(*offset, &inserted.replace("Counterexample(", &format!("Counterexample{number}(")));
            }
            scratch.write(module, text);
            examine(&scratch, module, insertions.len());
            total += insertions.len();
        }
    }
    total
}

#[test]
fn a_pinned_shape_goes_after_the_other_tags_in_the_files_line_endings() {
    let head = "module M\r\ndata N = zero() | next(N n) | loop();\r\n@doc{Cuts loops.} // why\r\n";
    let function = "N cut(N n) = visit (n) { case loop() => zero() };\r\n";
    let pinned =
        format!("{head}@shape{{CutResult = N without loop}}\r\n@ensures{{CutResult _ := result}}\r\n{function}");
    assert_eq!(apply(&format!("{head}$0{function}"), "Pin"), pinned);

    let mut editor = Editor::showing(&pinned);
    assert_eq!(editor.action("M.rsc", &editor.at("M.rsc", "$0cut("), "Pin"), None, "it is pinned already");
}

#[test]
fn a_brace_in_a_pinned_string_cannot_end_the_tag() {
    let pinned = apply("module M\nstr $0close() = \"}\";\n", "Pin");
    assert_contains(&pinned, r#"@shape{CloseResult = "\u007D"}"#);
    assert_eq!(each(&Project::new(&[("M.rsc", &pinned)]).report("M.rsc")["properties"], "verdict"), ["verified"]);
}

#[test]
fn every_shape_pinned_in_the_examples_verifies() {
    let pinned = across_examples("Pin", |project, module, count| {
        let (text, report) = (project.read(module), project.report(module));
        // The examples' own contracts all end in a comment, or speak of no shape.
        let is_pin =
            |line: &Value| text.lines().nth(line.as_u64().unwrap() as usize - 1).unwrap().ends_with("_ := result}");
        let pins = items(&report["properties"]).iter().filter(|property| is_pin(&property["line"]));
        assert_eq!(pins.map(|pin| &pin["verdict"]).collect::<Vec<_>>(), vec!["verified"; count], "{text}");
    });
    assert!(pinned > 40, "only {pinned}");
}

#[test]
fn missing_cases_are_added_to_a_switch() {
    let text = "\
module M
data Figure = dot() | circle(int radius) | square(int side);
int area(Figure f) {
    $0switch (f) {
        case square(n): return n * n; // exact
    }
}
";
    let added = "
        case dot(): throw \"not handled yet\";
        case circle(_): throw \"not handled yet\";";
    let mended = apply(text, "Add the missing cases: dot(); circle(_)");
    assert_eq!(mended, text.replace("$0", "").replace("// exact", &format!("// exact{added}")));
    assert_eq!((codes(&text.replace("$0", "")), codes(&mended)), (vec!["missing-case".to_owned()], vec![]));
}

#[test]
fn missing_clauses_are_added_to_a_function() {
    let text = "module M\ndata D = a() | b(int n);\nint $0f(a(), int n) = n; // first\n";
    let mended = apply(text, "Add the missing clause");
    assert_contains(&mended, "// first\nint f(b(_), _) { throw \"not handled yet\"; }\n");
    assert!(codes(&mended).is_empty());
}

#[test]
fn added_clauses_fit_any_header() {
    for function in ["int // why\n$0f(a()) = 1;", "int $0f(a(), int rest...) = 1;", "default int $0f(a()) = 1;"] {
        let mended = apply(&format!("module M\ndata D = a() | b();\n{function}\n"), "Add the missing clause");
        assert!(codes(&mended).is_empty(), "{mended}");
    }
}

#[test]
fn a_counterexample_becomes_a_test_that_passes_once_the_function_is_mended() {
    let text = "\
module M
int total = 0;
$0@ensures{total == old(total) + n && result}
bool add(int n) { total = total + n + 1; return true; }
";
    let test = "
test bool addCounterexample() {
  total = 0;
  int n = 0;
  old_total = total;
  bool result = add(n);
  return total == old_total + n && result;
}
";
    let with_test = apply(text, "Add a test for add(0)");
    assert_eq!(with_test, text.replace("$0", "") + test);
    for (text, outcome) in [(with_test.replace(" + 1", ""), "1 passed"), (with_test, "1 failed")] {
        assert_contains(&Project::new(&[("M.rsc", &text)]).run(&["test", "M.rsc"]).stdout, outcome);
    }
}

#[test]
fn an_added_test_fails_however_the_contract_is_written() {
    for (condition, last_statement) in [
        ("result > 0 // why\n", "return result > 0;"),
        ("0 < /* \" */ old", "return 0 < /* \" */ old;"),
        ("\"<old>\" != \"0\"", "return \"<old>\" != \"0\";"),
        ("total == old ( M::total )", "return total == old_Mtotal;"),
        ("total == old(total + 0)", "return f(0) != 0;"),
        ("\"<total>\" == \"<old(total)>\"", "return f(0) != 0;"),
    ] {
        let function = "int f(int old) { total += 1; return old; }";
        let with_test =
            apply(&format!("module M\nint total = 0;\n$0@ensures{{{condition}}}\n{function}\n"), "Add a test");
        assert!(with_test.ends_with(&format!("  {last_statement}\n}}\n")), "{with_test}");
        let run = Project::new(&[("M.rsc", &with_test)]).run(&["test", "M.rsc"]);
        assert_contains(&run.stdout, "fCounterexample() gives false");
    }
}

/// The expected lines gave false under Rascal 0.7.3 for the broken function, and true for the mended one.
#[test]
fn an_added_test_means_in_rascal_what_the_contract_does() {
    for (condition, code) in [
        ("all(x <- result, x is z)", "!any(x <- result, !(x is z))"),
        (
            "all(result != [z()], s(x) <- result && x is z, y <- [x], y is s)",
            "any(result != [z()], !any(s(x) <- result, !(any(x is z, !any(y <- [x], !(y is s))))))",
        ),
        ("[*_, s(x), *_] := result ==> x is s", "!any([*_, s(x), *_] := result, !(x is s))"),
        ("result != [] ==> result == [z()]", "result != [] ==> result == [z()]"),
        ("/s(!s(_)) !:= result", "!any(/s(value part) := result, s(_) !:= part)"),
        ("![_] := result", "(value part := result && [_] !:= part)"),
        ("[!x, x] := result + z()", "f() != [s(z())]"),
        (r#"\{*result\} == \{\} || /\{/ := "\\\}""#, r#"{*result} == {} || /\{/ := "\\}""#),
    ] {
        let text = format!("module M\ndata N = z() | s(N n);\n$0@ensures{{{condition}}}\nlist[N] f() = [s(z())];\n");
        let with_test = apply(&text, "Add a test");

        assert!(with_test.ends_with(&format!("  return {code};\n}}\n")), "{with_test}");
        let mended = with_test.replace("f() = [s(z())]", "f() = []");
        for (text, outcome) in [(with_test, "1 failed"), (mended, "1 passed")] {
            let run = Project::new(&[("M.rsc", &text)]).run(&["test", "--dialect", "rascal", "M.rsc"]);
            assert_contains(&run.stdout, outcome);
        }
    }
}

#[test]
fn added_code_is_indented_like_the_file() {
    for step in ["\t", "    "] {
        let indented = |text: &str| text.replace('→', step);
        let text = indented("module M\n→$0@ensures{result > 0}\n→int f(int n) {\n→→return n;\n→}\n");
        let test = "\n→test bool fCounterexample() {\n→→int result = f(0);\n→→return result > 0;\n→}\n";
        assert_eq!(apply(&text, "Add a test"), text.replace("$0", "") + &indented(test));
        let text = indented("module M\nint f(bool b) {\n→$0switch (b) { case true: return 1; }\n}\n");
        assert_contains(&apply(&text, "Add the missing case"), &indented("\n→→case false: "));
    }
}

#[test]
fn every_counterexample_in_the_examples_becomes_a_failing_test() {
    let added = across_examples("Add a test", |project, module, count| {
        let (text, report) = (project.read(module), project.run(&["test", "--format", "json", module]).json());
        let new =
            items(&report["tests"]).iter().filter(|test| test["name"].as_str().unwrap().contains("Counterexample"));
        // One that cannot be run, as with an unknown name in it, is `unsupported`.
        assert_eq!(new.map(|test| &test["outcome"]).collect::<Vec<_>>(), vec!["failed"; count], "{text}");
    });
    assert!(added > 20, "only {added}");
}

/// Half of 150 constructors, so that no short form describes it.
fn wide_shape(capabilities: Value) -> (Editor, Value) {
    let names = |step| (0..150).step_by(step).map(|n| format!("longConstructor{n}()")).collect::<Vec<_>>();
    let text = format!("module M\ndata D = {};\nlist[D] some() = [{}];\n", names(1).join(" | "), names(2).join(", "));
    let mut editor = Editor::with(Project::new(&[("M.rsc", &text)]).into(), capabilities, Value::Null);
    editor.open_and_wait("M.rsc");
    let hover = editor.hover("M.rsc", "$0some");
    assert!(hover.lines().count() < 25 && hover.contains("Open the whole shape"), "{hover}");
    let command =
        editor.action("M.rsc", &editor.at("M.rsc", "$0some"), "Open the whole shape").unwrap()["command"].take();
    (editor, command)
}

#[test]
fn a_long_shape_is_led_by_a_wider_one_and_both_can_be_pinned() {
    let names = |step| (0..150).step_by(step).map(|n| format!("longConstructor{n}()")).collect::<Vec<_>>();
    let text = format!("module M\ndata D = {};\nlist[D] $0some() = [{}];\n", names(1).join(" | "), names(2).join(", "));
    let hover = Editor::showing(&text.replace("$0", "")).hover("M.rsc", "$0some");
    let wider = hover.split_once("(in a wider form)").unwrap().1.split("```").nth(1).unwrap();
    assert!(
        wider.starts_with("rascal\nlist[D]{75..75} without longConstructor1,") && wider.lines().count() <= 6,
        "{hover}"
    );
    let added = ["Pin a short", "Pin the inferred"].map(|title| {
        let pinned = apply(&text, title);
        assert_eq!(each(&Project::new(&[("M.rsc", &pinned)]).report("M.rsc")["properties"], "verdict"), ["verified"]);
        pinned.lines().count() - text.lines().count()
    });
    assert!(added[0] <= 7 && added[1] > 12, "{added:?}");
}

#[test]
fn a_shape_too_large_for_a_hover_opens_as_a_document() {
    let (mut editor, command) = wide_shape(json!({ "experimental": { "rascalLight": { "document": true } } }));
    editor.server.request("workspace/executeCommand", command);
    let document = editor.server.notification("rascalLight/document");
    assert_eq!(document["text"].as_str().unwrap().matches("longConstructor").count(), 75);
}

#[test]
fn an_editor_without_our_plugin_gets_a_read_only_file() {
    let (mut editor, command) = wide_shape(json!({ "window": { "showDocument": { "support": true } } }));
    let id = editor.server.ask("workspace/executeCommand", command);
    let shown = editor.server.answer("window/showDocument", json!({ "success": true }));
    let path = Url::parse(shown["uri"].as_str().unwrap()).unwrap().to_file_path().unwrap();
    assert_eq!(editor.server.response(&id)["result"]["text"], fs::read_to_string(&path).unwrap());
    assert!(path.metadata().unwrap().permissions().readonly());
    fs::remove_file(path).unwrap();
}
