//! The syntax tree of a Rascal module. It owns its data, and every node knows its range.
//!
//! Chains that real programs make long (`a + b + c`, `else if`) are flat. All other nesting is bounded by
//! [`MAX_NESTING`](crate::MAX_NESTING).

mod declaration;
mod expression;
mod grammar;
mod literal;
mod pattern;
mod statement;
mod tag;
mod types;

pub use declaration::*;
pub use expression::*;
pub use grammar::*;
pub use literal::*;
pub use pattern::*;
pub use statement::*;
pub use tag::*;
pub use types::*;

use crate::{Name, Span};

/// A name at one place in the text. The span includes an escaping backslash; the name does not.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Ident {
    pub name: Name,
    pub span: Span,
}

/// `a::b::c`, or just `c`.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct QualifiedName {
    /// `a` and `b`.
    pub qualifiers: Vec<Ident>,
    /// `c`.
    pub last: Ident,
}

impl QualifiedName {
    pub fn span(&self) -> Span {
        Span::new(self.qualifiers.first().unwrap_or(&self.last).span.start, self.last.span.end)
    }

    /// The name, if it has no qualifier.
    pub fn simple(&self) -> Option<&Ident> {
        self.qualifiers.is_empty().then_some(&self.last)
    }

    /// `a::b`, if there is a qualifier.
    pub fn qualifier(&self) -> Option<String> {
        (!self.qualifiers.is_empty()).then(|| join(self.qualifiers.iter()))
    }

    /// `a::b::c`, without backslashes.
    pub fn joined(&self) -> String {
        join(self.qualifiers.iter().chain([&self.last]))
    }
}

fn join<'a>(parts: impl Iterator<Item = &'a Ident>) -> String {
    parts.map(|part| part.name.as_str()).collect::<Vec<_>>().join("::")
}

/// `name = value` in a call, a pattern or a shape.
#[derive(Clone, Debug, PartialEq)]
pub struct KeywordArgument<T> {
    pub name: Ident,
    pub value: T,
}
