use fastrand::Rng;
use rascal_light_analysis::{Options, PointFact, Session, Verdict};

use crate::{TREE, f, program, verdicts};

fn returns(text: &str) -> String {
    let shape = f(text).returns;
    [std::slice::from_ref(&shape.text), &shape.definitions].concat().join("; ")
}

#[test]
fn the_shortest_exact_form_is_chosen() {
    let without_red = "T f(T t) = visit (t) { case red(x) => blue(x) };";
    assert_eq!(returns("T f(T t) = t;"), "T");
    assert_eq!(returns(without_red), "T without red");
    assert_eq!(returns(&format!("@shape{{Cool = T without red}} {without_red}")), "Cool");
    assert_eq!(returns("T f(T t) = visit (t) { case num_(_) => num_(0) };"), "T without num_(!0)");
    assert_eq!(
        returns("T f(T t) = visit (t) { case list[T] ts => [x | x <- ts, x != tip()] };"),
        "T without [*_, tip(), *_]"
    );
    assert_eq!(returns("T f(int n) = n > 0 ? red(f(n - 1)) : tip();"), "T1; T1 = tip() | red(T1)");
    assert_eq!(returns("list[int] f(int n) = [n * n, 3];"), "list[int{0..}]{2..2}");
}

#[test]
fn a_named_shape_with_one_more_alternative_is_printed_so() {
    let plain = "@shape{Plain = tip() | red(Plain) | fork(Plain, Plain)} @requires{Plain _ := t}";
    let rewritten = |case: &str| returns(&format!("{plain} T f(T t) = visit (t) {{ {case} }};"));
    assert_eq!(rewritten("case tip() => t is fork ? tip() : num_(0)"), "Plain + num_(0)");
    assert!(
        !returns(&format!("{plain} T f(T t, bool b) = b ? t : num_(0);")).contains('+'),
        "it is added at the root only"
    );
}

#[test]
fn a_long_shape_has_short_wider_forms_that_can_be_proved() {
    let constructors: String = (0..60).map(|n| format!(" | c{n}(E e, list[E] more)")).collect();
    let nested: String =
        (0..20).map(|n| format!("case c{n}(x, _) => c{}(c{}(x, []), [leaf()]) ", n + 20, n + 21)).collect();
    let data = format!("data E = leaf(){constructors}; data P = prog(str name, list[E] parts) | none();");
    let built: String = (0..30).map(|n| format!("n == {n} ? c{n}(c{}(leaf(), []), [leaf()]) : ", n + 1)).collect();
    for (function, start) in [
        (format!("E f(E e) = visit (e) {{ {nested} case c40(c41(_, _), _) => leaf() }};"), "E without c0, c1, c2,"),
        (format!("P f(int n) = prog(\"main\", [{built} leaf()]);"), "prog(\"main\", list[E]{1..1}) without c31, c32,"),
        (
            format!("E f(int n) = {} c59(leaf(), [c58(leaf(), [])]);", built.replace("[leaf()]", "[c58(leaf(), [])]")),
            "E with c58",
        ),
    ] {
        let report = Session::default().check(
            &program(&format!("{data} {function}")),
            Options { points: true, strict: false },
            &|| false,
        );
        let shape = report.unwrap().functions.remove(0).returns;
        let forms = if shape.wider.is_empty() { std::slice::from_ref(&shape.text) } else { &shape.wider };
        for form in forms {
            assert!(form.starts_with(start) && form.len() <= 280, "{form}");
            assert_eq!(
                verdicts(&format!("{data} @shape{{W = {form}}} @ensures{{W _ := result}} {function}")),
                [Verdict::Verified],
                "{form}"
            );
        }
    }
}

#[test]
fn lists_are_printed_as_sequences_where_that_is_shorter_or_says_more() {
    assert_eq!(returns("list[T] f(T t) = [t];"), "[T]");
    assert_eq!(returns("list[T] f(T t) = [t, t];"), "[T, T]");
    assert_eq!(returns("list[T] f(list[T] ts) = ts + tip();"), "[T+]");
    assert_eq!(returns("list[T] f(int n) = n > 0 ? [] : [n < 0 ? tip() : num_(n)];"), "[(tip() | num_(0))?]");
    for sequence in ["[red(T)*, tip()]", "[tip(), num_(int)+, red(T)?]"] {
        assert_eq!(returns(&format!("@requires{{{sequence} _ := ts}} list[T] f(list[T] ts) = ts;")), sequence);
    }
}

#[test]
fn made_up_names_clash_with_nothing() {
    let text = "data T1 = other(); T f(int n) = n > 0 ? red(blue(f(n - 1))) : tip();";
    assert_eq!(returns(text), "T2; T2 = tip() | red(blue(T2))");
}

#[test]
fn hints_stay_short_on_a_large_syntax() {
    let constructors: String = (0..150).map(|n| format!(" | c{n}(E e)")).collect();
    let brief = |body: &str| f(&format!("data E = leaf(){constructors}; E f(E e) = {body};")).returns.brief.clone();
    assert_eq!(brief("visit (e) { case c1(x) => x case c2(x) => x }"), "without c1, c2");
    assert_eq!(brief("e is c9 ? leaf() : e"), "root is not c9");
    let cases: String = (0..40).map(|n| format!("case c{n}(x) => x ")).collect();
    assert_eq!(brief(&format!("visit (e) {{ {cases} }}")), "without c0, c1, c2, c3, c4, c5, c6 +33");
}

#[test]
fn a_visit_shows_its_rewritten_and_its_unchanged_shape() {
    let text = format!("{TREE}T f(T t) = top-down visit (t) {{ case red(x) => x }};");
    let program = program(&text);
    let report = Session::default().check(&program, Options { points: true, strict: false }, &|| false).unwrap();
    let shapes = report.functions[0].points.iter().find_map(|point| match point.fact(&program) {
        PointFact::Visit { rewritten: Some(rewritten), unchanged: Some(unchanged) } => {
            Some([&*rewritten.text, &*unchanged.text])
        }
        _ => None,
    });
    assert_eq!(shapes, Some(["T", "T without red"]));
}

/// A shape of `T`s that may refer to `Again`.
fn random_shape(random: &mut Rng, depth: u32) -> String {
    let atom = |random: &mut Rng| {
        let part = |random: &mut Rng| match random.u32(..4) {
            0 => "_".to_owned(),
            1 => "Again".to_owned(),
            _ if depth == 0 => "tip()".to_owned(),
            _ => format!("({})", random_shape(random, depth - 1)),
        };
        match random.u32(..7) {
            0 => "tip()".to_owned(),
            1 => format!("num_(int{{{}..{}}})", random.i32(-3..=0), random.choice(["", "0", "4"]).unwrap()),
            2 => format!("red({})", part(random)),
            3 => format!("blue({})", part(random)),
            4 | 5 => format!("fork({}, {})", part(random), part(random)),
            _ => format!(
                "(T without {})",
                random.choice(["red", "many, blue(tip())", "fork(red(_), _), num_(1)"]).unwrap()
            ),
        }
    };
    (0..random.u32(1..=3)).map(|_| atom(random)).collect::<Vec<_>>().join(" | ")
}

#[test]
fn a_printed_shape_reads_back_as_the_same_shape() {
    let mut random = Rng::with_seed(1);
    for _ in 0..60 {
        let again = format!("tip() | {}", random_shape(&mut random, 0));
        let given = format!("@shape{{Again = {again}; Boxed = red({})}}", random_shape(&mut random, 1));
        let printed = returns(&format!("{given} @requires{{Boxed _ := t}} T f(T t) = t.t;"));
        let both = format!("{given} @shape{{Printed = {printed}}}");
        let forth = format!("{both} @requires{{Boxed _ := t}} @ensures{{Printed _ := result}} T f(T t) = t.t;");
        let back = format!("{both} @requires{{Printed _ := t}} @ensures{{Boxed _ := result}} T f(T t) = red(t);");
        assert_eq!([verdicts(&forth), verdicts(&back)], [[Verdict::Verified]; 2], "{both}");
    }
}
