//! What a team sets up for CI: `rascal-light.toml`, `--fail-on`, and the formats for annotations.

use serde_json::json;

use super::modules::{answering, asking, assert_answer};
use crate::project::{Project, assert_contains, each};

const SETTINGS: &str = "rascal-light.toml";

/// From the worst finding to none. Each has the name that `--fail-on` gives it.
const FINDINGS: [(&str, &str); 5] = [
    ("error", "int f() = missing;"),
    ("refuted", "@ensures{result > 0} int f(int n) = n;"),
    ("unverified", "@ensures{result == 0} java int f();"),
    ("warning", "void f(int n) { switch (n) { case _: ; case 0: ; } }"),
    ("none", "int f() = 1;"),
];

fn with_finding(name: &str) -> Project {
    let (_, text) = FINDINGS.iter().find(|(finding, _)| *finding == name).unwrap();
    Project::new(&[("M.rsc", &format!("module M\n{text}\n"))])
}

#[test]
fn fail_on_names_the_least_finding_that_fails() {
    for (found, (name, _)) in FINDINGS.iter().enumerate() {
        let project = with_finding(name);
        assert_eq!(project.run(&["check", "M.rsc"]).status, i32::from(found <= 2), "{name}");
        for (least, (flag, _)) in FINDINGS[..4].iter().enumerate() {
            assert_eq!(project.run(&["check", "--fail-on", flag, "M.rsc"]).status, i32::from(found <= least), "{name}");
        }
    }
}

#[test]
fn the_settings_file_decides_what_fails_unless_a_flag_does() {
    for (finding, settings, flags, status) in [
        ("warning", "failOn = \"warning\"", &[][..], 1),
        ("warning", "failOn = \"warning\"", &["--fail-on", "error"], 0),
        ("warning", "[severity]\nunreachable-case = \"error\"", &[], 1),
        ("warning", "severity.unreachable-case = \"off\"", &["--fail-on", "warning"], 0),
        ("unverified", "severity.unverified-property = \"hint\"", &[], 0),
        ("refuted", "severity.refuted-property = \"warning\"", &[], 0),
        ("refuted", "", &[], 1),
    ] {
        let project = with_finding(finding);
        project.write(SETTINGS, settings);
        assert_eq!(project.run(&[&["check", "M.rsc"], flags].concat()).status, status, "{settings}");
    }
}

#[test]
fn the_nearest_settings_file_gives_the_dialect_and_source_roots() {
    let project = Project::new(&[
        (SETTINGS, "dialect = \"light\"\n"),
        ("p/rascal-light.toml", "dialect = \"rascal\"\nsourceRoots = [\"../shared\"]\n"),
        ("p/app/Main.rsc", &asking("Main", "Lib")),
        ("shared/Lib.rsc", &answering("Lib", 1)),
        ("other/Lib.rsc", &answering("Lib", 2)),
    ]);
    for (flags, dialect, answer) in
        [(&[][..], "rascal", "1"), (&["--dialect", "light", "--source-root", "other"], "light", "2")]
    {
        let report = &project.check(&[flags, &["p/app/Main.rsc"]].concat())[0];
        assert_eq!(report["dialect"], dialect);
        assert_answer(report, answer);
    }
}

#[test]
fn wrong_settings_end_every_command() {
    for (settings, problem) in [
        ("\ndialect = rascal", "is not valid TOML: on line 2"),
        ("dialect = \"french\"", "sets `dialect` to \"french\", but it must be one of"),
        ("fail-on = \"error\"", "sets `fail-on`, but the settings are"),
        ("sourceRoots = \"src\"", "it must be a list of folders"),
        ("[severity]\nmissing-sock = \"off\"", "no diagnostic has that code"),
    ] {
        let project = with_finding("none");
        project.write(SETTINGS, settings);
        for command in [&["check", "M.rsc"][..], &["test", "M.rsc"], &["shapes", "M.rsc"], &["run", "M.rsc", "1"]] {
            let run = project.run(command);
            assert_eq!((run.status, run.stdout.as_str()), (2, ""), "{settings}");
            [SETTINGS, problem].iter().for_each(|part| assert_contains(&run.stderr, part));
        }
    }
}

const ODD_PATH: &str = "a b,c/é%.rsc";

/// Its error quotes text that each format could take for its own markup.
fn with_odd_text() -> Project {
    Project::new(&[(ODD_PATH, "module M\n\n/* é */ @ensures{result == \"\"}\nstr f() = \"%0A{0}[a](b)\";\n")])
}

#[test]
fn github_gets_one_line_for_each_diagnostic() {
    let run = with_odd_text().run(&["check", "--format", "github", "."]);
    let (annotation, rest) = run.stdout.split_once('\n').unwrap();
    let place = "file=a b%2Cc/é%25.rsc,line=3,endLine=3,col=9,endColumn=31";
    assert!(annotation.starts_with(&format!("::error {place},title=refuted-property::")), "{annotation}");
    assert_contains(annotation, "\"%250A{0}[a](b)\"");
    assert!(rest.starts_with("Checked 1 file") && run.status == 1, "{rest}");
}

#[test]
fn sarif_has_rules_and_results_with_their_places() {
    let project = with_odd_text();
    let run = project.run(&["check", "--format", "sarif", project.path("").to_str().unwrap(), "Absent.rsc"]);
    let log = run.json();
    let (driver, results) = (&log["runs"][0]["tool"]["driver"], &log["runs"][0]["results"]);
    assert_eq!((run.status, &log["version"], &driver["name"]), (1, &json!("2.1.0"), &json!("rascal-light")));
    assert_eq!(each(&driver["rules"], "id"), ["refuted-property", "unreadable-file"]);
    assert_eq!((each(results, "ruleId"), each(results, "level")), (each(&driver["rules"], "id"), vec!["error"; 2]));
    let region = json!({ "startLine": 3, "startColumn": 9, "endLine": 3, "endColumn": 31 });
    let place = json!({ "artifactLocation": { "uri": "a%20b%2Cc/%C3%A9%25.rsc" }, "region": region });
    assert_eq!(results[0]["locations"][0]["physicalLocation"], place);
    assert_contains(results[0]["message"]["text"].as_str().unwrap(), r#""%0A{{0}}[a\](b)""#);
}

#[test]
fn annotations_hold_hints_only_on_request() {
    let project = with_finding("warning");
    project.write(SETTINGS, "severity.unreachable-case = \"hint\"");
    for (format, marker) in [("github", "::notice "), ("sarif", "\"level\": \"note\"")] {
        let shows = |flags: &[&str]| {
            project.run(&[&["check", "M.rsc", "--format", format], flags].concat()).stdout.contains(marker)
        };
        assert_eq!((shows(&[]), shows(&["--hints"])), (false, true), "{format}");
    }
}
