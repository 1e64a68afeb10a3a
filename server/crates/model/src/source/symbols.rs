//! What a name can mean, and where names stand, for an editor.

use crate::ids::ModuleId;
use crate::{Name, Span, Type};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum SymbolKind {
    Local,
    Parameter,
    KeywordParameter,
    /// `result`, in an `@ensures`.
    Result,
    NestedFunction,
    Constructor,
    Function,
    Global,
    Field,
    Data,
    Alias,
    Nonterminal,
    Shape,
    Module,
}

/// What one module declares under one name: a function with all its clauses and arities, for example.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Symbol {
    pub kind: SymbolKind,
    pub module: ModuleId,
    pub name: Name,
    /// The data type of a constructor or field, or the function of a keyword parameter; else empty.
    pub owner: Name,
    /// For what is declared inside a function, the name that first declares it; else empty. For a keyword
    /// parameter, the place of its function.
    pub place: Span,
}

impl Symbol {
    pub fn new(kind: SymbolKind, module: ModuleId, name: &Name) -> Self {
        Self { kind, module, name: name.clone(), owner: Name::default(), place: Span::default() }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Definition,
    Read,
    Write,
}

/// One name in the text, without its qualifiers.
#[derive(Clone, Debug)]
pub struct Occurrence {
    pub span: Span,
    pub role: Role,
    /// The number of arguments that follow it.
    pub arity: Option<usize>,
    /// At a call, their static types. At a clause, the types that it takes.
    pub argument_types: Option<Vec<Type>>,
    /// All that it may mean. Never empty.
    pub symbols: Vec<Symbol>,
}

/// A name that is declared inside a function or contract.
#[derive(Clone, Debug)]
pub struct LocalName {
    pub symbol: Symbol,
    /// Where it can be used.
    pub scope: Span,
    /// Its static type, or `value`.
    pub ty: Type,
}

#[derive(Debug, Default)]
pub struct Occurrences {
    /// In source order.
    pub names: Vec<Occurrence>,
    pub locals: Vec<LocalName>,
    /// The literals in the fragments that parse.
    pub literals: Vec<Span>,
}
