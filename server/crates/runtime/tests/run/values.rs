//! Printing values, and values that are very deep.

use std::collections::HashSet;

use rascal_light_runtime::{RunBudget, Value};

use crate::{program, run_main, shown};

#[test]
fn a_printed_value_is_an_expression_for_itself() {
    let declarations = r"data A = \if(value \else, int \a-b = 0) | same(); data B = same(); anno int A@at;";
    for printed in [
        r#"[-1, 123456789012345678901234567890, -1r3, 2r, 1.50, 100.0, 1e-50, true]"#,
        r#"<"\"\<\>\\\'\n", "n"(1, k = {}), (1: (), 2: <[]>)>"#,
        r"[\if(A::same(), \a-b = 2), B::same(), \if(1, at = 3)]",
        r"[|file:///a%20b?q#f|(1,2,<3,4>,<5,6>), $2020-02-29T01:02:03.004-05:30$, #list[int]]",
    ] {
        let program = program(&format!("{declarations} value main() = {printed};"));
        assert_eq!(shown(&program, run_main(&program, RunBudget::default())), printed);
    }
}

#[test]
fn deep_values_are_compared_hashed_printed_and_dropped() {
    let nest = |core: i64| {
        (0..100_000).fold(Value::int(core), |inner, level| match level % 4 {
            0 => Value::list([inner]),
            1 => Value::set([inner]),
            2 => Value::map([(Value::int(0), inner)]),
            _ => Value::node("n", vec![inner]),
        })
    };
    assert!(nest(1) < nest(2));
    assert_eq!(HashSet::from([nest(1), nest(1), nest(2)]).len(), 2);
    assert_eq!(nest(1).display(&Default::default()).to_string().len(), 25_000 * (2 + 2 + 5 + 5) + 1);
}

#[test]
fn a_collection_is_checked_again_after_it_changes() {
    let program = program(
        r#"value main() {
             value xs = [1];
             tests = [list[int] _ := xs];
             xs += "a";
             return tests + (list[int] _ := xs);
           }"#,
    );
    assert_eq!(shown(&program, run_main(&program, RunBudget::default())), "[true, false]");
}
