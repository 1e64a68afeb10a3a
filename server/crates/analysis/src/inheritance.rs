//! Telling a module that it breaks a contract of one that it builds on.

use rascal_light_model::core::FunctionId;
use rascal_light_model::{Addition, Code, Diagnostic, Program};
use rustc_hash::FxHashSet;

use crate::{FunctionReport, Property, PropertyKind, Verdict};

/// A diagnostic for each contract of the function that was proved before the root's additions, and no longer is.
/// `check_in` checks the function in another program. `None` if that was cancelled.
pub fn broken_contracts(
    program: &Program,
    inherited: &FunctionReport,
    check_in: impl Fn(&Program) -> Option<Vec<FunctionReport>>,
) -> Option<Vec<Diagnostic>> {
    let is_open = |it: &&Property| it.verdict != Verdict::Verified && it.kind != PropertyKind::Assert;
    let mut broken: Vec<_> = inherited.properties.iter().filter(is_open).collect();
    let mut origins = program.origins_of(inherited.id);
    while !broken.is_empty()
        && let Some(origin) = origins.next()
    {
        let before = check_in(&origin)?;
        let open_before = || before.iter().flat_map(|report| &report.properties).filter(is_open);
        broken.retain(|property| open_before().all(|other| other.span != property.span));
    }
    Some(broken.into_iter().filter_map(|property| diagnostic(program, inherited, property)).collect())
}

fn diagnostic(program: &Program, inherited: &FunctionReport, property: &Property) -> Option<Diagnostic> {
    let is_verdict = |found: &&Diagnostic| matches!(found.code, Code::RefutedProperty | Code::UnverifiedProperty);
    let verdict = inherited.diagnostics.iter().filter(is_verdict).find(|found| found.span == property.span)?;
    let addition = likeliest_cause(program, inherited.id, property)?;
    let module = program.function(inherited.id).module;
    let message = format!(
        "with `{}`, a contract of `{}` in `{}` {}\n{}\n{}",
        addition.name,
        inherited.name,
        program.module_name(module),
        if property.verdict == Verdict::Refuted { "is broken" } else { "is no longer proved" },
        property.span.of(program.text(module)),
        verdict.message,
    );
    let mut diagnostic = Diagnostic::new(verdict.code, verdict.severity, addition.span, message);
    diagnostic.function = addition.function.map(|_| addition.name);
    diagnostic.related.push((module, property.span, "the contract".to_owned()));
    Some(diagnostic)
}

/// One that the counterexample names; else a clause that the function can reach; else the first addition to a type.
fn likeliest_cause(program: &Program, id: FunctionId, property: &Property) -> Option<Addition> {
    let (mut reached, mut pending) = (FxHashSet::default(), program.overloads_of(id).functions);
    while let Some(id) = pending.pop() {
        if reached.insert(id) {
            pending.extend(&program.function(id).callees);
        }
    }
    let arguments = || property.counterexample.iter().flat_map(|found| &found.arguments);
    let words = || arguments().flat_map(|text| text.split(|it: char| !it.is_alphanumeric() && it != '_'));
    program.additions().into_iter().min_by_key(|addition| match addition.function {
        None if words().any(|word| word == addition.name) => 0,
        Some(id) if reached.contains(&id) => 1,
        None => 2,
        Some(_) => 3,
    })
}
