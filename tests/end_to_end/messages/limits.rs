//! What is said of texts that are too large for something. The excerpts are left out: they are as large as the texts.

use std::fs::File;

use super::assert_snapshot;
use crate::project::{Project, Run, each, texts_past_limits};

#[test]
fn of_texts() {
    let project = Project::new(&[]);
    let more = [
        format!("int n = {};", "1".repeat(100_001)),
        "int f() = ;\n".repeat(101),
        format!("int f() = 1;\n{}", "/* a ".repeat(200_000)),
        format!("bool f() = {};", ["true"; 4000].join(" ==> ")),
        format!("int f() = g({}1 2);", "1, ".repeat(60_000)),
    ];
    let messages = |text: String| {
        project.write("M.rsc", text);
        let report = project.report("M.rsc");
        let all = each(&report["diagnostics"], "message");
        all[all.len().saturating_sub(2)..].iter().map(|message| format!("{message}\n")).collect::<String>()
    };
    let mut text: String = texts_past_limits().map(|(_, text)| text).into_iter().chain(more).map(messages).collect();
    project.write("Huge.rsc", " ".repeat(9 << 20));
    text += &Run::of(project.command(&["format", "-"]).stdin(File::open(project.path("Huge.rsc")).unwrap())).stderr;
    assert_snapshot("limits", &project, &text);
}

fn assert_messages(name: &str, text: &str) {
    let project = Project::new(&[("M.rsc", text)]);
    assert_snapshot(name, &project, &each(&project.report("M.rsc")["diagnostics"], "message").join("\n\n"));
}

#[test]
fn of_a_callee_that_takes_too_many_steps() {
    let loops: String = (0..12).map(|n| format!("solve (n) {{ c{n} = 0; while (c{n} < n) {{ c{n} += 1; ")).collect();
    let heavy = format!("int heavy(int n) {{ {loops}{} return n; }}", "}".repeat(24));
    assert_messages("heavy_callee", &format!("module M {heavy} @ensures{{result != 2}} int f(int n) = heavy(n);"));
}

#[test]
fn of_a_proof_that_takes_too_many_steps() {
    let heavy = include_str!("../../../benchmarks/programs/RepeatedVisit.rsc").replace("RepeatedVisit", "M");
    assert_messages("heavy_proof", &format!("{heavy} D caller(D d) = /mark(_) := d ? d : f(d);"));
}
