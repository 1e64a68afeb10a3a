//! Patterns, and the shapes that contracts use in them.

use super::{Collection, Expr, Literal, ShapeId, Slot, Variable};
use crate::{ConstructorId, Name, Span, Type};

#[derive(Clone, Debug)]
pub struct Pattern {
    pub span: Span,
    pub kind: PatternKind,
}

/// Parts are matched from left to right.
#[derive(Clone, Debug)]
pub enum PatternKind {
    Any,
    Literal(Literal),
    /// The first occurrence of a variable.
    Bind(Slot),
    /// A variable in scope: tests equality, ignoring keyword fields. If it is an unassigned local, it is
    /// bound instead, to a value that fits its type, and unassigned again on backtracking.
    Same(Variable),
    /// Equals the value of an interpolated string or a location.
    Computed(Box<Expr>),
    /// Decided by the value alone: `[]` has every list type.
    Type(Type),
    /// A type in a contract that mentions a `@shape`.
    Shape(Box<ShapeExpr>),
    /// All of them: `T x: p` is a type, a binding and a pattern.
    All(Vec<Pattern>),
    /// Any one of these overloaded constructors. A keyword pattern sees the default of an absent field.
    Constructor(Vec<ConstructorId>, Vec<Pattern>, Vec<(Name, Pattern)>),
    /// A constructor or node with this many children, whose name, as a string, matches the first pattern.
    Node(Box<Pattern>, Vec<Pattern>, Vec<(Name, Pattern)>),
    Tuple(Vec<Pattern>),
    /// The items divide the whole collection among them.
    Collection(Collection, Vec<Item>),
    /// Binds nothing.
    Not(Box<Pattern>),
    /// Matches the value, or any subterm that a visit would reach without scanning strings.
    Deep(Box<Pattern>),
    /// Matches a string once for each place where the expression is found.
    Regex(Box<Regex>),
    /// Concrete syntax or an unresolved constructor. It may or may not match, any number of times, with
    /// any values for the parts. It cannot be run.
    Unknown {
        reason: Name,
        parts: Vec<Pattern>,
    },
}

#[derive(Clone, Debug)]
pub struct Item {
    pub pattern: Pattern,
    /// The pattern matches a sublist or subset: `*T x` is the type `list[T]` and a binding.
    pub star: bool,
}

#[derive(Clone, Debug)]
pub struct Regex {
    pub parts: Vec<RegexPart>,
    pub flags: Name,
}

#[derive(Clone, Debug)]
pub enum RegexPart {
    /// In Java's syntax.
    Source(Name),
    /// `<x>`: the text of the value, taken literally.
    Value(Expr),
    /// `<x:..>`: binds the text that the parts match.
    Group(Slot, Span, Vec<RegexPart>),
    /// `<x>` after a group for `x` in the same expression.
    BackReference(Slot),
}

/// The body of a `@shape` definition. Recursion means the least solution.
#[derive(Clone, Debug)]
pub enum ShapeExpr {
    /// `_` is `value`: under a constructor, whatever the field can hold.
    Type(Type),
    Named(ShapeId),
    Literal(Literal),
    Int(Bounds),
    /// Any one of these overloaded constructors. A keyword field named here is absent or has that shape.
    Constructor(Vec<ConstructorId>, Vec<ShapeExpr>, Vec<(Name, ShapeExpr)>),
    Collection(Collection, Box<ShapeExpr>, Bounds),
    Map(Box<(ShapeExpr, ShapeExpr)>, Bounds),
    Tuple(Vec<ShapeExpr>),
    /// Empty, it is `void`.
    Union(Vec<ShapeExpr>),
    /// A constructor's name is lowered to patterns with `Any` for each field. The patterns have this
    /// many slots of their own.
    Without(Box<ShapeExpr>, Vec<Pattern>, u32),
}

/// Both ends are included; `None` is unbounded.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Bounds {
    pub low: Option<i64>,
    pub high: Option<i64>,
}

#[derive(Clone, Debug)]
pub struct ShapeDefinition {
    pub name: Name,
    pub body: ShapeExpr,
}
