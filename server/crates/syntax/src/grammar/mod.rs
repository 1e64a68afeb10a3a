//! The parses that tree-sitter is asked for.

mod driver;
mod first_error;

use std::ops::Range;
use std::sync::LazyLock;

use tree_sitter::{InputEdit, Language, Point, Tree};

pub(crate) use first_error::{Stuck, first_error, forget_errors};

use crate::budget::ParseBudget;
use driver::{Logging, run};

pub(crate) static LANGUAGE: LazyLock<Language> = LazyLock::new(|| tree_sitter_rascal_light::LANGUAGE.into());

/// How often tree-sitter may report progress while it is lost in an error. Its recovery takes quadratic time on junk.
const MAX_REPORTS_IN_ERROR: usize = 20;

/// The tree of a text without errors. `old` is the tree of an earlier text, edited to fit this one.
pub(crate) fn parse_valid(text: &str, old: Option<&Tree>, budget: &ParseBudget) -> Option<Tree> {
    run(text, old, budget, Logging::Sampled, |progress| progress.in_error)
        .tree
        .filter(|tree| !tree.root_node().has_error())
}

/// A tree with error nodes. If the errors are too many, it covers the text up to the first that was noticed only.
pub(crate) fn parse_invalid(text: &str, budget: &ParseBudget) -> Option<Tree> {
    let (mut noticed, mut reports) = (None, 0);
    let whole = run(text, None, budget, Logging::Sampled, |progress| {
        if progress.in_error {
            noticed.get_or_insert(progress.offset);
            reports += 1;
        }
        reports > MAX_REPORTS_IN_ERROR
    });
    whole.tree.or_else(|| run(text.get(..noticed?)?, None, budget, Logging::Sampled, |_| false).tree)
}

/// Tells `tree`, the tree of `text`, that `range` is about to be replaced.
pub(crate) fn edit(tree: &mut Tree, text: &str, range: Range<usize>, replacement: &str) {
    let start_position = advance(Point::default(), text.get(..range.start).unwrap_or_default());
    tree.edit(&InputEdit {
        start_byte: range.start,
        old_end_byte: range.end,
        new_end_byte: range.start + replacement.len(),
        start_position,
        old_end_position: advance(start_position, text.get(range).unwrap_or_default()),
        new_end_position: advance(start_position, replacement),
    });
}

fn advance(from: Point, text: &str) -> Point {
    match text.rfind('\n') {
        Some(last) => Point::new(from.row + text.bytes().filter(|&byte| byte == b'\n').count(), text.len() - last - 1),
        None => Point::new(from.row, from.column + text.len()),
    }
}
