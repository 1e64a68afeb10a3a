//! Chooses the white space of each gap, with Wadler's pretty printer.
//!
//! The rules depend on where lines break, and the printer adds breaks. So the two take turns until nothing changes, and
//! that is why formatting a second time changes nothing either.

use std::convert::Infallible;
use std::ops::Range;

use pretty::{Arena, DocAllocator, DocBuilder, Render, RenderAnnotated};

use crate::outline::{Element, Form, Outline};
use crate::rules::{Break, Demand, Group, Joint, Lines};
use crate::style::Style;

/// Two or three are usual. This only guards against rules that contradict each other.
const MAX_ROUNDS: usize = 32;

/// Each piece is annotated with its index.
type Doc<'a> = DocBuilder<'a, Arena<'a, usize>, usize>;

/// The white space before a piece.
#[derive(Clone, Copy, Default)]
pub(crate) struct Gap {
    pub breaks: usize,
    /// After the last line break, if there is one.
    pub spaces: usize,
    /// Where the piece starts.
    pub column: usize,
}

/// One for each piece.
pub(crate) fn gaps(outline: &Outline, style: Style) -> Vec<Gap> {
    let (mut lines, mut gaps) = (Lines::as_written(outline), Vec::new());
    // Long lines are judged only when the breaks that the rules demand or remove are settled.
    let mut minds_width = false;
    for _ in 0..MAX_ROUNDS {
        gaps = print(outline, &lines, style, minds_width);
        for (index, gap) in gaps.iter_mut().enumerate().filter(|(_, gap)| gap.breaks > 0) {
            gap.breaks = lines.breaks(index).max(1);
        }
        let next = Lines::new(outline, gaps.iter().map(|gap| gap.breaks).chain([1]).collect());
        if next == lines && std::mem::replace(&mut minds_width, true) {
            break;
        }
        lines = next;
    }
    gaps
}

fn print(outline: &Outline, lines: &Lines, style: Style, minds_width: bool) -> Vec<Gap> {
    let (arena, mut recorder) = (Arena::new(), Recorder::default());
    let module = Printer { arena: &arena, outline, lines, style, minds_width }.module();
    let Ok(()) = module.render_raw(style.width.into(), &mut recorder);
    recorder.gaps
}

struct Printer<'a> {
    arena: &'a Arena<'a, usize>,
    outline: &'a Outline<'a>,
    lines: &'a Lines,
    style: Style,
    minds_width: bool,
}

impl<'a> Printer<'a> {
    fn module(&self) -> Doc<'a> {
        let (root, count) = (&self.outline.root, self.outline.pieces.len());
        let leading = (0..root.pieces.start).map(|index| self.comment(index).append(self.gap_at_comment(index + 1)));
        let trailing = (root.pieces.end..count).map(|index| match index {
            0 => self.comment(index),
            _ => self.gap_at_comment(index).append(self.comment(index)),
        });
        self.arena.concat(leading).append(self.element(root, Demand::Nothing)).append(self.arena.concat(trailing))
    }

    fn element(&self, element: &'a Element, demand: Demand) -> Doc<'a> {
        if element.form == Form::Piece {
            return self.piece(element.pieces.start);
        }
        let children = self.outline.children(element);
        let group = Group { outline: self.outline, lines: self.lines, element, children, demand };
        stacker::maybe_grow(64 << 10, 1 << 20, || self.group(&group))
    }

    fn group(&self, group: &Group<'a>) -> Doc<'a> {
        let plan = group.plan();
        let (mut whole, mut aligned) = (self.arena.nil(), self.arena.nil());
        let (mut lead, mut line_depth, mut breaks_together) = (self.arena.nil(), 0, false);
        for (index, (child, joint)) in group.children.iter().zip(&plan.joints).enumerate() {
            let line_break = self.line_break(group, index, joint.line_break);
            let depth = if joint.is_indented { self.level() } else { 0 };
            breaks_together |= line_break == Break::Together;
            if line_break == Break::Always || child.form == Form::Block {
                line_depth = depth;
            }
            let gap = if index == 0 { self.arena.nil() } else { self.joint(group, index, line_break, joint) };
            let child = self.element(child, joint.demand);
            let step = |doc: Doc<'a>| match line_break {
                Break::Alone => doc.nest(depth).group(),
                Break::Together => doc.nest(depth),
                _ => doc.nest(line_depth),
            };
            if !plan.aligned.contains(&index) {
                whole += step(gap.append(child));
                continue;
            }
            if index == plan.aligned.start {
                (lead, aligned) = (step(gap), child);
            } else {
                aligned += step(gap.append(child));
            }
            if index + 1 == plan.aligned.end {
                whole += lead.clone().append(self.align(aligned.clone()));
            }
        }
        if breaks_together { whole.group() } else { whole }
    }

    /// What a joint's rule comes to, given the line breaks that are there.
    fn line_break(&self, group: &Group, index: usize, rule: Break) -> Break {
        match rule {
            Break::Never if group.has_loose_break_before(index) => Break::Never,
            _ if group.is_broken_before(index) => Break::Always,
            Break::Alone | Break::Together if !self.minds_width || self.lines.spanned_by(&group.children[index]) => {
                Break::Never
            }
            Break::Together if group.spans_lines() => Break::Alone,
            _ => rule,
        }
    }

    /// The white space and comments before a child.
    fn joint(&self, group: &Group, index: usize, line_break: Break, joint: &Joint) -> Doc<'a> {
        let Range { start, end } = group.gaps_before(index);
        let is_closing = index + 1 == group.children.len() && group.element.form != Form::Sequence;
        let plain = |has_space: bool| match (line_break, has_space) {
            (Break::Always, _) => self.arena.hardline(),
            (Break::Alone | Break::Together, true) => self.arena.line(),
            (Break::Alone | Break::Together, false) => self.arena.line_(),
            (_, true) => self.arena.space(),
            (_, false) => self.arena.nil(),
        };
        if end - start == 1 {
            return plain(group.has_space_before(index));
        }
        // A comment goes with what follows it, unless that is a closing bracket.
        let ruled = match (is_closing, group.is_broken_before(index)) {
            (true, _) if joint.line_break == Break::Always => Some(end - 1),
            (_, true) => None,
            _ => Some(if is_closing { end - 1 } else { start }),
        };
        let gap = |gap| if ruled == Some(gap) { plain(self.is_spaced(gap)) } else { self.gap_at_comment(gap) };
        let comments = self.arena.concat((start..end - 1).map(|index| gap(index).append(self.comment(index))));
        comments.nest(if is_closing { self.level() } else { 0 }).append(gap(end - 1))
    }

    fn gap_at_comment(&self, gap: usize) -> Doc<'a> {
        match self.lines.breaks(gap) {
            0 if self.is_spaced(gap) => self.arena.space(),
            0 => self.arena.nil(),
            _ => self.arena.hardline(),
        }
    }

    fn is_spaced(&self, gap: usize) -> bool {
        let written = self.outline.gap(gap);
        written.start < written.end || self.outline.piece(gap).starts_with("//")
    }

    /// One that ends its line takes no room, so that no code is broken for its sake.
    fn comment(&self, index: usize) -> Doc<'a> {
        if self.lines.breaks(index + 1) > 0 { self.arena.nil().annotate(index) } else { self.piece(index) }
    }

    /// Of a piece that spans lines, only the first and the last matter to its neighbours.
    fn piece(&self, index: usize) -> Doc<'a> {
        let (arena, mut lines) = (self.arena, self.outline.piece(index).lines());
        let first = arena.text(lines.next().unwrap_or_default());
        let last = lines
            .next_back()
            .map(|last| arena.nesting(move |depth| arena.hardline().append(last).nest(-(depth as isize)).into_doc()));
        first.append(last).annotate(index)
    }

    /// Past the middle of the line, it indents by two levels instead.
    fn align(&self, doc: Doc<'a>) -> Doc<'a> {
        let (middle, fallback) = (usize::from(self.style.width / 2), 2 * self.level());
        self.arena.column(move |column| {
            if column <= middle { doc.clone().align() } else { doc.clone().nest(fallback) }.into_doc()
        })
    }

    fn level(&self) -> isize {
        self.style.indent.into()
    }
}

/// Takes the printer's output, and keeps what stands between the pieces.
#[derive(Default)]
struct Recorder {
    gaps: Vec<Gap>,
    current: Gap,
}

impl Render for Recorder {
    type Error = Infallible;

    fn write_str(&mut self, text: &str) -> Result<usize, Infallible> {
        for character in text.chars() {
            let Gap { breaks, spaces, column } = self.current;
            self.current = match character {
                '\n' => Gap { breaks: 1, spaces: 0, column: 0 },
                _ => Gap { breaks, spaces: spaces + 1, column: column + 1 },
            };
        }
        Ok(text.len())
    }

    fn fail_doc(&self) -> Infallible {
        unreachable!("no document of the formatter can fail")
    }
}

impl RenderAnnotated<'_, usize> for Recorder {
    fn push_annotation(&mut self, _: &usize) -> Result<(), Infallible> {
        self.gaps.push(self.current);
        Ok(())
    }

    fn pop_annotation(&mut self) -> Result<(), Infallible> {
        self.current = Gap { column: self.current.column, ..Gap::default() };
        Ok(())
    }
}
