//! Tags, with the bodies of contracts and shapes.

use num_bigint::BigInt;

use super::{Expr, Ident, KeywordArgument, Literal, Pattern, QualifiedName, Type};
use crate::Span;

#[derive(Clone, Debug, PartialEq)]
pub struct Tag {
    pub name: Ident,
    pub body: TagBody,
    /// From `@` to the closing brace.
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub enum TagBody {
    /// `@name`, and `@safe{}`.
    None,
    /// `@name{text}`: the span between the braces.
    Text(Span),
    /// `@name=expression`
    Value(Expr),
    /// The body of `@requires`, `@ensures` or `@safe`.
    Condition(Expr),
    /// The body of `@shape`.
    Shapes(Vec<ShapeDefinition>),
    /// The body of `@allow`: diagnostic codes.
    Allow(Vec<Ident>),
    /// A contract, `@shape` or `@allow` whose body has a syntax error, which has been reported.
    /// It holds what could be read, for navigation only.
    Broken(Box<TagBody>),
}

impl TagBody {
    /// What could be read of it, and whether it is broken.
    pub fn salvaged(&self) -> (&TagBody, bool) {
        if let Self::Broken(body) = self { (body, true) } else { (self, false) }
    }
}

/// `Name = shape`
#[derive(Clone, Debug, PartialEq)]
pub struct ShapeDefinition {
    pub name: Ident,
    pub shape: Shape,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Shape {
    pub kind: ShapeKind,
    pub span: Span,
}

impl Shape {
    /// The shapes directly inside it.
    pub fn parts(&self) -> Vec<&Shape> {
        use ShapeKind::*;
        match &self.kind {
            Any | Type(_) | Literal(_) | Int(_) | Error => Vec::new(),
            Constructor { arguments, keywords, .. } => {
                arguments.iter().chain(keywords.iter().map(|keyword| &keyword.value)).collect()
            }
            List(shape, _) | Set(shape, _) | With { shape, .. } | Without { shape, .. } => vec![shape],
            Map(key, value, _) => vec![key, value],
            Tuple(parts) | Union(parts) => parts.iter().collect(),
            Sequence(items) => items.iter().map(|(item, _)| item).collect(),
            Extended { shape, added } => [&**shape].into_iter().chain(added).collect(),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum ShapeKind {
    /// `_`
    Any,
    /// A named type or shape, or a type that has no form below: `str`, `rel[int, int]`, `Maybe[int]`, `&T`.
    Type(Type),
    /// A Boolean, a string without holes, or an integer, which may be negative.
    Literal(Literal),
    Constructor {
        name: QualifiedName,
        arguments: Vec<Shape>,
        keywords: Vec<KeywordArgument<Shape>>,
    },
    /// `int`, `int{0..9}`
    Int(Bounds),
    List(Box<Shape>, Bounds),
    Set(Box<Shape>, Bounds),
    Map(Box<Shape>, Box<Shape>, Bounds),
    Tuple(Vec<Shape>),
    /// `[a, b*, c+, d?]`
    Sequence(Vec<(Shape, Repetition)>),
    /// `shape + added + ...`
    Extended {
        shape: Box<Shape>,
        added: Vec<Shape>,
    },
    /// `shape with required`. A bare name among the patterns names a constructor.
    With {
        shape: Box<Shape>,
        required: Vec<Pattern>,
    },
    /// `a | b`: two or more.
    Union(Vec<Shape>),
    /// `shape without excluded`. An excluded [`PatternKind::Name`](super::PatternKind::Name) names a constructor.
    Without {
        shape: Box<Shape>,
        excluded: Vec<Pattern>,
    },
    /// Unreadable text.
    Error,
}

/// How many elements an item of a sequence stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Repetition {
    One,
    /// `?`
    Optional,
    /// `*`
    Star,
    /// `+`
    Plus,
}

impl Repetition {
    pub fn may_skip(self) -> bool {
        matches!(self, Self::Optional | Self::Star)
    }

    pub fn may_repeat(self) -> bool {
        matches!(self, Self::Star | Self::Plus)
    }
}

/// `{min..max}`, both included. Neither is present where no bounds are written.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Bounds {
    pub min: Option<BigInt>,
    pub max: Option<BigInt>,
}
