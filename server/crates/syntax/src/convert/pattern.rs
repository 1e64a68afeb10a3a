//! Patterns.

use super::Converter;
use crate::ast::{Pattern, PatternKind};
use crate::cst::Node;

impl Converter<'_> {
    pub(super) fn pattern(&mut self, node: Node) -> Pattern {
        let kind = self.nested(node, |this| this.pattern_kind(node)).unwrap_or(PatternKind::Error);
        Pattern { kind, span: node.span() }
    }

    pub(super) fn pattern_field(&mut self, node: Node, role: &'static str) -> Box<Pattern> {
        Box::new(self.pattern(node.field(role)))
    }

    fn patterns(&mut self, parent: Node) -> Vec<Pattern> {
        parent.items().map(|item| self.pattern(item)).collect()
    }

    fn pattern_kind(&mut self, node: Node) -> PatternKind {
        match node.kind() {
            "identifier" | "qualified_name" => PatternKind::Name(self.qualified_name(node)),
            "concrete" => PatternKind::Concrete(self.concrete(node)),
            "typed_pattern" => PatternKind::Typed { ty: self.boxed_type(node.field("type")), name: self.name(node) },
            "labelled_pattern" => PatternKind::Labelled {
                ty: node.optional("type").map(|ty| self.boxed_type(ty)),
                name: self.name(node),
                pattern: self.pattern_field(node, "pattern"),
            },
            "list_pattern" => PatternKind::List(self.patterns(node)),
            "set_pattern" => PatternKind::Set(self.patterns(node)),
            "tuple_pattern" => PatternKind::Tuple(self.patterns(node)),
            "map_pattern" => PatternKind::Map(
                node.items().map(|pair| (self.pattern(pair.field("key")), self.pattern(pair.field("value")))).collect(),
            ),
            "call_pattern" => {
                let callee = self.pattern_field(node, "callee");
                let (arguments, keywords) = self.arguments(node, Self::pattern);
                PatternKind::Call { callee, arguments, keywords }
            }
            "prefix_pattern" => {
                let operand = self.pattern_field(node, "pattern");
                match node.field("operator").kind() {
                    "*" => PatternKind::Splice(operand),
                    "+" => PatternKind::SplicePlus(operand),
                    "-" => PatternKind::Negative(operand),
                    "/" => PatternKind::Deep(operand),
                    "!" => PatternKind::Not(operand),
                    _ => PatternKind::Error,
                }
            }
            "multi_variable" => PatternKind::Splice(self.pattern_field(node, "name")),
            "cast_pattern" => PatternKind::AsType {
                ty: self.boxed_type(node.field("type")),
                pattern: self.pattern_field(node, "pattern"),
            },
            "reified_type_pattern" => PatternKind::ReifiedType {
                symbol: self.pattern_field(node, "symbol"),
                definitions: self.pattern_field(node, "definitions"),
            },
            _ => self.literal(node).map_or(PatternKind::Error, PatternKind::Literal),
        }
    }
}
