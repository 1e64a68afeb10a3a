//! Finds where a text stops being Rascal.

use tree_sitter::{InputEdit, Tree};

use super::driver::{Logging, run};
use super::{LANGUAGE, edit};
use crate::budget::ParseBudget;

/// How many errors of a tree are made visible to [`first_error`]. More would only cost time.
const FORGOTTEN_ERRORS: usize = 8;

/// Where the parser could not go on.
#[derive(Clone, Copy)]
pub(crate) struct Stuck {
    /// The end of the last token or comment that it accepted.
    pub offset: usize,
    state: u16,
}

impl Stuck {
    /// The tokens that may come next, by their names in the grammar. It errs towards too many.
    pub fn candidates(self) -> Vec<String> {
        let Some(mut symbols) = LANGUAGE.lookahead_iterator(self.state) else { return Vec::new() };
        symbols.iter_names().map(str::to_owned).collect()
    }
}

/// `old`, which must have no errors left to reuse, only saves time.
///
/// A tree does not tell: recovery also discards valid text before an error. The parser's log does.
pub(crate) fn first_error(text: &str, old: Option<&Tree>, budget: &ParseBudget) -> Option<Stuck> {
    let (point, state) = run(text, old, budget, Logging::Whole, |progress| progress.in_error).stuck?;
    let line_start: usize = text.split_inclusive('\n').take(point.row).map(str::len).sum();
    Some(Stuck { offset: text.floor_char_boundary(line_start + point.column), state })
}

/// Makes `tree`, from [`parse_invalid`](super::parse_invalid), fit to speed up [`first_error`]: tree-sitter would reuse nodes with errors
/// in them, and so never meet those errors again.
pub(crate) fn forget_errors(tree: &mut Tree, text: &str) {
    let mut edits = Vec::new();
    let mut pending = vec![tree.root_node()];
    while let Some(node) = pending.pop().filter(|_| edits.len() < FORGOTTEN_ERRORS) {
        let inner: Vec<_> =
            node.children(&mut node.walk()).filter(|child| child.has_error()).take(FORGOTTEN_ERRORS).collect();
        pending.extend(inner.iter().rev());
        if node.is_error() || inner.is_empty() {
            // The children of an error node are valid, and may be many.
            let changed = node.child(0).filter(|_| node.is_error()).unwrap_or(node);
            let (end_byte, end) = (changed.end_byte(), changed.end_position());
            edits.push(InputEdit {
                start_byte: node.start_byte(),
                old_end_byte: end_byte,
                new_end_byte: end_byte,
                start_position: node.start_position(),
                old_end_position: end,
                new_end_position: end,
            });
        }
    }
    edits.iter().for_each(|edit| tree.edit(edit));
    let end = tree.root_node().end_byte();
    edit(tree, text, end..end, text.get(end..).unwrap_or_default());
}
