//! What the search for counterexamples can make up.

use rascal_light_analysis::inputs_for;
use rascal_light_runtime::{Interpreter, RunBudget};

use crate::{check, program};

const DATA: &str = "import List; import Map; import Node; import Set; import String;
    data E(loc src = |unknown:///|) = a() | b() | wrap(E e, int depth = 0) | lazy(E(E) next) | hook(bool(int) on = zero);
    anno int E@line;
    bool zero(int n) = n == 0;
    int height(E e) = wrap(x) := e ? 1 + height(x) : 0;";

/// The call that makes `f` false. It is run from its text, to see that it does.
fn falsified(parameters: &str, body: &str) -> String {
    let text = format!("{DATA} @ensures{{result}} bool f({parameters}) = {body};");
    let report = check(&text).functions.pop().unwrap();
    let call = report.properties[0].counterexample.clone().unwrap_or_else(|| panic!("not refuted: {body}")).call;
    let program = program(&format!("{text} bool main() = {call};"));
    let main = *program.root_functions().iter().find(|&&id| program.function(id).name == "main").unwrap();
    assert_eq!(Interpreter::new(&program, RunBudget::default()).run(main), Ok(Some(false.into())), "{call}");
    call
}

#[test]
fn keyword_fields_and_annotations_are_set() {
    assert!(falsified("E e", "!(e is wrap && e.depth == 7)").contains("depth = 7"));
    assert!(falsified("E e", "!(e@line? && e@line == 42)").contains("line = 42"));
    assert!(falsified("E e", "e.src.scheme != \"file\"").contains("src = |file:"));
    assert!(falsified("node n", "\"name\" notin getKeywordParameters(n)").contains("name = "));
}

#[test]
fn functions_are_made_up() {
    assert_eq!(falsified("E e", "lazy(g) := e ? g(a()) != b() : true"), "f(lazy(E(E _) { return b(); }))");
    assert_eq!(falsified("E e", "e is hook ? e.on(0) : true"), "f(hook(on = bool(int _) { return false; }))");
    assert!(falsified("bool(int) p", "p(1) == p(2)").contains("return x == "));
    falsified("list[&T] xs, bool(&T) p", "[x | x <- xs, p(x)] == xs");
}

#[test]
fn untyped_nodes_follow_the_patterns() {
    assert!(falsified("node n", "\"pair\"(3, _) !:= n").starts_with("f(\"pair\"(3, "));
}

#[test]
fn the_sizes_in_the_code_are_reached() {
    falsified("list[int] xs", "[i | i <- index(xs), i >= 9] == []");
    falsified("set[str] names", "size(names) < 12");
    falsified("map[int, E] table", "size(table) < 12");
    falsified("str text", "size(text) < 30");
    falsified("E e", "height(e) < 12");
}

#[test]
fn the_inputs_of_a_test_meet_what_it_requires() {
    let inputs = |tag: &str, body: &str| {
        let program = program(&format!("{DATA} {tag} test bool t(list[int] xs, int n) {{ {body} return true; }}"));
        let test = *program.root_functions().iter().find(|&&id| program.function(id).name == "t").unwrap();
        let sizes = |input: Vec<rascal_light_runtime::Value>| {
            (input[0].children().count(), input[1].as_int().unwrap().saturated())
        };
        inputs_for(&program, test, 20).into_iter().map(sizes).collect::<Vec<_>>()
    };
    let drawn = inputs("@requires{size(xs) == 5 && n > 1000 && n % 2 == 0}", "");
    assert!(drawn.len() == 20 && drawn.iter().all(|&(size, n)| size == 5 && n > 1000 && n % 2 == 0), "{drawn:?}");
    assert!(inputs("", "assert n > 0;").iter().any(|&(_, n)| n <= 0));
}
