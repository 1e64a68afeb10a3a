//! Other modules of a project may supply the clauses, constructors and names that a module lacks.

use std::cell::LazyCell;

use rascal_light_analysis::{Cancelled, ModuleReport, Options, Session};
use rascal_light_model::core::Function;
use rascal_light_model::walk::Node;
use rascal_light_model::{Code, Diagnostic, Name, Severity, Span, Type};
use rascal_light_project::Linked;
use rascal_light_syntax::ast::ExprKind;
use rustc_hash::FxHashSet;

/// Makes a hint of each case of a `visit` that may be meant for constructors that another module adds.
pub(crate) fn allow_for_open_types(linked: &Linked, report: &ModuleReport, diagnostics: &mut [Diagnostic]) {
    for found in diagnostics.iter_mut().filter(|found| found.code == Code::UnreachableCase) {
        let mut functions = report.functions.iter().map(|function| linked.program.function(function.id));
        let function = functions.find(|function| function.clauses.iter().any(|clause| clause.span.covers(found.span)));
        if let Some(name) =
            function.and_then(|it| open_type_in(linked, it)).filter(|_| is_case_of_visit(linked, found.span))
        {
            found.severity = Severity::Hint;
            found.message += &format!("\nanother module of the project adds to `{name}`, and may reach it");
        }
    }
}

/// One that can occur anywhere in its arguments.
fn open_type_in<'l>(linked: &'l Linked, function: &'l Function) -> Option<&'l Name> {
    let types = linked.program.types();
    let (mut pending, mut seen): (Vec<&Type>, _) =
        (function.signatures.iter().flatten().collect(), FxHashSet::default());
    while let Some(ty) = pending.pop() {
        pending.extend(ty.parts());
        if let Type::Data(id, _) = ty
            && seen.insert(*id)
        {
            let data = types.data(*id);
            if linked.is_open_type(&data.name) {
                return Some(&data.name);
            }
            pending
                .extend(data.constructors.iter().flat_map(|&it| types.constructor(it).all_fields()).map(|it| &it.ty));
        }
    }
    None
}

fn is_case_of_visit(linked: &Linked, pattern: Span) -> bool {
    let declarations = linked.root().parsed().module.declarations.iter().filter(|it| it.span.covers(pattern));
    declarations.flat_map(|it| Node::Declaration(it).descendants()).any(|node| match node {
        Node::Expr(expr) => matches!(&expr.kind, ExprKind::Visit(visit)
            if visit.cases.iter().flat_map(|case| &case.pattern).any(|it| it.span == pattern)),
        _ => false,
    })
}

/// Whether a module that extends this one may show the finding to be wrong.
pub(crate) fn is_left_to_extenders(found: &Diagnostic) -> bool {
    use Code::*;
    found.severity <= Severity::Warning
        && matches!(found.code, UnknownName | TypeMismatch | MissingCase | MissingField | UnreachableCase)
}

/// Makes a hint of each finding that the extending modules do not bear out. `None` if it was cancelled.
pub(crate) fn judge_through_extenders(
    linked: &Linked,
    session: &Session,
    report: &ModuleReport,
    diagnostics: &mut [Diagnostic],
    options: Options,
    cancelled: Cancelled,
) -> Option<()> {
    allow_for_types_of_extenders(linked, diagnostics);
    let mut open: Vec<_> =
        diagnostics.iter_mut().filter(|found| found.function.is_some() && is_left_to_extenders(found)).collect();
    if open.is_empty() {
        return Some(());
    }
    let is_open = |name| open.iter().any(|found| found.function.as_ref() == Some(name));
    let functions: Vec<_> = report.functions.iter().filter(|it| is_open(&it.name)).map(|it| it.id).collect();
    let mut judgements = Vec::new();
    for program in linked.extenders() {
        let options = Options { points: false, ..options };
        let reports = session.sibling().check_functions(&program, &functions, options, cancelled)?;
        let in_text = functions.iter().flat_map(|&id| program.mistakes_in(id));
        let raised = reports.iter().flat_map(|report| &report.diagnostics).chain(in_text);
        let raised: Vec<_> =
            raised.filter(|it| it.severity <= Severity::Warning).map(|it| (it.span, it.code)).collect();
        judgements.push((program.module_name(program.root()).clone(), raised));
    }
    for found in &mut open {
        let mut clearing = judgements.iter().filter(|(_, raised)| !raised.contains(&(found.span, found.code)));
        // One extender that reaches a case is enough, but an error must arise in none.
        let is_cleared = found.code == Code::UnreachableCase || clearing.clone().count() == judgements.len();
        if let Some((extender, _)) = clearing.next().filter(|_| is_cleared) {
            found.severity = Severity::Hint;
            found.message += &format!("\nit does not arise in `{extender}`, which extends this module");
        }
    }
    Some(())
}

/// A declaration or production may name a type that each extending module declares.
fn allow_for_types_of_extenders(linked: &Linked, diagnostics: &mut [Diagnostic]) {
    let is_open = |found: &&mut Diagnostic| found.code == Code::UnknownName && found.function.is_none();
    let extenders = LazyCell::new(|| Vec::from_iter(linked.extenders()));
    for found in diagnostics.iter_mut().filter(is_open) {
        let name = found.span.of(linked.root().text());
        if let Some(first) = extenders.first().filter(|_| extenders.iter().all(|it| it.is_type_name(name))) {
            found.severity = Severity::Hint;
            found.message +=
                &format!("\nit is known in `{}`, which extends this module", first.module_name(first.root()));
        }
    }
}
