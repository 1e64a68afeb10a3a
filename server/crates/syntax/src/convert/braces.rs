//! Braces in tags. Rascal finds the end of a tag by counting the braces that have no backslash before them.

use super::Converter;
use crate::cst::Node;
use crate::{Span, SyntaxError};

pub(super) fn holds_code(tag: Node) -> bool {
    matches!(tag.kind(), "contract" | "shape_tag")
}

impl Converter<'_> {
    pub(super) fn note_lone_brace(&mut self, tag: Node) {
        let (Some(open), Some(close)) = (tag.children_of_kind("{").next(), tag.children_of_kind("}").last()) else {
            return;
        };
        let inside = Span::new(open.span().end, close.span().start);
        let offset = lone_brace(inside.of(self.text)).map(|offset| inside.start + offset as u32);
        self.lone_braces.extend(offset.map(|offset| Span::new(offset, offset + 1)));
    }

    /// The grammar takes `\{` and `\}` anywhere, and Rascal only in a tag.
    pub(super) fn reject_escaped_braces(&mut self, declaration: Node) {
        const ESCAPES: [&str; 2] = ["\\{", "\\}"];
        if !ESCAPES.iter().any(|escape| self.text(declaration).contains(escape)) {
            return;
        }
        let mut tag_end = 0;
        let misplaced = declaration.descendants().find(|&node| {
            if holds_code(node) {
                tag_end = tag_end.max(node.span().end);
            }
            let is_brace = matches!(node.kind(), "{" | "}" | "escape_sequence");
            is_brace && node.span().start >= tag_end && ESCAPES.contains(&self.text(node))
        });
        if let Some(node) = misplaced {
            let escape = self.text(node);
            let message = format!("expected `{}`, found `{escape}`: a brace is escaped only in a tag", &escape[1..]);
            self.errors.push(SyntaxError::new(message, node.span()));
        }
    }
}

fn lone_brace(text: &str) -> Option<usize> {
    let mut open = Vec::new();
    for (offset, brace) in text.match_indices(['{', '}']).filter(|&(offset, _)| !text[..offset].ends_with('\\')) {
        if brace == "{" {
            open.push(offset);
        } else if open.pop().is_none() {
            return Some(offset);
        }
    }
    open.first().copied()
}
