//! A module that has been through the analysis.

use std::sync::Arc;

use rascal_light_analysis::{Cancelled, FunctionReport, Listener, ModuleReport, Options, Session};
use rascal_light_model::core::Function;
use rascal_light_model::{Code, Diagnostic, Severity};
use rascal_light_project::Linked;

use crate::extenders::{allow_for_open_types, is_left_to_extenders, judge_through_extenders};
use crate::findings::with_static_findings;

pub struct Checked {
    pub linked: Arc<Linked>,
    pub report: ModuleReport,
    /// All of the module's, in source order.
    pub diagnostics: Vec<Diagnostic>,
}

impl Checked {
    /// `None` if it was cancelled.
    pub fn new(linked: Linked, session: &mut Session, options: Options, cancelled: Cancelled) -> Option<Self> {
        Self::telling(Arc::new(linked), session, options, cancelled, None)
    }

    pub(crate) fn telling(
        linked: Arc<Linked>,
        session: &mut Session,
        options: Options,
        cancelled: Cancelled,
        listener: Option<&dyn Listener>,
    ) -> Option<Self> {
        let options = Options { strict: is_strict(&linked), ..options };
        let report = session.check_telling(&linked.program, options, cancelled, listener)?;
        let mut diagnostics = own_diagnostics(&linked, &report);
        judge_through_extenders(&linked, session, &report, &mut diagnostics, options, cancelled)?;
        diagnostics.extend(report.broken_inheritances.iter().cloned());
        diagnostics.sort_by_key(|diagnostic| (diagnostic.span, diagnostic.code));
        Some(Self { linked, report, diagnostics })
    }

    /// From the reports on some of the functions. It has no diagnostic that the rest of the check could take back.
    pub(crate) fn so_far(linked: Arc<Linked>, mut functions: Vec<FunctionReport>) -> Self {
        functions.retain(|report| linked.program.function(report.id).module == linked.program.root());
        functions.sort_by_key(|report| report.name_span);
        let report = ModuleReport { functions, broken_inheritances: Vec::new() };
        let mut diagnostics = own_diagnostics(&linked, &report);
        diagnostics.retain(|found| !(linked.has_extenders() && is_left_to_extenders(found)));
        Self { linked, report, diagnostics }
    }

    /// The text that all spans refer to.
    pub fn text(&self) -> &str {
        self.linked.program.text(self.linked.program.root())
    }

    pub fn function(&self, report: &FunctionReport) -> &Function {
        self.linked.program.function(report.id)
    }
}

fn is_strict(linked: &Linked) -> bool {
    linked.settings().strict == Some(true)
}

/// What the static checks and the analysis find in a module, before those that extend it are heard.
fn own_diagnostics(linked: &Linked, report: &ModuleReport) -> Vec<Diagnostic> {
    let mut diagnostics = linked.diagnostics();
    // Where the text is wrong, that is the news, and not that the analysis can say little of it.
    let is_mistake = |found: &&Diagnostic| {
        matches!(found.code, Code::SyntaxError | Code::InputTooLarge | Code::UnknownName | Code::StrayControl)
    };
    let mistaken: Vec<_> = diagnostics.iter().filter(is_mistake).map(|found| found.function.clone()).collect();
    let is_news = |found: &&Diagnostic| found.severity <= Severity::Warning || !mistaken.contains(&found.function);
    diagnostics.extend(report.functions.iter().flat_map(|function| &function.diagnostics).filter(is_news).cloned());

    diagnostics.sort_by_key(|diagnostic| (diagnostic.span, diagnostic.code, diagnostic.severity));
    // The declared types and the shapes can each show the same mistake.
    diagnostics.dedup_by_key(|diagnostic| (diagnostic.span, diagnostic.code));
    diagnostics = with_static_findings(diagnostics, linked.static_findings());
    if !is_strict(linked) {
        allow_for_open_types(linked, report, &mut diagnostics);
    }
    diagnostics
}
