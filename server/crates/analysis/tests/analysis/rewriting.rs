//! What the end of a repetition implies, and what it does not.

use rascal_light_analysis::Verdict::{Refuted, Verified};

use crate::verdicts;

#[test]
fn rules_that_undo_one_another_leave_their_patterns() {
    let text = "@ensures{/fork(red(tip()), _) !:= result}
        T f(T t) = innermost visit (t) { case red(tip()) => blue(tip()) case fork(blue(tip()), r) => fork(red(tip()), r) };";
    assert_eq!(verdicts(text), [Refuted]);
}

#[test]
fn elements_of_a_set_can_trade_places() {
    let text = "@ensures{/tip() !:= result}
        set[T] f(set[T] ts) = innermost visit (ts) { case tip() => num_(0) case num_(0) => tip() };";
    assert_ne!(verdicts(text), [Verified]);
}

#[test]
fn a_path_order_settles_rules_that_grow() {
    let text = "@ensures{/red(fork(_, _)) !:= result && /fork(fork(_, _), _) !:= result}
        T f(T t) = outermost visit (t) {
          case red(fork(a, b)) => fork(red(a), red(b))
          case fork(fork(a, b), c) => fork(a, fork(b, c))
        };";
    assert_eq!(verdicts(text), [Verified]);
}

#[test]
fn a_repetition_by_hand_settles_too() {
    let step = "T step(T t) = top-down visit (t) { case red(x) => x };\n@ensures{/red(_) !:= result}";
    let by_loop = "T f(T t) { T before = t; do { before = t; t = step(t); } while (t != before); return t; }";
    assert_eq!(verdicts(&format!("{step} {by_loop}")), [Verified]);
    assert_eq!(
        verdicts(&format!("{step} T f(T t) {{ T next = step(t); return next == t ? t : f(next); }}")),
        [Verified]
    );
    assert_eq!(verdicts(&format!("{step} T f(T t) {{ solve (t; 1) t = step(t); return t; }}")), [Refuted]);
}

#[test]
fn a_pattern_with_a_repeated_variable_is_gone_at_the_end() {
    let text = "@ensures{/fork(x, x) !:= result} @ensures{/fork(_, _) !:= result}
        T f(T t) = innermost visit (t) { case fork(a, a) => a };";
    assert_eq!(verdicts(text), [Verified, Refuted]);
}
