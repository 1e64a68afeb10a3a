//! Known gaps, where we do not follow Rascal. docs/dialects.md and docs/running.md list them.

use std::mem::discriminant;

use rascal_light_runtime::Value;

use super::{Difference, Rule};
use crate::differential::likeness::magnitude;

pub const RULES: &[Rule] = &[
    ("not followed: an empty collection's own type stands in for the declared one", |it| {
        let expected = it.line.split_once("Expected ").and_then(|(_, rest)| rest.split(", but got").next());
        expected.is_some_and(|ty| ty.contains("void"))
            || it.line.starts_with("thrown NoSuchElement(")
            || it.line.starts_with("crash ImplementationError in Visit")
    }),
    ("not followed: `==` on numbers of different kinds", meets_equal_numbers),
    ("not followed: a date is not compared with a time", |it| it.is_error("InvalidDateTimeComparison")),
    ("not followed: the stack overflows on a closure in a map", |it| {
        let holds_closure = |value: &Value| matches!(value, Value::Map(_)) && has_closure(value);
        it.line == "thrown StackOverflow()" && it.evidence.meets(holds_closure)
    }),
    ("not followed: `finally` runs after an error that no `catch` sees", |it| {
        it.evidence.error.is_some() && it.reach.mentions("finally")
    }),
    ("not followed: `!p` in a list pattern takes the rest of the list", |it| it.mentions_any(&["[!", ", !"])),
    ("not followed: the errors of `nroot`", |it| it.reach.calls(&["util::Math::nroot"])),
];

fn has_closure(value: &Value) -> bool {
    matches!(value, Value::Function(_)) || value.children().any(has_closure)
}

fn meets_equal_numbers(it: &Difference) -> bool {
    let is_twin =
        |one: &Value, other: &Value| discriminant(one) != discriminant(other) && magnitude(one) == magnitude(other);
    it.evidence.meets(|one| magnitude(one).is_some() && it.evidence.meets(|other| is_twin(one, other)))
}
