//! Writes a function's inferred result shape down as its contract.

use rascal_light_analysis::ShapeText;
use rascal_light_model::Span;
use rascal_light_syntax::ast::Declaration;

use super::{Action, ActionKind, Effect, Place, indentation, line_start, signature};
use crate::layout::{defined_name, definitions};
use crate::words::{fresh_name, words};

pub(super) fn offer(place: &Place) -> Option<Action> {
    let (function, program) = (place.function, &place.checked.linked.program);
    if !place.is_near_a_header() || !function.narrower_than_declared || function.returns.text == "void" {
        return None;
    }
    let is_named = program
        .visible_shapes()
        .iter()
        .any(|id| program.shapes().get(id.0 as usize).is_some_and(|shape| shape.name == function.returns.text));
    let (name, body) = if is_named {
        (function.returns.text.clone(), Vec::new())
    } else {
        renamed(&function.returns, &stem(&function.name), |name| program.is_type_name(name))
    };
    let ensures = format!("@ensures{{{name} _ := result}}");
    if function.properties.iter().any(|property| place.checked.property_text(property) == ensures) {
        return None;
    }
    let offset = after_tags(place.clauses().next()?, place.checked.text());
    let newline = format!("\n{}", indentation(place.checked.text(), offset));
    let body = with_braces_escaped(&definitions(&body).join(&format!("{newline}       ")));
    let shape = if is_named { String::new() } else { format!("@shape{{{body}}}{newline}") };
    Some(Action {
        title: "Pin the inferred shape as a contract".into(),
        kind: ActionKind::Refactor,
        effect: Effect::Insert { offset, text: format!("{shape}{ensures}{newline}") },
    })
}

/// Rascal finds the end of a tag by counting braces, those in strings too.
fn with_braces_escaped(body: &str) -> String {
    let escaped = |string: &str| string.replace('{', r"\u007B").replace('}', r"\u007D");
    words(body).map(|word| if word.starts_with('"') { escaped(word) } else { word.to_owned() }).collect()
}

/// `NormaliseResult` for `normalise`.
fn stem(function: &str) -> String {
    let mut letters = function.trim_start_matches(|c: char| !c.is_ascii_alphabetic()).chars();
    letters.next().map(|first| first.to_ascii_uppercase()).into_iter().chain(letters).chain("Result".chars()).collect()
}

/// The shape as a name and definitions. They are named after the function, so as not to clash with other pins.
fn renamed(shape: &ShapeText, stem: &str, is_taken: impl Fn(&str) -> bool) -> (String, Vec<String>) {
    let mut definitions = shape.definitions.clone();
    match definitions.iter().position(|definition| defined_name(definition) == shape.text) {
        Some(index) => definitions[..=index].rotate_right(1),
        // `$` is no name in any shape, so only the start of this definition is renamed.
        None => definitions.insert(0, format!("$ = {}", shape.text)),
    }
    let mut names: Vec<(&str, String)> = Vec::new();
    for definition in &definitions {
        let name = fresh_name(stem, |name| is_taken(name) || names.iter().any(|(_, new)| new == name));
        names.push((defined_name(definition), name));
    }
    let rename = |word| names.iter().find(|(old, _)| *old == word).map_or(word, |(_, new)| new.as_str());
    let renamed: Vec<String> = definitions.iter().map(|definition| words(definition).map(rename).collect()).collect();
    (defined_name(&renamed[0]).to_owned(), renamed)
}

/// The start of the header, if the tags end on an earlier line; else the start of the tags.
fn after_tags(clause: &Declaration, text: &str) -> u32 {
    let Some(header) = signature(clause).map(|signature| signature.span.start) else { return clause.span.start };
    let start = line_start(text, header) + indentation(text, header).len() as u32;
    let only_visibility_precedes = matches!(Span::new(start, header).of(text).trim(), "" | "public" | "private");
    if only_visibility_precedes && start >= clause.span.start { start } else { clause.span.start }
}
