//! The function in which actions are asked for.

use rascal_light_analysis::FunctionReport;
use rascal_light_model::Span;
use rascal_light_syntax::ast::{Declaration, DeclarationKind, Signature};

use super::lines::{indentation, line_start, share_a_line};
use crate::Checked;

/// Where the user asks for actions. Offsets are in the checked text.
pub(super) struct Target<'a> {
    pub checked: &'a Checked,
    pub function: &'a FunctionReport,
    pub selection: Span,
}

impl Target<'_> {
    /// Whether the selection shares a line with this span.
    pub(super) fn is_near(&self, span: Span) -> bool {
        share_a_line(self.checked.text(), span, self.selection)
    }

    pub(super) fn is_near_a_header(&self) -> bool {
        self.checked.function(self.function).clauses.iter().any(|clause| self.is_near(clause.header))
    }

    /// The declarations of the function's clauses.
    pub(super) fn clauses(&self) -> impl Iterator<Item = &Declaration> {
        let declarations = &self.checked.linked.root().parsed().module.declarations;
        let clauses = self.checked.function(self.function).clauses.iter();
        clauses.filter_map(|clause| declarations.iter().find(|declaration| declaration.span.covers(clause.name_span)))
    }

    /// Where the last clause ends.
    pub(super) fn end(&self) -> Option<u32> {
        self.clauses().map(|clause| clause.span.end).max()
    }
}

pub(super) fn signature(clause: &Declaration) -> Option<&Signature> {
    match &clause.kind {
        DeclarationKind::Function(function) => Some(&function.signature),
        _ => None,
    }
}

/// Where a new tag goes: at the start of the header, if the tags end on an earlier line; else at the start of the tags.
pub(super) fn after_tags(clause: &Declaration, text: &str) -> u32 {
    let Some(header) = signature(clause).map(|signature| signature.span.start) else { return clause.span.start };
    let start = line_start(text, header) + indentation(text, header).len() as u32;
    let only_visibility_precedes = matches!(Span::new(start, header).of(text).trim(), "" | "public" | "private");
    if only_visibility_precedes && start >= clause.span.start { start } else { clause.span.start }
}
