//! Statements.

use super::{Declaration, Expr, Ident, Pattern, QualifiedName, SliceBounds, Type, Variables};
use crate::Span;

#[derive(Clone, Debug, PartialEq)]
pub struct Stmt {
    pub kind: StmtKind,
    pub span: Span,
}

/// As in Rascal's grammar, the value of an assignment, `return`, `throw`, `insert` or `append` is a statement:
/// mostly `Expr`, `Empty` in `return;`, and for example `For` in `xs = for (...) append x;`.
#[derive(Clone, Debug, PartialEq)]
pub enum StmtKind {
    /// `;`
    Empty,
    /// `expression;`. A `visit` used as a statement is one too.
    Expr(Expr),
    Block {
        label: Option<Ident>,
        statements: Vec<Stmt>,
    },
    Variables(Box<Variables>),
    /// A nested function: the declaration's kind is `Function`.
    Function(Box<Declaration>),
    Assign {
        target: Box<Assignable>,
        operator: AssignOperator,
        value: Box<Stmt>,
    },
    /// `if ... else if ... else otherwise`; `branches` is never empty.
    If {
        branches: Vec<IfBranch>,
        otherwise: Option<Box<Stmt>>,
    },
    Switch {
        label: Option<Ident>,
        subject: Box<Expr>,
        cases: Vec<Case>,
    },
    For {
        label: Option<Ident>,
        generators: Vec<Expr>,
        body: Box<Stmt>,
    },
    While {
        label: Option<Ident>,
        conditions: Vec<Expr>,
        body: Box<Stmt>,
    },
    DoWhile {
        label: Option<Ident>,
        body: Box<Stmt>,
        condition: Box<Expr>,
    },
    /// `solve (variables; bound) body`
    Solve {
        variables: Vec<QualifiedName>,
        bound: Option<Box<Expr>>,
        body: Box<Stmt>,
    },
    Try {
        body: Box<Stmt>,
        catches: Vec<Catch>,
        finally: Option<Box<Stmt>>,
    },
    Assert {
        condition: Box<Expr>,
        message: Option<Box<Expr>>,
    },
    Return(Box<Stmt>),
    Throw(Box<Stmt>),
    Insert {
        label: Option<Ident>,
        value: Box<Stmt>,
    },
    Append {
        label: Option<Ident>,
        value: Box<Stmt>,
    },
    Fail(Option<Ident>),
    Break(Option<Ident>),
    Continue(Option<Ident>),
    /// `filter;`, which rejects a parse tree.
    Filter,
    /// `global Type names;`
    Global {
        ty: Box<Type>,
        names: Vec<QualifiedName>,
    },
    /// Unreadable text.
    Error,
}

#[derive(Clone, Debug, PartialEq)]
pub struct IfBranch {
    pub label: Option<Ident>,
    pub conditions: Vec<Expr>,
    pub body: Stmt,
    /// From the label or `if` to the end of `body`.
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Catch {
    /// Absent in `catch: ...`.
    pub pattern: Option<Pattern>,
    pub body: Stmt,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Visit {
    pub label: Option<Ident>,
    /// `BottomUp` if none is written.
    pub strategy: Strategy,
    /// The strategy and the word `visit`.
    pub keyword_span: Span,
    pub subject: Expr,
    pub cases: Vec<Case>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Strategy {
    BottomUp,
    /// The cases skip a value if one has matched anywhere below it.
    BottomUpBreak,
    /// Goes on into the children of a replacement.
    TopDown,
    /// Does not descend where a case has matched.
    TopDownBreak,
    /// Light: `BottomUp` until the whole value stays equal. Rascal: `BottomUp` once, with the cases
    /// repeated on each node until it stays equal.
    Innermost,
    /// As `Innermost`, with `TopDown`.
    Outermost,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Case {
    /// Absent in `default: ...`.
    pub pattern: Option<Pattern>,
    pub action: CaseAction,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub enum CaseAction {
    /// `=> value when conditions`
    Replace { value: Expr, conditions: Vec<Expr> },
    /// `: statement`
    Run(Stmt),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AssignOperator {
    /// `=`
    Assign,
    Add,
    Subtract,
    Multiply,
    Divide,
    /// `&=`
    Intersect,
    /// `?=`
    IfUndefined,
    /// `<<=`
    Append,
}

/// The left side of an assignment.
#[derive(Clone, Debug, PartialEq)]
pub struct Assignable {
    pub kind: AssignableKind,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub enum AssignableKind {
    Variable(QualifiedName),
    Subscript {
        receiver: Box<Assignable>,
        index: Expr,
    },
    Slice {
        receiver: Box<Assignable>,
        bounds: Box<SliceBounds>,
    },
    Field {
        receiver: Box<Assignable>,
        field: Ident,
    },
    Annotation {
        receiver: Box<Assignable>,
        name: Ident,
    },
    /// `m[k] ? 0 += 1`
    IfDefinedOtherwise {
        receiver: Box<Assignable>,
        default: Expr,
    },
    Tuple(Vec<Assignable>),
    Constructor {
        name: Ident,
        arguments: Vec<Assignable>,
    },
    /// Unreadable text.
    Error,
}
