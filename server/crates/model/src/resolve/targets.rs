//! The constructs that `break`, `continue`, `fail`, `insert`, `append` and `return` aim at.

use rascal_light_syntax::ast::Ident;

use crate::core::{Label, Slot};
use crate::{Name, Type};

#[derive(Clone, PartialEq)]
pub enum TargetKind {
    /// `for` or `while`.
    Loop,
    DoLoop,
    Branch,
    /// A case of a `switch`, or a `catch` with a pattern.
    Case,
    /// The `default` of a `switch`.
    DefaultCase,
    /// With the static type of what the case matches, and the type that a replacement must have.
    VisitCase {
        matched: Type,
        demanded: Type,
        /// What the case has matched, if its pattern is one under which the interpreter cannot replace a string.
        unless_string: Option<Slot>,
    },
    Clause,
}

pub struct Target {
    pub kind: TargetKind,
    pub name: Option<Name>,
    /// The draft of the function that it is in.
    pub owner: usize,
    /// The label of a loop.
    pub label: Label,
    pub retry: Option<Label>,
    /// In a `do` loop with `continue`: the label that leads to its condition.
    pub next: Option<Label>,
    /// The list that `append` adds to, and the static type of the elements.
    pub appended: Option<(Slot, Type)>,
}

impl Target {
    pub fn is_loop(&self) -> bool {
        matches!(self.kind, TargetKind::Loop | TargetKind::DoLoop)
    }

    pub fn is_called(&self, label: Option<&Ident>) -> bool {
        label.is_none_or(|label| self.name.as_ref() == Some(&label.name))
    }
}
