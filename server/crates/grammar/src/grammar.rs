//! The sorts and productions of a program. They say what trees there are, and nothing of how text is parsed.

use std::fmt;
use std::sync::{Arc, OnceLock};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Alternative, Associativity, Definition, Kind, Name, Symbol};

/// A parametrised nonterminal can have ever larger arguments. From this size on, or this number of sorts, an instance
/// counts as undefined.
const LARGEST_INSTANCE: usize = 40;
const MOST_SORTS: usize = 20_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SortId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ProductionId(pub u32);

/// A type of trees: a nonterminal, or any other symbol that the grammar uses.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Sort {
    /// Without labels and conditions. A list is spelt with `*`.
    pub symbol: Symbol,
    /// That of a nonterminal which has a definition.
    pub kind: Option<Kind>,
    pub productions: Vec<ProductionId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Form {
    /// Its trees have a child for each part.
    Parts,
    /// Its trees are known by their text: a character class, or a lexical production without nonterminals and labels.
    Token,
    /// Its trees are all the same.
    Literal,
    /// Its parts are the element and the separator, if any.
    List,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Production {
    pub sort: SortId,
    pub label: Option<Name>,
    pub form: Form,
    pub parts: Vec<Part>,
    pub associativity: Option<Associativity>,
    pub is_bracket: bool,
    pub tags: Vec<(Name, Option<Name>)>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Part {
    pub symbol: Symbol,
    pub sort: SortId,
    /// It tells trees apart, as literals, separators and layout do not.
    pub is_field: bool,
}

impl Production {
    pub fn fields(&self) -> impl Iterator<Item = &Part> {
        self.parts.iter().filter(|part| part.is_field)
    }
}

#[derive(Clone, Debug, Default)]
pub struct Grammar {
    definitions: Vec<Arc<Definition>>,
    sorts: Vec<Sort>,
    productions: Vec<Production>,
    sort_ids: FxHashMap<Symbol, SortId>,
    definitions_named: FxHashMap<Name, Vec<usize>>,
    /// For a definition and a sort that it defines, the production of each alternative that is spelt out.
    instances: FxHashMap<(usize, SortId), Vec<ProductionId>>,
    in_syntax: OnceLock<FxHashSet<SortId>>,
}

impl Grammar {
    /// All definitions of one name add to one sort. Later calls know a definition by its position here.
    pub fn new(definitions: Vec<Arc<Definition>>) -> Self {
        let mut grammar = Self { definitions: definitions.clone(), ..Self::default() };
        for (position, definition) in definitions.iter().enumerate() {
            grammar.definitions_named.entry(definition.name.clone()).or_default().push(position);
        }
        for definition in definitions.iter().filter(|it| it.parameters.is_empty()) {
            grammar.intern(&Symbol::named(definition.name.clone()));
            if definition.is_start {
                grammar.intern(&Symbol::Start(definition.name.clone()));
            }
        }
        let mut next = 0;
        while next < grammar.sorts.len() {
            grammar.define(SortId(next as u32));
            next += 1;
        }
        grammar
    }

    pub fn definitions(&self) -> &[Arc<Definition>] {
        &self.definitions
    }

    /// The positions of the definitions of a name.
    pub fn definitions_of(&self, name: &str) -> &[usize] {
        self.definitions_named.get(name).map_or(&[], Vec::as_slice)
    }

    pub fn sort(&self, id: SortId) -> &Sort {
        &self.sorts[id.0 as usize]
    }

    pub fn sorts(&self) -> impl Iterator<Item = (SortId, &Sort)> {
        (0..).map(SortId).zip(&self.sorts)
    }

    pub fn production(&self, id: ProductionId) -> &Production {
        &self.productions[id.0 as usize]
    }

    pub fn productions(&self) -> impl Iterator<Item = (ProductionId, &Production)> {
        (0..).map(ProductionId).zip(&self.productions)
    }

    /// None if the grammar does not use the symbol.
    pub fn sort_of(&self, symbol: &Symbol) -> Option<SortId> {
        self.sort_ids.get(&*symbol.key()).copied()
    }

    /// The productions that a definition gives a sort, in the order in which they are written.
    pub fn instance(&self, definition: usize, sort: SortId) -> &[ProductionId] {
        self.instances.get(&(definition, sort)).map_or(&[], Vec::as_slice)
    }

    /// Whether a space may stand between the symbols of the sort's productions, as far as that can be told without
    /// knowing the module.
    pub fn is_spaced(&self, sort: SortId) -> bool {
        self.sort(sort).kind.is_none_or(|kind| kind == Kind::Syntax)
            && self.definitions.iter().any(|it| it.is_implicit_layout())
    }

    /// Whether a `syntax` production has the sort, itself or in a regular symbol.
    pub fn is_in_syntax(&self, sort: SortId) -> bool {
        let all = self.in_syntax.get_or_init(|| {
            let productions = self.productions.iter().filter(|it| self.sort(it.sort).kind == Some(Kind::Syntax));
            let mut pending: Vec<_> = productions.flat_map(|it| &it.parts).map(|part| &part.symbol).collect();
            let mut sorts = FxHashSet::default();
            while let Some(symbol) = pending.pop() {
                sorts.extend(self.sort_of(symbol));
                pending.extend(symbol.parts());
            }
            sorts
        });
        all.contains(&sort)
    }

    /// These sorts, and all that occur in their trees.
    pub fn reach(&self, sorts: impl IntoIterator<Item = SortId>) -> FxHashSet<SortId> {
        let (mut pending, mut reached) = (Vec::from_iter(sorts), FxHashSet::default());
        while let Some(sort) = pending.pop() {
            if reached.insert(sort) {
                let parts = self.sort(sort).productions.iter().flat_map(|&id| &self.production(id).parts);
                pending.extend(parts.map(|part| part.sort));
            }
        }
        reached
    }

    /// The spellings of those sorts that tell a reader what was [expected](crate::Failure::Unexpected), sorted.
    pub fn spell_expected(&self, sorts: &[SortId]) -> Vec<String> {
        let layout = self.reach(self.sorts().filter(|it| it.1.kind == Some(Kind::Layout)).map(|it| it.0));
        let is_telling = |id: &&SortId| match &self.sort(**id).symbol {
            Symbol::Class(_) => false,
            symbol => symbol.is_literal() || !layout.contains(id),
        };
        let mut spelt: Vec<_> = sorts.iter().filter(is_telling).map(|&id| self.sort(id).symbol.to_string()).collect();
        spelt.sort_unstable();
        spelt.dedup();
        spelt
    }

    /// The production as a grammar spells it, without its label and conditions.
    pub fn display(&self, id: ProductionId) -> impl fmt::Display {
        let production = self.production(id);
        match &self.sort(production.sort).symbol {
            Symbol::Nonterminal(..) if production.parts.is_empty() => "()".to_owned(),
            Symbol::Nonterminal(..) => {
                production.parts.iter().map(|part| part.symbol.to_string()).collect::<Vec<_>>().join(" ")
            }
            regular => regular.to_string(),
        }
    }

    fn intern(&mut self, symbol: &Symbol) -> SortId {
        let key = symbol.key();
        if let Some(&id) = self.sort_ids.get(&*key) {
            return id;
        }
        let key = key.into_owned();
        let kind = match &key {
            Symbol::Nonterminal(_, arguments)
                if !arguments.is_empty() && (key.size() > LARGEST_INSTANCE || self.sorts.len() > MOST_SORTS) =>
            {
                None
            }
            Symbol::Nonterminal(name, arguments) => {
                self.defining(name, arguments.len()).first().map(|&it| self.definitions[it].kind)
            }
            _ => None,
        };
        let id = SortId(self.sorts.len() as u32);
        self.sorts.push(Sort { symbol: key.clone(), kind, productions: Vec::new() });
        self.sort_ids.insert(key, id);
        id
    }

    pub(crate) fn defining(&self, name: &str, arity: usize) -> Vec<usize> {
        self.definitions_of(name).iter().copied().filter(|&it| self.definitions[it].parameters.len() == arity).collect()
    }

    fn define(&mut self, sort: SortId) {
        let symbol = self.sort(sort).symbol.clone();
        let made = |symbols: Vec<Symbol>| Alternative { symbols, ..Alternative::default() };
        match &symbol {
            Symbol::Nonterminal(name, arguments) if self.sort(sort).kind.is_some() => {
                for position in self.defining(name, arguments.len()) {
                    self.instantiate(position, sort, arguments);
                }
            }
            Symbol::Start(name) => {
                let top = Symbol::Labelled("top".into(), Box::new(Symbol::named(name.clone())));
                self.add(sort, Form::Parts, made(vec![top]));
            }
            Symbol::Literal(_) | Symbol::Caseless(_) => _ = self.add(sort, Form::Literal, made(Vec::new())),
            Symbol::Class(_) => _ = self.add(sort, Form::Token, made(Vec::new())),
            Symbol::List { .. } => _ = self.add(sort, Form::List, made(symbol.parts().into_iter().cloned().collect())),
            Symbol::Optional(inner) => {
                self.add(sort, Form::Parts, made(Vec::new()));
                self.add(sort, Form::Parts, made(vec![Symbol::clone(inner)]));
            }
            Symbol::Sequence(parts) => _ = self.add(sort, Form::Parts, made(parts.clone())),
            Symbol::Choice(parts) => {
                parts.iter().for_each(|it| _ = self.add(sort, Form::Parts, made(vec![it.clone()])))
            }
            _ => {}
        }
    }

    fn instantiate(&mut self, position: usize, sort: SortId, arguments: &[Symbol]) {
        let definition = Arc::clone(&self.definitions[position]);
        let has_structure = |it: &Symbol| matches!(it, Symbol::Nonterminal(..) | Symbol::Labelled(..));
        let mut productions = Vec::new();
        for written in definition.body.written() {
            let symbols: Vec<_> =
                written.symbols.iter().map(|it| it.substituted(&definition.parameters, arguments)).collect();
            let is_token = definition.kind != Kind::Syntax
                && !symbols.iter().any(|it| it.contains(&has_structure))
                && !symbols.iter().all(Symbol::is_literal);
            let form = if is_token { Form::Token } else { Form::Parts };
            productions.push(self.add(sort, form, Alternative { symbols, ..written.clone() }));
        }
        self.instances.insert((position, sort), productions);
    }

    /// A production that is written twice is one production.
    fn add(&mut self, sort: SortId, form: Form, alternative: Alternative) -> ProductionId {
        let Alternative { label, symbols, associativity, is_bracket, tags } = alternative;
        let holds_element = matches!(self.sort(sort).symbol, Symbol::List { .. } | Symbol::Optional(_));
        let part = |(at, symbol): (usize, Symbol)| {
            let sort = self.intern(&symbol);
            let is_constant = symbol.is_literal() || *symbol.core() == Symbol::Sequence(Vec::new());
            let tells_apart = form == Form::Parts && !is_constant && self.sort(sort).kind != Some(Kind::Layout);
            Part { symbol, sort, is_field: if holds_element { at == 0 } else { tells_apart } }
        };
        let parts = symbols.into_iter().enumerate().map(part).collect();
        let production = Production { sort, label, form, parts, associativity, is_bracket, tags };
        if let Some(&known) = self.sort(sort).productions.iter().find(|&&id| *self.production(id) == production) {
            return known;
        }
        let id = ProductionId(self.productions.len() as u32);
        self.productions.push(production);
        self.sorts[sort.0 as usize].productions.push(id);
        id
    }
}
