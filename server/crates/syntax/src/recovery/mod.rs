//! Reads a text that has syntax errors.
//!
//! tree-sitter's own recovery lets one unclosed bracket swallow the rest of a file, and its result depends on the
//! edits that led to the text. So the text is cut into top-level pieces by rules that look at the text alone, and
//! each piece is parsed afresh, or taken from a cache.

mod brackets;
mod explain;
mod glued;
mod memo;
mod outline;
mod salvage;

use std::sync::Arc;

pub(crate) use brackets::{Survey, skip_layout, survey};
pub(crate) use explain::explain_expression;

use crate::budget::ParseBudget;
use crate::cst::{Cst, Node};
use crate::words::is_space;
use crate::{Span, SyntaxError, grammar};
use memo::ByText;

/// After this many broken declarations, the rest of a file is not read.
const MAX_ERRORS: usize = 100;

/// Whole declarations and tags, or one broken one. Offsets count from its own start.
pub(crate) struct Piece {
    pub cst: Cst,
    pub error: Option<SyntaxError>,
}

impl Piece {
    pub fn unread(error: SyntaxError) -> Self {
        Self { cst: Cst::default(), error: Some(error) }
    }
}

/// A piece at its place in the text.
pub(crate) struct Placed {
    pub span: Span,
    pub piece: Arc<Piece>,
}

impl Placed {
    pub fn root(&self) -> Node<'_> {
        self.piece.cst.root(self.span.start)
    }

    pub fn error(&self) -> Option<SyntaxError> {
        let error = self.piece.error.clone()?;
        Some(SyntaxError {
            span: Span::new(self.span.start + error.span.start, self.span.start + error.span.end),
            ..error
        })
    }
}

/// What was made of the parts of the last text that had errors.
#[derive(Default)]
pub(crate) struct PieceCache {
    valid: ByText<Option<Arc<Piece>>>,
    broken: ByText<Arc<Piece>>,
}

pub(crate) fn pieces(text: &str, cache: &mut PieceCache, budget: &ParseBudget) -> Vec<Placed> {
    let mut cutter = Cutter { text, cache, block: outline::Block::default(), budget };
    let mut pieces = Vec::new();
    let (mut start, mut errors) = (0, 0);
    while start < text.len() {
        let (end, piece) = match (errors < MAX_ERRORS).then(|| cutter.cut(start)) {
            None => (text.len(), unread(text, start, SyntaxError::too_many_errors)),
            Some(_) if budget.is_spent() => (text.len(), unread(text, start, SyntaxError::too_many_steps)),
            Some(cut) => cut,
        };
        errors += usize::from(piece.error.is_some());
        pieces.push(Placed { span: Span::new(start as u32, end as u32), piece });
        start = end;
    }
    cache.valid.forget_unused();
    cache.broken.forget_unused();
    pieces
}

/// The rest of the text, with an error where its code starts.
fn unread(text: &str, start: usize, error: fn() -> SyntaxError) -> Arc<Piece> {
    let offset = (outline::code_start(text, start) - start) as u32;
    Arc::new(Piece::unread(SyntaxError { span: Span::new(offset, offset), ..error() }))
}

struct Cutter<'a> {
    text: &'a str,
    cache: &'a mut PieceCache,
    block: outline::Block,
    budget: &'a ParseBudget,
}

impl<'a> Cutter<'a> {
    /// The piece that starts at `start`, and its end.
    ///
    /// Brackets say where a declaration ends, and so does the layout. Whichever gives valid text is right.
    fn cut(&mut self, start: usize) -> (usize, Arc<Piece>) {
        if self.block.end <= start {
            self.block = outline::Block::starting_at(self.text, start);
        }
        let by_layout = self.block.end;
        let (by_brackets, scanned) = outline::item_end(self.text, start);
        self.budget.charge_scan(scanned);
        // Before a stray `}`, what looks like a whole function is only its first part.
        let by_brackets = by_brackets.filter(|_| !self.block.has_stray_closer || outline::starts_tag(self.text, start));

        let adds_nothing = |end| self.text.get(end..by_layout).is_some_and(|rest: &str| rest.chars().all(is_space));
        let second_guess = (!by_brackets.is_some_and(adds_nothing)).then_some(by_layout);
        for end in by_brackets.into_iter().chain(second_guess) {
            if let Some(piece) = self.valid(start, end) {
                return (end, piece);
            }
        }
        let trusted = |&end: &usize| end <= by_layout || outline::layout_misleads(self.slice(start, by_layout));
        let end = by_brackets.filter(trusted).unwrap_or(by_layout);
        let (text, budget) = (self.slice(start, end), self.budget);
        (end, self.cache.broken.get(text, budget, || Arc::new(salvage::read(text, budget))))
    }

    fn valid(&mut self, start: usize, end: usize) -> Option<Arc<Piece>> {
        let (text, budget) = (self.slice(start, end), self.budget);
        self.cache.valid.get(text, budget, || {
            survey(text).too_deep.is_none().then_some(())?;
            let as_written = grammar::parse_valid(text, None, budget).map(|tree| Cst::new(&tree, 0..text.len()));
            Some(Arc::new(Piece { cst: as_written.or_else(|| glued::parse_apart(text, budget))?, error: None }))
        })
    }

    fn slice(&self, start: usize, end: usize) -> &'a str {
        self.text.get(start..end).unwrap_or_default()
    }
}
