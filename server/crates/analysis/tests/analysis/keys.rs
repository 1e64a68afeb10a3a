use rascal_light_analysis::Verdict::{self, Refuted, Verified};

use crate::verdicts;

/// The verdict on a claim after a branch on the key, with the two sides in either order.
fn after_branch(on_tip: &str, otherwise: &str, claim: &str) -> Vec<Verdict> {
    let sides = [
        format!("if (tip() := k) {on_tip}; else {otherwise};"),
        format!("if (tip() !:= k) {otherwise}; else {on_tip};"),
    ];
    let function = |branch| format!("@safe void f(map[T, int] m, T k) {{ {branch} {claim} }}");
    sides.into_iter().map(|branch| verdicts(&function(branch))[0]).collect()
}

#[test]
fn a_key_that_both_sides_set_is_present() {
    assert_eq!(after_branch("m[k] = 1", "m[k] = 2", "assert m[k] > 0;"), [Verified; 2]);
    assert_eq!(after_branch("m[k] = 1", "m[tip()] = 2", "assert m[tip()] > 0;"), [Verified; 2]);
}

#[test]
fn what_one_side_knows_of_a_key_does_not_outlive_it() {
    assert_eq!(after_branch("m[k] = 1", "m[k] = 2", "assert tip() in m;"), [Refuted; 2]);
    assert_eq!(after_branch("m[k] = 1", "m[tip()] = 2", "assert k in m;"), [Refuted; 2]);
    assert_eq!(after_branch("m -= (k: 0)", "m -= (k: 0)", "assert tip() notin m;"), [Refuted; 2]);
    assert_eq!(after_branch("m -= (k: 0)", "m -= (tip(): 0)", "assert k notin m;"), [Refuted; 2]);
    assert_eq!(after_branch("m[k] = 1", "m[k] = 1", "m[red(tip())] = 2; assert m[k] == 1;"), [Refuted; 2]);
}
