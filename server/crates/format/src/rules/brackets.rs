//! Blocks, and lists in brackets.

use super::{Break, Demand, Group, Joint, Plan};
use crate::outline::{Element, Form};

impl Group<'_> {
    /// Only a single statement without a block of its own may share a line with the braces.
    pub(super) fn block(&self) -> Plan {
        let last = self.children.len() - 1;
        let inside = &self.children[1..last];
        let is_simple = inside.iter().filter(|it| it.kind != ";").count() <= 1 && !inside.iter().any(|it| it.has_block);
        let stays_short = is_simple && !self.spans_lines() && self.demand != Demand::Expanded;
        let line_break = if stays_short { Break::Together } else { Break::Always };
        self.plan_with(0..0, |index| match self.kind(index) {
            _ if inside.is_empty() => Joint::flush(Break::Kept),
            _ if index == last => Joint::flush(line_break),
            ";" if index > 1 => Joint::indented(Break::Kept),
            _ => Joint::indented(line_break),
        })
    }

    /// After a line break at the opening bracket, the items are indented and the closing bracket starts a line.
    /// Without one, later lines start under the first item.
    pub(super) fn brackets(&self) -> Plan {
        let last = self.children.len() - 1;
        let items: Vec<_> = self.children[1..last].iter().filter(|item| item.kind != ",").collect();
        let is_expanded = !items.is_empty() && self.is_broken_before(1);
        let is_condition = matches!(
            self.element.kind,
            "conditions" | "parenthesized_expression" | "contract" | "shape_tag" | "allow_tag" | "symbol_group"
        );
        let is_aligned = !is_expanded && (is_condition || (2..last).any(|index| self.is_broken_before(index)));

        let between = if self.holds_types_or_indices() { Break::Kept } else { self.break_between_parts() };
        let stays_closed = is_condition || self.spans_lines() || matches!(items[..], [only] if is_hugged(only));
        let at_brackets = match between {
            _ if is_expanded => Break::Always,
            Break::Together if !stays_closed => Break::Together,
            _ => Break::Never,
        };
        let is_filled = self.element.kind != "arguments" && items.iter().all(|item| item.form == Form::Piece);
        let after_comma = if is_filled && between == Break::Together { Break::Alone } else { between };
        let demand = if is_condition && items.len() == 1 { Demand::Flush } else { Demand::Nothing };

        self.plan_with(if is_aligned { 1..last } else { 0..0 }, |index| {
            let line_break = match (self.kind(index - 1), self.kind(index)) {
                _ if index == last => return Joint::flush(at_brackets),
                _ if index == 1 => at_brackets,
                (_, "," | ";") => Break::Never,
                ("," | ";", _) => self.break_after_comma(index, after_comma),
                (_, "|" | "generators") => between,
                _ => Break::Kept,
            };
            Joint { line_break, is_indented: !is_aligned, demand }
        })
    }

    fn holds_types_or_indices(&self) -> bool {
        let kind = self.element.kind;
        kind.ends_with("_type") || matches!(kind, "type_parameters" | "subscript" | "slice" | "range" | "projection")
    }
}

/// Whether brackets around nothing but this are better left on its first and last lines.
fn is_hugged(element: &Element) -> bool {
    element.has_block || (element.form != Form::Sequence && !element.kind.starts_with("tuple"))
}
