//! What the counterexample search and the soundness test ask of the interpreter.

use rascal_light_model::core::{ShapeExpr, Site};
use rascal_light_runtime::{Interpreter, Order, RunBudget, Value};

use crate::{function, program, run_main, shown};

#[test]
fn an_ensures_sees_entry_values_the_result_and_final_globals() {
    let program = program(
        "int total = 0;
         @ensures{total == old(total) + n && result == n + 1}
         @ensures{total == old(total)}
         @ensures{[0][n] == 0}
         int add(int n) { total += n; n += 1; return n; }",
    );
    let (add, arguments) = (function(&program, "add"), [Value::int(2)]);
    let mut interpreter = Interpreter::new(&program, RunBudget::default());
    interpreter.set_global(program.assigned_globals()[0], Some(Value::int(5)));
    let old = interpreter.globals();
    let result = interpreter.call(&program.overloads_of(add.id), &arguments, &[]).unwrap();
    let check = |contract| interpreter.check_contract(add, contract, &arguments, &[], result.as_ref(), &old).ok();
    assert_eq!(Vec::from_iter(add.contracts.iter().map(check)), [Some(true), Some(false), None]);
    assert_eq!(interpreter.global(program.assigned_globals()[0]), Ok(Some(Value::int(7))));
}

#[test]
fn a_broken_precondition_is_noted_and_the_run_goes_on() {
    let text = "@requires{n > 0} int f(int n) = n; int main() = f(1) + f(0) + f(2);";
    let program = program(text);
    let mut interpreter = Interpreter::new(&program, RunBudget::default());
    interpreter.options.check_preconditions = true;
    assert_eq!(interpreter.run(function(&program, "main").id), Ok(Some(Value::int(3))));
    assert_eq!(
        Vec::from_iter(interpreter.trace().broken_preconditions.iter().map(|site| site.span.of(text))),
        ["f(0)"]
    );
}

#[test]
fn values_are_tested_against_shapes() {
    for (shape, inside, outside) in [
        ("n(int{0..}) | p(S, S)", "p(n(0), n(1))", "p(n(0), n(-1))"),
        ("S | n(1)", "n(1)", "n(2)"),
        ("[n(0), _*, n(1)]", "[n(0), n(1), n(1)]", "[n(0), n(1), n(0)]"),
        ("[n(_)+, n(1)?, p(_, _)*]", "[n(1)]", "[p(n(0), n(0))]"),
        ("[n(0)?, n(1)]", "[n(1)]", "[n(0), n(0), n(1)]"),
        ("E with n(0), p", "p(n(1), n(0))", "n(0)"),
        ("T + n(1); T = n(0) | p(T, n(0))", "p(n(1), n(0))", "p(n(0), n(1))"),
        ("T + p(S, T); T = E without p, n(2)", "p(n(1), p(n(0), n(0)))", "p(n(1), n(2))"),
        ("E without p(x, x)", "p(n(0), n(1))", "p(n(0), p(n(1), n(1)))"),
        ("map[\"a\", list[_]{1..}]", "(\"a\": [1])", "(\"a\": [])"),
        ("tuple[set[E without n], _]", "<{}, 1>", "<{n(1)}, 1>"),
    ] {
        let program = program(&format!(
            "data E = n(int v) | p(E l, E r); @shape{{S = {shape}}} value main() = [{inside}, {outside}];"
        ));
        let values = run_main(&program, RunBudget::default()).unwrap().unwrap();
        let mut interpreter = Interpreter::new(&program, RunBudget::default());
        let named = ShapeExpr::Named(program.visible_shapes()[0]);
        let answers: Vec<_> = values.children().map(|value| interpreter.has_shape(value, &named)).collect();
        assert_eq!(answers, [Ok(true), Ok(false)], "{shape}");
    }
}

#[test]
fn open_orders_can_be_reversed() {
    let program =
        program("int f(int _) = 1; int f(0) = 2; value main() = <f(0), [x | x <- {1, 2}], [x | x <- [1, 2]]>;");
    let outcomes = [Order::Forward, Order::Reversed].map(|order| {
        let mut interpreter = Interpreter::new(&program, RunBudget::default());
        interpreter.options.order = order;
        shown(&program, interpreter.run(function(&program, "main").id))
    });
    assert_eq!(outcomes, ["<1, [1, 2], [1, 2]>", "<2, [2, 1], [1, 2]>"]);
}

#[test]
fn the_observer_hears_of_whole_matches_outside_the_library() {
    let text = "import List; value main() = [push(x, []) | <x, 1> <- [<5, 0>, <6, 1>]];";
    let program = program(text);
    let mut heard = Vec::new();
    let mut observer =
        |site: Site, value: &Value| heard.push(format!("{}: {}", site.span.of(text), value.display(program.types())));
    let mut interpreter = Interpreter::new(&program, RunBudget::default());
    interpreter.set_observer(&mut observer);
    assert!(interpreter.run(function(&program, "main").id).is_ok());
    drop(interpreter);
    assert_eq!(heard, ["x: 6", "x: 6", "push(x, []): [6]"]);
}
