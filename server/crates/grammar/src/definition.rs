//! Definitions as they are written.

use crate::{Name, Symbol};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Syntax,
    Lexical,
    Layout,
    Keyword,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Definition {
    pub kind: Kind,
    pub is_start: bool,
    pub name: Name,
    pub parameters: Vec<Name>,
    pub body: Alternatives,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Associativity {
    Left,
    Right,
    /// It acts as `Left`.
    Assoc,
    NonAssoc,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Alternatives {
    One(Alternative),
    /// `:label`, for a production that is defined elsewhere.
    Reference(Name),
    /// `a | b`
    Any(Vec<Alternatives>),
    /// `a > b`
    Ordered(Vec<Alternatives>),
    /// `left (a | b)`
    Group(Associativity, Box<Alternatives>),
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Alternative {
    pub label: Option<Name>,
    pub symbols: Vec<Symbol>,
    pub associativity: Option<Associativity>,
    pub is_bracket: bool,
    /// Each tag's name, with its value if that is a string.
    pub tags: Vec<(Name, Option<Name>)>,
}

impl Alternatives {
    /// The alternatives that are spelt out, in their order.
    pub fn written(&self) -> Vec<&Alternative> {
        match self {
            Self::One(alternative) => vec![alternative],
            Self::Reference(_) => Vec::new(),
            Self::Any(parts) | Self::Ordered(parts) => parts.iter().flat_map(Self::written).collect(),
            Self::Group(_, inner) => inner.written(),
        }
    }
}

impl Definition {
    /// The layout that Rascal puts between symbols where a module has none: it matches the empty text only.
    pub fn default_layout() -> Self {
        let body = Alternatives::One(Alternative { tags: vec![("manual".into(), None)], ..Alternative::default() });
        Self { kind: Kind::Layout, is_start: false, name: Self::DEFAULT_LAYOUT.into(), parameters: Vec::new(), body }
    }

    pub const DEFAULT_LAYOUT: &str = "$default$";

    /// Whether it defines layout that goes between symbols without being asked for.
    pub fn is_implicit_layout(&self) -> bool {
        let is_manual = |it: &Alternative| it.tags.iter().any(|(name, _)| name == "manual");
        self.kind == Kind::Layout && !self.body.written().into_iter().all(is_manual)
    }
}
