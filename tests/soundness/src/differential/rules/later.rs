//! Where Rascal has changed since 2015, and the later behaviour is ours. docs/dialects.md and docs/running.md say how.

use rascal_light_model::Code;
use rascal_light_runtime::Value;

use super::{Difference, Rule};
use crate::differential::likeness::are_reals;

pub const RULES: &[Rule] = &[
    ("later: the library has more functions", |it| {
        it.reach.library_functions().any(|function| function.rsplit(':').next() == it.name_in_error())
    }),
    ("later: a call that no clause takes throws `CallFailed`", |it| {
        it.is_error("ArgumentsMismatch") && (it.our_kind() == "CallFailed" || it.reach.may_catch())
    }),
    ("later: a clause takes a constructor that is passed as a `node` or `value`", |it| {
        it.reach.has_clause_for_constructor()
    }),
    ("later: another constructor's keyword field throws `NoSuchField`", |it| {
        it.is_error("UndeclaredField") && it.keyword_fields().any(|field| Some(field) == it.name_in_error())
    }),
    ("later: an exception has more fields", has_more_fields),
    ("later: `m[k] += e` needs the key", |it| it.evidence.error == Some(Code::MissingKey)),
    ("later: `xs[-1] = e` counts from the end", |it| {
        let is_negative = |value: &Value| value.as_int().is_some_and(|number| number.saturated() < 0);
        let is_refused =
            it.line.starts_with("thrown IndexOutOfBounds(-") || it.line.contains("IndexOutOfBoundsException");
        is_refused
            && (it.reach.mentions("[(-1)]") || it.evidence.meets(is_negative))
            && it.mentions_any(ENTRY_ASSIGNMENTS)
    }),
    ("later: a location's parts are checked and escaped anew", |it| {
        it.our_kind() == "IllegalArgument" && it.mentions_any(&["[offset = ", "[length = "])
            || it.theirs.kind(it.types) == "MalFormedURI"
            || it.line.contains("URISyntaxException")
            || it.line.starts_with("crash StringIndexOutOfBoundsException") && it.reach.mentions("[extension = ")
            || it.is_only_in(|ours, theirs| matches!((ours, theirs), (Value::Loc(_), Value::Loc(_))))
    }),
    ("later: `0 / 0` and a rational's division by 0 throw", |it| {
        let mut answers = it.evidence.other_answers.iter().chain([it.ours]);
        let divides = it.reach.mentions(" / ") || it.reach.calls(&["util::Math::toRat", "util::Math::percent"]);
        divides && answers.any(|ours| ours.kind(it.types) == "ArithmeticException")
    }),
    ("later: a rational becomes a real of ten digits", |it| {
        let has_rational = it.evidence.meets(|value| matches!(value, Value::Rat(_))) || it.reach.mentions("r2");
        has_rational
            && (it.is_only_in(are_reals) || it.reach.library_functions().any(|name| name.starts_with("util::Math")))
    }),
    ("later: the cases of a `visit` are tried on the empty string", |it| {
        let has_empty_string = it.evidence.meets(|value| value.as_str() == Some("")) || it.reach.mentions("\"\"");
        has_empty_string && it.reach.mentions("visit") && it.mentions_any(STRING_CASES)
    }),
    ("later: `has` sees an absent keyword field, and `?` does not", |it| {
        it.keyword_fields().any(|field| it.mentions_any(&[&format!(" has {field}"), &format!(".{field}?")]))
    }),
    ("later: an annotation is a keyword field", |it| {
        it.reach.mentions("@") || it.reach.library_functions().any(|name| name.contains("Annotation"))
    }),
    ("later: a library function has changed", |it| it.reach.calls(CHANGED)),
];

const CHANGED: &[&str] =
    &["List::sum", "List::toMap", "List::top", "String::replaceAll", "String::replaceFirst", "String::replaceLast"];

const ENTRY_ASSIGNMENTS: &[&str] = &["] = ", "] += ", "] -= ", "] *= ", "] &= ", "].", "]["];
const STRING_CASES: &[&str] = &["case str ", "case \"", "case /", "case value ", "case &T "];

fn has_more_fields(it: &Difference) -> bool {
    it.is_only_in(|ours, theirs| {
        let has_grown = matches!(ours.name(it.types), Some("IllegalArgument" | "MultipleKey"));
        has_grown && ours.name(it.types) == theirs.name(it.types) && ours.children().count() > theirs.children().count()
    })
}
