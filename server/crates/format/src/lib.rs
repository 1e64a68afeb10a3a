//! The formatter. It changes the white space between tokens, and nothing else.
//!
//! `outline` cuts a text into pieces and groups them. `rules` says what may stand in the gap between two neighbours,
//! and `layout` has a pretty printer choose. `edits` compares the outcome with the text.
//!
//! White space can decide how Rascal reads a text. So the result is parsed again, and a declaration that would be read
//! differently is left as it was written.
//!
//! This crate is an inner part of the `rascal-light` program, and has no stable interface.

mod edits;
mod layout;
mod outline;
mod rules;
mod style;

use std::fmt;

use rascal_light_syntax::{Document, Node, Span, SyntaxError};

pub use edits::{Edit, apply};
use outline::Outline;
pub use style::Style;

/// Each costs a parse of the whole text.
const MAX_MISREAD_DECLARATIONS: usize = 16;

/// Why a text is left alone.
#[derive(Clone, Debug, PartialEq)]
pub enum Refusal {
    /// The first of its syntax errors.
    Syntax(SyntaxError),
    MeaningWouldChange,
}

/// As a clause.
impl fmt::Display for Refusal {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(match self {
            Self::Syntax(error) => &error.message,
            Self::MeaningWouldChange => "other white space would change how it is read",
        })
    }
}

pub fn format(text: &str, style: Style) -> Result<String, Refusal> {
    Ok(apply(text, &edits(text, style, None)?))
}

/// The edits that format a text, or only the lines that `selection` touches. They are in order and do not overlap.
pub fn edits(text: &str, style: Style, selection: Option<Span>) -> Result<Vec<Edit>, Refusal> {
    let mut original = read(text);
    if let Some(error) = original.parsed().errors.first() {
        return Err(Refusal::Syntax(error.clone()));
    }
    let readable = original.text().to_owned();
    let items = original.items();
    let mut misread = Vec::new();
    while misread.len() <= MAX_MISREAD_DECLARATIONS {
        let outline = Outline::new(&readable, &items, &misread);
        let edits = edits::between(text, &outline, &layout::gaps(&outline, style), style, selection);
        if edits.is_empty() {
            return Ok(edits);
        }
        let mut formatted = read(&apply(text, &edits));
        let parsed = formatted.parsed();
        let new_items = formatted.items();
        let is_kept = |&(index, old): &(usize, &Node)| {
            new_items.get(index).is_some_and(|new| structure(*old, &readable).eq(structure(*new, &parsed.text)))
        };
        match items.iter().enumerate().find(|item| !is_kept(item)) {
            Some((_, item)) if !misread.contains(&item.span()) => misread.push(item.span()),
            None if parsed.errors.is_empty() && items.len() == new_items.len() => return Ok(edits),
            _ => break,
        }
    }
    Err(Refusal::MeaningWouldChange)
}

/// The parser does not take a lone CR for the end of a line. A line feed in its place keeps all offsets.
fn read(text: &str) -> Document {
    let lines: Vec<_> = text.split("\r\n").map(|line| line.replace('\r', "\n")).collect();
    Document::new(&lines.join("\r\n"))
}

/// All that there is to a tree but its white space.
fn structure<'a>(tree: Node<'a>, text: &'a str) -> impl Iterator<Item = (&'static str, &'static str, usize, usize)> {
    tree.descendants().map(move |node| {
        let token = if node.is_leaf() { node.span().of(text) } else { "" };
        (node.kind(), node.role(), node.children().count(), token.split_whitespace().map(str::len).sum())
    })
}
