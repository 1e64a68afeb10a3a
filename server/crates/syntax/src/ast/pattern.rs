//! Patterns.

use super::{Concrete, Ident, KeywordArgument, Literal, QualifiedName, Type};
use crate::Span;

#[derive(Clone, Debug, PartialEq)]
pub struct Pattern {
    pub kind: PatternKind,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub enum PatternKind {
    Literal(Literal),
    Concrete(Box<Concrete>),
    /// A variable; `_` is the name `_`, here and below.
    Name(QualifiedName),
    /// `Type name`
    Typed {
        ty: Box<Type>,
        name: Ident,
    },
    /// `name : pattern`, `Type name : pattern`
    Labelled {
        ty: Option<Box<Type>>,
        name: Ident,
        pattern: Box<Pattern>,
    },
    List(Vec<Pattern>),
    Set(Vec<Pattern>),
    Tuple(Vec<Pattern>),
    Map(Vec<(Pattern, Pattern)>),
    /// `*x`, `*Type x`, and the older `x*`.
    Splice(Box<Pattern>),
    /// `+x`: at least one element.
    SplicePlus(Box<Pattern>),
    /// `-1`
    Negative(Box<Pattern>),
    /// A constructor if `callee` is a name; `"name"(...)` and `str name(...)` match any node.
    Call {
        callee: Box<Pattern>,
        arguments: Vec<Pattern>,
        keywords: Vec<KeywordArgument<Pattern>>,
    },
    /// `type(symbol, definitions)`
    ReifiedType {
        symbol: Box<Pattern>,
        definitions: Box<Pattern>,
    },
    /// `[Type] pattern`
    AsType {
        ty: Box<Type>,
        pattern: Box<Pattern>,
    },
    /// `/pattern`
    Deep(Box<Pattern>),
    /// `!pattern`
    Not(Box<Pattern>),
    /// Unreadable text.
    Error,
}
