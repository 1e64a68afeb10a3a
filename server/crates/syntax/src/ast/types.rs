//! Types as they are written.

use super::{Ident, QualifiedName, Shape, WrittenSymbol};
use crate::Span;

#[derive(Clone, Debug, PartialEq)]
pub struct Type {
    pub kind: TypeKind,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub enum TypeKind {
    /// `int`, `map[str key, int]`. The grammar does not check the number of arguments.
    Basic(BasicType, Vec<TypeArgument>),
    /// `Name`, `Maybe[int]`
    Named(QualifiedName, Vec<Type>),
    /// `result(parameters)`
    Function { result: Box<Type>, parameters: Vec<TypeArgument> },
    /// `&T`, `&T <: bound`
    Variable { name: Ident, bound: Option<Box<Type>> },
    /// `Sort.constructor`
    Selector { sort: QualifiedName, constructor: Ident },
    /// A grammar symbol such as `start[Program]`, `{Id ","}*` or `Stat+`: a type of parse trees.
    Symbol(Box<WrittenSymbol>),
    /// In a contract's pattern, a shape that is more than a type: `list[Atom]{1..}`.
    Shape(Box<Shape>),
    /// Unreadable text.
    Error,
}

/// A type with an optional label: a field of a constructor, a tuple or a relation.
#[derive(Clone, Debug, PartialEq)]
pub struct TypeArgument {
    pub ty: Type,
    pub name: Option<Ident>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BasicType {
    Bag,
    Bool,
    DateTime,
    Int,
    List,
    ListRelation,
    Loc,
    Map,
    Node,
    Num,
    Rat,
    Real,
    Relation,
    Set,
    Str,
    Tuple,
    Type,
    Value,
    Void,
}

impl BasicType {
    pub fn named(word: &str) -> Option<Self> {
        Some(match word {
            "bag" => Self::Bag,
            "bool" => Self::Bool,
            "datetime" => Self::DateTime,
            "int" => Self::Int,
            "list" => Self::List,
            "loc" => Self::Loc,
            "lrel" => Self::ListRelation,
            "map" => Self::Map,
            "node" => Self::Node,
            "num" => Self::Num,
            "rat" => Self::Rat,
            "real" => Self::Real,
            "rel" => Self::Relation,
            "set" => Self::Set,
            "str" => Self::Str,
            "tuple" => Self::Tuple,
            "type" => Self::Type,
            "value" => Self::Value,
            "void" => Self::Void,
            _ => return None,
        })
    }
}
