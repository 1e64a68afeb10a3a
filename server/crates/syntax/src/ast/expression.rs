//! Expressions. Parentheses leave no node: they widen no span either.

use super::{Concrete, Ident, KeywordArgument, Literal, Parameters, Pattern, QualifiedName, Stmt, Type, Visit};
use crate::Span;

#[derive(Clone, Debug, PartialEq)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub enum ExprKind {
    Literal(Literal),
    Concrete(Box<Concrete>),
    Name(QualifiedName),
    /// `it`, in a reducer.
    It,
    List(Vec<Expr>),
    Set(Vec<Expr>),
    Tuple(Vec<Expr>),
    Map(Vec<(Expr, Expr)>),
    /// `[first, second .. last]`
    Range {
        first: Box<Expr>,
        second: Option<Box<Expr>>,
        last: Box<Expr>,
    },
    ListComprehension {
        results: Vec<Expr>,
        generators: Vec<Expr>,
    },
    SetComprehension {
        results: Vec<Expr>,
        generators: Vec<Expr>,
    },
    MapComprehension {
        key: Box<Expr>,
        value: Box<Expr>,
        generators: Vec<Expr>,
    },
    /// `(initial | step | generators)`
    Reducer {
        initial: Box<Expr>,
        step: Box<Expr>,
        generators: Vec<Expr>,
    },
    Any(Vec<Expr>),
    All(Vec<Expr>),
    Block(Vec<Stmt>),
    Visit(Box<Visit>),
    Closure(Box<Closure>),
    /// `#type`
    Reify(Box<Type>),
    /// `type(symbol, definitions)`
    ReifiedType {
        symbol: Box<Expr>,
        definitions: Box<Expr>,
    },
    /// Also builds constructors and nodes (`"name"(...)`), and gives a location its offsets (`l(0, 5)`).
    Call {
        callee: Box<Expr>,
        arguments: Vec<Expr>,
        keywords: Vec<KeywordArgument<Expr>>,
    },
    /// `subject[indices]`
    Subscript {
        subject: Box<Expr>,
        indices: Vec<Expr>,
    },
    /// `subject[first, second .. last]`
    Slice {
        subject: Box<Expr>,
        bounds: Box<SliceBounds>,
    },
    /// `subject.field`
    Field {
        subject: Box<Expr>,
        field: Ident,
    },
    /// `subject[field = value]`
    FieldUpdate {
        subject: Box<Expr>,
        field: Ident,
        value: Box<Expr>,
    },
    /// `subject<0, name>`
    Project {
        subject: Box<Expr>,
        fields: Vec<ProjectedField>,
    },
    /// `subject@name`
    Annotation {
        subject: Box<Expr>,
        name: Ident,
    },
    /// `subject[@name = value]`
    AnnotationUpdate {
        subject: Box<Expr>,
        name: Ident,
        value: Box<Expr>,
    },
    Is {
        subject: Box<Expr>,
        name: Ident,
    },
    Has {
        subject: Box<Expr>,
        name: Ident,
    },
    Unary {
        operator: UnaryOperator,
        operand: Box<Expr>,
    },
    /// `[ty] operand`: parses a string.
    AsType {
        ty: Box<Type>,
        operand: Box<Expr>,
    },
    /// `((first op e1) op e2) ...`: a left-associative chain of operators of ONE precedence level.
    /// `rest` is never empty.
    Binary {
        first: Box<Expr>,
        rest: Vec<Operand>,
    },
    /// `pattern := subject`
    Match {
        pattern: Box<Pattern>,
        subject: Box<Expr>,
    },
    /// `pattern !:= subject`
    NoMatch {
        pattern: Box<Pattern>,
        subject: Box<Expr>,
    },
    /// `pattern <- subject`
    Enumerate {
        pattern: Box<Pattern>,
        subject: Box<Expr>,
    },
    /// `condition ? then : otherwise`
    Conditional {
        condition: Box<Expr>,
        then: Box<Expr>,
        otherwise: Box<Expr>,
    },
    /// Unreadable text.
    Error,
}

/// One link of a [`ExprKind::Binary`] chain.
#[derive(Clone, Debug, PartialEq)]
pub struct Operand {
    pub operator: BinaryOperator,
    pub operator_span: Span,
    pub value: Expr,
    /// The chain from its start up to and including this operand, with any parentheses around the operands.
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub struct SliceBounds {
    pub first: Option<Expr>,
    pub second: Option<Expr>,
    pub last: Option<Expr>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum ProjectedField {
    Index(usize, Span),
    Name(Ident),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Closure {
    /// Absent in `(int x) { ... }`, which returns `void`.
    pub return_type: Option<Type>,
    pub parameters: Parameters,
    pub body: Vec<Stmt>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnaryOperator {
    /// `!x`
    Not,
    /// `-x`
    Negate,
    /// `*x`
    Splice,
    /// `x?`
    IsDefined,
    /// `x+`
    TransitiveClosure,
    /// `x*`
    ReflexiveTransitiveClosure,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BinaryOperator {
    /// `o`
    Compose,
    Multiply,
    Join,
    /// `%`
    Remainder,
    Divide,
    /// `&`
    Intersect,
    Add,
    Subtract,
    /// `<<`
    AppendAfter,
    /// `>>`
    InsertBefore,
    /// `mod`
    Modulo,
    In,
    NotIn,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Equal,
    NotEqual,
    /// `x ? default`
    IfDefinedOtherwise,
    /// `==>`
    Implies,
    /// `<==>`
    Equivalent,
    And,
    Or,
}
