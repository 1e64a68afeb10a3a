use crate::project::{Project, assert_contains, each};

const TESTS: &str = "module M
java bool outside();
test bool holds(int n) = n + 0 == n;
test bool breaks(int n) = n == 0;
@ignore
test bool waits() = false;
test bool needsJava() = outside();
";

#[test]
fn each_test_gets_an_outcome() {
    let project = Project::new(&[("M.rsc", TESTS)]);
    let run = project.run(&["test", "--format", "json", "M.rsc"]);
    let report = run.json();
    assert_eq!(each(&report["tests"], "name"), ["holds", "breaks", "waits", "needsJava"]);
    assert_eq!(each(&report["tests"], "outcome"), ["passed", "failed", "ignored", "unsupported"]);
    assert_eq!(each(&report["tests"], "path"), ["M.rsc"; 4]);
    assert_eq!((report["version"].as_u64(), run.status), (Some(1), 1));

    let text = project.run(&["test", "M.rsc"]).stdout;
    assert_contains(&text, "failed      M.rsc:4 breaks: breaks(");
    assert_contains(&text, "4 tests: 1 passed, 1 failed, 1 ignored, 1 unsupported.\n");
}

#[test]
fn only_a_failure_or_an_unusable_file_fails_the_run() {
    let project =
        Project::new(&[("M.rsc", &TESTS.replace("n == 0", "true")), ("Broken.rsc", "module Broken\ntest bool (\n")]);
    assert_eq!(project.run(&["test", "M.rsc"]).status, 0);
    for (other, message) in [("Broken.rsc", "syntax-error"), ("Missing.rsc", "it does not exist")] {
        let run = project.run(&["test", "M.rsc", other]);
        assert_contains(&run.stderr, message);
        assert_contains(&run.stdout, "2 passed");
        assert_eq!(run.status, 1);
    }
}
