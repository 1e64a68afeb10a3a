//! Holds the messages to their snapshots in `tests/messages`, word for word.
//!
//! To renew the snapshots, run `scripts/renew-snapshots` and read the diff.

use std::fs;

use serde_json::{Value, json};

use crate::lsp::Editor;
use crate::project::{Project, Run, arguments, each, installed, jar, pom, texts_past_limits};

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/messages");

fn assert_snapshot(name: &str, project: &Project, text: &str) {
    let root = project.path("").display().to_string();
    let text = text.replace(&root, "").replace(&root.replace(' ', "%20"), "");
    insta::with_settings!({ snapshot_path => FOLDER, prepend_module_to_snapshot => false, omit_expression => true }, {
        insta::assert_snapshot!(name, text);
    });
}

fn session(project: &Project, line: &str) -> String {
    let Run { status, stdout, stderr } = project.run(&arguments(line));
    format!("$ rascal-light {line}\n{stdout}{stderr}[status {status}]\n\n")
}

/// A module names its commands in comments. One that names none is checked.
#[test]
fn of_each_module() {
    let (project, modules) = Project::example("tests/messages");
    for module in modules.iter().filter(|module| !module.contains('/')) {
        let (text, check) = (project.read(module), format!("check {module}"));
        let mut lines: Vec<_> = text.lines().filter_map(|line| line.strip_prefix("// $ rascal-light ")).collect();
        lines.extend(lines.is_empty().then_some(&*check));
        let sessions: String = lines.into_iter().map(|line| session(&project, line)).collect();
        assert_snapshot(module.trim_end_matches(".rsc"), &project, &sessions);
    }
}

#[test]
fn of_files_that_cannot_be_read() {
    let project = Project::new(&[("Empty.rsc", ""), ("Binary.rsc", "\0\x01\x02"), ("folder/notes.txt", "")]);
    project.write("Wide.rsc", b"\xFF\xFE\0\0m\0\0\0");
    project.write("Damaged.rsc", b"\xEF\xBB\xBFmodule Damaged // One byte is wrong: \xFF");
    project.write("Locked.rsc", "module  Locked");
    let mut permissions = fs::metadata(project.path("Locked.rsc")).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(project.path("Locked.rsc"), permissions).unwrap();
    let lines = ["check Empty.rsc Binary.rsc Wide.rsc folder", "format Damaged.rsc Locked.rsc"];
    assert_snapshot("files", &project, &lines.map(|line| session(&project, line)).concat());
}

/// Without the excerpts, which are as large as the texts.
#[test]
fn of_texts_past_a_limit() {
    let project = Project::new(&[]);
    let more = [format!("int n = {};", "1".repeat(100_001)), "int f() = ;\n".repeat(101)];
    let last_message = |text: String| {
        project.write("M.rsc", text);
        format!("{}\n", each(&project.report("M.rsc")["diagnostics"], "message").last().unwrap())
    };
    let messages: String =
        texts_past_limits().map(|(_, text)| text).into_iter().chain(more).map(last_message).collect();
    assert_snapshot("limits", &project, &messages);
}

#[test]
fn of_wrong_settings() {
    let project = Project::new(&[("M.rsc", "module M")]);
    let wrong = "colour = 1\ndialect = 1\nsourceRoots = 1\nstrict = 1\nfailOn = 1\nformat = { indent = 0, width = 0 }";
    let sessions = [wrong, "severity = 1", "severity = { unused = 1, absent = \"off\" }", "strict ="].map(|settings| {
        project.write("rascal-light.toml", settings);
        session(&project, "check M.rsc")
    });
    assert_snapshot("settings", &project, &sessions.concat());
}

#[test]
fn of_broken_dependencies() {
    let project = Project::new(&[("META-INF/RASCAL.MF", "Source: src"), ("src/M.rsc", "module M\nimport Absent;")]);
    let parent =
        |name| format!("<parent><groupId>g</groupId><artifactId>{name}</artifactId><version>1</version></parent>");
    project.write(&installed("g:damaged:1", "jar"), &jar(&[("Other.rsc", "module Other")])[..40]);
    project.write(&installed("g:cyclic:1", "pom"), pom("g:cyclic:1", &[], &parent("cyclic")));
    let poms = [
        pom("g:app:1", &["g:absent:1", "g:damaged:1"], &parent("absent")),
        pom("g:app:1", &[], &parent("cyclic")),
        "<settings/>".into(),
        "<project>".into(),
    ];
    let sessions = poms.map(|pom| {
        project.write("pom.xml", pom);
        session(&project, "check src")
    });
    assert_snapshot("dependencies", &project, &sessions.concat());
}

const EDITED: &str = "module M
import List;
data Exp = lit(int n) | neg(Exp e) | twice(Exp e);
syntax Word = \"word\";
@ensures{/neg(_) !:= result}
Exp plain(Exp e) = visit (e) { case twice(a) => neg(a) };
Exp same(Exp e) = top-down visit (e) { case lit(n): ; };
Exp zero(int n) = bottom-up visit (lit(n)) { case lit(_) => lit(0) };
int number(Exp e) { switch (e) { case lit(n): return n; } }
int count(list[int] ns, int other) = size(ns) + other;
";

#[test]
fn of_an_editor() {
    let mut editor = Editor::showing(EDITED);
    let mut text = editor.text_with_hints("M.rsc");
    for place in ["Exp $0plain", "$0@ensures", "= $0visit", "top-down $0visit", "bottom-up $0visit", "int $0number"] {
        let at = editor.at("M.rsc", place);
        let params = json!({ "range": { "start": at, "end": at }, "context": { "diagnostics": [] } });
        let actions = each(&editor.request("codeAction", "M.rsc", params), "title").join("\n");
        text += &format!("\n==== at {place}\n{}\n---- actions\n{actions}\n", editor.hover("M.rsc", place));
    }

    let renames = [
        ("$0import", "a"),
        ("import $0List", "a"),
        ("$0size", "a"),
        ("syntax $0Word", "A"),
        ("$0result", "a"),
        ("Exp $0plain", "1a"),
        ("Exp $0plain", "visit"),
        ("Exp $0plain", "same"),
        ("int $0other", "ns"),
    ];
    let mut requests = Vec::from(renames.map(|(place, name)| {
        let at = editor.at("M.rsc", place);
        ("textDocument/rename", json!({ "textDocument": editor.document("M.rsc"), "position": at, "newName": name }))
    }));
    for command in ["absent", "rascalLight.runTest"] {
        let params = json!({ "command": command, "arguments": [editor.uri("M.rsc"), "absent"] });
        requests.push(("workspace/executeCommand", params));
    }
    text += "\n==== refusals\n";
    for (method, params) in requests {
        let id = editor.server.ask(method, params);
        text += &format!("{}\n", editor.server.response(&id)["error"]["message"].as_str().unwrap_or("(accepted)"));
    }
    for frame in ["{", "{}"] {
        editor.server.send_framed(frame);
        text += &format!("{}\n", editor.server.response(&Value::Null)["error"]["message"].as_str().unwrap());
    }
    editor.configure(json!({ "inlayHints": 1 }));
    text += editor.server.notification("window/showMessage")["message"].as_str().unwrap();
    assert_snapshot("editor", &editor.project, &text);
}
