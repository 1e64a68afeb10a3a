use serde_json::json;

use crate::project::{Project, Run, assert_contains, each};

const LOOK_UP: &str = "module M\n\nint lookUp(map[str, int] table, str key) = table[key];\n";

fn module(text: &str) -> Project {
    Project::new(&[("M.rsc", text)])
}

#[test]
fn text_shows_the_source_the_verdicts_and_the_counts() {
    let run = module(&format!("{LOOK_UP}\n@ensures{{result > 0}}\nint one() = 1;\n")).run(&["check", "M.rsc"]);
    assert_contains(&run.stdout, "warning[missing-key]: ");
    let excerpt = "\
 --> M.rsc:3:44
  |
3 | int lookUp(map[str, int] table, str key) = table[key];
  |                                            ^^^^^^^^^^
";
    assert_contains(&run.stdout, excerpt);
    let ending = "\
verified   M.rsc:5 one @ensures{result > 0}

Checked 1 file: 2 functions analysed, 0 approximated.
Properties: 1 verified, 0 refuted, 0 unverified.
Diagnostics: 0 errors, 1 warning, 0 hints.
";
    assert!(run.stdout.ends_with(ending), "{}", run.stdout);
    assert_eq!((run.status, run.stderr.as_str()), (0, ""));
}

#[test]
fn json_has_the_fixed_fields() {
    let text =
        "module M\nint count = 0;\n@ensures{count == old(count)}\nbool tick() { count = count + 1; return true; }\n";
    let run = module(text).run(&["check", "--format", "json", "M.rsc"]);
    let mut report = run.json();
    assert_contains(report["files"][0]["diagnostics"][0]["message"].take().as_str().unwrap(), "tick()");
    let file = json!({
        "path": "M.rsc", "dialect": "light",
        "diagnostics": [{ "code": "refuted-property", "severity": "error", "message": null, "function": "tick",
                          "line": 3, "column": 1, "end_line": 3, "end_column": 30 }],
        "functions": [{ "name": "tick", "line": 4, "status": "analysed", "returns": "true", "where": [],
                        "throws": null, "errors": [], "assumed": [] }],
        "properties": [{ "function": "tick", "kind": "ensures", "line": 3, "verdict": "refuted",
                         "counterexample": "tick()", "globals": { "count": "0" } }],
    });
    assert_eq!((report, run.status), (json!({ "version": 1, "files": [file] }), 1));
}

#[test]
fn columns_count_characters() {
    let report = module("module M\n/* é😀 */ int f() = missing;\n").report("M.rsc");
    assert_eq!(
        (&report["diagnostics"][0]["column"], &report["diagnostics"][0]["end_column"]),
        (&json!(20), &json!(27))
    );
}

#[test]
fn hints_are_counted_and_shown_on_request() {
    let project = module("module M\nint f(int n) = 1 / (n * n - 2);\n");
    let quiet = project.run(&["check", "M.rsc"]).stdout;
    assert_contains(&quiet, "1 hint (see --hints)");
    assert!(!quiet.contains("division-by-zero"), "{quiet}");
    assert_contains(&project.run(&["check", "--hints", "M.rsc"]).stdout, "hint[division-by-zero]");
    assert_eq!(each(&project.report("M.rsc")["diagnostics"], "severity"), ["hint"]);
}

#[test]
fn the_exit_status_tells_what_was_found() {
    let unverified = "@ensures{result != 2}\nint square(int n) = n * n;";
    for (body, status) in [
        ("int f() = 1;", 0),
        ("int f() = ;", 1),
        ("@ensures{result == 2}\nint f() = 1;", 1),
        (unverified, 1),
        (&format!("@allow{{unverified-property}}\n{unverified}"), 0),
    ] {
        assert_eq!(module(&format!("module M\n{body}\n")).run(&["check", "."]).status, status, "{body}");
    }
}

#[test]
fn wrong_usage_exits_with_2() {
    let usages: [&[&str]; 5] = [
        &[],
        &["check"],
        &["check", "--dialect", "french", "M.rsc"],
        &["check", "--source-root", "nowhere", "M.rsc"],
        &["shapes", "M.rsc", "--requires", "true"],
    ];
    for arguments in usages {
        let run = module(LOOK_UP).run(arguments);
        assert_eq!((run.status, run.stdout.as_str()), (2, ""), "{arguments:?}");
    }
}

#[test]
fn the_output_does_not_depend_on_the_run_or_on_the_other_files() {
    let (project, modules) = Project::example("examples/core");
    let together = project.check(&modules.iter().map(String::as_str).collect::<Vec<_>>());
    assert_eq!(together, modules.iter().map(|module| project.report(module)).collect::<Vec<_>>());
}

#[test]
fn a_file_that_is_named_twice_is_checked_once() {
    assert_eq!(module(LOOK_UP).check(&["M.rsc", ".", "./M.rsc"]).len(), 1);
}

#[test]
fn a_closed_pipe_is_harmless() {
    let project = module(LOOK_UP);
    let commands: [&[&str]; 5] = [
        &["check", "M.rsc"],
        &["check", "--format", "json", "M.rsc"],
        &["shapes", "M.rsc"],
        &["run", "M.rsc", "1"],
        &["test", "M.rsc"],
    ];
    for arguments in commands {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let run = Run::of(project.command(arguments).stdout(writer));
        assert_eq!((run.status, run.stderr.as_str()), (0, ""), "{arguments:?}");
    }
}

#[test]
fn a_lone_brace_in_a_contract_is_a_pitfall_and_keeps_its_meaning() {
    for (brace, codes) in [("}", &["pitfall"][..]), (r"\}", &[]), (r"\u007D", &[])] {
        let text = format!("module M\n@ensures{{result == \"{brace}\"}}\nstr f() = \"}}\";\n");
        let report = Project::new(&[("M.rsc", &text)]).report("M.rsc");
        assert_eq!(each(&report["diagnostics"], "code"), codes);
        assert_eq!(each(&report["properties"], "verdict"), ["verified"]);
    }
}
