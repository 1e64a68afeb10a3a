//! Groups without brackets of their own: a module, chains, declarations and statements.

use super::{Break, Demand, Group, Joint, Plan};
use crate::outline::{Element, Form, is_tag};

impl Group<'_> {
    pub(super) fn module(&self) -> Plan {
        self.plan_with(0..0, |index| Joint::flush(if self.follows_tag(index) { Break::Kept } else { Break::Always }))
    }

    /// A line that is too long breaks before its operators.
    pub(super) fn operators(&self) -> Plan {
        let between = self.break_between_parts();
        let is_table = self.element.kind == "conditional" && self.children.len() > 5;
        let is_operator =
            |index: usize| self.children[index].role == "operator" || matches!(self.kind(index), "?" | ":" | "|");
        self.plan_with(0..0, |index| {
            let line_break = match self.kind(index) {
                // The second half of `>=`.
                "=" => Break::Never,
                _ if !is_operator(index) || self.is_broken_before(index + 1) => Break::Kept,
                "?" if is_table && between == Break::Together => Break::Alone,
                _ => between,
            };
            Joint { line_break, is_indented: self.demand != Demand::Flush, demand: Demand::Nothing }
        })
    }

    /// Each `|` stands under the `=`, and a line break after either moves to before it.
    pub(super) fn alternatives(&self) -> Plan {
        let count = self.children.len();
        let is_mark = |index| matches!(self.kind(index), "=" | "(" | "|" | ">");
        let Some(first) = (1..count).find(|&index| is_mark(index)) else { return self.phrase() };
        let has_choice = (first + 1..count).any(is_mark);
        // With a single alternative, the line may as well break after the `=`.
        let moves_break = |index| has_choice && self.has_loose_break_before(index + 1) && !is_mark(index + 1);
        let starts_line = self.is_broken_before(first) || moves_break(first);
        let is_aligned = has_choice && !starts_line && (self.spans_lines() || self.kind(first) == "(");
        self.plan_with(if is_aligned { first..count } else { 0..0 }, |index| {
            let line_break = match self.kind(index) {
                _ if index < first => return Joint::indented(Break::Never),
                _ if is_mark(index) && moves_break(index) => Break::Always,
                _ if is_mark(index) && has_choice && !(is_aligned && index == first) => Break::Together,
                "=" if self.element.kind == "syntax_definition" && !has_choice => Break::Alone,
                ";" | ")" => Break::Kept,
                _ if is_mark(index) || !has_choice => Break::Kept,
                _ => Break::Never,
            };
            Joint { line_break, is_indented: !is_aligned || index == first, demand: Demand::Nothing }
        })
    }

    /// A word or mark, and then items that stand under one another.
    pub(super) fn introduced_list(&self) -> Plan {
        let count = self.children.len();
        let follows_shape = self.element.kind.ends_with("_shape");
        let first = if follows_shape { 2 } else { 1 };
        let is_aligned = !self.is_broken_before(first) && count > first + 1;
        let between = match self.break_between_parts() {
            Break::Together if follows_shape => Break::Alone,
            between => between,
        };
        self.plan_with(if is_aligned { first..count } else { 0..0 }, |index| {
            let line_break = match self.kind(index) {
                _ if index <= first => return Joint::indented(Break::Kept),
                "," => Break::Never,
                _ => self.break_after_comma(index, between),
            };
            Joint { line_break, is_indented: !is_aligned, demand: Demand::Nothing }
        })
    }

    /// Any other declaration, statement, expression, pattern or type.
    pub(super) fn phrase(&self) -> Plan {
        let is_expanded = self.children.iter().any(|it| it.form == Form::Block && self.lines.spanned_by(it));
        let demand = if is_expanded { Demand::Expanded } else { Demand::Nothing };
        let is_production = self.element.kind == "production";
        self.plan_with(if is_production { 0..self.children.len() } else { 0..0 }, |index| {
            let (previous, next) = (&self.children[index - 1], &self.children[index]);
            match (previous.kind, next.kind) {
                _ if self.follows_tag(index) => Joint::flush(Break::Kept),
                _ if next.form == Form::Block && next.role != "value" => Joint::flush(Break::Never).demanding(demand),
                _ if is_branch(next) => Joint::indented(Break::Alone),
                (_, "else" | "catch" | "finally" | "while") if is_branch(previous) => {
                    Joint::flush(match previous.form {
                        Form::Block if is_expanded => Break::Never,
                        _ if self.spans_lines() => Break::Always,
                        _ => Break::Together,
                    })
                }
                (":", "for" | "while" | "do" | "if" | "switch" | "visit") => Joint::flush(Break::Kept),
                (_, "parameters") if self.element.kind == "closure" => {
                    Joint::indented(Break::Never).demanding(Demand::Rigid)
                }
                _ => Joint::indented(self.break_in_phrase(index)),
            }
        })
    }

    fn break_in_phrase(&self, index: usize) -> Break {
        let (kind, previous, next) = (self.element.kind, &self.children[index - 1], &self.children[index]);
        let is_rule = matches!(kind, "function_declaration" | "case");
        match (previous.kind, next.kind) {
            (":", _) if kind == "assert_statement" => Break::Kept,
            (_, ":") if kind == "assert_statement" => Break::Alone,
            (_, "," | ";" | ":" | "parameters" | "conditions") | ("else" | "case" | "catch", _) => Break::Never,
            ("switch" | "visit" | "solve", _) | (_, "visit") if next.role != "value" && !is_rule => Break::Never,
            (",", _) => self.break_after_comma(index, Break::Alone),
            (_, "when_clause") => Break::Together,
            (_, "throws") => Break::Alone,
            ("=" | "=>", _) if is_rule && !self.is_broken_before(index - 1) && next.form != Form::Brackets => {
                if next.has_block { Break::Kept } else { Break::Alone }
            }
            _ if is_rule && matches!(next.role, "type" | "name") => Break::Never,
            _ => Break::Kept,
        }
    }

    fn follows_tag(&self, index: usize) -> bool {
        is_tag(self.kind(index - 1))
    }
}

/// Whether it is the statement that an `if`, a loop, a case or a `try` runs.
pub(super) fn is_branch(element: &Element) -> bool {
    matches!(element.role, "body" | "else" | "finally")
}
