//! What productions are made of.

use std::borrow::Cow;
use std::fmt;

use crate::{CharClass, Name};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    /// With its arguments.
    Nonterminal(Name, Vec<Symbol>),
    /// `&T`
    Parameter(Name),
    /// `start[Name]`
    Start(Name),
    Literal(Name),
    /// `'text'`
    Caseless(Name),
    Class(CharClass),
    Optional(Box<Symbol>),
    List {
        element: Box<Symbol>,
        separator: Option<Box<Symbol>>,
        nonempty: bool,
    },
    /// Also `()`.
    Sequence(Vec<Symbol>),
    Choice(Vec<Symbol>),
    Labelled(Name, Box<Symbol>),
    Conditional(Box<Symbol>, Box<Condition>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Condition {
    /// `>>` if it is wanted, else `!>>`.
    Follow {
        symbol: Symbol,
        wanted: bool,
    },
    /// `<<` if it is wanted, else `!<<`.
    Precede {
        symbol: Symbol,
        wanted: bool,
    },
    /// `\`
    Exclude(Symbol),
    /// `!label`
    Except(Name),
    BeginOfLine,
    EndOfLine,
    Column(u32),
}

impl Symbol {
    pub fn named(name: impl Into<Name>) -> Self {
        Self::Nonterminal(name.into(), Vec::new())
    }

    /// The symbol under its labels and conditions.
    pub fn core(&self) -> &Self {
        let mut symbol = self;
        while let Self::Labelled(_, inner) | Self::Conditional(inner, _) = symbol {
            symbol = inner;
        }
        symbol
    }

    pub fn label(&self) -> Option<&Name> {
        match self {
            Self::Labelled(label, _) => Some(label),
            Self::Conditional(inner, _) => inner.label(),
            _ => None,
        }
    }

    /// The conditions on the symbol as a whole.
    pub fn conditions(&self) -> Vec<&Condition> {
        let (mut symbol, mut conditions) = (self, Vec::new());
        while let Self::Labelled(_, inner) | Self::Conditional(inner, _) = symbol {
            if let Self::Conditional(_, condition) = symbol {
                conditions.push(&**condition);
            }
            symbol = inner;
        }
        conditions
    }

    pub fn is_nonempty_list(&self) -> bool {
        matches!(self.core(), Self::List { nonempty: true, .. })
    }

    pub fn is_literal(&self) -> bool {
        matches!(self.core(), Self::Literal(_) | Self::Caseless(_))
    }

    /// The symbols directly inside it, those of conditions aside.
    pub fn parts(&self) -> Vec<&Self> {
        match self {
            Self::Nonterminal(_, parts) | Self::Sequence(parts) | Self::Choice(parts) => parts.iter().collect(),
            Self::Optional(inner) | Self::Labelled(_, inner) | Self::Conditional(inner, _) => vec![inner],
            Self::List { element, separator, .. } => [&**element].into_iter().chain(separator.as_deref()).collect(),
            Self::Parameter(_) | Self::Start(_) | Self::Literal(_) | Self::Caseless(_) | Self::Class(_) => Vec::new(),
        }
    }

    pub fn contains(&self, test: &impl Fn(&Self) -> bool) -> bool {
        test(self) || self.parts().into_iter().any(|part| part.contains(test))
    }

    pub(crate) fn size(&self) -> usize {
        1 + self.parts().into_iter().map(Self::size).sum::<usize>()
    }

    fn with_parts(&self, change: impl Fn(&Self) -> Self) -> Self {
        let (one, all) = (|it: &Self| Box::new(change(it)), |them: &[Self]| them.iter().map(&change).collect());
        match self {
            Self::Nonterminal(name, arguments) => Self::Nonterminal(name.clone(), all(arguments)),
            Self::Sequence(parts) => Self::Sequence(all(parts)),
            Self::Choice(parts) => Self::Choice(all(parts)),
            Self::Optional(inner) => Self::Optional(one(inner)),
            Self::Labelled(label, inner) => Self::Labelled(label.clone(), one(inner)),
            Self::Conditional(inner, condition) => Self::Conditional(one(inner), condition.clone()),
            Self::List { element, separator, nonempty } => {
                Self::List { element: one(element), separator: separator.as_deref().map(one), nonempty: *nonempty }
            }
            _ => self.clone(),
        }
    }

    /// Without any labels and conditions.
    pub fn bare(&self) -> Self {
        self.core().with_parts(Self::bare)
    }

    /// What names its sort: `A+` and `A*` have the same.
    pub(crate) fn key(&self) -> Cow<'_, Self> {
        match self.core() {
            core @ (Self::Parameter(_) | Self::Start(_) | Self::Literal(_) | Self::Caseless(_) | Self::Class(_)) => {
                Cow::Borrowed(core)
            }
            core @ Self::Nonterminal(_, arguments) if arguments.is_empty() => Cow::Borrowed(core),
            core => Cow::Owned(match core.bare() {
                Self::List { element, separator, .. } => Self::List { element, separator, nonempty: false },
                bare => bare,
            }),
        }
    }

    pub(crate) fn substituted(&self, parameters: &[Name], arguments: &[Self]) -> Self {
        match self {
            Self::Parameter(name) => {
                parameters.iter().zip(arguments).find(|(it, _)| *it == name).map_or(self, |(_, it)| it).clone()
            }
            _ => self.with_parts(|part| part.substituted(parameters, arguments)),
        }
    }
}

/// It is spelt as a type is, without labels and conditions.
impl fmt::Display for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let joined = |parts: &[Self], mark: &str| parts.iter().map(Self::to_string).collect::<Vec<_>>().join(mark);
        match self {
            Self::Nonterminal(name, arguments) if arguments.is_empty() => f.write_str(name),
            Self::Nonterminal(name, arguments) => write!(f, "{name}[{}]", joined(arguments, ", ")),
            Self::Parameter(name) => write!(f, "&{name}"),
            Self::Start(name) => write!(f, "start[{name}]"),
            Self::Literal(text) => write!(f, "\"{}\"", escaped(text)),
            Self::Caseless(text) => write!(f, "'{}'", escaped(text)),
            Self::Class(class) => class.fmt(f),
            Self::Optional(inner) => write!(f, "{inner}?"),
            Self::List { element, separator, nonempty } => {
                let mark = if *nonempty { '+' } else { '*' };
                match separator {
                    Some(separator) => write!(f, "{{{element} {separator}}}{mark}"),
                    None => write!(f, "{element}{mark}"),
                }
            }
            Self::Sequence(parts) => write!(f, "({})", joined(parts, " ")),
            Self::Choice(parts) => write!(f, "({})", joined(parts, " | ")),
            Self::Labelled(_, inner) | Self::Conditional(inner, _) => inner.fmt(f),
        }
    }
}

fn escaped(text: &str) -> String {
    let spelt = |c: char| match c {
        '"' | '\'' | '<' | '>' | '\\' => format!("\\{c}"),
        '\n' | '\t' | '\r' => c.escape_default().to_string(),
        _ => c.to_string(),
    };
    text.chars().map(spelt).collect()
}
