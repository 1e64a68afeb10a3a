//! From the concrete tree to the AST.
//!
//! Nothing here fails: what a broken declaration lacks becomes an `Error` node or an empty name.

mod braces;
mod declaration;
mod expression;
mod grammar;
mod literal;
mod pattern;
mod statement;
mod tag;
mod types;

pub(crate) use declaration::module;

use crate::ast::{Expr, Ident, KeywordArgument, QualifiedName};
use crate::cst::Node;
use crate::{ErrorKind, MAX_NESTING, Span, SyntaxError};

pub(crate) fn expression(text: &str, node: Node) -> Result<Expr, SyntaxError> {
    let mut converter = Converter::new(text);
    let expression = converter.expression(node);
    converter.errors.into_iter().next().map_or(Ok(expression), Err)
}

struct Converter<'a> {
    text: &'a str,
    /// Errors that the grammar lets through.
    errors: Vec<SyntaxError>,
    lone_braces: Vec<Span>,
    depth: usize,
}

impl<'a> Converter<'a> {
    fn new(text: &'a str) -> Self {
        Self { text, errors: Vec::new(), lone_braces: Vec::new(), depth: 0 }
    }

    fn text(&self, node: Node) -> &'a str {
        node.span().of(self.text)
    }

    /// Converts `node` one level deeper, or gives `None` at the limit.
    fn nested<T>(&mut self, node: Node, convert: impl FnOnce(&mut Self) -> T) -> Option<T> {
        if self.depth >= MAX_NESTING {
            let start = node.span().start;
            let end = self.text.ceil_char_boundary(start as usize + 1) as u32;
            self.errors.push(SyntaxError::too_deep(Span::new(start, end)));
            return None;
        }
        self.depth += 1;
        let result = stacker::maybe_grow(128 << 10, 2 << 20, || convert(self));
        self.depth -= 1;
        Some(result)
    }

    /// Converts a tag or a declaration, and tells whether that found an error. Of each kind only the first is kept.
    fn checked<T>(&mut self, convert: impl FnOnce(&mut Self) -> T) -> (T, bool) {
        let before = self.errors.len();
        let result = convert(self);
        let found = self.errors.split_off(before);
        for kind in [ErrorKind::Syntax, ErrorKind::TooLarge] {
            self.errors.extend(found.iter().find(|error| error.kind == kind).cloned());
        }
        (result, !found.is_empty())
    }

    fn ident(&self, node: Node) -> Ident {
        self.ident_at(node.span())
    }

    fn ident_at(&self, span: Span) -> Ident {
        Ident { name: span.of(self.text).trim_start_matches('\\').into(), span }
    }

    /// The `name` field of a node.
    fn name(&self, node: Node) -> Ident {
        self.ident(node.field("name"))
    }

    fn label(&self, node: Node) -> Option<Ident> {
        node.optional("label").map(|label| self.ident(label))
    }

    fn qualified_name(&self, node: Node) -> QualifiedName {
        let mut qualifiers: Vec<Ident> = node.parts().map(|part| self.ident(part)).collect();
        let last = qualifiers.pop().unwrap_or_else(|| self.ident(node));
        QualifiedName { qualifiers, last }
    }

    /// The positional and the keyword arguments among the items of `node`.
    fn arguments<T>(&mut self, node: Node, convert: fn(&mut Self, Node) -> T) -> (Vec<T>, Vec<KeywordArgument<T>>) {
        let (mut positional, mut keywords) = (Vec::new(), Vec::new());
        for item in node.items() {
            if item.kind() == "keyword_argument" {
                keywords.push(KeywordArgument { name: self.name(item), value: convert(self, item.field("value")) });
            } else {
                positional.push(convert(self, item));
            }
        }
        (positional, keywords)
    }
}
