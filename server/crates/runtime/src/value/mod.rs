//! Rascal's values: immutable, cheap to clone, and totally ordered by their structure.

mod collections;
mod datetime;
mod fields;
mod function;
mod int;
mod location;
mod print;
mod real;
mod table;
mod typing;

use std::sync::Arc;

use bigdecimal::BigDecimal;
use num_rational::BigRational;
use rascal_light_model::core::Literal;
use rascal_light_model::{ConstructorId, Type, Types};

pub use collections::{List, Map, Set};
pub use datetime::{Date, DateTime, Time};
pub use fields::Fields;
pub(crate) use fields::{Source, Trivia};
pub use function::Function;
pub(crate) use function::{Callable, Cell};
pub use int::Int;
pub use location::{Location, Position, Region};
pub(crate) use print::Style;
pub use real::Real;
pub use table::Table;
pub use typing::Reified;

/// Equality, order and hash see keyword fields.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Value {
    Bool(bool),
    Int(Int),
    Rat(Arc<BigRational>),
    Real(Real),
    Str(Arc<String>),
    Loc(Arc<Location>),
    DateTime(Arc<DateTime>),
    Tuple(List),
    List(List),
    Set(Set),
    Map(Map),
    /// Whoever builds one answers for the types of its fields.
    Constructor(ConstructorId, Fields),
    Node(Arc<String>, Fields),
    Function(Function),
    Type(Reified),
}

impl Value {
    pub fn int(value: impl Into<Int>) -> Self {
        Self::Int(value.into())
    }

    pub(crate) fn real(number: BigDecimal) -> Self {
        Self::Real(number.into())
    }

    pub fn string(text: impl Into<String>) -> Self {
        Self::Str(Arc::new(text.into()))
    }

    /// The location with this URI, if it is one.
    pub fn location(uri: &str) -> Option<Self> {
        Location::parse(uri).map(|location| Self::Loc(Arc::new(location)))
    }

    pub fn tuple(parts: impl IntoIterator<Item = Value>) -> Self {
        Self::Tuple(parts.into_iter().collect())
    }

    pub fn list(elements: impl IntoIterator<Item = Value>) -> Self {
        Self::List(elements.into_iter().collect())
    }

    pub fn set(elements: impl IntoIterator<Item = Value>) -> Self {
        Self::Set(elements.into_iter().collect())
    }

    /// A later entry wins over an earlier one with the same key.
    pub fn map(entries: impl IntoIterator<Item = (Value, Value)>) -> Self {
        Self::Map(entries.into_iter().collect())
    }

    pub fn constructor(id: ConstructorId, fields: Vec<Value>) -> Self {
        Self::Constructor(id, Fields::new(fields, Vec::new()))
    }

    pub fn node(name: impl Into<String>, children: Vec<Value>) -> Self {
        Self::Node(Arc::new(name.into()), Fields::new(children, Vec::new()))
    }

    /// `None` for a literal that denotes nothing, such as `1r0` or the 31st of April.
    pub fn literal(literal: &Literal) -> Option<Self> {
        Some(match literal {
            Literal::Bool(value) => Self::Bool(*value),
            Literal::Int(value) => Self::int(value),
            Literal::Str(text) => Self::string(text.as_str()),
            Literal::Real(text) => Self::real(text.parse().ok()?),
            Literal::Rat(_, denominator) if denominator.bits() == 0 => return None,
            Literal::Rat(numerator, denominator) => {
                Self::Rat(Arc::new(BigRational::new(numerator.clone(), denominator.clone())))
            }
            Literal::DateTime(text) => Self::DateTime(Arc::new(DateTime::parse(text)?)),
        })
    }

    /// The plainest value of a type that has no parts: `0`, `""`, `[]` and so on.
    pub fn plainest(ty: &Type) -> Option<Self> {
        Some(match ty {
            Type::Bool => Self::Bool(false),
            Type::Value | Type::Int | Type::Num => Self::int(0),
            Type::Real => Self::real(BigDecimal::new(0.into(), 1)),
            Type::Rat => Self::Rat(Arc::default()),
            Type::Str => Self::string(""),
            Type::Loc => Self::location("unknown:///")?,
            Type::DateTime => Self::literal(&Literal::DateTime("2000-01-01".into()))?,
            Type::Node => Self::node("", Vec::new()),
            Type::List(_) => Self::list([]),
            Type::Set(_) => Self::set([]),
            Type::Map(_) => Self::map([]),
            Type::Parameter(_, bound) => Self::plainest(bound)?,
            _ => return None,
        })
    }

    pub fn as_int(&self) -> Option<&Int> {
        if let Self::Int(value) = self { Some(value) } else { None }
    }

    pub fn as_str(&self) -> Option<&str> {
        if let Self::Str(text) = self { Some(text) } else { None }
    }

    /// The elements of a list or set.
    pub fn elements(&self) -> Option<&[Value]> {
        match self {
            Self::List(list) => Some(list),
            Self::Set(set) => Some(set),
            _ => None,
        }
    }

    /// The fields of a constructor or node.
    pub fn fields(&self) -> Option<&Fields> {
        match self {
            Self::Constructor(_, fields) | Self::Node(_, fields) => Some(fields),
            _ => None,
        }
    }

    /// The same constructor or node with other fields. Any other value stays as it is.
    pub fn with_fields(&self, fields: Fields) -> Self {
        match self {
            Self::Constructor(id, _) => Self::Constructor(*id, fields),
            Self::Node(name, _) => Self::Node(name.clone(), fields),
            other => other.clone(),
        }
    }

    /// The name of a constructor or node.
    pub fn name<'a>(&'a self, types: &'a Types) -> Option<&'a str> {
        match self {
            Self::Constructor(id, _) => Some(&types.constructor(*id).name),
            Self::Node(name, _) => Some(name),
            _ => None,
        }
    }

    /// The direct subterms that a traversal enters: elements, keys and values, fields and keyword fields.
    pub fn children(&self) -> impl DoubleEndedIterator<Item = &Value> {
        let (first, second, keywords): (&[Value], &[Value], &[_]) = match self {
            Self::Tuple(list) | Self::List(list) => (list, &[], &[]),
            Self::Set(set) => (set, &[], &[]),
            Self::Map(map) => (map.keys(), map.values(), &[]),
            Self::Constructor(_, fields) | Self::Node(_, fields) => (fields, &[], fields.keywords()),
            _ => (&[], &[], &[]),
        };
        first.iter().chain(second).chain(keywords.iter().map(|(_, value)| value))
    }

    /// Its size as a tree, in which a shared subterm counts each time and a word of text or digits counts
    /// as a node. It bounds the work of comparing, traversing or printing it, and takes constant time.
    pub fn weight(&self) -> u64 {
        let words = |bytes: usize| 1 + bytes as u64 / 8;
        match self {
            Self::Bool(_) | Self::DateTime(_) | Self::Function(_) | Self::Type(_) => 1,
            Self::Int(value) => value.weight(),
            Self::Rat(value) => 1 + (value.numer().bits() + value.denom().bits()) / 64,
            Self::Real(value) => {
                let (digits, scale) = value.as_bigint_and_scale();
                1 + digits.bits() / 64 + scale.unsigned_abs() / 16
            }
            Self::Str(text) => words(text.len()),
            Self::Loc(location) => words(location.text_length()),
            Self::Tuple(list) | Self::List(list) => list.weight(),
            Self::Set(set) => set.as_list().weight(),
            Self::Map(map) => map.keys().as_list().weight().saturating_add(map.values().weight()),
            Self::Constructor(_, fields) => fields.weight(),
            Self::Node(name, fields) => fields.weight().saturating_add(words(name.len()) - 1),
        }
    }

    /// Whether both are the very same compound value in memory, and so are equal.
    pub(crate) fn is_shared_with(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Str(a), Self::Str(b)) => Arc::ptr_eq(a, b),
            (Self::Tuple(a), Self::Tuple(b)) | (Self::List(a), Self::List(b)) => a.is_shared_with(b),
            (Self::Set(a), Self::Set(b)) => a.as_list().is_shared_with(b.as_list()),
            (Self::Map(a), Self::Map(b)) => a.is_shared_with(b),
            (Self::Constructor(f, a), Self::Constructor(g, b)) => f == g && a.is_shared_with(b),
            _ => false,
        }
    }
}

impl From<bool> for Value {
    fn from(value: bool) -> Self {
        Self::Bool(value)
    }
}

/// The weight of a node with these children.
fn weight_of<'a>(children: impl IntoIterator<Item = &'a Value>) -> u64 {
    children.into_iter().fold(1, |sum, child| sum.saturating_add(child.weight()))
}

/// Runs one level of a recursion over a value, on more stack if it needs it.
pub(crate) fn deeper<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(64 * 1024, 1024 * 1024, level)
}
