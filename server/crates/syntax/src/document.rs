//! The ways to parse: a module once, a module again and again, an expression.

use std::sync::Arc;

use tree_sitter::Tree;

use crate::budget::ParseBudget;
use crate::cst::{Cst, Node};
use crate::editor::{self, Fold, Token};
use crate::error::{MAX_STEPS, recovery_steps};
use crate::recovery::{self, Piece, PieceCache, Placed, Survey};
use crate::{MAX_FILE_SIZE, MAX_TOKENS, Parsed, Span, SyntaxError, ast, convert, grammar};

/// Parses a module. The `module` header may be left out.
pub fn parse(text: &str) -> Parsed {
    convert::module(text, &Document::new(text).read_pieces())
}

/// Parses one expression. Spans count from the start of `text`.
pub fn parse_expression(text: &str) -> Result<ast::Expr, SyntaxError> {
    if let Some(span) = measure(text)?.too_deep {
        return Err(SyntaxError::too_deep(span));
    }
    // The grammar reads modules, and a contract is the declaration that holds nothing but an expression.
    const OPENING: &str = "@requires{";
    let wrapped = format!("{OPENING}{text}\n}}");
    let window = OPENING.len()..OPENING.len() + text.len();
    let Some(tree) = grammar::parse_valid(&wrapped, None, &ParseBudget::new(MAX_STEPS)) else {
        return Err(recovery::explain_expression(&wrapped, window));
    };
    let cst = Cst::new(&tree, window);
    let contract = cst.root(0).first_item();
    if let Some(brace) = contract.children_of_kind("}").next() {
        return Err(SyntaxError::new("expected the end of the expression, found `}`", brace.span()));
    }
    convert::expression(text, contract.field("condition"))
}

/// Fails if the text is too large to be read at all.
fn measure(text: &str) -> Result<Survey, SyntaxError> {
    if text.len() > MAX_FILE_SIZE {
        return Err(SyntaxError::too_long(text.len()));
    }
    let survey = recovery::survey(text);
    if survey.tokens > MAX_TOKENS { Err(SyntaxError::too_many_tokens(survey.tokens)) } else { Ok(survey) }
}

/// A text that is being edited, and is parsed incrementally. The result depends on the text alone, not on the edits.
#[derive(Default)]
pub struct Document {
    text: String,
    last_valid: Option<Valid>,
    cache: PieceCache,
    current: Option<Reading>,
}

/// The last version without errors.
struct Valid {
    /// Edited since.
    tree: Tree,
    /// The steps of all the parses that built the tree. A fresh parse takes no more.
    steps: usize,
}

struct Reading {
    pieces: Vec<Placed>,
    parsed: Arc<Parsed>,
}

impl Document {
    pub fn new(text: &str) -> Self {
        Self { text: text.to_owned(), ..Self::default() }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// Replaces a range of bytes. An offset inside a character or past the end moves back to the nearest valid one.
    pub fn edit(&mut self, range: Span, replacement: &str) {
        let end = self.text.floor_char_boundary(range.end as usize);
        let start = self.text.floor_char_boundary(range.start as usize).min(end);
        if let Some(Valid { tree, .. }) = &mut self.last_valid {
            grammar::edit(tree, &self.text, start..end, replacement);
        }
        self.text.replace_range(start..end, replacement);
        self.current = None;
    }

    /// The tree of the current text, which is parsed if it has changed.
    pub fn parsed(&mut self) -> Arc<Parsed> {
        self.reading().parsed.clone()
    }

    /// The concrete trees of the header, imports, tags, declarations and the comments between them.
    pub fn items(&mut self) -> Vec<Node<'_>> {
        self.reading().roots().flat_map(Node::children).collect()
    }

    /// Comments, keywords and literals, in order and without overlap. A token may span lines.
    pub fn tokens(&mut self) -> Vec<Token> {
        self.reading().roots().flat_map(editor::tokens).collect()
    }

    /// What can be folded, by start. Each spans more than one line.
    pub fn folds(&mut self) -> Vec<Fold> {
        let reading = self.reading();
        editor::folds(&reading.parsed.text, reading.roots())
    }

    /// The ranges around an offset, innermost first, each larger than the one before. The last is the whole text.
    pub fn selection_ranges(&mut self, offset: u32) -> Vec<Span> {
        let reading = self.reading();
        editor::selection_ranges(&reading.parsed.text, reading.roots(), offset)
    }

    fn reading(&mut self) -> &Reading {
        let reading = self.current.take().unwrap_or_else(|| {
            let pieces = self.read_pieces();
            Reading { parsed: Arc::new(convert::module(&self.text, &pieces)), pieces }
        });
        self.current.insert(reading)
    }

    fn read_pieces(&mut self) -> Vec<Placed> {
        let whole = |piece, length| vec![Placed { span: Span::new(0, length), piece: Arc::new(piece) }];
        let survey = match measure(&self.text) {
            Ok(survey) => survey,
            Err(error) => return whole(Piece::unread(error), 0),
        };
        let Some(valid) = survey.too_deep.is_none().then(|| self.parse_whole()).flatten() else {
            return recovery::pieces(&self.text, &mut self.cache, &ParseBudget::new(recovery_steps(survey.tokens)));
        };
        let piece = Piece { cst: Cst::new(&valid.tree, 0..self.text.len()), error: None };
        self.last_valid = Some(valid);
        whole(piece, self.text.len() as u32)
    }

    /// Only a fresh parse can find a text over the limit, and edits cannot get a text past it bit by bit.
    fn parse_whole(&self) -> Option<Valid> {
        let parse = |old: Option<&Valid>| {
            let budget = ParseBudget::new(MAX_STEPS);
            budget.charge(old.map_or(0, |old| old.steps));
            let tree = grammar::parse_valid(&self.text, old.map(|old| &old.tree), &budget);
            (tree.map(|tree| Valid { tree, steps: budget.used() }), budget.is_spent())
        };
        match parse(self.last_valid.as_ref()) {
            (_, true) if self.last_valid.is_some() => parse(None).0,
            (valid, _) => valid,
        }
    }
}

impl Reading {
    fn roots(&self) -> impl Iterator<Item = Node<'_>> {
        self.pieces.iter().map(Placed::root)
    }
}
