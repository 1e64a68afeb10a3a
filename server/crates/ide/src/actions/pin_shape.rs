//! Writes an inferred shape down as a contract: that of a function's result, or that which a parameter needs.

use rascal_light_analysis::ShapeText;
use rascal_light_model::escape;

use super::action::{Action, ActionKind, Effect};
use super::lines::indentation;
use super::target::{Target, after_tags};
use crate::shape_layout::{defined_name, definitions, wider_form};
use crate::words::{fresh_name, words};

pub(super) fn offer(target: &Target) -> Vec<Action> {
    pin_wider(target).into_iter().chain(pin_result(target)).chain(state_needs(target)).collect()
}

fn pin_wider(target: &Target) -> Option<Action> {
    let text = wider_form(&target.function.returns).filter(|_| target.is_near_a_header())?;
    let (program, clauses) = (&target.checked.linked.program, &target.checked.function(target.function).clauses);
    if clauses.iter().all(|clause| program.type_text(&clause.result) == text) {
        return None;
    }
    let effect = contract(target, "ensures", "result", &ShapeText { text: text.into(), ..ShapeText::default() })?;
    Some(Action { title: "Pin a short, wider shape as a contract".into(), kind: ActionKind::Refactor, effect })
}

fn pin_result(target: &Target) -> Option<Action> {
    let function = target.function;
    if !target.is_near_a_header() || !function.narrower_than_declared || function.returns.text == "void" {
        return None;
    }
    let effect = contract(target, "ensures", "result", &function.returns)?;
    Some(Action { title: "Pin the inferred shape as a contract".into(), kind: ActionKind::Refactor, effect })
}

fn state_needs(target: &Target) -> impl Iterator<Item = Action> {
    let function = target.function;
    let is_at_an_error =
        function.diagnostics.iter().any(|it| function.errors.contains(&it.code) && target.is_near(it.span));
    let is_offered = is_at_an_error || target.is_near_a_header();
    // A parameter that no clause names is called `argument 2`, and no contract can speak of it.
    function.needs.iter().filter(move |(parameter, _)| is_offered && !parameter.contains(' ')).filter_map(
        |(parameter, shape)| {
            let title = format!("State what {parameter} needs as a @requires");
            Some(Action { title, kind: ActionKind::QuickFix, effect: contract(target, "requires", parameter, shape)? })
        },
    )
}

/// Adds a tag which says that `subject` has this shape, unless the function has that tag.
fn contract(target: &Target, tag: &str, subject: &str, shape: &ShapeText) -> Option<Effect> {
    let (program, text) = (&target.checked.linked.program, target.checked.text());
    let is_named = program
        .visible_shapes()
        .iter()
        .any(|id| program.shapes().get(id.0 as usize).is_some_and(|known| known.name == shape.text));
    let (name, body) = if is_named {
        (shape.text.clone(), Vec::new())
    } else {
        let stem = capitalised(&target.function.name) + &capitalised(subject);
        renamed(shape, &stem, |name| program.is_type_name(name))
    };
    let contract = format!("@{tag}{{{name} _ := {}}}", escape(subject));
    if target.clauses().flat_map(|clause| &clause.tags).any(|known| known.span.of(text) == contract) {
        return None;
    }
    let offset = after_tags(target.clauses().next()?, text);
    let newline = format!("\n{}", indentation(text, offset));
    let body = with_braces_escaped(&definitions(&body).join(&format!("{newline}       ")));
    let shape = if is_named { String::new() } else { format!("@shape{{{body}}}{newline}") };
    Some(Effect::insert(offset, format!("{shape}{contract}{newline}")))
}

/// Rascal finds the end of a tag by counting braces, those in strings too.
fn with_braces_escaped(body: &str) -> String {
    let escaped = |string: &str| string.replace('{', r"\u007B").replace('}', r"\u007D");
    words(body).map(|word| if word.starts_with('"') { escaped(word) } else { word.to_owned() }).collect()
}

fn capitalised(name: &str) -> String {
    let mut letters = name.trim_start_matches(|c: char| !c.is_ascii_alphabetic()).chars();
    letters.next().map(|first| first.to_ascii_uppercase()).into_iter().chain(letters).collect()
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
