//! What is kept of a check for each file of the workspace, open or not: its findings, without its program and shapes.

use std::sync::Arc;

use rascal_light_analysis::{Cancelled, FunctionReport, Options, Property, PropertyKind, Verdict};
use rascal_light_model::{Code, Dialect, Name, Span};
use rascal_light_project::{File, FileId, Inputs, Modules};

use crate::diagnostics::with_chosen_severities;
use crate::summary::counterexample_text;
use crate::testing::tests_in;
use crate::{Checked, Current, Problem, Workspace};

pub struct Review {
    /// The text that all spans refer to.
    pub file: Arc<File>,
    pub problems: Vec<Problem>,
    pub properties: Vec<Judgement>,
    /// The names of its tests. Clauses that share one are one test.
    pub tests: Vec<(Name, Span)>,
    inputs: Inputs,
}

/// A contract or an assertion, with its verdict.
pub struct Judgement {
    pub function: Name,
    pub text: String,
    pub span: Span,
    pub is_contract: bool,
    pub verdict: Verdict,
    /// Why it is not verified.
    pub reason: Option<String>,
}

impl Review {
    pub fn of(checked: &Arc<Checked>) -> Self {
        let (file, functions) = (checked.linked.root().clone(), &checked.report.functions);
        let properties = functions.iter().flat_map(|it| it.properties.iter().map(move |property| (it, property)));
        let mut tests: Vec<_> = tests_in(&file).map(|name| (name.name.clone(), name.span)).collect();
        tests.sort();
        tests.dedup_by(|later, first| later.0 == first.0);
        tests.sort_by_key(|(_, span)| *span);
        let current = Current::new(checked.clone(), file.clone());
        Self {
            problems: with_chosen_severities(current.problems(), checked.linked.settings()),
            properties: properties.map(|(function, property)| judgement(checked, function, property)).collect(),
            tests,
            inputs: checked.linked.inputs(),
            file,
        }
    }

    /// Whether a file that it was made from has changed. This is quick, but misses changes to the project.
    pub fn has_changed_inputs(&self, modules: &Modules) -> bool {
        let is_same = |old: &Arc<File>, new: Arc<File>| Arc::ptr_eq(old, &new) || old.text() == new.text();
        !self.inputs.files().all(|old| modules.file(&old.id).is_ok_and(|new| is_same(old, new)))
    }

    /// Whether a check of its file would find the same. This links the file.
    pub fn holds(&self, modules: &Modules) -> bool {
        modules.file(&self.file.id).is_ok_and(|file| modules.link(&file).inputs() == self.inputs)
    }
}

fn judgement(checked: &Checked, function: &FunctionReport, property: &Property) -> Judgement {
    let mut reports = function.diagnostics.iter().filter(|it| it.span == property.span);
    let report = reports.find(|it| matches!(it.code, Code::RefutedProperty | Code::UnverifiedProperty));
    Judgement {
        function: function.name.clone(),
        text: checked.property_text(property),
        span: property.span,
        is_contract: property.kind != PropertyKind::Assert,
        verdict: property.verdict,
        reason: report.map(|it| it.message.clone()).or(property.counterexample.as_ref().map(counterexample_text)),
    }
}

impl Workspace {
    /// Checks any file, apart from what is kept for the open ones. `None` if it was cancelled.
    pub fn review(&self, modules: &Modules, file: &Arc<File>, cancelled: Cancelled) -> Option<Review> {
        let linked = modules.link(file);
        // Outside a project, a file without a header is as likely a RouterOS script.
        if file.parsed().module.name.is_none() && modules.dialect(&file.id) == Dialect::Light {
            let (file, inputs) = (file.clone(), linked.inputs());
            return Some(Review { file, problems: Vec::new(), properties: Vec::new(), tests: Vec::new(), inputs });
        }
        let checked = Checked::new(linked, &mut self.reviewing.sibling(), Options::default(), cancelled)?;
        Some(Review::of(&Arc::new(checked)))
    }

    /// The modules under the editor's folders, sorted.
    pub fn members(&self, modules: &Modules) -> Vec<Arc<File>> {
        let is_inside =
            |id: &FileId| id.path().is_some_and(|path| self.folders().iter().any(|it| path.starts_with(it)));
        modules.files_under(self.folders()).iter().filter(|file| is_inside(&file.id)).cloned().collect()
    }
}
