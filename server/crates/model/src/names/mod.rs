//! What the names in the root module mean, for an editor. Worked out on first use.

mod outline;

pub use outline::Declared;
pub(crate) use outline::outline;

use crate::core::ModuleId;
use crate::link::{Distance, Origin};
use crate::{Name, Program, Span, Type, library, lower};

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
}

impl Program {
    /// The declarations that the root can name without a qualifier, its own first. Fields are among them.
    pub fn visible_declarations(&self) -> impl Iterator<Item = (ModuleId, &Declared)> {
        let (root, scope) = (self.root(), self.scope(self.root()));
        self.modules().flat_map(move |module| {
            let distance = scope.distance(module);
            let is_implicit = self.in_prelude(root, module);
            let is_exception = self.is_library(module) && self.module_name(module) == library::EXCEPTION;
            let is_visible = move |declared: &&Declared| match (declared.kind, distance) {
                (SymbolKind::Module | SymbolKind::KeywordParameter | SymbolKind::NestedFunction, _) => false,
                (SymbolKind::Function | SymbolKind::Global, Some(Distance::Imported)) => !declared.private,
                (_, Some(_)) => true,
                (SymbolKind::Function, None) => is_implicit && !declared.private,
                (_, None) => is_exception,
            };
            let is_near = distance.is_some() || is_implicit || is_exception;
            let outline = if is_near { self.source(module).outline() } else { &[] };
            outline.iter().filter(is_visible).map(move |declared| (module, declared))
        })
    }

    /// The names in the root, also those in the functions that have syntax errors.
    pub fn occurrences(&self) -> &Occurrences {
        self.occurrences.get_or_init(|| self.occurrences_in(self.root_entries()))
    }

    /// As [`occurrences`](Self::occurrences), but quick: of all the functions, only the one that starts last at or
    /// before the offset is read.
    pub fn occurrences_near(&self, offset: u32) -> Occurrences {
        let source = self.source(self.root());
        let declarations = &source.parsed.module.declarations;
        let position = declarations.partition_point(|it| it.span.start <= offset).saturating_sub(1);
        self.occurrences_in(self.root_entries().filter(|&entry| match self.entries[entry].origin {
            Origin::Annotation(_) => false,
            Origin::Clauses(group) => source.index().functions[group].clauses.contains(&position),
            Origin::Initialiser(global) => source.index().globals[global].declaration == position,
            Origin::Default(origin) => origin.declaration == position,
        }))
    }

    fn occurrences_in(&self, entries: impl Iterator<Item = usize>) -> Occurrences {
        let lowered = entries.map(|entry| lower::entry(self, entry, true)).chain([lower::declarations(self, true)]);
        let mut all = Occurrences::default();
        for part in lowered.filter_map(|lowered| lowered.occurrences) {
            all.names.extend(part.names);
            all.locals.extend(part.locals);
        }
        // Contracts lower some text a second time. The first reading is that of the clause.
        all.names.retain(|occurrence| occurrence.span.start < occurrence.span.end);
        all.names.sort_by_key(|occurrence| occurrence.span);
        all.names.dedup_by_key(|occurrence| occurrence.span);
        all
    }
}
