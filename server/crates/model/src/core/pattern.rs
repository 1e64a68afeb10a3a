//! Patterns, and the shapes that contracts use in them.

pub use rascal_light_syntax::ast::Repetition;

use super::{Collection, Expr, Literal, Pitfall, ShapeId, Slot, Variable};
use crate::{ConstructorId, Name, Span, Type, with_stack};

#[derive(Clone, Debug, Hash)]
pub struct Pattern {
    pub span: Span,
    pub kind: PatternKind,
}

/// Parts are matched from left to right.
#[derive(Clone, Debug, Hash)]
pub enum PatternKind {
    Any,
    Literal(Literal),
    /// The first occurrence of a variable.
    Bind(Slot),
    /// A variable in scope: tests equality, ignoring keyword fields. If it is an unassigned local, it is
    /// bound instead, to a value that fits its type, and unassigned again on backtracking.
    Same(Variable),
    /// Equals the value of the expression.
    Computed(Box<Expr>),
    /// Decided by the value alone: `[]` has every list type.
    Type(Type),
    /// The part of a type that `Type` does not see: the types of functions and of reified types, and what the
    /// type parameters stand for. Each slot holds an argument whose declared type binds some of them.
    Instance(Type, Vec<(Type, Slot)>),
    /// A type in a contract that mentions a `@shape`.
    Shape(Box<ShapeExpr>),
    /// All of them: `T x: p` is a type, a binding and a pattern.
    All(Vec<Pattern>),
    /// Any one of these overloaded constructors. A keyword pattern sees the default of an absent field.
    /// With the last part, an untyped node of that name matches too, and in one reading so do the constructors
    /// listed there.
    Constructor(Vec<ConstructorId>, Vec<Pattern>, Vec<(Name, Pattern)>, Option<Vec<ConstructorId>>),
    /// A constructor or node with this many children, whose name, as a string, matches the first pattern.
    Node(Box<Pattern>, Vec<Pattern>, Vec<(Name, Pattern)>),
    Tuple(Vec<Pattern>),
    /// The items divide the whole collection among them.
    Collection(Collection, Vec<Item>),
    /// A star item among the elements of a parse tree's list: the part matches its sublist as such a tree.
    Sublist(ConstructorId, Box<Pattern>),
    /// Binds nothing.
    Not(Box<Pattern>),
    /// A test that only the interpreter makes. It binds nothing.
    Interpreted(Box<Pattern>, Option<Pitfall>),
    /// Matches the value, or any subterm that a visit would reach without scanning strings.
    Deep(Box<Pattern>),
    /// Matches a string once for each place where the expression is found.
    Regex(Box<Regex>),
    /// A fragment of an unknown grammar, or an unresolved constructor. It may or may not match, any number of times, with
    /// any values for the parts. It cannot be run.
    Unknown {
        reason: Name,
        parts: Vec<Pattern>,
    },
}

impl Pattern {
    pub fn may_match_string(&self) -> bool {
        use PatternKind::*;
        match &self.kind {
            Constructor(..) | Node(..) | Tuple(_) | Collection(..) => false,
            Literal(literal) => matches!(literal, super::Literal::Str(_)),
            Type(ty) => ty.is_vague() || *ty.bound() == crate::Type::Str,
            All(parts) => crate::with_stack(|| parts.iter().all(Self::may_match_string)),
            _ => true,
        }
    }
    /// The patterns directly inside it.
    pub fn parts(&self) -> impl Iterator<Item = &Pattern> {
        use PatternKind::*;
        let (first, parts, items, keywords): (Option<&Pattern>, &[_], &[Item], &[(_, _)]) = match &self.kind {
            Any | Literal(_) | Bind(_) | Same(_) | Computed(_) | Type(_) | Instance(..) | Shape(_) | Regex(_) => {
                (None, &[], &[], &[])
            }
            All(parts) | Tuple(parts) | Unknown { parts, .. } => (None, parts, &[], &[]),
            Constructor(_, parts, keywords, _) => (None, parts, &[], keywords),
            Node(name, parts, keywords) => (Some(name), parts, &[], keywords),
            Collection(_, items) => (None, &[], items, &[]),
            Not(inner) | Deep(inner) | Sublist(_, inner) | Interpreted(inner, _) => (Some(inner), &[], &[], &[]),
        };
        let (items, keywords) = (items.iter().map(|item| &item.pattern), keywords.iter().map(|(_, part)| part));
        first.into_iter().chain(parts).chain(items).chain(keywords)
    }

    /// Adds the slots that it binds.
    pub fn note_bindings(&self, bound: &mut Vec<Slot>) {
        match &self.kind {
            PatternKind::Bind(slot) => bound.push(*slot),
            PatternKind::Regex(regex) => note_groups(&regex.parts, bound),
            _ => with_stack(|| self.parts().for_each(|part| part.note_bindings(bound))),
        }
    }

    /// Whether it can match one value in several ways.
    pub fn may_match_again(&self) -> bool {
        match &self.kind {
            PatternKind::Deep(_) | PatternKind::Regex(_) | PatternKind::Unknown { .. } => true,
            PatternKind::Not(_) | PatternKind::Interpreted(..) => false,
            PatternKind::Collection(Collection::Set, items) if items.len() > 1 => true,
            PatternKind::Collection(_, items) if items.iter().filter(|item| item.star).count() > 1 => true,
            _ => with_stack(|| self.parts().any(Self::may_match_again)),
        }
    }

    /// Whether the interpreter has more to try after a match, be it in vain.
    pub fn searches_on(&self) -> bool {
        use PatternKind::*;
        match &self.kind {
            Collection(..) | Deep(_) | Regex(_) | Unknown { .. } => true,
            Not(_) | Interpreted(..) => false,
            _ => with_stack(|| self.parts().any(Self::searches_on)),
        }
    }
}

fn note_groups(parts: &[RegexPart], bound: &mut Vec<Slot>) {
    for part in parts {
        if let RegexPart::Group(slot, _, inner) = part {
            bound.push(*slot);
            note_groups(inner, bound);
        }
    }
}

#[derive(Clone, Debug, Hash)]
pub struct Item {
    pub pattern: Pattern,
    /// The pattern matches a sublist or subset: `*T x` is the type `list[T]` and a binding.
    pub star: bool,
}

#[derive(Clone, Debug, Hash)]
pub struct Regex {
    pub parts: Vec<RegexPart>,
    pub flags: Name,
}

#[derive(Clone, Debug, Hash)]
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
#[derive(Clone, Debug, Hash)]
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
    /// The lists that the items divide among them, in order.
    Sequence(Vec<(ShapeExpr, Repetition)>),
    /// Empty, it is `void`.
    Union(Vec<ShapeExpr>),
    /// A constructor's name is lowered to patterns with `Any` for each field. The patterns have this
    /// many slots of their own.
    Without(Box<ShapeExpr>, Vec<Pattern>, u32),
    /// Those with a subterm, themselves included, that matches one of the patterns. These are as for `Without`.
    /// `with a, b` is one of these inside another.
    With(Box<ShapeExpr>, Vec<Pattern>, u32),
}

impl ShapeExpr {
    /// The shapes directly inside it, but for those in patterns.
    pub fn parts(&self) -> Vec<&Self> {
        match self {
            Self::Type(_) | Self::Named(_) | Self::Literal(_) | Self::Int(_) => Vec::new(),
            Self::Constructor(_, parts, keywords) => {
                parts.iter().chain(keywords.iter().map(|(_, part)| part)).collect()
            }
            Self::Collection(_, part, _) | Self::Without(part, ..) | Self::With(part, ..) => vec![part],
            Self::Map(entry, _) => vec![&entry.0, &entry.1],
            Self::Tuple(parts) | Self::Union(parts) => parts.iter().collect(),
            Self::Sequence(items) => items.iter().map(|(item, _)| item).collect(),
        }
    }

    pub(crate) fn parts_mut(&mut self) -> Vec<&mut Self> {
        match self {
            Self::Type(_) | Self::Named(_) | Self::Literal(_) | Self::Int(_) => Vec::new(),
            Self::Constructor(_, parts, keywords) => {
                parts.iter_mut().chain(keywords.iter_mut().map(|(_, part)| part)).collect()
            }
            Self::Collection(_, part, _) | Self::Without(part, ..) | Self::With(part, ..) => vec![part],
            Self::Map(entry, _) => vec![&mut entry.0, &mut entry.1],
            Self::Tuple(parts) | Self::Union(parts) => parts.iter_mut().collect(),
            Self::Sequence(items) => items.iter_mut().map(|(item, _)| item).collect(),
        }
    }
}

/// Both ends are included; `None` is unbounded.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Bounds {
    pub low: Option<i64>,
    pub high: Option<i64>,
}

#[derive(Clone, Debug, Hash)]
pub struct ShapeDefinition {
    pub name: Name,
    pub body: ShapeExpr,
}
