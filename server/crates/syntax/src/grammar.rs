//! Runs tree-sitter.

use std::cell::RefCell;
use std::ops::{ControlFlow, Range};
use std::sync::{Arc, LazyLock, Mutex};

use tree_sitter::{InputEdit, Language, LogType, ParseOptions, ParseState, Parser, Point, Tree};

pub(crate) static LANGUAGE: LazyLock<Language> = LazyLock::new(|| tree_sitter_rascal_light::LANGUAGE.into());

/// How often tree-sitter may report progress, which it does every 100 steps, while it is lost in an error.
/// Its recovery takes quadratic time on junk.
const RECOVERY_BUDGET: usize = 20;

/// How often it may report progress in all.
const BUDGET: usize = crate::error::MAX_STEPS / 100;

/// How many errors of a tree are made visible to [`first_error`]. More would only cost time.
const FORGOTTEN_ERRORS: usize = 8;

pub(crate) enum Failure {
    Invalid,
    OverBudget,
}

/// The tree of a text without errors. `old` is the tree of an earlier text, edited to fit this one.
pub(crate) fn parse_valid(text: &str, old: Option<&Tree>) -> Result<Tree, Failure> {
    let tree = run(text, old, None, ParseState::has_error)?;
    if tree.root_node().has_error() { Err(Failure::Invalid) } else { Ok(tree) }
}

/// A tree with error nodes. If the errors are too many, it covers the text up to the first of them only.
pub(crate) fn parse_invalid(text: &str) -> Option<Tree> {
    let (mut first_error, mut spent) = (None, 0);
    let whole = run(text, None, None, |state| {
        if state.has_error() {
            first_error.get_or_insert(state.current_byte_offset());
            spent += 1;
        }
        spent > RECOVERY_BUDGET
    });
    whole.ok().or_else(|| run(text.get(..first_error?)?, None, None, |_| false).ok())
}

/// Makes `tree`, from [`parse_invalid`], fit to speed up [`first_error`]: tree-sitter would reuse nodes with errors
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

/// Finds the first error. `old`, which must have no errors left to reuse, only saves time.
///
/// A tree does not tell: recovery also discards valid text before an error. The parser's log does.
pub(crate) fn first_error(text: &str, old: &Tree) -> Option<Stuck> {
    let trace = Arc::new(Mutex::new(Trace::default()));
    drop(run(text, Some(old), Some(trace.clone()), |_| trace.lock().map_or(true, |trace| trace.finished)));
    let (point, state) = trace.lock().ok().filter(|trace| trace.finished)?.furthest_failure?;
    let line_start: usize = text.split_inclusive('\n').take(point.row).map(str::len).sum();
    Some(Stuck { offset: text.floor_char_boundary(line_start + point.column), state })
}

#[derive(Default)]
struct Trace {
    last_step: String,
    furthest_failure: Option<(Point, u16)>,
    /// Every reading has failed, and recovery has begun.
    finished: bool,
}

impl Trace {
    fn read(&mut self, line: &str) {
        if self.finished {
            return;
        }
        if line.starts_with("process version") {
            line.clone_into(&mut self.last_step);
        } else if line.starts_with("detect_error") {
            self.furthest_failure = self.furthest_failure.max(self.position());
        } else if line.starts_with("resume version") {
            self.finished = true;
        }
    }

    fn position(&self) -> Option<(Point, u16)> {
        let value = |key| self.last_step.split(", ").find_map(|field| field.strip_prefix(key));
        let point = Point::new(value("row:")?.parse().ok()?, value("col:")?.parse().ok()?);
        Some((point, value("state:")?.parse().ok()?))
    }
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

fn run(
    text: &str,
    old: Option<&Tree>,
    trace: Option<Arc<Mutex<Trace>>>,
    mut give_up: impl FnMut(&ParseState) -> bool,
) -> Result<Tree, Failure> {
    thread_local! {
        static PARSER: RefCell<Parser> = RefCell::new(Parser::new());
    }
    PARSER.with_borrow_mut(|parser| {
        parser.set_language(&LANGUAGE).map_err(|_| Failure::Invalid)?;
        if let Some(trace) = trace {
            parser.set_logger(Some(Box::new(move |kind, line| {
                if let (LogType::Parse, Ok(mut trace)) = (kind, trace.lock()) {
                    trace.read(line);
                }
            })));
        }
        let mut spent = 0;
        let mut progress = |state: &ParseState| {
            spent += 1;
            if spent > BUDGET || give_up(state) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        let options = ParseOptions::new().progress_callback(&mut progress);
        let mut read = |offset: usize, _| text.as_bytes().get(offset..).unwrap_or_default();
        let tree = parser.parse_with_options(&mut read, old, Some(options));
        parser.set_logger(None);
        parser.reset();
        tree.ok_or(if spent > BUDGET { Failure::OverBudget } else { Failure::Invalid })
    })
}
