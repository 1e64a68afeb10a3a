//! Large texts, on both sides of the limits.

use crate::project::{Project, each, items};

#[test]
fn long_lists_and_chains_are_ordinary() {
    let text = format!(
        "module M\nlist[int] numbers() = [{}];\nint sum(int n) = {};\nint pick(int n) {{ {} return 0; }}\n",
        (0..50_000).map(|n| n.to_string()).collect::<Vec<_>>().join(", "),
        ["n"; 2000].join(" + "),
        (0..2000).map(|n| format!("if (n == {n}) return {n}; else ")).collect::<String>(),
    );
    let report = Project::new(&[("M.rsc", &text)]).report("M.rsc");
    assert_eq!(each(&report["functions"], "name"), ["numbers", "sum", "pick"]);
    assert!(items(&report["diagnostics"]).iter().all(|found| found["severity"] == "information"), "{report}");
}

#[cfg(target_os = "linux")]
#[test]
fn a_text_past_a_limit_is_an_error_within_2_gibibytes() {
    use crate::project::{PROGRAM, Run, assert_contains, texts_past_limits};

    for (limit, text) in texts_past_limits() {
        let project = Project::new(&[("M.rsc", &text)]);
        let mut capped = std::process::Command::new("sh");
        capped.args(["-c", r#"ulimit -v 2097152 && exec "$0" check M.rsc"#, PROGRAM]);
        let run = Run::of(capped.current_dir(project.path("")).env("NO_COLOR", "1"));
        assert!(run.stdout.len() < 2000, "the excerpt is cut");
        assert_contains(&run.stdout, "error[input-too-large]");
        assert_contains(&run.stdout, limit);
        assert_eq!(run.status, 1);
    }
}
