use crate::project::{Project, assert_contains};

fn project() -> Project {
    let text = r#"module M
data Light = red() | amber() | green();

@ensures{result != amber()}
Light next(Light light) {
  if (light == amber()) throw "stuck";
  return light == red() ? green() : red();
}

int first(list[int] numbers) = numbers[0];
"#;
    Project::new(&[("M.rsc", text)])
}

#[test]
fn every_function_is_summed_up() {
    let run = project().run(&["shapes", "M.rsc"]);
    let expected = r#"Light next(Light light)
  returns       red() | green()
  throws        "stuck"
  verified      @ensures{result != amber()}

int first(list[int] numbers)
  returns       int
  needs numbers [int+]
  may fail with index-out-of-bounds
"#;
    assert_eq!((run.stdout.as_str(), run.status), (expected, 0));
}

#[test]
fn requires_narrows_the_input() {
    let run =
        project().run(&["shapes", "M.rsc", "next", "--requires", "light != amber()", "--requires", "light != green()"]);
    assert_eq!(
        run.stdout,
        "Light next(Light light)\n  returns       green()\n  verified      @ensures{result != amber()}\n"
    );
}

#[test]
fn a_wrong_function_or_condition_is_wrong_usage() {
    let cases: [(&[&str], _); 3] = [
        (&["last"], "no function `last`; it has next, first"),
        (&["next", "--requires", "light =="], "--requires: "),
        (&["next", "--requires", "lamp == red()"], "lamp"),
    ];
    for (arguments, message) in cases {
        let run = project().run(&[&["shapes", "M.rsc"], arguments].concat());
        assert_contains(&run.stderr, message);
        assert_eq!((run.status, run.stdout.as_str()), (2, ""));
    }
}

#[test]
fn a_syntax_error_is_shown_beside_the_other_functions() {
    let run = Project::new(&[("M.rsc", "module M\nint f() = ;\nint g() = 1;\n")]).run(&["shapes", "M.rsc"]);
    assert_contains(&run.stderr, "error[syntax-error]");
    assert_contains(&run.stdout, "int g()\n  returns       1\n");
    assert_eq!(run.status, 1);
}

#[test]
fn it_says_where_it_knows_too_little() {
    let steps: String = (0..2000).map(|n| format!("  n = n + {n};\n")).collect();
    let project = Project::new(&[
        ("Large.rsc", &format!("module Large\nint large(int n) {{\n{steps}  return n;\n}}\n")),
        ("M.rsc", "module M\nimport Large;\nint call(int n) = large(n);\nvalue field(node n) = n.name;\n"),
    ]);
    assert_contains(&project.run(&["shapes", "M.rsc", "call"]).stdout, "  knows by type large\n");
    assert_contains(&project.run(&["shapes", "M.rsc", "field"]).stdout, "values of which too little is known");
}
