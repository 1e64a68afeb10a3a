//! Rascal source text to an owned syntax tree with ranges.

pub mod ast;
mod span;

pub use span::Span;

/// An identifier, without its escaping backslash.
pub type Name = smol_str::SmolStr;

/// The deepest nesting of expressions, statements, patterns and types that is read.
pub const MAX_NESTING: usize = 1000;

/// A text, its tree and its errors. There is always a tree.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Parsed {
    pub text: String,
    pub module: ast::Module,
    /// In source order.
    pub errors: Vec<SyntaxError>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxError {
    pub kind: ErrorKind,
    pub message: String,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ErrorKind {
    /// The text is not Rascal.
    Syntax,
    /// The text exceeds a limit on size or nesting.
    TooLarge,
}

/// Parses a module.
pub fn parse(text: &str) -> Parsed {
    Parsed { text: text.to_owned(), ..Parsed::default() }
}

/// Parses one expression. Spans count from the start of `text`.
pub fn parse_expression(text: &str) -> Result<ast::Expr, SyntaxError> {
    let span = Span::new(0, text.len() as u32);
    Err(SyntaxError { kind: ErrorKind::Syntax, message: "the parser has not landed yet".to_owned(), span })
}

/// A text that is being edited, and is parsed incrementally.
#[derive(Default)]
pub struct Document {
    text: String,
}

impl Document {
    pub fn new(text: &str) -> Self {
        Self { text: text.to_owned() }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// Replaces a range of bytes.
    pub fn edit(&mut self, range: Span, replacement: &str) {
        self.text.replace_range(range.start as usize..range.end as usize, replacement);
    }

    /// The tree of the current text, which is parsed if it has changed.
    pub fn parsed(&mut self) -> std::sync::Arc<Parsed> {
        std::sync::Arc::new(parse(&self.text))
    }
}
