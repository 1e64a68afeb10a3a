//! The hard kinds of program end, and leave their neighbours alone.

use rascal_light_analysis::{Status, Verdict};
use rascal_light_model::Code;

use crate::{TREE, check, f, verdicts};

#[test]
fn a_function_over_its_budget_falls_back_and_says_so() {
    let loops: String = (0..14).map(|n| format!("int c{n} = 0; while (c{n} < n) {{ c{n} += 1; ")).collect();
    let report = check(&format!(
        "int heavy(int n) {{ {loops} {} return 1; }}
         @ensures{{result == 2}} int neighbour() = 2;
         int caller(int n) = heavy(n) > 0 ? 3 : 4;",
        "}".repeat(14)
    ));
    let [heavy, neighbour, caller] = &report.functions[..] else { panic!() };
    assert_eq!((heavy.status, &*heavy.returns.text), (Status::Approximated, "int"));
    assert_eq!(heavy.diagnostics.iter().map(|it| it.code).collect::<Vec<_>>(), [Code::NotAnalysed]);
    assert_eq!(neighbour.properties[0].verdict, Verdict::Verified);
    assert_eq!(
        (caller.status, &*caller.returns.text, &caller.assumed[..]),
        (Status::Analysed, "int{3..4}", &["heavy".into()][..])
    );
}

#[test]
fn many_star_patterns() {
    let items: Vec<String> = (0..30).map(|n| format!("*s{n}, x{n}")).collect();
    let text = format!(
        "@ensures{{result != red(tip())}} T f(list[T] ts) = [{}, *_] := ts && x0 == x29 ? blue(x7) : tip();",
        items.join(", ")
    );
    assert_eq!(verdicts(&text), [Verdict::Verified]);
}

#[test]
fn nested_visits() {
    let wrap = |inner: String, n: u32| format!("visit (x{}) {{ case red(x{n}) => blue({inner}) }}", n + 1);
    let report = f(&format!("T f(T x8) = {};", (0..8).fold("x0".to_owned(), wrap)));
    assert_eq!((report.status, &*report.returns.text), (Status::Analysed, "T without red"));
}

#[test]
fn a_long_chain_of_calls() {
    let chain: String = (0..1500).map(|n| format!("T g{n}(T t) = g{}(t);\n", n + 1)).collect();
    let text = format!("@ensures{{result == tip()}} T f(T t) = g0(t);\n{chain}T g1500(T _) = tip();");
    assert_eq!(verdicts(&text), [Verdict::Verified]);
}

#[test]
fn wide_mutual_recursion() {
    let member = |n: usize| {
        format!(
            "T g{n}(T t) = red(x) := t ? blue(g{}(x)) : (blue(y) := t ? g{}(y) : tip());\n",
            (n + 1) % 200,
            (7 * n + 3) % 200
        )
    };
    let report = check(&format!("{TREE}{}", (0..200).map(member).collect::<String>()));
    assert_eq!(report.functions.len(), 200);
    for function in &report.functions {
        assert_eq!(function.returns.definitions, ["T1 = tip() | blue(T1)"]);
    }
}

#[test]
fn exploding_values_do_not_stop_the_search() {
    let text = "@ensures{result != 7} int f(int n, str s) { for (_ <- [0..200], n != 7) { n = n * n + 2; s += s; } return n; }";
    assert_eq!(verdicts(text), [Verdict::Refuted]);
}

#[test]
fn long_literals_and_chains_are_ordinary() {
    let elements: Vec<String> = (0..50_000).map(|n| n.to_string()).collect();
    assert_eq!(
        f(&format!("list[int] f() = [{}];", elements.join(", "))).returns.text,
        "list[int{0..49999}]{50000..50000}"
    );
    assert_eq!(f(&format!("int f() = 0{};", " + 1".repeat(2_000))).returns.text, "2000");
    let branches: String = (0..2_000).map(|n| format!("if (n == {n}) return {n}; else ")).collect();
    assert_eq!(f(&format!("int f(int n) {{ {branches} return 0; }}")).returns.text, "int{0..1999}");
}

#[test]
fn shapes_that_take_exponential_time_to_compare() {
    let report = check(
        "data D = text(str s) | mark(D d, int n = 10) | pair(int n, D l, D r) | wrap(int n, D d);
         @requires{/mark(_) !:= d}
         D f(D d) {
           solve (d) d = bottom-up-break visit (d) {
             case pair(_, pair(n, text(\"a\"), wrap(_, _)), wrap(_, pair(10, _, rest))) => mark(rest, n = n)
             case wrap(1, pair(_, wrap(2, inner), pair(3, _, text(\"b\")))) => wrap(4, inner)
           };
           return d;
         }
         D neighbour(D d) = visit (d) { case wrap(_, inner) => inner };",
    );
    let [heavy, neighbour] = &report.functions[..] else { panic!() };
    assert_eq!(heavy.status, Status::Approximated);
    assert_eq!((neighbour.status, &*neighbour.returns.text), (Status::Analysed, "D without wrap"));
}
