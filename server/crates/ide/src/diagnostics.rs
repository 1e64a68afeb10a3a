//! What an editor lists for a file.

use std::sync::Arc;

use rascal_light_model::{Code, Diagnostic, Severity, Span};
use rascal_light_project::{File, FileId, Settings};

use crate::{Current, Tally, Workspace};

/// A diagnostic on the live text.
#[derive(Clone)]
pub struct Problem {
    pub code: Code,
    pub severity: Severity,
    pub span: Span,
    pub message: String,
    pub related: Vec<(Arc<File>, Span, String)>,
}

pub struct FileStatus {
    /// Of the functions that have not been edited.
    pub tally: Tally,
    pub is_edited: bool,
}

impl Workspace {
    /// The syntax errors of the live text, and what still applies of the last check.
    pub fn problems(&self, id: &FileId) -> Vec<Problem> {
        let Some(file) = self.open_file(id).filter(|_| !id.is_in_jar()) else { return Vec::new() };
        let current = self.current(id);
        let mut problems: Vec<Problem> = current.iter().flat_map(Current::problems).collect();
        if current.first().is_none_or(Current::is_edited) {
            let known: Vec<_> = problems.iter().map(|problem| (problem.span, problem.code)).collect();
            problems.extend(syntax_errors(file).filter(|error| !known.contains(&(error.span, error.code))));
        }
        problems.sort_by_key(|problem| (problem.span, problem.code));
        with_chosen_severities(problems, &self.live().settings(id))
    }

    /// `None` until the file's first check has found something.
    pub fn status(&self, id: &FileId) -> Option<FileStatus> {
        let current = self.current(id);
        let tally = current.iter().flat_map(Current::functions).flat_map(|function| &function.properties).collect();
        Some(FileStatus { tally, is_edited: current.first()?.is_edited() })
    }
}

impl Current {
    pub(crate) fn problems(&self) -> impl Iterator<Item = Problem> {
        let is_edited = self.is_edited();
        let applies = move |diagnostic: &&Diagnostic| !(is_edited && diagnostic.code == Code::SyntaxError);
        self.checked.diagnostics.iter().filter(applies).filter_map(|diagnostic| {
            Some(Problem {
                code: diagnostic.code,
                severity: diagnostic.severity,
                span: self.to_live(diagnostic.span)?,
                message: diagnostic.message.clone(),
                related: self.related(diagnostic).collect(),
            })
        })
    }

    fn related(&self, diagnostic: &Diagnostic) -> impl Iterator<Item = (Arc<File>, Span, String)> {
        diagnostic.all_places().iter().filter_map(|(module, span, message)| {
            let file = self.checked.linked.file_of(*module)?;
            if file.id == self.file.id {
                Some((self.file.clone(), self.to_live(*span)?, message.clone()))
            } else {
                Some((file.clone(), *span, message.clone()))
            }
        })
    }
}

pub(crate) fn with_chosen_severities(problems: impl IntoIterator<Item = Problem>, settings: &Settings) -> Vec<Problem> {
    let with_chosen_severity =
        |problem: Problem| Some(Problem { severity: settings.severity(problem.code, problem.severity)?, ..problem });
    problems.into_iter().filter_map(with_chosen_severity).collect()
}

fn syntax_errors(file: &File) -> impl Iterator<Item = Problem> {
    file.parsed().errors.iter().map(|error| Problem {
        code: error.kind.into(),
        severity: Severity::Error,
        span: error.span,
        message: error.message.clone(),
        related: Vec::new(),
    })
}
