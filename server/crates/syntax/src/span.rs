//! Ranges of source text.

use std::hash::{Hash, Hasher};

/// A half-open range of bytes in a module's text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

/// As one `i128`, so that a hasher can tell places from all else, and leave them out.
impl Hash for Span {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_i128(i128::from(self.start) << 32 | i128::from(self.end));
    }
}

impl Span {
    pub fn new(start: u32, end: u32) -> Self {
        Self { start, end }
    }

    /// Whether `other` lies within this span.
    pub fn covers(self, other: Span) -> bool {
        self.start <= other.start && other.end <= self.end
    }

    /// The part of `text` under this span; empty if the span does not fit.
    pub fn of(self, text: &str) -> &str {
        text.get(self.start as usize..self.end as usize).unwrap_or_default()
    }
}
