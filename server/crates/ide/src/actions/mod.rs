//! Code actions. Each is offered from what the last check found, and only inserts text.

mod condition_code;
mod counterexample_test;
mod missing_cases;
mod pin_shape;

use rascal_light_analysis::FunctionReport;
use rascal_light_model::Span;
use rascal_light_project::FileId;
use rascal_light_syntax::ast::{Declaration, DeclarationKind, Signature};

use crate::{Checked, Current, Workspace};

pub struct Action {
    pub title: String,
    pub kind: ActionKind,
    pub effect: Effect,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ActionKind {
    QuickFix,
    Refactor,
}

pub enum Effect {
    Insert {
        offset: u32,
        text: String,
    },
    /// Shows [`Workspace::shape_document`] at this offset.
    OpenShape {
        offset: u32,
    },
}

/// Where the user asks for actions. Offsets are in the checked text.
struct Place<'a> {
    checked: &'a Checked,
    function: &'a FunctionReport,
    selection: Span,
}

impl Workspace {
    pub fn actions(&self, id: &FileId, selection: Span) -> Vec<Action> {
        self.current(id).and_then(|current| current.actions(selection)).unwrap_or_default()
    }
}

impl Current {
    fn actions(&self, live: Span) -> Option<Vec<Action>> {
        let cursor = self.to_checked(Span::new(live.start, live.start))?;
        let selection = Span::new(cursor.start, cursor.start + live.end.saturating_sub(live.start));
        let place = Place { checked: &self.checked, function: self.function_around(cursor)?, selection };
        let mut actions = missing_cases::offer(&place);
        actions.extend(counterexample_test::offer(&place));
        actions.extend(pin_shape::offer(&place));
        for action in &mut actions {
            if let Effect::Insert { offset, .. } = &mut action.effect {
                *offset = past_comment(self.file.text(), self.to_live(Span::new(*offset, *offset))?.start);
            }
        }
        if self.hover(live.start).is_some_and(|hover| hover.is_abridged) {
            let effect = Effect::OpenShape { offset: live.start };
            actions.push(Action { title: "Open the whole shape".into(), kind: ActionKind::Refactor, effect });
        }
        Some(actions)
    }
}

impl Place<'_> {
    /// Whether the selection shares a line with this span.
    fn is_near(&self, span: Span) -> bool {
        let text = self.checked.text();
        line_start(text, span.start) <= self.selection.end && self.selection.start <= line_end(text, span.end)
    }

    fn is_near_a_header(&self) -> bool {
        self.checked.function(self.function).clauses.iter().any(|clause| self.is_near(clause.header))
    }

    /// The declarations of the function's clauses.
    fn clauses(&self) -> impl Iterator<Item = &Declaration> {
        let declarations = &self.checked.linked.root().parsed().module.declarations;
        let clauses = self.checked.function(self.function).clauses.iter();
        clauses.filter_map(|clause| declarations.iter().find(|declaration| declaration.span.covers(clause.name_span)))
    }

    /// Where the last clause ends.
    fn end(&self) -> Option<u32> {
        self.clauses().map(|clause| clause.span.end).max()
    }
}

fn signature(clause: &Declaration) -> Option<&Signature> {
    match &clause.kind {
        DeclarationKind::Function(function) => Some(&function.signature),
        _ => None,
    }
}

/// A comment that ends a line stays with that line.
fn past_comment(text: &str, offset: u32) -> u32 {
    let rest = Span::new(offset, line_end(text, offset));
    if rest.of(text).trim_start().starts_with("//") { rest.end } else { offset }
}

fn line_start(text: &str, offset: u32) -> u32 {
    Span::new(0, offset).of(text).rfind('\n').map_or(0, |newline| newline as u32 + 1)
}

fn line_end(text: &str, offset: u32) -> u32 {
    let rest = Span::new(offset, text.len() as u32).of(text);
    offset + rest.find('\n').unwrap_or(rest.len()) as u32
}

/// The spaces and tabs that open the line of an offset.
fn indentation(text: &str, offset: u32) -> &str {
    let line = Span::new(line_start(text, offset), line_end(text, offset)).of(text);
    &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
}

/// What the text adds to the indentation after a line that opens a block. Two spaces if it has no such line.
fn indentation_step(text: &str) -> &str {
    let lines = || text.lines().filter(|line| !line.trim().is_empty());
    let blocks = lines()
        .zip(lines().skip(1))
        .filter(|(line, _)| line.trim_end().ends_with('{') && !line.trim_start().starts_with('@'));
    let mut steps = blocks.filter_map(|(outer, inner)| indentation(inner, 0).strip_prefix(indentation(outer, 0)));
    steps.find(|step| !step.is_empty()).unwrap_or("  ")
}
