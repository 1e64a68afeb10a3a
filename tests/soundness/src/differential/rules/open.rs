//! What Rascal leaves open. The analysis must cover Rascal's answer all the same.

use rascal_light_runtime::Value;

use super::{Difference, Rule};
use crate::differential::answers::Answer;
use crate::differential::likeness::{are_close, are_reordered, are_reworded};

/// Each of these accounts for Rascal's very answer.
pub const SHOWN: &[Rule] = &[
    ("open: another order gives Rascal's answer", |it| it.evidence.other_answers.contains(it.theirs)),
    ("open: the wording of an exception", |it| it.is_only_in(|ours, theirs| are_reworded(ours, theirs, it.types))),
    ("open: the order and layout in which a value is printed", |it| it.is_only_in(are_reordered)),
    ("open: the last digits of a real", |it| it.is_only_in(are_close)),
];

/// These show only that the answer is not fixed.
pub const POSSIBLE: &[Rule] = &[
    ("open: a random draw", |it| {
        it.reach
            .library_functions()
            .any(|name| ["::arb", "OneFrom", "::shuffle"].iter().any(|word| name.contains(word)))
    }),
    ("open: which `index` takes an empty list", |it| {
        it.reach.calls(&["ListRelation::index"]) && it.evidence.meets(|value| *value == Value::list([]))
    }),
    ("open: whether `/p` comes by keyword fields first", |it| {
        let has_keywords = |value: &Value| value.fields().is_some_and(|fields| !fields.keywords().is_empty());
        it.mentions_any(&["(/int ", "(/str ", "(/D"]) && it.evidence.meets(has_keywords)
    }),
    ("open: `all` over a set pattern, on which Rascal 0.7.3 is erratic", |it| {
        it.reach.mentions("all(/") && it.reach.mentions(": {")
    }),
    ("open: sorting by what is no total order", sorts_without_an_order),
    ("open: the depth at which the stack overflows", |it| *it.ours == Answer::Endless && it.reach.may_catch()),
    ("open: the answer depends on the order", |it| {
        !it.evidence.other_answers.is_empty() || *it.theirs == Answer::Endless && it.evidence.has_other_paths
    }),
];

fn sorts_without_an_order(it: &Difference) -> bool {
    let orderings =
        ["List::sort", "List::merge", "List::max", "List::min", "Set::sort", "Set::max", "Set::min", "Set::top"];
    let is_ordered =
        |all: &[Value]| all.iter().all(|it| it.as_int().is_some()) || all.iter().all(|it| it.as_str().is_some());
    let is_unordered = |value: &Value| value.elements().is_some_and(|all| all.len() > 1 && !is_ordered(all));
    it.reach.calls(&orderings) && (it.reach.mentions("(bool (") || it.evidence.meets(is_unordered))
}
