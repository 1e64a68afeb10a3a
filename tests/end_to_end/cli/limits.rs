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
fn check_within_2_gibibytes(project: &Project, module: &str) -> crate::project::Run {
    let mut capped = std::process::Command::new("sh");
    capped.args(["-c", r#"ulimit -v 2097152 && exec "$0" check "$1""#, crate::project::PROGRAM, module]);
    crate::project::Run::of(capped.current_dir(project.path("")).env("NO_COLOR", "1"))
}

#[cfg(target_os = "linux")]
#[test]
fn a_value_that_doubles_with_each_step_is_approximated_with_a_note() {
    let (project, mut modules) = Project::example("tests/cases/explosive");
    let doublings =
        [("<1>", "t + t"), ("{<1>}", "t join t"), ("{1}", "t * t"), ("[1]", "[t, t]"), ("(1: 1)", "(t: t)")];
    for (index, (start, step)) in doublings.into_iter().enumerate() {
        let steps: String =
            (0..40).map(|at| format!("t{} = {}; ", at + 1, step.replace('t', &format!("t{at}")))).collect();
        let text = format!("module M{index}\nvalue f() {{ t0 = {start}; {steps}return t40; }}\n");
        modules.push(format!("M{index}.rsc"));
        project.write(&modules[modules.len() - 1], text);
    }
    for module in modules {
        crate::project::assert_contains(&check_within_2_gibibytes(&project, &module).stdout, "[not-analysed]");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_text_past_a_limit_is_an_error_within_2_gibibytes() {
    use crate::project::{assert_contains, texts_past_limits};

    for (limit, text) in texts_past_limits() {
        let run = check_within_2_gibibytes(&Project::new(&[("M.rsc", &text)]), "M.rsc");
        assert!(run.stdout.len() < 2000, "the excerpt is cut");
        assert_contains(&run.stdout, "error[input-too-large]");
        assert_contains(&run.stdout, limit);
        assert_eq!(run.status, 1);
    }
}
