//! Rascal source text to an owned syntax tree with ranges.

mod span;

pub use span::Span;

/// An identifier, without its escaping backslash.
pub type Name = smol_str::SmolStr;
