//! Turns a counterexample into a test, which fails until the function is mended.

use rascal_light_analysis::{Counterexample, PropertyKind};
use rascal_light_model::{Code, Program, Span, Type, escape};
use rascal_light_syntax::ast::TagBody;

use super::action::{Action, ActionKind, Effect};
use super::condition_code::condition_code;
use super::lines::{indentation, indentation_step};
use super::target::Target;
use crate::words::{abridged, fresh_name, is_name_character, words};

pub(super) fn offer(target: &Target) -> Vec<Action> {
    let function = target.function;
    let mut tests: Vec<(&Counterexample, Vec<String>)> = Vec::new();
    for property in function.properties.iter().filter(|property| target.is_near(property.span)) {
        let Some(found) = &property.counterexample else { continue };
        let statements = match property.kind {
            PropertyKind::Ensures => meets_contract(target, property.span, found).or_else(|| gives_another(found)),
            PropertyKind::Safe | PropertyKind::Assert => completes(found),
        };
        tests.extend(statements.map(|statements| (found, statements)));
    }
    // A run ignores `@requires`, so no test shows a broken one.
    let shows_in_a_run = |span| !function.diagnostics.iter().any(|d| d.span == span && d.code == Code::Precondition);
    for (_, found) in function.witnesses.iter().filter(|(span, _)| target.is_near(*span) && shows_in_a_run(*span)) {
        tests.extend(completes(found).map(|statements| (found, statements)));
    }
    tests.dedup();
    tests.into_iter().filter_map(|(found, statements)| add_test(target, found, statements)).collect()
}

fn add_test(target: &Target, found: &Counterexample, statements: Vec<String>) -> Option<Action> {
    let is_taken = |name: &str| words(target.checked.text()).any(|word| word == name);
    let name = fresh_name(&format!("{}Counterexample", target.function.name), is_taken);
    let globals = found.globals.iter().map(|(global, value)| format!("{} = {value};", escape(global)));
    let text = target.checked.text();
    let (outer, step) = (indentation(text, target.clauses().last()?.span.start), indentation_step(text));
    let body: String = globals.chain(statements).map(|statement| format!("{outer}{step}{statement}\n")).collect();
    Some(Action {
        title: format!("Add a test for {}", abridged(&found.call, 50)),
        kind: ActionKind::QuickFix,
        effect: Effect::insert(target.end()?, format!("\n\n{outer}test bool {name}() {{\n{body}{outer}}}")),
    })
}

fn completes(found: &Counterexample) -> Option<Vec<String>> {
    let ends_abruptly = found.outcome.starts_with("throws") || found.outcome.starts_with("fails");
    ends_abruptly.then(|| vec![format!("{};", found.call), "return true;".into()])
}

/// For a contract that names a shape, for example: the test rules out the result that broke it.
fn gives_another(found: &Counterexample) -> Option<Vec<String>> {
    let result = found.outcome.strip_prefix("gives ")?;
    rascal_light_syntax::parse_expression(result).ok()?;
    Some(vec![format!("return {} != {result};", found.call)])
}

/// The call, followed by the contract's own condition. `None` if that only makes sense in a tag.
fn meets_contract(target: &Target, tag: Span, found: &Counterexample) -> Option<Vec<String>> {
    let (program, function) = (&target.checked.linked.program, target.checked.function(target.function));
    let contract = function.contracts.iter().find(|contract| contract.span == tag)?;
    let TagBody::Condition(condition) = &target.clauses().flat_map(|it| &it.tags).find(|it| it.span == tag)?.body
    else {
        return None;
    };
    let mut names = program.occurrences_near(tag.start).names;
    names.retain(|name| condition.span.covers(name.span));
    let mentions = |name: &str| names.iter().flat_map(|it| &it.symbols).any(|symbol| symbol.name == name);
    if program.shapes().iter().any(|shape| mentions(&shape.name)) || contract.keywords.iter().any(|k| mentions(&k.name))
    {
        return None;
    }
    let mut statements = Vec::new();
    let mut arguments = found.arguments.clone();
    for (index, (slot, argument)) in contract.parameters.iter().zip(&mut arguments).enumerate() {
        let name = &contract.locals.get(slot.0 as usize)?.name;
        if mentions(name) {
            let ty = common_type(program, function.signatures.iter().filter_map(|types| types.get(index)));
            statements.push(format!("{ty} {} = {argument};", escape(name)));
            *argument = escape(name);
        }
    }
    let condition = with_old_values_saved(&condition_code(condition, target.checked.text())?, &mut statements)?;
    let named_call = format!("{}({})", escape(&target.function.name), arguments.join(", "));
    let call = if contract.keywords.is_empty() { &named_call } else { &found.call };
    statements.push(match common_type(program, function.clauses.iter().map(|clause| &clause.result)).as_str() {
        ty if ty != "void" && mentions("result") => format!("{ty} result = {call};"),
        _ => format!("{call};"),
    });
    statements.push(format!("return {condition};"));
    Some(statements)
}

/// The type that all clauses declare. `value` if they differ, or use a type parameter, which a test cannot bind.
fn common_type<'a>(program: &Program, mut types: impl Iterator<Item = &'a Type>) -> String {
    let common = types.next().filter(|first| types.all(|ty| ty == *first));
    common.map(|ty| program.type_text(ty)).filter(|text| !text.contains('&')).unwrap_or_else(|| "value".into())
}

/// Replaces each `old(g)` by a variable, and adds the statement that sets it.
/// `None` if an `old` has more than a name in it, or stands in a string.
fn with_old_values_saved(condition: &str, statements: &mut Vec<String>) -> Option<String> {
    let words: Vec<&str> = words(condition).collect();
    let (mut rest, mut replaced) = (words.as_slice(), String::new());
    loop {
        rest = match rest {
            ["old", after @ ..] if after.iter().find(|word| !word.trim().is_empty()) == Some(&"(") => {
                let (argument, after) = after.split_at(after.iter().position(|word| *word == ")")?);
                let argument = argument.concat();
                let global = argument.trim_start().strip_prefix('(')?.trim();
                if !global.chars().all(|it| is_name_character(it) || matches!(it, ':' | '\\' | '-')) {
                    return None;
                }
                let variable = fresh_name(&format!("old_{global}"), |name| words.contains(&name));
                let statement = format!("{variable} = {global};");
                statements.extend((!statements.contains(&statement)).then_some(statement));
                replaced += &variable;
                &after[1..]
            }
            [string, ..] if string.contains("old(") => return None,
            [word, after @ ..] => {
                replaced += word;
                after
            }
            [] => return Some(replaced),
        };
    }
}
