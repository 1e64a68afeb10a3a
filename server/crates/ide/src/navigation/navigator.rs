//! What the name at a cursor means. Every feature of this folder starts from here.

use std::sync::Arc;

use rascal_light_model::Span;
use rascal_light_model::core::ModuleId;
use rascal_light_model::names::{Declared, LocalName, Occurrence, Occurrences, Role, Symbol, SymbolKind};
use rascal_light_project::{File, FileId, Linked, Modules};
use rascal_light_syntax::ast::Declaration;
use rustc_hash::FxHashSet;

use crate::Workspace;
use crate::words::{abridged, is_name_character};

/// A stretch of a file.
#[derive(Clone)]
pub struct Place {
    pub file: Arc<File>,
    pub span: Span,
}

/// A file, linked with the live texts of its imports, and a cursor in it.
pub(super) struct Navigator {
    pub modules: Modules,
    pub linked: Arc<Linked>,
    /// The names in the function at the cursor, and outside all functions.
    pub nearby: Arc<Occurrences>,
}

impl Workspace {
    pub(super) fn navigator(&self, id: &FileId, cursor: u32) -> Option<Navigator> {
        let (modules, linked) = self.link_live(id)?;
        Some(Navigator { modules, nearby: self.names.near(&linked, cursor), linked })
    }

    pub(super) fn link_live(&self, id: &FileId) -> Option<(Modules, Arc<Linked>)> {
        let file = self.file(id)?;
        let modules = self.live_around(&file);
        let linked = self.names.link(&modules, &file);
        Some((modules, linked))
    }
}

impl Navigator {
    pub(super) fn file(&self) -> &Arc<File> {
        self.linked.root()
    }

    pub(super) fn text(&self) -> &str {
        self.file().text()
    }

    /// The name at an offset, or just before it.
    pub(super) fn name_at(&self, offset: u32) -> Option<Occurrence> {
        let names = &self.nearby.names;
        let last = names.partition_point(|name| name.span.start <= offset).checked_sub(1);
        let found = last.and_then(|last| names.get(last)).filter(|name| offset <= name.span.end);
        found.cloned().or_else(|| self.guess_name_at(offset))
    }

    /// Next to a syntax error a name may be missing from the tree. It then means what its word means there.
    fn guess_name_at(&self, offset: u32) -> Option<Occurrence> {
        self.declaration_before(offset).filter(|declaration| declaration.broken)?;
        let span = word_around(self.text(), offset);
        let word = span.of(self.text()).trim_start_matches('\\');
        let is_call = self.text().get(span.end as usize..)?.trim_start().starts_with('(');
        let is_field = self.text().get(..span.start as usize)?.ends_with('.');
        let local = self.locals_at(offset).filter(|local| local.symbol.name == word && !is_field).last();
        let declared = self.linked.program.visible_declarations();
        let mut symbols: Vec<_> = (declared
            .filter(|(_, it)| it.name == word && is_field == (it.kind == SymbolKind::Field)))
        .map(|(module, declared)| symbol_of(module, declared))
        .collect();
        symbols.dedup();
        if let Some(local) = local.filter(|_| !is_call || symbols.is_empty()) {
            symbols = vec![local.symbol.clone()];
        }
        (!symbols.is_empty()).then_some(Occurrence {
            span,
            role: Role::Read,
            arity: None,
            argument_types: None,
            symbols,
        })
    }

    /// The last top-level declaration that starts at or before an offset.
    pub(super) fn declaration_before(&self, offset: u32) -> Option<&Declaration> {
        let declarations = &self.file().parsed().module.declarations;
        declarations.get(declarations.partition_point(|declaration| declaration.span.start <= offset).checked_sub(1)?)
    }

    /// The local names in scope, the innermost last. After a syntax error no scope is known to have ended.
    pub(super) fn locals_at(&self, offset: u32) -> impl Iterator<Item = &LocalName> {
        let broken = self.declaration_before(offset).filter(|declaration| declaration.broken);
        self.nearby.locals.iter().filter(move |local| {
            let is_open = broken.is_some_and(|declaration| declaration.span.start <= local.scope.start);
            local.scope.start <= offset && (offset <= local.scope.end || is_open)
        })
    }

    /// The declarations of all that a name may mean. Those that take its arguments, if there are any.
    pub(super) fn declarations_of(&self, name: &Occurrence) -> Vec<(ModuleId, &Declared)> {
        let program = &self.linked.program;
        let of_symbol = |symbol: &Symbol| {
            let place = self.file().parsed().module.declarations.iter().find(|it| it.span.covers(symbol.place));
            let is_near = |declared: &&Declared| {
                symbol.place == Span::default() || place.is_some_and(|place| place.span.covers(declared.span))
            };
            let outline = program.source(symbol.module).outline().iter();
            outline.filter(|it| it.declares(symbol)).filter(is_near).map(|it| (symbol.module, it)).collect::<Vec<_>>()
        };
        let mut all: Vec<_> = name.symbols.iter().flat_map(of_symbol).collect();
        let takes =
            |declared: &Declared| name.arity.is_some_and(|it| declared.variadic || declared.parameters.len() == it);
        if all.iter().any(|(_, declared)| takes(declared)) {
            all.retain(|(_, declared)| takes(declared));
        }
        if let Some(types) = &name.argument_types {
            let refusing = |symbol: &Symbol| {
                let (module, places) =
                    (symbol.module, program.declarations_refusing(symbol.module, &symbol.name, types));
                places.into_iter().map(move |place| (module, place))
            };
            let refusing: FxHashSet<_> = name.symbols.iter().flat_map(refusing).collect();
            let fits = |&(module, declared): &(ModuleId, &Declared)| !refusing.contains(&(module, declared.name_span));
            if all.iter().any(fits) {
                all.retain(fits);
            }
        }
        all
    }

    /// A declaration on one line.
    pub(super) fn header(&self, module: ModuleId, declared: &Declared) -> String {
        let header = abridged(declared.header.of(self.linked.program.text(module)).trim(), 200);
        match declared.kind {
            SymbolKind::Constructor if self.is_nonterminal(module, &declared.owner) => {
                format!("syntax {} = {header}", declared.owner)
            }
            SymbolKind::Constructor => format!("{} {header}", declared.owner),
            SymbolKind::Module => format!("module {header}"),
            _ => header,
        }
    }

    pub fn is_nonterminal(&self, module: ModuleId, name: &str) -> bool {
        self.linked.program.source(module).syntax_definitions().any(|(_, syntax)| syntax.name.name == name)
    }
}

pub(super) fn symbol_of(module: ModuleId, declared: &Declared) -> Symbol {
    Symbol { owner: declared.owner.clone(), ..Symbol::new(declared.kind, module, &declared.name) }
}

pub(super) fn is_type(kind: SymbolKind) -> bool {
    matches!(kind, SymbolKind::Data | SymbolKind::Alias | SymbolKind::Nonterminal | SymbolKind::Shape)
}

/// Whether a symbol is declared inside a function, and so occurs in one file only.
pub(super) fn is_local(symbol: &Symbol) -> bool {
    symbol.place != Span::default() || symbol.kind == SymbolKind::Result
}

/// The name characters on both sides of an offset, with the backslash in front of them.
pub(super) fn word_around(text: &str, offset: u32) -> Span {
    let (before, after) = text.split_at_checked(offset as usize).unwrap_or((text, ""));
    let before = before.trim_end_matches(is_name_character);
    let start = before.strip_suffix('\\').unwrap_or(before).len();
    Span::new(start as u32, (text.len() - after.trim_start_matches(is_name_character).len()) as u32)
}

/// Whether the letters of a query occur in a name, in order and in either case.
pub(super) fn matches_query(name: &str, query: &str) -> bool {
    let mut letters = name.chars();
    query.chars().all(|wanted| letters.any(|letter| letter.eq_ignore_ascii_case(&wanted)))
}
