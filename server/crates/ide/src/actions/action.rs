//! What is offered to the user.

use rascal_light_model::Span;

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
    /// They do not overlap.
    Edit(Vec<Edit>),
    /// Shows [`Workspace::shape_document`] at this offset.
    OpenShape { offset: u32 },
}

pub struct Edit {
    pub span: Span,
    pub text: String,
}

impl Effect {
    pub(super) fn insert(offset: u32, text: String) -> Self {
        Self::Edit(vec![Edit { span: Span::new(offset, offset), text }])
    }
}

impl Action {
    pub(super) fn quick_fix(title: String, effect: Effect) -> Self {
        Self { title, kind: ActionKind::QuickFix, effect }
    }
}
