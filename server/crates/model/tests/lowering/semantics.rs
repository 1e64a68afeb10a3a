//! What lowered constructs do when they are run.

use crate::{light, rascal, run};

const DECLARATIONS: &str = "
    data T = a() | b(int n) | c(int n, str tag_ = \"<n>\") | pair(T left, T right);
    data Box = box(map[str, list[int]] items);
    alias Point = tuple[int x, int y];
    alias Edges[&N] = rel[&N from, &N to];
    list[str] trace = [];
    int traced(str note, int n) { trace += note; return n; }";

#[track_caller]
fn gives(body: &str, expected: &str) {
    assert_eq!(run(&rascal(&format!("{DECLARATIONS} value main() {{ {body} }}"))), expected);
}

/// For what Rascal's interpreter does otherwise.
#[track_caller]
fn gives_in_light(body: &str, expected: &str) {
    assert_eq!(run(&light(&format!("{DECLARATIONS} value main() {{ {body} }}"))), expected);
}

#[test]
fn a_variable_in_scope_is_compared_and_a_typed_one_is_fresh() {
    gives(
        "n = 1; return [b(n) := b(1), b(n) := b(2), b(int n) := b(2), pair(x, x) := pair(a(), b(1))];",
        "[true,false,true,false]",
    );
}

#[test]
fn a_variable_without_a_value_is_bound_by_a_pattern() {
    gives("int n; if (b(n) := b(4)) return n; return 0;", "4");
}

#[test]
fn an_untyped_variable_lives_in_the_block_that_first_assigns_it() {
    gives("{ x = 1; } return b(x) := b(2);", "true");
    gives("x = 1; { x = 2; } return x;", "2");
}

#[test]
fn both_arms_of_an_or_bind_one_variable() {
    gives("return [n | t <- [b(1), a(), c(2)], b(n) := t || c(n) := t];", "[1,2]");
    gives_in_light("return [n | c(n) := b(1) || (any(n <- [7]) && b(n) := b(1))];", "[1]");
}

#[test]
fn an_or_that_binds_nothing_has_one_solution() {
    gives_in_light("return [1 | (true && true) || b(_) := b(1) || /a() := pair(a(), a())];", "[1]");
    gives_in_light("return [1 | false || /a() := pair(a(), a())];", "[1]");
}

#[test]
fn an_implication_holds_for_each_solution_of_its_left_side() {
    gives_in_light(
        "t = pair(b(1), b(2)); return [/b(n) := t ==> n > 0, /b(n) := t ==> n > 1, a() := t ==> false];",
        "[true,false,true]",
    );
    gives(
        "return [true <==> true, true <==> false, false <==> false, false <==> (false <==> true)];",
        "[true,false,true,true]",
    );
}

#[test]
fn quantifiers_range_over_generators() {
    gives_in_light(
        "xs = [1, 2]; return [all(x <- xs, x > 0), all(x <- xs && x > 1), all(x <- xs, 1 := x), all(_ <- [])];",
        "[true,false,false,true]",
    );
    gives("return [any(x <- [1, 2], x > 1), any(x <- [1, 2], x > 2)];", "[true,false]");
}

#[test]
fn a_deep_generator_starts_below_the_root() {
    gives("return [[n | /b(n) <- b(1)], [n | /b(n) <- pair(b(1), b(2))]];", "[[],[1,2]]");
}

#[test]
fn a_group_of_a_regular_expression_binds_and_is_referred_back_to() {
    gives("return [x | s <- [\"aa\", \"ab\"], /^<x: [a-z]><x>$/ := s];", "[\"a\"]");
}

#[test]
fn reducers_nest() {
    gives("return (0 | it + (10 | it * y | y <- [x, 2]) | x <- [1, 2]);", "60");
}

#[test]
fn definedness_is_tested_without_an_exception() {
    gives("m = (1: (2: 3)); return [m[1][2]?, m[1][5]?, m[5][2]?, [1][0]?, [1][3]?];", "[true,false,false,true,false]");
    gives("m = (1: 2); return [m[1] ? 0, m[0 + 2] ? 0, [1][3] ? 9, a().n ? 7];", "[2,0,9,7]");
    gives(
        "return [c(1).tag_?, c(1, tag_ = \"t\").tag_?, c(1).tag_ ? \"none\", c(1).tag_];",
        "[false,true,\"none\",\"1\"]",
    );
    gives("m = (); m[1] ? 10 += 1; m[1] ? 10 += 1; m[1] ?= 0; m[2] ?= 5; return m;", "(1:12,2:5)");
}

#[test]
fn a_keyword_parameter_is_defined_if_it_was_passed() {
    gives("bool given(int k = 1) = k?; return [given(), given(k = 1)];", "[false,true]");
}

#[test]
fn an_assignment_evaluates_its_right_side_first_and_each_index_once() {
    let body =
        "x = box((\"k\": [1, 2])); x.items[\"k\"][traced(\"index\", 1)] += traced(\"value\", 5); return <x, trace>;";
    gives(body, "<box((\"k\":[1,7])),[\"value\",\"index\"]>");
    gives("trace += \"<traced(\"inner\", 1)>\"; return trace;", "[\"inner\",\"1\"]");
}

#[test]
fn an_assignment_keeps_what_its_right_side_stored() {
    let text = "map[int, int] memo = ();
        int fib(int n) { if (n < 2) return n; if (n notin memo) memo[n] = fib(n - 1) + fib(n - 2); return memo[n]; }
        value main() = <fib(4), memo>;";
    assert_eq!(run(&rascal(text)), "<3,(2:1,3:2,4:3)>");
}

#[test]
fn tuples_are_assigned_at_once() {
    gives("<x, y> = <1, 2>; <x, y> = <y, x>; <_, <z, x>> = <0, <x, 9>>; return [x, y, z];", "[9,1,2]");
}

#[test]
fn labels_become_positions() {
    gives("Point p = <1, 2>; q = p; q.y = 5; return [q.x, q.y, p[x = 7].x, p has x];", "[1,5,7,true]");
    gives("Edges[int] e() = {<1, 2>}; return <e().to, e()<to, from>, [t.from | t <- e()]>;", "<{2},{<2,1>},[1]>");
    gives("map[str key, Point at] m = (\"a\": <1, 2>); return <m.key, m[\"a\"].y>;", "<{\"a\"},2>");
    gives(
        "&T first(list[&T] xs) = xs[0]; list[Point] ps = [<3, 4>]; if ([p] := ps) return <first(ps).y, p.x>;",
        "<4,3>",
    );
}

#[test]
fn loops_give_what_they_append() {
    gives("return outer: for (x <- [1, 2]) for (y <- [10, 20]) append outer: x + y;", "[11,21,12,22]");
    gives("xs = for (_ <- [1]) ; return xs;", "[]");
    gives("return ({ n = 1; while (n > 0) n -= 1; });", "[]");
}

#[test]
fn jumps_follow_their_labels() {
    gives(
        "n = 0; outer: for (x <- [1, 2, 3]) for (_ <- [1, 2]) { if (x == 1) continue outer; if (x == 3) break outer; n += 1; } return n;",
        "2",
    );
    gives("n = 0; do { n += 1; if (n < 5) continue; n = 100; } while (n < 3); return n;", "3");
}

#[test]
fn templates_indent_and_repeat() {
    gives("s = \"x\\ny\"; return \"{\n  '  <s>\n  '}\";", "\"{\\n  x\\n  y\\n}\"");
    gives("return \"<for (x <- [1, 2]) {><if (x > 1) {>,<} else {>(<}><x><}>\";", "\"(1,2\"");
}

#[test]
fn nested_functions_are_visible_in_their_whole_block() {
    gives("bool even(int n) = n == 0 || odd(n - 1); bool odd(int n) = n != 0 && even(n - 1); return even(4);", "true");
    gives("void bump() { count += 1; } int count = 0; bump(); bump(); return count;", "2");
    gives("int traced(str _, int n) = -n; return traced(\"\", 1);", "-1");
}

#[test]
fn closures_share_the_variables_that_change() {
    gives("n = 0; f = int() { n += 1; return n; }; f(); n += 10; return <f(), n>;", "<12,12>");
    gives_in_light("fs = [int() { return x; } | x <- [1, 2]]; return [f() | f <- fs];", "[1,2]");
}

#[test]
fn variadic_functions_collect_their_arguments() {
    gives("list[int] rest(int _, int xs...) = xs; return [rest(1), rest(1, 2, 3), rest(1, [4])];", "[[],[2,3],[4]]");
}

#[test]
fn an_assertion_leaves_its_bindings() {
    gives("t = b(3); assert b(n) := t; return n;", "3");
}

#[test]
fn the_expected_type_picks_among_like_constructors() {
    let text = "data A = none(); data B = none() | some(B inner);
        B make() = some(none());
        value main() { B b = none(); return <B _ := b, make() == some(B::none())>; }";
    assert_eq!(run(&rascal(text)), "<true,true>");
}

#[test]
fn an_unlabelled_fail_goes_where_the_dialect_says() {
    let text = "int main() { switch (1) { case 1: { if (true) fail; return 1; } default: return 2; } }";
    assert_eq!([run(&light(text)), run(&rascal(text))], ["2", "1"]);
}

#[test]
fn only_a_light_body_gives_its_last_value() {
    let text = "int main() { switch (1) { case 1: if (true) 5; }; }";
    assert_eq!(run(&light(text)), "5");
    assert_ne!(run(&rascal(text)), "5");
    assert_eq!(run(&light("int main() { switch (1) { case n => n + 1 when n > 0 } }")), "2");
}

#[test]
fn the_light_dialect_needs_no_imports_and_prefers_the_users_names() {
    let text = "data T = head(list[int] xs) | leaf();
        int size(T _) = 7;
        value main() = <size(leaf()), size([1, 2]), head([3]), reverse([1, 2])>;";
    assert_eq!(run(&light(text)), "<7,2,head([3]),[2,1]>");
}
