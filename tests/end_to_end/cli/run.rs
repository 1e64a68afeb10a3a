use crate::project::{Project, Run, assert_contains};

fn run(arguments: &[&str]) -> Run {
    let text = r#"module M
import IO;
int half(int n) { println("halving <n>"); return n / 2; }
int first(list[int] numbers) = numbers[0];
int spin() { while (true) ; return 0; }
int sink(int n) = 1 + sink(n + 1);
"#;
    Project::new(&[("M.rsc", text)]).run(&[&["run", "M.rsc"], arguments].concat())
}

#[test]
fn it_prints_the_output_and_then_the_value() {
    let run = run(&["-half(8)"]);
    assert_eq!((run.stdout.as_str(), run.status), ("halving 8\n-4\n", 0));
}

#[test]
fn a_run_that_stops_says_why_and_where() {
    let cases: [(&[&str], _); 3] = [
        (&["first([])"], "\n  at M.rsc:4:32"),
        (&["spin()", "--steps", "1000"], "runs out of steps"),
        (&["sink(0)"], "nests calls too deeply"),
    ];
    for (arguments, message) in cases {
        let run = run(arguments);
        assert_contains(&run.stderr, message);
        assert_eq!((run.status, run.stdout.as_str()), (1, ""));
    }
}

#[test]
fn a_wrong_expression_is_wrong_usage() {
    for expression in ["half(", "third(3)"] {
        let run = run(&[expression]);
        assert_contains(&run.stderr, "in the expression: ");
        assert_eq!(run.status, 2);
    }
}
