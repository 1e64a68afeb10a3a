//! Known gaps: what Rascal 0.7.3 does and we do not, with no later source to show that it has changed.

use std::mem::discriminant;

use rascal_light_model::Constructor;
use rascal_light_runtime::Value;

use super::{Difference, Rule};
use crate::differential::likeness::magnitude;

pub const RULES: &[Rule] = &[
    ("not followed: a library function fails on an empty result", |it| {
        it.line.ends_with("Expected void, but got void")
    }),
    ("not followed: a library function takes fewer types", |it| {
        it.is_error("UnexpectedType") && it.reach.calls(STRICTER)
    }),
    ("not followed: an untyped node has no fields", |it| it.line.contains("field access not supported on node")),
    ("not followed: an empty collection's own type stands in for the declared one", |it| {
        let expected = it.line.split_once("Expected ").and_then(|(_, rest)| rest.split(", but got").next());
        // An empty argument leaves a type parameter of the library unbound.
        let is_unbound = it.line.split_once(", but got ").is_some_and(|(_, found)| found.contains('&'))
            && it.reach.library_functions().next().is_some();
        expected.is_some_and(|ty| ty.contains("void"))
            || is_unbound
            || (it.is_error("ArgumentsMismatch") && it.line.contains("[value") && it.mentions_any(&[" & ", "domainX("]))
            || it.line.starts_with("thrown NoSuchElement(")
            || it.line.starts_with("crash ImplementationError in Visit")
    }),
    ("not followed: Rascal's interpreter trips over a fault of its own", |it| {
        ["crash NullPointerException", "crash PatternSyntaxException"].iter().any(|crash| it.line.starts_with(crash))
    }),
    ("not followed: a match is rejected for its static types", is_rejected_match),
    ("not followed: Rascal loses sight of an imported global", |it| {
        it.is_error("UndeclaredVariable") && it.name_in_error().is_some_and(|name| it.reach.imports_global(name))
    }),
    ("not followed: `==` on numbers of different kinds", meets_equal_numbers),
    ("not followed: a date is not compared with a time", |it| {
        let meets = |has_time| {
            it.evidence.meets(|value| matches!(value, Value::DateTime(moment) if moment.time.is_some() == has_time))
        };
        it.is_error("InvalidDateTimeComparison") || meets(true) && meets(false)
    }),
    ("not followed: the stack overflows on a closure in a map", |it| {
        let holds_closure = |value: &Value| matches!(value, Value::Map(_)) && has_closure(value);
        it.line == "thrown StackOverflow()" && it.evidence.meets(holds_closure)
    }),
    ("not followed: `finally` runs after an error that no `catch` sees", |it| {
        it.evidence.error.is_some() && it.reach.mentions("finally")
    }),
    ("not followed: an assignment does not pass through an absent keyword field", |it| {
        let is_passed = |field: &str| it.mentions_any(&[&format!(".{field}["), &format!(".{field}.")]);
        it.is_error("UninitializedVariable") && it.keyword_fields().any(is_passed)
    }),
    ("not followed: an item of a list pattern that is tried again takes further elements", |it| {
        it.mentions_any(&["[!", ", !", "[/"])
    }),
    ("not followed: a node pattern names a keyword field that a constructor lacks", |it| {
        let is_in_pattern = |name| it.mentions_any(&[&format!("({name} = "), &format!(", {name} = ")]);
        it.is_error("UndeclaredField") && it.name_in_error().is_some_and(is_in_pattern)
    }),
    ("not followed: an initialiser does not see later clauses", |it| it.reach.has_early_global()),
    ("not followed: a module that extends another has copies of its globals", |it| it.reach.has_copied_global()),
    ("not followed: a pattern names a global that may have no value", |it| {
        it.our_kind() == "unsupported" && it.reach.has_unset_global()
    }),
    ("not followed: a keyword argument is checked for a rewrite function too", |it| {
        it.is_error("UnexpectedType") && it.reach.has_rewrite_functions(1) && it.reach.mentions("_k = ")
    }),
    ("not followed: the text of an input goes to the rewrite function of another module", |it| {
        it.reach.has_rewrite_functions(2)
    }),
    ("not followed: a variable that a closure assigns keeps the type of its first value", |it| {
        it.is_error("UnexpectedType") && it.line.contains("but got value") && it.reach.mentions("(value () {")
    }),
    ("not followed: a type is out of sight of the module that is called in", |it| it.is_error("UndeclaredType")),
    ("not followed: Rascal finds the text ambiguous", |it| it.line.contains("Ambiguous code")),
    ("not followed: a variable loses what a case has bound it to", |it| {
        it.is_error("UninitializedVariable")
            && it.name_in_error().is_some_and(|name| it.reach.mentions(&format!("case {name}:")))
    }),
    ("not followed: a corner of a library function", |it| it.reach.calls(UNFOLLOWED)),
];

const STRICTER: &[&str] = &[
    "ListRelation::domain",
    "ListRelation::range",
    "Map::delete",
    "Map::domainR",
    "Map::domainX",
    "Map::mapper",
    "Map::rangeR",
    "Map::rangeX",
];

/// In Rascal 0.7.3, `upTill` of a negative depends on earlier calls, `group` also compares an element with itself,
/// `order` repeats a vertex after a loop, the other functions on relations take a key that is a collection for several,
/// and `nroot` and `pow` have other results at and below zero.
const UNFOLLOWED: &[&str] = &[
    "List::upTill",
    "ListRelation::groupDomainByRange",
    "ListRelation::groupRangeByDomain",
    "Set::group",
    "analysis::graphs::Graph::order",
    "analysis::graphs::Graph::reachR",
    "analysis::graphs::Graph::reachX",
    "util::Math::nroot",
    "util::Math::pow",
];

/// A tuple pattern with an untyped part, a pattern for the children of a generic constructor, or a variable that either of two like-named constructors may bind.
fn is_rejected_match(it: &Difference) -> bool {
    let constructors = &it.types.constructors;
    let has_namesake = |one: &Constructor| {
        constructors
            .iter()
            .any(|other| other.name == one.name && other.data != one.data && other.fields.len() == one.fields.len())
    };
    let is_tuple = it.line.split_once("but got tuple[").is_some_and(|(_, parts)| parts.contains("value"));
    it.is_error("UnexpectedType")
        && (is_tuple
            || (it.line.contains("Expected Box[") && it.reach.mentions(" <- "))
            || constructors.iter().any(|one| has_namesake(one) && it.reach.mentions(&format!("{}(", one.name))))
}

fn has_closure(value: &Value) -> bool {
    matches!(value, Value::Function(_)) || value.children().any(has_closure)
}

fn meets_equal_numbers(it: &Difference) -> bool {
    let is_twin =
        |one: &Value, other: &Value| discriminant(one) != discriminant(other) && magnitude(one) == magnitude(other);
    it.evidence.meets(|one| magnitude(one).is_some() && it.evidence.meets(|other| is_twin(one, other)))
}
