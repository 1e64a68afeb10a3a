use rascal_light_analysis::Verdict::{Refuted, Unverified, Verified};
use rascal_light_model::{Code, Severity};

use crate::{TREE, check, f, findings, verdicts};

#[test]
fn a_variable_before_the_point_of_choice_keeps_what_was_assigned_to_it() {
    let last_seen = |condition: &str| {
        verdicts(&format!(
            "@ensures{{{condition}}}
             T f(T t) {{
               T seen = tip();
               for (fork(x: tip(), /tip()) := t) {{ seen = x; x = red(x); }}
               return seen;
             }}"
        ))
    };
    assert_eq!(last_seen("result == tip()"), [Refuted]);
    assert_eq!(last_seen("/blue(_) !:= result"), [Verified]);
}

#[test]
fn a_counterexample_is_shrunk() {
    let report = f("@ensures{/red(_) !:= result} T f(T t) = top-down visit (t) { case red(x) => x };");
    let counterexample = report.properties[0].counterexample.as_ref().unwrap();
    assert_eq!((&*counterexample.call, &*counterexample.outcome), ("f(red(red(tip())))", "gives red(tip())"));
}

#[test]
fn the_search_reaches_a_deep_nest_in_a_large_syntax() {
    let constructors: String = (0..150).map(|n| format!(" | c{n}(E l, E r)")).collect();
    let report = check(&format!(
        "data E = leaf(){constructors};
         E step(E e) = c7(c91(_, x), _) := e ? x : leaf();
         bool rare(E e) = e is c140 && e.r is c33 && e.r.l is c58;
         @ensures{{!result}} bool f(E e) = rare(step(e));
         @ensures{{/c0(_, _) !:= result}} E g(E e) = visit (e) {{
           case c0(_, _) => leaf()
           case c1(_, c2(c3(_, c4(c5(_, _), _)), _)) => c0(leaf(), leaf())
         }};"
    ));
    let verdicts: Vec<_> =
        report.functions.iter().flat_map(|function| &function.properties).map(|it| it.verdict).collect();
    assert_eq!(verdicts, [Refuted, Refuted]);
}

#[test]
fn an_unverified_contract_shows_the_shape_and_its_source() {
    let text = "@ensures{/red(_) !:= result} T f(int n) = n * n == 2 ? blue(red(tip())) : tip();";
    let diagnostic = &f(text).diagnostics[0];
    assert_eq!(diagnostic.code, Code::UnverifiedProperty);
    assert!(diagnostic.message.contains("may contain `red(tip())`"), "{}", diagnostic.message);
    assert_eq!(diagnostic.related[0].1.of(&format!("{TREE}{text}")), "red(tip())");
}

#[test]
fn a_condition_that_raises_does_not_hold() {
    assert_eq!(verdicts("@ensures{result.n == result.n} T f(T t) = t;"), [Refuted]);
}

#[test]
fn a_contract_without_inputs_or_returns_is_vacuous() {
    let vacuous = [(Code::VacuousProperty, Severity::Warning)];
    assert_eq!(findings("@requires{n > 1 && n < 0} @ensures{false} int f(int n) = n;"), vacuous);
    assert_eq!(findings("@ensures{(t == tip() && t is red) ==> false} T f(T t) = t;"), vacuous);
    assert_eq!(findings("@ensures{false} int f(int n) = f(n + 1);"), vacuous);
}

#[test]
fn a_contract_on_a_private_function_speaks_of_all_inputs() {
    assert_eq!(verdicts("@ensures{result > 0} private int f(int n) = n; int g() = f(1);"), [Refuted]);
}

#[test]
fn a_broken_precondition_is_not_assumed() {
    let text = "@requires{n > 0} int g(int n) = n; @ensures{result > 0} int f(int n) = g(n);";
    assert_eq!(verdicts(text), [Refuted]);
}

#[test]
fn assertions_get_verdicts() {
    let text = "int f(int n) { m = n > 0 ? n : 1; assert m > 0; assert m * m != 2; assert m > 1; return m; }";
    assert_eq!(verdicts(text), [Verified, Unverified, Refuted]);
}

#[test]
fn unknown_code_proves_nothing() {
    let text = "int count = 0; void bump() { count += 1; } java int outside();
        @ensures{result >= 0} @ensures{count == old(count)} @safe int f() = outside();";
    assert_eq!(verdicts(text), [Unverified; 3]);
}

#[test]
fn a_shape_that_is_no_single_collection_is_not_rounded_up() {
    let text = "@shape{Uniform = list[tip()] | list[num_(_)]}
        @ensures{Uniform _ := result} list[T] f(bool b) = [tip(), b ? tip() : num_(0)];";
    assert_eq!(verdicts(text), [Refuted]);
}

#[test]
fn facts_about_entries_cross_calls() {
    let text = "map[str, T] drop(map[str, T] m, str k) = delete(m, k);
        T get(map[str, T] m, str k) = m[k];
        @ensures{a notin result} @ensures{b notin result} @safe
        map[str, T] f(map[str, T] m, str a, str b) = b in m && get(m, b) == tip() ? drop(m, a) : drop(m, a);";
    assert_eq!(verdicts(text), [Verified, Refuted, Verified]);
}

#[test]
fn a_proof_by_induction_falls_with_its_hypothesis() {
    let in_both_orders = |at_the_needle: &str| {
        let f = "@ensures{result == n} int f(int n) = n <= 0 ? n : g(n - 1) + 1;";
        // The search finds no square root, so only the proof decides.
        let g = format!(
            "@ensures{{result == n}}
             int g(int n) = n <= 0 ? n : (n * n == 1000014000049 ? {at_the_needle} : f(n - 1) + 1);"
        );
        [verdicts(&format!("{f} {g}")), verdicts(&format!("{g} {f}"))].concat()
    };
    assert_eq!(in_both_orders("n"), [Verified; 2]);
    assert_eq!(in_both_orders("0"), [Unverified; 2]);
}

#[test]
fn assertions_are_proved_with_relations() {
    let text = "import List; void f(list[int] xs, int low) {
        list[int] out = [];
        for (x <- xs, x > low) out += [x];
        assert size(out) <= size(xs);
        assert all(x <- out, x > low);
        assert size(out) == size(xs);
    }";
    let verdicts = check(text).functions.remove(0).properties.into_iter().map(|property| property.verdict);
    assert_eq!(Vec::from_iter(verdicts), [Verified, Verified, Refuted]);
}

#[test]
fn a_lemma_needs_keyword_arguments_of_their_declared_types() {
    // The search cannot find the one input that gets there.
    let calling = |by: &str| {
        verdicts(&format!("@safe int g(int by = 1) = by; @safe int f(int n) = n * n == 1522756 ? g(by = {by}) : 0;"))
    };
    assert_eq!(calling("n"), [Verified]);
    assert_eq!(calling("[n, \"a\"][1]"), [Unverified]);
}
