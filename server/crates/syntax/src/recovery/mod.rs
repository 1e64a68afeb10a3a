//! Reads a text that has syntax errors.
//!
//! tree-sitter's own recovery lets one unclosed bracket swallow the rest of a file, and its result depends on the
//! edits that led to the text. So the text is cut into top-level pieces by rules that look at the text alone, and
//! each piece is parsed afresh, or taken from a cache.

mod brackets;
mod explain;
mod outline;
mod salvage;

use std::collections::HashMap;
use std::sync::Arc;

pub(crate) use brackets::{skip_layout, survey};
pub(crate) use explain::explain_expression;

use crate::cst::{Cst, Node};
use crate::{Span, SyntaxError, grammar};

/// After this many broken declarations, the rest of a file is not read.
const MAX_ERRORS: usize = 100;

/// How many times over a file may be scanned and parsed in search of its pieces.
const MAX_PASSES: usize = 12;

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

/// The pieces of the last text that had errors, by their text.
#[derive(Default)]
pub(crate) struct PieceCache(HashMap<String, Arc<Piece>>);

pub(crate) fn pieces(text: &str, cache: &mut PieceCache) -> Vec<Placed> {
    let mut cutter = Cutter { text, cache, block: outline::Block::default(), work: 0 };
    let mut pieces = Vec::new();
    let (mut start, mut errors) = (0, 0);
    while start < text.len() {
        let (end, piece) = if errors < MAX_ERRORS && cutter.work <= MAX_PASSES * text.len().max(1 << 16) {
            cutter.cut(start)
        } else {
            let message = "too many syntax errors: the rest of the file is not read";
            (text.len(), Arc::new(Piece::unread(SyntaxError::new(message, Span::default()))))
        };
        errors += usize::from(piece.error.is_some());
        pieces.push(Placed { span: Span::new(start as u32, end as u32), piece });
        start = end;
    }
    let reusable =
        pieces.iter().filter(|placed| placed.root().span() != Span::new(placed.span.start, placed.span.start));
    cache.0 = reusable.map(|placed| (placed.span.of(text).to_owned(), placed.piece.clone())).collect();
    pieces
}

struct Cutter<'a> {
    text: &'a str,
    cache: &'a PieceCache,
    block: outline::Block,
    /// The bytes that were looked at, with or without the cache.
    work: usize,
}

impl Cutter<'_> {
    /// The piece that starts at `start`, and its end.
    ///
    /// Brackets say where a declaration ends, and so does the layout. Whichever gives valid text is right.
    fn cut(&mut self, start: usize) -> (usize, Arc<Piece>) {
        if self.block.end <= start {
            self.block = outline::Block::starting_at(self.text, start);
        }
        let by_layout = self.block.end;
        let (by_brackets, scanned) = outline::item_end(self.text, start);
        // Scanning is far cheaper than parsing.
        self.work += scanned / 16;
        // Before a stray `}`, what looks like a whole function is only its first part.
        let by_brackets = by_brackets.filter(|_| !self.block.has_stray_closer || outline::starts_tag(self.text, start));

        for end in by_brackets.into_iter().chain([by_layout]) {
            if let Some(piece) = self.valid(start, end) {
                return (end, piece);
            }
        }
        let trusted = |&end: &usize| end <= by_layout || outline::layout_misleads(self.slice(start, by_layout));
        let end = by_brackets.filter(trusted).unwrap_or(by_layout);
        let text = self.slice(start, end);
        (end, self.cache.0.get(text).cloned().unwrap_or_else(|| Arc::new(salvage::read(text))))
    }

    fn valid(&mut self, start: usize, end: usize) -> Option<Arc<Piece>> {
        self.work += end - start;
        let text = self.slice(start, end);
        if let Some(piece) = self.cache.0.get(text) {
            return piece.error.is_none().then(|| piece.clone());
        }
        let tree = survey(text).too_deep.is_none().then(|| grammar::parse_valid(text, None).ok())??;
        Some(Arc::new(Piece { cst: Cst::new(&tree, 0..text.len()), error: None }))
    }

    fn slice(&self, start: usize, end: usize) -> &str {
        self.text.get(start..end).unwrap_or_default()
    }
}
