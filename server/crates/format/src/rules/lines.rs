//! Where the lines of a text break.

use std::ops::Range;

use crate::outline::{Element, Outline};

#[derive(PartialEq, Eq)]
pub(crate) struct Lines {
    /// The line breaks in the gap before each piece, and in the one at the end.
    breaks: Vec<usize>,
    /// The lines on which each piece starts and ends.
    extents: Vec<(usize, usize)>,
}

impl Lines {
    pub fn as_written(outline: &Outline) -> Self {
        let breaks = (0..=outline.pieces.len()).map(|index| outline.gap(index).of(outline.text).matches('\n').count());
        Self::new(outline, breaks.collect())
    }

    pub fn new(outline: &Outline, breaks: Vec<usize>) -> Self {
        let mut line = 0;
        let extent = |index: usize| {
            let start = line + breaks[index];
            line = start + outline.piece(index).matches('\n').count();
            (start, line)
        };
        Self { extents: (0..outline.pieces.len()).map(extent).collect(), breaks }
    }

    pub fn breaks(&self, gap: usize) -> usize {
        self.breaks[gap]
    }

    pub fn break_in(&self, gaps: Range<usize>) -> bool {
        self.breaks[gaps].iter().any(|&count| count > 0)
    }

    pub fn spanned_by(&self, element: &Element) -> bool {
        !element.pieces.is_empty() && self.extents[element.pieces.start].0 < self.extents[element.pieces.end - 1].1
    }
}
