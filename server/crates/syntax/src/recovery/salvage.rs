//! Gets as much of a tree as it can out of one broken declaration.

use super::Piece;
use super::brackets::{Brackets, Step, survey};
use super::explain::explain;
use super::outline::starts_tag;
use crate::budget::ParseBudget;
use crate::cst::Cst;
use crate::{SyntaxError, grammar};

/// Longer declarations are not parsed over and over: they keep their signature only.
const MAX_REPAIRED_SIZE: usize = 1 << 17;

pub(super) fn read(text: &str, budget: &ParseBudget) -> Piece {
    if let Some(span) = survey(text).too_deep {
        return Piece { cst: tree_of(signature(text), budget), error: Some(SyntaxError::too_deep(span)) };
    }
    let error = explain(text, budget);
    let cst = if text.len() <= MAX_REPAIRED_SIZE {
        best_tree(text, error.span.start as usize, budget)
    } else {
        tree_of(signature(text), budget)
    };
    Piece { cst, error: Some(error) }
}

/// Tries ever smaller parts of the text. Each keeps its offsets, so its tree fits the original.
fn best_tree(text: &str, error: usize, budget: &ParseBudget) -> Cst {
    let before_error = text.get(..error).unwrap_or_default();
    let whole_statements = before_error.rfind([';', '{', '}']).and_then(|end| text.get(..=end)).unwrap_or(before_error);
    let without_line = blank_line(text, error);
    let mut partial = None;
    for attempt in [text, &without_line, whole_statements, signature(text)] {
        let cst = tree_of(attempt, budget);
        let root = cst.root(0);
        let mut nodes = root.children().filter(|node| node.kind() != "comment");
        let is_declaration = root.kind() != "ERROR" && nodes.next().is_some_and(|first| first.kind() != "ERROR");
        let is_alone = nodes.next().is_none();
        drop(nodes);
        match (is_declaration, is_alone) {
            (true, true) if attempt.len() == text.len() || partial.is_none() => return cst,
            (true, _) => partial = partial.or(Some(cst)),
            (false, _) => {}
        }
    }
    partial.unwrap_or_else(|| tree_of(text, budget))
}

/// Parses `text` with whatever it leaves open closed.
fn tree_of(text: &str, budget: &ParseBudget) -> Cst {
    let closers = Brackets::after(text).closers();
    let ending = if starts_tag(text, 0) { closers } else { closers.replace('}', ";}") + ";" };
    let closed = format!("{text}\n{ending}");
    grammar::parse_invalid(&closed, budget).map(|tree| Cst::new(&tree, 0..text.len())).unwrap_or_default()
}

/// Replaces the line around `offset` with spaces, except for the braces that the other lines need.
fn blank_line(text: &str, offset: usize) -> String {
    let (before, after) = text.split_at_checked(offset).unwrap_or((text, ""));
    let start = before.rfind(['\n', '{', ';']).map_or(0, |last| last + 1);
    let end = offset + after.find('\n').unwrap_or(after.len());
    let blank = |(index, c): (usize, char)| {
        let keep = !(start..end).contains(&index) || c == '{' || c == '}';
        std::iter::repeat_n(if keep { c } else { ' ' }, if keep { 1 } else { c.len_utf8() })
    };
    text.char_indices().flat_map(blank).collect()
}

/// The text before the body or the value of a declaration.
fn signature(text: &str) -> &str {
    let mut brackets = Brackets::new(text, 0);
    while let Some(step) = brackets.next() {
        if matches!((step, brackets.open.len()), (Step::Code(b'='), 0) | (Step::Code(b'{'), 1) | (_, 16..))
            || brackets.offset > MAX_REPAIRED_SIZE
        {
            return text.get(..brackets.offset - 1).unwrap_or_default();
        }
    }
    text
}
