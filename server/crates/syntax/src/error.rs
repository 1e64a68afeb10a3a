//! Syntax errors, and the limits on input.

use crate::Span;

/// The longest text that is parsed, in bytes.
pub const MAX_FILE_SIZE: usize = 4 << 20;

/// The most words and marks in a text, outside its strings and comments.
pub const MAX_TOKENS: usize = 1_000_000;

/// The most steps for parsing a text whole. Ordinary code stays below it; a long text that can be read in many ways at
/// once would need gigabytes without it.
pub(crate) const MAX_STEPS: usize = 7_000_000;

/// The most steps for reading a text that does not parse whole.
pub(crate) const MAX_RECOVERY_STEPS: usize = 3_000_000;

/// Near [`MAX_TOKENS`], the attempt to parse a text whole takes most of the time that a user will wait.
pub(crate) fn recovery_steps(tokens: usize) -> usize {
    const STEPS_PER_TOKEN: usize = 6;
    MAX_STEPS.saturating_sub(STEPS_PER_TOKEN * tokens).min(MAX_RECOVERY_STEPS)
}

/// The deepest nesting of expressions, statements, patterns and types that is read.
pub const MAX_NESTING: usize = 1000;

/// The most digits in one number.
pub const MAX_DIGITS: usize = 100_000;

/// Why a match operator may be out of place. The limits are those of the grammar's scanner.
pub(crate) const NO_PATTERN: &str =
    "what stands before it is no pattern, or has more than 100 levels or 32,768 characters";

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

impl SyntaxError {
    pub(crate) fn new(message: impl Into<String>, span: Span) -> Self {
        Self { kind: ErrorKind::Syntax, message: message.into(), span }
    }

    pub(crate) fn too_many_errors() -> Self {
        Self::new("too many syntax errors: the rest of the file is not read", Span::default())
    }

    fn too_large(message: String, span: Span) -> Self {
        Self { kind: ErrorKind::TooLarge, message, span }
    }

    pub(crate) fn too_long(size: usize) -> Self {
        let message = format!("the text has {size} bytes; the limit is {MAX_FILE_SIZE} ({} MiB)", MAX_FILE_SIZE >> 20);
        Self::too_large(message, Span::default())
    }

    pub(crate) fn too_many_tokens(count: usize) -> Self {
        Self::too_large(format!("the text has {count} words and marks; the limit is {MAX_TOKENS}"), Span::default())
    }

    pub(crate) fn too_many_steps() -> Self {
        let message = format!(
            "the text is not read from here on; the limit is {MAX_STEPS} steps of the parser, \
             and at most {MAX_RECOVERY_STEPS} for a text with errors"
        );
        Self::too_large(message, Span::default())
    }

    pub(crate) fn too_deep(span: Span) -> Self {
        Self::too_large(format!("nesting is deeper than the limit of {MAX_NESTING} levels"), span)
    }

    pub(crate) fn too_many_digits(span: Span) -> Self {
        Self::too_large(format!("the number is longer than the limit of {MAX_DIGITS} digits"), span)
    }
}
