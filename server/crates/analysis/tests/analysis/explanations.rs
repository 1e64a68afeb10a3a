//! What is said of a contract that is not verified.

use rascal_light_analysis::{Options, Session};
use rascal_light_model::{Code, Diagnostic, Dialect, Program};

use crate::{TREE, program};

/// Never true, which the analysis cannot see.
const NEVER: &str = "counter * counter == 2";

fn is_verdict(diagnostic: &Diagnostic) -> bool {
    matches!(diagnostic.code, Code::RefutedProperty | Code::UnverifiedProperty)
}

fn verdicts_on(program: &Program, name: &str) -> Vec<Diagnostic> {
    let id = *program.root_functions().iter().find(|&&id| program.function(id).name == name).unwrap();
    let mut reports = Session::default().check_functions(program, &[id], Options::default(), &|| false).unwrap();
    reports.remove(0).diagnostics.into_iter().filter(is_verdict).collect()
}

/// The message on the contract of `f`, and the code of each place in its chain.
fn explained(text: &str) -> (String, Vec<String>) {
    let text =
        format!("import Node; {TREE} int counter = 0; void tick() {{ counter += 1; }} {text}").replace("NEVER", NEVER);
    let found = verdicts_on(&Program::from_text(&text, Dialect::Light), "f")
        .into_iter()
        .next()
        .unwrap_or_else(|| panic!("verified: {text}"));
    let places = found.all_places().iter().filter(|(_, span, _)| !NEVER.starts_with(span.of(&text)));
    (found.message.clone(), places.map(|(_, span, _)| span.of(&text).to_owned()).collect())
}

#[track_caller]
fn assert_says(text: &str, phrases: &[&str], places: &[&str]) {
    let (message, chain) = explained(text);
    assert!(phrases.iter().all(|phrase| message.contains(phrase)), "{message}");
    assert_eq!(chain, places, "{message}");
}

#[test]
fn the_smallest_offending_term_is_shown_with_the_alternative_that_it_breaks() {
    let shapes = "@shape{Leaf = tip() | num_(int); Flat = Leaf | red(Leaf) | fork(Flat, Flat) | many(list[Leaf]{..2})}";
    let giving =
        |wrong: &str| format!("{shapes} @ensures{{Flat _ := result}} T f() = fork(tip(), NEVER ? {wrong} : tip());");
    assert_says(
        &giving("red(red(tip()))"),
        &[
            "may contain `red(red(_))`, which `Flat` does not allow",
            "breaks the alternative `red(Leaf)`",
            "may be built by `red(red(tip()))`",
        ],
        &["red(red(tip()))"],
    );
    assert_says(&giving("blue(tip())"), &["may contain `blue(_)`", "only `Flat` can stand"], &["blue(tip())"]);
    assert_says(
        &giving("many([tip(), tip(), tip()])"),
        &["may contain `many([_, _, _])`"],
        &["many([tip(), tip(), tip()])"],
    );
}

#[test]
fn a_term_is_followed_through_the_passes_of_a_pipeline() {
    let passes = |guard: &str| {
        format!(
            "T paint(T t) = {guard} ? blue(t) : t;
             T first(T t) = visit (t) {{ case blue(x) => x }};
             T second(T t) = visit (t) {{ case red(x) => paint(x) }};
             T third(T t) = visit (t) {{ case num_(n) => num_(n + 1) }};
             @ensures{{/blue(_) !:= result}} T f(T t) = third(second(first(t)));"
        )
    };
    let chain = ["blue(t)", "paint(x)", "visit", "second(first(t))", "third(second(first(t)))"];
    assert_says(
        &passes("NEVER"),
        &["not proved", "may be built by `blue(t)` in `paint`, in the pass `second`"],
        &chain,
    );
    assert_says(
        &passes("t is tip"),
        &["does not hold", "is built by `blue(t)` in `paint`, in the pass `second`"],
        &chain,
    );
}

#[test]
fn a_term_of_the_input_is_blamed_on_the_place_that_lets_it_through() {
    let text = "@ensures{/red(_) !:= result} T f(T t) {
          switch (t) {
            case red(x): return f(x);
            case blue(x): return blue(NEVER ? x : f(x));
            case fork(x, y): return fork(f(x), f(y));
            default: return tip();
          }
        }";
    assert_says(text, &["may get through", "Add a case"], &[&format!("blue({NEVER} ? x : f(x))")]);
}

#[test]
fn the_failing_part_of_a_conjunction_is_named() {
    let text = "@ensures{/red(_) !:= result && /blue(_) !:= result} T f() = NEVER ? blue(tip()) : tip();";
    assert_says(text, &["which `/blue(_) !:= result` does not allow"], &["blue(tip())"]);
}

#[test]
fn a_failure_in_a_callee_is_followed_to_its_place() {
    let text = "int inner(T t) = t.n; int outer(T t) = inner(t); @safe int f() = outer(NEVER ? tip() : num_(1));";
    assert_says(
        text,
        &["in `inner`, the value may be `tip()`"],
        &["t.n", "inner(t)", &format!("outer({NEVER} ? tip() : num_(1))")],
    );
}

#[test]
fn what_the_analysis_lacks_is_named() {
    let no_red = "@ensures{/red(_) !:= result}";
    assert_says(
        &format!("java T outside(); {no_red} T f() = blue(outside());"),
        &["`outside` is known by its type only"],
        &["outside()"],
    );
    assert_says(
        &format!("{no_red} T f(T(T) g) = NEVER ? g(tip()) : tip();"),
        &["function that is called there is not known"],
        &["g(tip())"],
    );
    let (message, _) = explained(&format!("data B = box(value held); {no_red} B f(value v) = box(NEVER ? v : 0);"));
    assert!(message.contains("the field `held` of `box` has the type `value`"), "{message}");
    let (message, _) = explained(&format!("import Absent; {no_red} T f() = tip();"));
    assert!(message.contains("`Absent` was not found"), "{message}");
    let (message, _) = explained(
        "int depth(T t) = red(x) := t ? depth(x) + 1 : 0; @ensures{depth(result) == depth(t)} T f(T t) = visit (t) { case num_(n) => num_(n + 1) };",
    );
    assert!(message.contains("the recursive `depth`"), "{message}");
    let (message, _) = explained("@ensures{nonsense(result)} T f() = tip();");
    assert!(message.contains("the condition cannot be analysed"), "{message}");
}

#[test]
fn an_assertion_is_followed_to_what_may_break_it() {
    let text = "T g() = NEVER ? fork(red(tip()), tip()) : tip(); void f() { tick(); T t = g(); assert /red(_) !:= t; }";
    assert_says(
        text,
        &["may be false where `t` is", "may be built by `fork(red(tip()), tip())` in `g`"],
        &["fork(red(tip()), tip())", "g()"],
    );
}

#[test]
fn two_clauses_whose_order_matters_are_shown() {
    let (message, places) = explained("int g(tip()) = 1; int g(T _) = 2; @ensures{result == 1} int f() = g(tip());");
    assert!(
        message.contains("the order of two clauses of `g` is open, and in the other order `f()` gives 2"),
        "{message}"
    );
    assert!(places.ends_with(&["int g(tip())".to_owned(), "int g(T _)".to_owned()]), "{places:?}");
}

#[test]
fn places_in_other_functions_move_with_their_text() {
    let (mut session, parts) =
        (Session::default(), ["T g() = red(tip());", "@ensures{/red(_) !:= result} T f() = g();"]);
    for text in [format!("{TREE}{}", parts.concat()), format!("{TREE}\n\n{} {}", parts[1], parts[0])] {
        let report = session.check(&program(&text), Options::default(), &|| false).unwrap();
        let found = report.functions.iter().flat_map(|it| &it.diagnostics).find(|it| is_verdict(it)).unwrap();
        assert_eq!(found.chain.iter().map(|(_, span, _)| span.of(&text)).collect::<Vec<_>>(), ["red(tip())", "g()"]);
    }
    assert_eq!(session.analysed(), 0);
}

const FRONT: &str = include_str!("../../../../../tests/cases/compiler/Front.rsc");

/// The first verdict on the function with `wrong` for `right`, which must point at that line.
fn seeded(function: &str, right: &str, wrong: &str) -> Diagnostic {
    let is_shape = |line: &str| line.split_once(" _ := result").is_some_and(|(tag, _)| !tag.contains([' ', '(']));
    let is_kept = |line: &&str| !(line.starts_with("@ensures") || line.starts_with("@safe")) || is_shape(line);
    let front: String = FRONT.lines().filter(is_kept).map(|line| format!("{line}\n")).collect();
    assert_eq!(front.matches(right).count(), 1, "{right}");
    let text = front.replace(right, wrong);
    let found = verdicts_on(&program(&text), function).remove(0);
    let line = |offset: usize| text[..=offset].lines().count();
    assert_eq!(line(found.related[0].1.start as usize), line(front.find(right).unwrap()), "{}", found.message);
    found
}

fn assert_finds(pass: &str, right: &str, wrong: &str) {
    let message = seeded("frontEnd", right, wrong).message;
    assert!(message.contains(&format!("in the pass `{pass}`")), "{message}");
}

#[test]
fn a_fault_that_no_input_reaches_is_found_in_each_pass() {
    for (pass, right, wrong) in [
        ("shrinkExp", "cond(a, b, truth(false))", "goto(\"and\")"),
        ("uniquifyExp", "var(env[x])", "reg(env[x])"),
        ("reveal", "funRef(f, arities[f])", "goto(f)"),
        ("rcoExp", "prim(op, atoms)", "reg(\"op\")"),
        ("explicateTail", "tailCall(f, args)", "ret(ret(e))"),
    ] {
        assert_eq!(seeded(pass, right, &format!("({NEVER} ? {wrong} : {right})")).code, Code::UnverifiedProperty);
    }
}

#[test]
fn a_fault_in_shrink_is_found() {
    assert_finds("shrink", "let(t, a, prim(lt(), [b, var(t)]))", "let(t, a, prim(lt(), [b]))");
}

#[test]
fn a_fault_in_uniquify_is_found() {
    assert_finds("uniquify", "var(env[x])", "reg(env[x])");
}

#[test]
fn a_fault_in_reveal_is_found() {
    assert_finds("reveal", "funRef(f, arities[f])", "goto(f)");
}

#[test]
fn a_term_that_remove_complex_keeps_is_found() {
    assert_finds("removeComplex", "cond(rcoExp(c), rcoExp(t), rcoExp(f))", "cond(c, rcoExp(t), rcoExp(f))");
}

#[test]
fn a_fault_in_a_helper_of_remove_complex_is_found() {
    assert_finds("removeComplex", "<var(t), [<t, rcoExp(e)>]>", "<rcoExp(e), []>");
}

#[test]
fn a_fault_in_explicate_is_found() {
    assert_finds("explicate", "tailCall(f, args)", "ret(ret(e))");
}
