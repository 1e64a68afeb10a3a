//! Expressions.

use super::Converter;
use crate::ast::*;
use crate::cst::Node;
use crate::error::NO_PATTERN;
use crate::{Span, SyntaxError};

impl Converter<'_> {
    pub(super) fn expression(&mut self, mut node: Node) -> Expr {
        while node.kind() == "parenthesized_expression" {
            node = node.first_item();
        }
        Expr {
            kind: self.nested(node, |this| this.expression_kind(node)).unwrap_or(ExprKind::Error),
            span: node.span(),
        }
    }

    pub(super) fn expressions(&mut self, parent: Node) -> Vec<Expr> {
        parent.items().filter(|item| item.kind() != "generators").map(|item| self.expression(item)).collect()
    }

    pub(super) fn operand(&mut self, node: Node, role: &'static str) -> Box<Expr> {
        Box::new(self.expression(node.field(role)))
    }

    pub(super) fn optional_operand(&mut self, node: Node, role: &'static str) -> Option<Box<Expr>> {
        node.optional(role).map(|operand| Box::new(self.expression(operand)))
    }

    pub(super) fn conditions(&mut self, parent: Node) -> Vec<Expr> {
        self.expressions(parent.child("conditions"))
    }

    fn generators(&mut self, parent: Node) -> Vec<Expr> {
        self.expressions(parent.child("generators"))
    }

    fn expression_kind(&mut self, node: Node) -> ExprKind {
        match node.kind() {
            "identifier" | "qualified_name" => ExprKind::Name(self.qualified_name(node)),
            "it" => ExprKind::It,
            "concrete" => ExprKind::Concrete(self.concrete(node)),
            "list" => ExprKind::List(self.expressions(node)),
            "set" => ExprKind::Set(self.expressions(node)),
            "tuple" => ExprKind::Tuple(self.expressions(node)),
            "map" => ExprKind::Map(
                node.items()
                    .map(|pair| (self.expression(pair.field("key")), self.expression(pair.field("value"))))
                    .collect(),
            ),
            "range" => ExprKind::Range {
                first: self.operand(node, "first"),
                second: self.optional_operand(node, "second"),
                last: self.operand(node, "last"),
            },
            "list_comprehension" => {
                ExprKind::ListComprehension { results: self.expressions(node), generators: self.generators(node) }
            }
            "set_comprehension" => {
                ExprKind::SetComprehension { results: self.expressions(node), generators: self.generators(node) }
            }
            "map_comprehension" => ExprKind::MapComprehension {
                key: self.operand(node.child("pair"), "key"),
                value: self.operand(node.child("pair"), "value"),
                generators: self.generators(node),
            },
            "reducer" => ExprKind::Reducer {
                initial: self.operand(node, "initial"),
                step: self.operand(node, "step"),
                generators: self.generators(node),
            },
            "quantifier" if node.field("kind").kind() == "any" => ExprKind::Any(self.conditions(node)),
            "quantifier" => ExprKind::All(self.conditions(node)),
            "block" => ExprKind::Block(self.statements(node)),
            "visit" => ExprKind::Visit(self.visit(node, None)),
            "labelled_visit" | "visit_statement" => ExprKind::Visit(self.visit(node.child("visit"), self.label(node))),
            "closure" => ExprKind::Closure(Box::new(Closure {
                return_type: node.optional("type").map(|ty| self.ty(ty)),
                parameters: self.parameters(node.field("parameters")),
                body: self.statements(node.field("body")),
            })),
            "reify" => ExprKind::Reify(self.boxed_type(node.field("type"))),
            "reified_type" => ExprKind::ReifiedType {
                symbol: self.operand(node, "symbol"),
                definitions: self.operand(node, "definitions"),
            },
            "call" => {
                let callee = self.operand(node, "callee");
                let (arguments, keywords) = self.arguments(node.field("arguments"), Self::expression);
                ExprKind::Call { callee, arguments, keywords }
            }
            "subscript" | "slice" | "field_access" | "field_update" | "projection" | "annotation_access"
            | "annotation_update" | "name_test" => self.selection(node),
            "prefix_expression" | "postfix_expression" => match unary_operator(node) {
                Some(operator) => ExprKind::Unary { operator, operand: self.operand(node, "operand") },
                None => ExprKind::Error,
            },
            "cast" => {
                ExprKind::AsType { ty: self.boxed_type(node.field("type")), operand: self.operand(node, "operand") }
            }
            "binary_expression" => self.chain(node),
            "match" => {
                let (pattern, subject) = (self.pattern_field(node, "pattern"), self.operand(node, "subject"));
                match node.field("operator").kind() {
                    "<-" => ExprKind::Enumerate { pattern, subject },
                    "!:=" => ExprKind::NoMatch { pattern, subject },
                    _ => ExprKind::Match { pattern, subject },
                }
            }
            "conditional" => ExprKind::Conditional {
                condition: self.operand(node, "condition"),
                then: self.operand(node, "then"),
                otherwise: self.operand(node, "else"),
            },
            _ => self.literal(node).map_or(ExprKind::Error, ExprKind::Literal),
        }
    }

    /// The expressions that select from or update a subject.
    fn selection(&mut self, node: Node) -> ExprKind {
        let (subject, name) = (self.operand(node, "subject"), self.name(node));
        match node.kind() {
            "subscript" => ExprKind::Subscript { subject, indices: self.expressions(node) },
            "slice" => ExprKind::Slice { subject, bounds: self.slice_bounds(node) },
            "field_access" => ExprKind::Field { subject, field: name },
            "field_update" => ExprKind::FieldUpdate { subject, field: name, value: self.operand(node, "value") },
            "projection" => {
                ExprKind::Project { subject, fields: node.items().map(|item| self.projected(item)).collect() }
            }
            "annotation_access" => ExprKind::Annotation { subject, name },
            "annotation_update" => ExprKind::AnnotationUpdate { subject, name, value: self.operand(node, "value") },
            _ if node.field("operator").kind() == "is" => ExprKind::Is { subject, name },
            _ => ExprKind::Has { subject, name },
        }
    }

    pub(super) fn slice_bounds(&mut self, node: Node) -> Box<SliceBounds> {
        let [first, second, last] =
            ["first", "second", "last"].map(|role| node.optional(role).map(|bound| self.expression(bound)));
        Box::new(SliceBounds { first, second, last })
    }

    fn projected(&mut self, node: Node) -> ProjectedField {
        match node.kind() {
            "integer" => ProjectedField::Index(self.integer(node).try_into().unwrap_or(usize::MAX), node.span()),
            _ => ProjectedField::Name(self.ident(node)),
        }
    }

    /// Walks down the left operands in a loop, since chains are long.
    fn chain(&mut self, node: Node) -> ExprKind {
        let Some((_, level)) = binary_operator(node) else { return ExprKind::Error };
        let (mut links, mut first) = (Vec::new(), node);
        while let Some((operator, _)) = binary_operator(first).filter(|&(_, other)| other == level) {
            links.push((operator, first));
            first = first.field("left");
        }
        let first = Box::new(self.expression(first));
        let operand = |(operator, link): (BinaryOperator, Node)| {
            let last_token = link.fields("operator").last().unwrap_or(link);
            let operator_span = Span::new(link.field("operator").span().start, last_token.span().end);
            let arrow = Span::new(operator_span.start, operator_span.end + 1);
            if arrow.of(self.text) == "<-" {
                let message = format!("expected `< -` in a comparison, found `<-`: {NO_PATTERN}");
                self.errors.push(SyntaxError::new(message, arrow));
            }
            Operand { operator, operator_span, value: self.expression(link.field("right")), span: link.span() }
        };
        ExprKind::Binary { first, rest: links.into_iter().rev().map(operand).collect() }
    }
}

fn unary_operator(node: Node) -> Option<UnaryOperator> {
    Some(match (node.kind(), node.field("operator").kind()) {
        (_, "!") => UnaryOperator::Not,
        (_, "-") => UnaryOperator::Negate,
        ("prefix_expression", "*") => UnaryOperator::Splice,
        (_, "*") => UnaryOperator::ReflexiveTransitiveClosure,
        (_, "+") => UnaryOperator::TransitiveClosure,
        (_, "?") => UnaryOperator::IsDefined,
        _ => return None,
    })
}

/// The operator of a binary expression, with a number that operators of one precedence share.
fn binary_operator(node: Node) -> Option<(BinaryOperator, u8)> {
    use BinaryOperator::*;
    if node.kind() != "binary_expression" {
        return None;
    }
    Some(match node.field("operator").kind() {
        "o" => (Compose, 0),
        "*" => (Multiply, 1),
        "/" => (Divide, 1),
        "%" => (Remainder, 1),
        "join" => (Join, 1),
        "&" => (Intersect, 2),
        "+" => (Add, 3),
        "-" => (Subtract, 3),
        "<<" => (AppendAfter, 3),
        ">>" => (InsertBefore, 3),
        "mod" => (Modulo, 4),
        "in" => (In, 5),
        "notin" => (NotIn, 5),
        "<" => (Less, 6),
        "<=" => (LessOrEqual, 6),
        ">" if node.has_child("=") => (GreaterOrEqual, 6),
        ">" => (Greater, 6),
        "==" => (Equal, 7),
        "!=" => (NotEqual, 7),
        "?" => (IfDefinedOtherwise, 8),
        "==>" => (Implies, 9),
        "<==>" => (Equivalent, 9),
        "&&" => (And, 10),
        "||" => (Or, 11),
        _ => return None,
    })
}
