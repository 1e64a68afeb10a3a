//! The style: what may stand between the children of each kind of group.
//!
//! The rules see where lines break now. Most keep such a break, so a formatted text is laid out as it already is.

mod brackets;
mod lines;
mod sequences;
mod spacing;

use std::ops::Range;

pub(crate) use lines::Lines;

use crate::outline::{Element, Form, Outline};

/// Breaking an expression with fewer characters gains too little.
const MIN_BREAKABLE_SIZE: usize = 24;

/// When a line breaks at a joint.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Break {
    /// Only next to a comment, or for a blank line.
    Never,
    /// Where the author broke it.
    Kept,
    /// There too, and if the next child does not fit on the line.
    Alone,
    /// There too, and if the whole group does not fit on the line.
    Together,
    Always,
}

/// What lies between a child and the one before it.
#[derive(Clone, Copy)]
pub(crate) struct Joint {
    pub line_break: Break,
    /// Whether a new line here starts one level deeper than the group.
    pub is_indented: bool,
    /// What the group asks of the child.
    pub demand: Demand,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Demand {
    Nothing,
    /// A block puts its statements on lines of their own.
    Expanded,
    /// A chain of operators is not indented, since a bracket sets it off.
    Flush,
    /// Brackets add no line breaks.
    Rigid,
}

pub(crate) struct Plan {
    /// One for each child. Of the first, only the demand counts.
    pub joints: Vec<Joint>,
    /// These children count their indentation from the column where the first of them starts.
    pub aligned: Range<usize>,
}

/// A group, as the rules see it.
pub(crate) struct Group<'a> {
    pub outline: &'a Outline<'a>,
    pub lines: &'a Lines,
    pub element: &'a Element,
    pub children: &'a [Element],
    pub demand: Demand,
}

impl Joint {
    fn flush(line_break: Break) -> Self {
        Self { line_break, is_indented: false, demand: Demand::Nothing }
    }

    fn indented(line_break: Break) -> Self {
        Self { line_break, is_indented: true, demand: Demand::Nothing }
    }

    fn demanding(self, demand: Demand) -> Self {
        Self { demand, ..self }
    }
}

impl Group<'_> {
    pub fn plan(&self) -> Plan {
        match (self.element.form, self.element.kind) {
            (Form::Block, _) => self.block(),
            (Form::Brackets, _) => self.brackets(),
            (_, "source_file") => self.module(),
            (_, "binary_expression" | "conditional" | "union_shape") => self.operators(),
            (_, "data_declaration" | "syntax_definition" | "production_group" | "shape_definition") => {
                self.alternatives()
            }
            (_, "generators" | "when_clause" | "with_shape" | "without_shape") => self.introduced_list(),
            _ => self.phrase(),
        }
    }

    /// The gaps between a child and the one before it. There are several if comments stand there.
    pub fn gaps_before(&self, index: usize) -> Range<usize> {
        self.children[index - 1].pieces.end..self.children[index].pieces.start + 1
    }

    pub fn is_broken_before(&self, index: usize) -> bool {
        (1..self.children.len()).contains(&index) && self.lines.break_in(self.gaps_before(index))
    }

    /// Whether a line break stands before a child, with no comment or blank line to hold it there.
    pub fn has_loose_break_before(&self, index: usize) -> bool {
        self.is_broken_before(index) && {
            let gaps = self.gaps_before(index);
            gaps.len() == 1 && self.lines.breaks(gaps.start) == 1
        }
    }

    pub fn spans_lines(&self) -> bool {
        self.lines.spanned_by(self.element)
    }

    fn kind(&self, index: usize) -> &'static str {
        self.children.get(index).map_or("", |child| child.kind)
    }

    fn plan_with(&self, aligned: Range<usize>, joint: impl Fn(usize) -> Joint) -> Plan {
        let joints = std::iter::once(Joint::flush(Break::Never)).chain((1..self.children.len()).map(joint));
        Plan { joints: joints.collect(), aligned }
    }

    /// How the parts of an expression break. If only a part spans lines, as a closure does, the others stay around it.
    fn break_between_parts(&self) -> Break {
        let is_broken = (1..self.children.len()).any(|index| self.is_broken_before(index));
        let is_rigid = self.demand == Demand::Rigid || self.element.size < MIN_BREAKABLE_SIZE;
        if is_rigid || (self.spans_lines() && !is_broken) { Break::Kept } else { Break::Together }
    }

    /// A line break before a comma moves to after it.
    fn break_after_comma(&self, index: usize, otherwise: Break) -> Break {
        if self.has_loose_break_before(index - 1) { Break::Always } else { otherwise }
    }
}
