//! One view of the clauses of functions and of closures.

use rascal_light_syntax::ast::{self, DeclarationKind, ExprKind, FunctionBody, PatternKind};
use rustc_hash::FxHashSet;

use crate::Span;

#[derive(Clone, Copy)]
pub struct ClauseSyntax<'a> {
    pub span: Span,
    pub header: Span,
    /// None for a closure.
    pub signature: Option<&'a ast::Signature>,
    pub tags: &'a [ast::Tag],
    /// None means `void`.
    pub result: Option<&'a ast::Type>,
    pub parameters: &'a ast::Parameters,
    pub conditions: &'a [ast::Expr],
    pub body: BodySyntax<'a>,
    pub broken: bool,
}

#[derive(Clone, Copy)]
pub enum BodySyntax<'a> {
    Abstract,
    Expression(&'a ast::Expr),
    Block(&'a [ast::Stmt], Span),
}

impl<'a> ClauseSyntax<'a> {
    pub fn of_declaration(declaration: &'a ast::Declaration) -> Option<Self> {
        let DeclarationKind::Function(function) = &declaration.kind else { return None };
        let signature = &function.signature;
        let (body, conditions) = match &function.body {
            FunctionBody::Abstract => (BodySyntax::Abstract, &[][..]),
            FunctionBody::Expression { value, conditions } => (BodySyntax::Expression(value), &conditions[..]),
            FunctionBody::Block { statements, span } => (BodySyntax::Block(statements, *span), &[][..]),
        };
        let start = signature.return_type.span.start;
        Some(Self {
            span: declaration.span,
            header: Span::new(start, signature.parameters.span.end.max(start)),
            signature: Some(signature),
            tags: &declaration.tags,
            result: Some(&signature.return_type),
            parameters: &signature.parameters,
            conditions,
            body,
            broken: declaration.broken,
        })
    }

    pub fn of_closure(closure: &'a ast::Closure, span: Span) -> Self {
        let body_start = closure.parameters.span.end.clamp(span.start, span.end);
        Self {
            span,
            header: Span::new(span.start, body_start),
            signature: None,
            tags: &[],
            result: closure.return_type.as_ref(),
            parameters: &closure.parameters,
            conditions: &[],
            body: BodySyntax::Block(&closure.body, Span::new(body_start, span.end)),
            broken: false,
        }
    }

    pub fn name(&self) -> Option<&'a ast::Ident> {
        self.signature.map(|signature| &signature.name)
    }

    pub fn is_default(&self) -> bool {
        self.signature.is_some_and(|signature| signature.is_default)
    }

    pub fn has_tag(&self, name: &str) -> bool {
        self.tags.iter().any(|tag| tag.name.name == name)
    }

    /// The statements of its body, be that a block or an expression that is a block.
    pub fn statements(&self) -> &'a [ast::Stmt] {
        match self.body {
            BodySyntax::Block(statements, _) => statements,
            BodySyntax::Expression(ast::Expr { kind: ExprKind::Block(statements), .. }) => statements,
            _ => &[],
        }
    }

    /// Whether it surely takes all arguments of its parameter types.
    pub fn always_applies(&self, text: &str) -> bool {
        let mut names = FxHashSet::default();
        let is_plain = |pattern: &'a ast::Pattern| match &pattern.kind {
            PatternKind::Name(name) if name.simple().is_none() => false,
            PatternKind::Typed { name, .. } | PatternKind::Name(ast::QualifiedName { last: name, .. }) => {
                name.name == "_" || names.insert(&name.name)
            }
            _ => false,
        };
        !self.is_default()
            && !self.broken
            && self.conditions.is_empty()
            && self.parameters.positional.iter().all(is_plain)
            && !self.span.of(text).contains("fail")
    }
}
