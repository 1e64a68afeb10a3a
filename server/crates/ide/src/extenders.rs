//! A module that others extend is a part of them: they may supply the clauses, constructors and names that it lacks.

use rascal_light_analysis::{ModuleReport, Options, Session};
use rascal_light_model::{Code, Diagnostic, Severity};
use rascal_light_project::Linked;

/// Makes a hint of each finding that the extending modules do not bear out. `None` if it was cancelled.
pub(crate) fn judge_through_extenders(
    linked: &Linked,
    report: &ModuleReport,
    diagnostics: &mut [Diagnostic],
    options: Options,
    cancelled: &dyn Fn() -> bool,
) -> Option<()> {
    use Code::*;
    let mut open: Vec<_> = (diagnostics.iter_mut())
        .filter(|found| found.severity <= Severity::Warning && found.function.is_some())
        .filter(|found| matches!(found.code, UnknownName | TypeMismatch | MissingCase | MissingField | UnreachableCase))
        .collect();
    if open.is_empty() {
        return Some(());
    }
    let is_open = |name| open.iter().any(|found| found.function.as_ref() == Some(name));
    let functions: Vec<_> = report.functions.iter().filter(|it| is_open(&it.name)).map(|it| it.id).collect();
    let mut judgements = Vec::new();
    for program in linked.extenders() {
        let options = Options { points: false, ..options };
        let reports = Session::default().check_functions(&program, &functions, options, cancelled)?;
        let in_text = functions.iter().flat_map(|&id| program.mistakes_in(id));
        let raised = reports.iter().flat_map(|report| &report.diagnostics).chain(in_text);
        let raised: Vec<_> =
            raised.filter(|it| it.severity <= Severity::Warning).map(|it| (it.span, it.code)).collect();
        judgements.push((program.module_name(program.root()).clone(), raised));
    }
    for found in &mut open {
        let mut clearing = judgements.iter().filter(|(_, raised)| !raised.contains(&(found.span, found.code)));
        // One extender that reaches a case is enough, but an error must arise in none.
        let is_cleared = found.code == UnreachableCase || clearing.clone().count() == judgements.len();
        if let Some((extender, _)) = clearing.next().filter(|_| is_cleared) {
            found.severity = Severity::Hint;
            found.message += &format!("\nthis is not found in `{extender}`, which extends this module");
        }
    }
    Some(())
}
