use rascal_light_syntax::ast::*;

use crate::{expression, statements, without_spans};

#[test]
fn precedence_and_ambiguous_spots() {
    for (plain, bracketed) in [
        ("a + b * c o d", "a + (b * (c o d))"),
        ("-a o b", "(-a) o b"),
        ("a * b & c + d mod e", "(((a * b) & c) + d) mod e"),
        ("a mod b in c > d == e", "(((a mod b) in c) > d) == e"),
        ("a || b && c ==> d", "a || (b && (c ==> d))"),
        ("!a.b[c]?", "!(((a.b)[c])?)"),
        ("!a is b", "!(a is b)"),
        ("a == b ? c", "(a == b) ? c"),
        ("a && b ? c", "a && (b ? c)"),
        ("a && b ? c : d || e", "(a && b) ? c : (d || e)"),
        ("a ? b ? c : d : e ? f : g", "a ? (b ? c : d) : (e ? f : g)"),
        ("p := a ? b", "p := (a ? b)"),
        ("p := a ? b : c", "(p := a) ? b : c"),
        ("p := a + b && q <- c", "(p := (a + b)) && (q <- c)"),
        ("a == p := b && c", "(a == (p := b)) && c"),
        ("/p := a ==> /q := b", "(/p := a) ==> (/q := b)"),
        ("c ? a : p := e", "c ? (a) : (p := e)"),
        ("(k : p := e | k <- m)", "((k) : (p := e) | k <- m)"),
        ("(k : a ? b, j : c ? d : e)", "(k : (a ? b), j : (c ? d : e))"),
        ("[T] a + b", "([T] a) + b"),
        ("[a] - b", "([a]) - b"),
        ("a + r<0> - s", "a + (r<0>) - s"),
        ("<a < b, c >= d>", "<(a < b), (c >= d)>"),
        ("<a && b, c == d>==e", "(<(a && b), (c == d)>) == e"),
        ("R+ + S* * T", "(R+) + ((S*) * T)"),
        ("a + -b", "a + (-b)"),
        ("\"<a > b ? c : d> - e\"", "\"<((a > b) ? c : d)> - e\""),
    ] {
        assert_eq!(without_spans(&expression(plain)), without_spans(&expression(bracketed)), "{plain}");
    }
}

#[test]
fn a_chain_holds_one_level_of_operators() {
    let text = "(a) + b * c - (d) >= e";
    let ExprKind::Binary { first, rest } = expression(text).kind else { panic!() };
    assert_eq!((rest[0].operator, rest[0].operator_span.of(text)), (BinaryOperator::GreaterOrEqual, ">="));
    let ExprKind::Binary { first, rest } = first.kind else { panic!() };
    assert_eq!(first.span.of(text), "a");
    let links: Vec<_> = rest.iter().map(|link| (link.operator, link.value.span.of(text), link.span.of(text))).collect();
    assert_eq!(
        links,
        [(BinaryOperator::Add, "b * c", "(a) + b * c"), (BinaryOperator::Subtract, "d", "(a) + b * c - (d)")]
    );
}

#[test]
fn a_negation_before_a_match_belongs_to_the_pattern() {
    let ExprKind::Match { pattern, .. } = expression("!/x : f(y) := e").kind else { panic!() };
    let PatternKind::Not(deep) = pattern.kind else { panic!() };
    let PatternKind::Deep(labelled) = deep.kind else { panic!() };
    assert!(
        matches!(labelled.kind, PatternKind::Labelled { pattern, .. } if matches!(pattern.kind, PatternKind::Call { .. }))
    );
}

#[test]
fn the_older_spelling_of_a_star_pattern_reads_like_the_newer() {
    assert_eq!(without_spans(&expression("[a, xs*] := l")), without_spans(&expression("[a, *xs] := l")));
}

#[test]
fn braces_are_a_set_unless_they_hold_or_are_a_statement() {
    assert_eq!(expression("{}").kind, ExprKind::Set(Vec::new()));
    assert!(matches!(expression("{a;}").kind, ExprKind::Block(_)));
    let kinds = statements("return {}; if (a) {} b;");
    assert!(matches!(&kinds[0], StmtKind::Return(value) if matches!(value.kind, StmtKind::Expr(_))));
    assert!(
        matches!(&kinds[1], StmtKind::If { branches, .. } if matches!(branches[0].body.kind, StmtKind::Block { .. }))
    );
}

#[test]
fn a_closure_is_recognised_past_statements_in_its_parameters() {
    let closure = expression("int (int x, int() k = int () { return 1; }) { return x; }");
    assert!(matches!(closure.kind, ExprKind::Closure(closure) if closure.parameters.keywords.len() == 1));
}
