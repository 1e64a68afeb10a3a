//! Runs that would never end, or fill the memory, stop soon; honest work is not overcharged.

use rascal_light_runtime::{Interpreter, Limit, RunBudget, Stop};

use crate::{function, program, run_main, shown};

const SMALL: RunBudget = RunBudget { steps: 100_000, depth: 100 };

#[test]
fn whatever_explodes_meets_a_limit() {
    for body in [
        "while (true) ;",
        "int n = 3; while (true) n *= n;",
        "real r = 0.3; while (true) r *= r;",
        "str s = \"a\"; while (true) s += s;",
        "str s = \"a\"; while (true) s = replaceAll(s, \"a\", s + s);",
        "T t = tip(); while (true) t = fork(t, t);",
        "xs = [0]; while (true) xs = [xs, xs];",
        "xs = [0..1000000000000];",
        "xs = upTill(1000000000000);",
        "xs = [0..1000] * [0..1000];",
        "r = 1e999999999 + 1;",
        "r = pow(10, 1000000000000);",
        "s = left(\"\", 1000000000000);",
        "b = [*_, *_, *_, *_, *_, -1] := [0..200];",
        "b = {*x, *y} := {*[0..200]} && false;",
        "b = /^(a*)*\\1b/ := left(\"\", 50, \"a\");",
        "top-down visit (tip()) { case tip() => fork(tip(), tip()) }",
        "innermost visit (0) { case int n => n + 1 }",
        "main();",
    ] {
        let imports = "import List; import String; import util::Math;";
        let program = program(&format!("{imports} data T = tip() | fork(T l, T r); void main() {{ {body} }}"));
        assert!(matches!(run_main(&program, SMALL), Err(Stop::Exhausted(_))), "{body}");
    }
}

#[test]
fn a_limit_is_not_caught() {
    let program = program("int main() { try return main(); catch: return 0; finally return 1; }");
    assert_eq!(run_main(&program, SMALL), Err(Stop::Exhausted(Limit::Depth)));
}

#[test]
fn deep_recursion_needs_no_large_stack() {
    let program = program("int down(int n) = n == 0 ? 0 : 1 + down(n - 1); int main() = down(9000);");
    assert_eq!(shown(&program, run_main(&program, RunBudget::default())), "9000");
}

#[test]
fn growing_a_collection_takes_linear_steps() {
    for (declaration, update) in [
        ("list[int] xs = []", "xs += i"),
        ("set[int] xs = {}", "xs += {i}"),
        ("map[int, int] xs = ()", "xs[i] = i"),
        ("str xs = \"\"", "xs += \"abc\""),
        ("list[int] xs = [0..n]", "xs[i] = 0"),
    ] {
        let steps = |n: u32| {
            let program =
                program(&format!("void main() {{ int n = {n}; {declaration}; for (i <- [0..n]) {update}; }}"));
            let mut interpreter = Interpreter::new(&program, RunBudget::default());
            assert_eq!(interpreter.run(function(&program, "main").id), Ok(None));
            interpreter.steps()
        };
        assert!(steps(10_000) < 11 * steps(1_000), "{update}");
    }
}

#[test]
fn a_reset_gives_the_same_run_again() {
    let program = program(
        "import util::Math; list[int] log = [arbInt() | _ <- [0..50]]; int main() { log += 0; return arbInt(); }",
    );
    let mut interpreter = Interpreter::new(&program, SMALL);
    let mut run = || {
        interpreter.reset();
        (interpreter.run(function(&program, "main").id), interpreter.steps())
    };
    let first = run();
    assert!(first.0.is_ok());
    assert_eq!(first, run());
}
