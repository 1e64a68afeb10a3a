//! Tags and shapes.

use super::Converter;
use super::braces::holds_code;
use crate::ast::*;
use crate::cst::Node;
use crate::{Span, SyntaxError};

impl Converter<'_> {
    pub(super) fn tag(&mut self, node: Node) -> Tag {
        let (body, broken) = self.checked(|this| this.tag_body(node));
        if holds_code(node) && !broken {
            self.note_lone_brace(node);
        }
        Tag {
            name: self.name(node),
            body: if broken { TagBody::Broken(Box::new(body)) } else { body },
            span: node.span(),
        }
    }

    fn tag_body(&mut self, node: Node) -> TagBody {
        if let Some(condition) = node.optional("condition") {
            TagBody::Condition(self.expression(condition))
        } else if let Some(value) = node.optional("value") {
            TagBody::Value(self.expression(value))
        } else if let Some(Span { start, end }) = node.optional("text").map(Node::span) {
            TagBody::Text(Span::new(start + 1, (end - 1).max(start + 1)))
        } else {
            match node.kind() {
                "shape_tag" => TagBody::Shapes(node.items().map(|item| self.shape_definition(item)).collect()),
                "allow_tag" => TagBody::Allow(node.items().map(|code| self.ident(code)).collect()),
                _ => TagBody::None,
            }
        }
    }

    fn shape_definition(&mut self, node: Node) -> ShapeDefinition {
        ShapeDefinition { name: self.name(node), shape: self.shape(node.field("shape")), span: node.span() }
    }

    pub(super) fn shape(&mut self, mut node: Node) -> Shape {
        while node.kind() == "parenthesized_shape" {
            node = node.first_item();
        }
        Shape { kind: self.nested(node, |this| this.shape_kind(node)).unwrap_or(ShapeKind::Error), span: node.span() }
    }

    fn shape_field(&mut self, node: Node, role: &'static str) -> Box<Shape> {
        Box::new(self.shape(node.field(role)))
    }

    fn shapes(&mut self, parent: Node) -> Vec<Shape> {
        parent.items().map(|item| self.shape(item)).collect()
    }

    fn shape_kind(&mut self, node: Node) -> ShapeKind {
        match node.kind() {
            "named_type" if self.text(node) == "_" => ShapeKind::Any,
            "named_type" | "basic_type" | "type_variable" | "function_type" | "symbol_type" => {
                ShapeKind::Type(self.ty(node))
            }
            "constructor_shape" => {
                let (arguments, keywords) = self.arguments(node, Self::shape);
                ShapeKind::Constructor { name: self.qualified_name(node.field("name")), arguments, keywords }
            }
            "int_shape" => ShapeKind::Int(self.bounds(node)),
            "collection_shape" => match node.field("name").kind() {
                "list" => ShapeKind::List(self.shape_field(node, "element"), self.bounds(node)),
                "set" => ShapeKind::Set(self.shape_field(node, "element"), self.bounds(node)),
                _ => {
                    ShapeKind::Map(self.shape_field(node, "key"), self.shape_field(node, "element"), self.bounds(node))
                }
            },
            "tuple_shape" => ShapeKind::Tuple(self.shapes(node)),
            "union_shape" => ShapeKind::Union(self.shapes(node)),
            "sequence_shape" => ShapeKind::Sequence(node.items().map(|item| self.sequence_item(item)).collect()),
            "extended_shape" => {
                ShapeKind::Extended { shape: self.shape_field(node, "shape"), added: self.shapes(node) }
            }
            "with_shape" => ShapeKind::With {
                shape: self.shape_field(node, "shape"),
                required: node.fields("required").map(|pattern| self.pattern(pattern)).collect(),
            },
            "without_shape" => ShapeKind::Without {
                shape: self.shape_field(node, "shape"),
                excluded: node.fields("excluded").map(|pattern| self.pattern(pattern)).collect(),
            },
            _ => match self.literal(node) {
                Some(Literal::Template(_)) => {
                    self.errors.push(SyntaxError::new("expected a string without holes in a shape", node.span()));
                    ShapeKind::Error
                }
                literal => literal.map_or(ShapeKind::Error, ShapeKind::Literal),
            },
        }
    }

    fn sequence_item(&mut self, node: Node) -> (Shape, Repetition) {
        if node.kind() != "repeated_shape" {
            return (self.shape(node), Repetition::One);
        }
        let repetition = match node.field("operator").kind() {
            "?" => Repetition::Optional,
            "+" => Repetition::Plus,
            _ => Repetition::Star,
        };
        (self.shape(node.field("shape")), repetition)
    }

    fn bounds(&mut self, parent: Node) -> Bounds {
        let [min, max] =
            ["min", "max"].map(|role| parent.child("bounds").optional(role).map(|bound| self.integer(bound)));
        Bounds { min, max }
    }
}
