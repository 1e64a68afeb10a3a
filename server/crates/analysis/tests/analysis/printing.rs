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
