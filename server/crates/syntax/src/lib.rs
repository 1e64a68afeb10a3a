//! Rascal source text to an owned syntax tree with ranges.
//!
//! A text is parsed whole by tree-sitter. If that fails, `recovery` cuts it into top-level pieces and parses each
//! on its own. Either way the result is a list of `cst` trees, which `convert` turns into the [`ast`].
//!
//! This crate is an inner part of the `rascal-light` program, and has no stable interface.

pub mod ast;
mod budget;
mod convert;
mod cst;
mod document;
mod editor;
mod error;
mod grammar;
mod recovery;
mod span;
mod words;

pub use cst::Node;
pub use document::{Document, parse, parse_expression};
pub use editor::{Fold, FoldKind, Token, TokenKind};
pub use error::{ErrorKind, MAX_DIGITS, MAX_FILE_SIZE, MAX_NESTING, MAX_TOKENS, SyntaxError};
pub use span::Span;
pub use words::{RESERVED_WORDS, is_reserved};

/// An identifier, without its escaping backslash.
pub type Name = smol_str::SmolStr;

/// A text, its tree and its errors. There is always a tree.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Parsed {
    pub text: String,
    pub module: ast::Module,
    /// In source order.
    pub errors: Vec<SyntaxError>,
    /// In each contract or `@shape`, the first brace that has neither a partner nor a backslash. Rascal counts
    /// those in strings and comments too, and so misses the end of the tag.
    pub lone_braces: Vec<Span>,
}
