//! Statements.

use super::Converter;
use crate::ast::*;
use crate::cst::Node;
use crate::{Span, SyntaxError};

impl Converter<'_> {
    pub(super) fn statement(&mut self, node: Node) -> Stmt {
        Stmt { kind: self.nested(node, |this| this.statement_kind(node)).unwrap_or(StmtKind::Error), span: node.span() }
    }

    pub(super) fn statements(&mut self, parent: Node) -> Vec<Stmt> {
        let nodes = parent.children().filter(|child| child.is_named() && child.kind() != "comment");
        nodes.map(|node| self.statement(node)).collect()
    }

    fn inner(&mut self, node: Node, role: &'static str) -> Box<Stmt> {
        Box::new(self.statement(node.field(role)))
    }

    fn statement_kind(&mut self, node: Node) -> StmtKind {
        let label = self.label(node);
        match node.kind() {
            "empty_statement" => StmtKind::Empty,
            "expression_statement" => StmtKind::Expr(self.expression(node.first_item())),
            "visit_statement" => {
                let span = Span::new(node.span().start, node.child("visit").span().end);
                StmtKind::Expr(Expr { span, ..self.expression(node) })
            }
            "block_statement" => StmtKind::Block { label, statements: self.statements(node.child("block")) },
            "variable_declaration" => StmtKind::Variables(Box::new(self.variables(node))),
            "function_declaration" => StmtKind::Function(Box::new(self.local_function(node))),
            "assignment" => StmtKind::Assign {
                target: Box::new(self.assignable(node.field("target"))),
                operator: assign_operator(node.field("operator").kind()),
                value: self.inner(node, "value"),
            },
            "if_statement" => self.if_chain(node),
            "switch_statement" => {
                StmtKind::Switch { label, subject: self.operand(node, "subject"), cases: self.cases(node) }
            }
            "for_statement" => {
                StmtKind::For { label, generators: self.conditions(node), body: self.inner(node, "body") }
            }
            "while_statement" => {
                StmtKind::While { label, conditions: self.conditions(node), body: self.inner(node, "body") }
            }
            "do_statement" => {
                StmtKind::DoWhile { label, body: self.inner(node, "body"), condition: self.operand(node, "condition") }
            }
            "solve_statement" => StmtKind::Solve {
                variables: self.variable_names(node),
                bound: self.optional_operand(node, "bound"),
                body: self.inner(node, "body"),
            },
            "try_statement" => StmtKind::Try {
                body: self.inner(node, "body"),
                catches: node.children_of_kind("catch_clause").map(|clause| self.catch(clause)).collect(),
                finally: node.fields("finally").find(|part| part.is_named()).map(|body| Box::new(self.statement(body))),
            },
            "assert_statement" => StmtKind::Assert {
                condition: self.operand(node, "condition"),
                message: self.optional_operand(node, "message"),
            },
            "return_statement" => StmtKind::Return(self.inner(node, "value")),
            "throw_statement" => StmtKind::Throw(self.inner(node, "value")),
            "insert_statement" => StmtKind::Insert { label, value: self.inner(node, "value") },
            "append_statement" => StmtKind::Append { label, value: self.inner(node, "value") },
            "jump_statement" => match node.field("kind").kind() {
                "break" => StmtKind::Break(label),
                "continue" => StmtKind::Continue(label),
                _ => StmtKind::Fail(label),
            },
            "filter_statement" => StmtKind::Filter,
            "global_statement" => {
                StmtKind::Global { ty: self.boxed_type(node.field("type")), names: self.variable_names(node) }
            }
            _ => StmtKind::Error,
        }
    }

    fn variable_names(&self, node: Node) -> Vec<QualifiedName> {
        node.fields("variable").map(|name| self.qualified_name(name)).collect()
    }

    fn if_chain(&mut self, mut node: Node) -> StmtKind {
        let mut branches = Vec::new();
        loop {
            let conditions = self.conditions(node);
            let body = self.statement(node.field("body"));
            let span = Span::new(node.span().start, body.span.end);
            branches.push(IfBranch { label: self.label(node), conditions, body, span });
            match node.optional("else") {
                Some(next) if next.kind() == "if_statement" => node = next,
                last => return StmtKind::If { branches, otherwise: last.map(|last| Box::new(self.statement(last))) },
            }
        }
    }

    fn catch(&mut self, node: Node) -> Catch {
        let pattern = node.optional("pattern").map(|pattern| self.pattern(pattern));
        Catch { pattern, body: self.statement(node.field("body")), span: node.span() }
    }

    pub(super) fn visit(&mut self, node: Node, label: Option<Ident>) -> Box<Visit> {
        let strategy = match self.text(node.child("strategy")) {
            "top-down" => Strategy::TopDown,
            "top-down-break" => Strategy::TopDownBreak,
            "bottom-up-break" => Strategy::BottomUpBreak,
            "innermost" => Strategy::Innermost,
            "outermost" => Strategy::Outermost,
            _ => Strategy::BottomUp,
        };
        let keyword_span = Span::new(node.span().start, node.child("visit").span().end);
        let subject = self.expression(node.field("subject"));
        Box::new(Visit { label, strategy, keyword_span, subject, cases: self.cases(node) })
    }

    fn cases(&mut self, parent: Node) -> Vec<Case> {
        parent.child("cases").items().map(|case| self.case(case)).collect()
    }

    fn case(&mut self, node: Node) -> Case {
        let pattern = node.has_child("case").then(|| self.pattern(node.field("pattern")));
        let action = if node.has_child("=>") {
            let value = self.expression(node.field("replacement"));
            CaseAction::Replace { value, conditions: self.expressions(node.child("when_clause")) }
        } else {
            CaseAction::Run(self.statement(node.field("body")))
        };
        Case { pattern, action, span: node.span() }
    }

    fn assignable(&mut self, node: Node) -> Assignable {
        let kind = self.nested(node, |this| this.assignable_kind(node)).unwrap_or(AssignableKind::Error);
        Assignable { kind, span: node.span() }
    }

    fn receiver(&mut self, node: Node, role: &'static str) -> Box<Assignable> {
        Box::new(self.assignable(node.field(role)))
    }

    fn assignables(&mut self, parent: Node) -> Vec<Assignable> {
        parent.items().map(|item| self.assignable(item)).collect()
    }

    fn assignable_kind(&mut self, node: Node) -> AssignableKind {
        match node.kind() {
            "identifier" | "qualified_name" => AssignableKind::Variable(self.qualified_name(node)),
            "parenthesized_expression" => self.assignable(node.first_item()).kind,
            "subscript" if node.items().count() == 1 => AssignableKind::Subscript {
                receiver: self.receiver(node, "subject"),
                index: self.expression(node.first_item()),
            },
            "slice" => {
                AssignableKind::Slice { receiver: self.receiver(node, "subject"), bounds: self.slice_bounds(node) }
            }
            "field_access" => {
                AssignableKind::Field { receiver: self.receiver(node, "subject"), field: self.name(node) }
            }
            "annotation_access" => {
                AssignableKind::Annotation { receiver: self.receiver(node, "subject"), name: self.name(node) }
            }
            "binary_expression" if node.field("operator").kind() == "?" => AssignableKind::IfDefinedOtherwise {
                receiver: self.receiver(node, "left"),
                default: self.expression(node.field("right")),
            },
            "tuple" => AssignableKind::Tuple(self.assignables(node)),
            "call" if node.field("callee").kind() == "identifier" => AssignableKind::Constructor {
                name: self.ident(node.field("callee")),
                arguments: self.assignables(node.field("arguments")),
            },
            kind => {
                let message = match kind {
                    "it" | "boolean" => {
                        let word = self.text(node);
                        format!(
                            "expected a variable; `{word}` is a reserved word: write `\\{word}` to use it as a name"
                        )
                    }
                    _ => "expected a variable, a field, an element or a tuple of these to assign to".to_owned(),
                };
                self.errors.push(SyntaxError::new(message, node.span()));
                AssignableKind::Error
            }
        }
    }
}

fn assign_operator(token: &str) -> AssignOperator {
    match token {
        "+=" => AssignOperator::Add,
        "-=" => AssignOperator::Subtract,
        "*=" => AssignOperator::Multiply,
        "/=" => AssignOperator::Divide,
        "&=" => AssignOperator::Intersect,
        "?=" => AssignOperator::IfUndefined,
        "<<=" => AssignOperator::Append,
        _ => AssignOperator::Assign,
    }
}
