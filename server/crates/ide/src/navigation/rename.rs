//! Renaming. What could change the meaning of the program is refused, with the reason.

use std::sync::Arc;

use rascal_light_model::names::{Declared, Occurrence, Symbol, SymbolKind};
use rascal_light_model::{Span, escape};
use rascal_light_project::{Encoding, FileId, Linked};

use super::navigator::{Navigator, Place, is_local, is_type, symbol_of, word_around};
use super::references::{Identity, Use};
use crate::Workspace;
use crate::read_only::READ_ONLY;
use crate::words::valid_name;

impl Workspace {
    /// The name at an offset, if it can be renamed.
    pub fn prepare_rename(&self, id: &FileId, offset: u32) -> Result<Span, String> {
        match self.renameable_module(id, offset) {
            Some(module) => Ok(module?.span),
            None => Ok(self.renameable(id, offset)?.1.span),
        }
    }

    /// The new name as it must be written, and the places that get it. For a module, see [`Self::rename_module`].
    pub fn rename(&self, id: &FileId, offset: u32, new_name: &str) -> Result<(String, Vec<Place>), String> {
        let (navigator, name) = self.renameable(id, offset)?;
        let new = valid_name(new_name.trim())?;
        check_grammar_name(&navigator, &name, new)?;
        let old = name.symbols.first().map_or("", |symbol| &symbol.name);
        if new == old {
            return Ok((escape(new), Vec::new()));
        }
        // A use that may mean either of two declarations ties them together: both are renamed.
        let uses = navigator.uses(&name, |_| true);
        if let Some((found, module)) =
            uses.iter().find_map(|it| Some((it, library_module(&it.linked, &it.occurrence)?)))
        {
            let place = describe(&found.linked, found.occurrence.span);
            return Err(format!("`{old}` on {place} may also mean the one in `{module}`, which is built in."));
        }
        if let Some(found) =
            uses.iter().find(|it| navigator.modules.is_in_dependency(navigator.file(), it.linked.root()))
        {
            return Err(format!(
                "`{old}` occurs in `{}`, which belongs to a dependency.",
                found.linked.root().module_name()
            ));
        }
        let mut programs: Vec<_> = uses.iter().map(|found| found.linked.clone()).collect();
        programs.dedup_by(|one, other| Arc::ptr_eq(one, other));
        if !name.symbols.iter().all(is_local) {
            programs.extend(navigator.programs_with(new));
            programs.extend(navigator.programs_with(old).filter(|linked| !linked.root().parsed().errors.is_empty()));
        }
        for linked in &programs {
            let renaming = Renaming::new(linked, &uses, new);
            renaming.check_syntax_errors(old)?;
            renaming.check_declarations()?;
            renaming.check_locals()?;
        }
        Ok((escape(new), uses.iter().map(Use::place).collect()))
    }

    fn renameable(&self, id: &FileId, offset: u32) -> Result<(Navigator, Occurrence), String> {
        let found =
            self.navigator(id, offset).and_then(|navigator| navigator.name_at(offset).map(|name| (navigator, name)));
        let (navigator, name) = found.ok_or("There is no name here that can be renamed.")?;
        let text = name.span.of(navigator.text());
        if id.is_in_jar() {
            return Err(READ_ONLY.into());
        }
        if let Some(module) = library_module(&navigator.linked, &name) {
            return Err(format!("`{text}` is declared in `{module}`, which is built in."));
        }
        for symbol in &name.symbols {
            if symbol.kind == SymbolKind::Result {
                return Err("`result` is a fixed name in `@ensures`.".into());
            }
        }
        Ok((navigator, name))
    }
}

/// A grammar tells nonterminals from labels by their first letters.
fn check_grammar_name(navigator: &Navigator, name: &Occurrence, new: &str) -> Result<(), String> {
    let is_label = |it: &Symbol| it.kind == SymbolKind::Field && navigator.is_nonterminal(it.module, &it.owner);
    let is_nonterminal = name.symbols.iter().any(|symbol| symbol.kind == SymbolKind::Nonterminal);
    if is_nonterminal && (!new.starts_with(|first: char| first.is_ascii_uppercase()) || new.contains('-')) {
        Err("The name of a nonterminal starts with a capital.".into())
    } else if name.symbols.iter().any(is_label) && !new.starts_with(|first: char| first.is_ascii_lowercase()) {
        Err("The label of a symbol starts with a small letter.".into())
    } else {
        Ok(())
    }
}

/// The module of the built-in library that declares something that a name may mean.
fn library_module<'a>(linked: &'a Linked, name: &Occurrence) -> Option<&'a str> {
    let program = &linked.program;
    let is_built_in = |symbol: &&Symbol| {
        program.is_library(symbol.module)
            && program.source(symbol.module).outline().iter().any(|it| it.declares(symbol))
    };
    name.symbols.iter().find(is_built_in).map(|symbol| program.module_name(symbol.module).as_str())
}

fn describe(linked: &Linked, span: Span) -> String {
    let line = linked.root().lines().position(span.start, Encoding::Characters).line + 1;
    format!("line {line} of `{}`", linked.root().module_name())
}

/// Whether two things of these kinds get in each other's way if they have one name.
fn compete(one: SymbolKind, other: SymbolKind) -> bool {
    use SymbolKind::*;
    let is_variable = |kind| matches!(kind, Local | Parameter | KeywordParameter | Result | Global);
    let is_function = |kind| matches!(kind, Function | NestedFunction);
    let is_callable = |kind| is_function(kind) || kind == Constructor;
    let is_value = |kind| is_variable(kind) || is_function(kind);
    (is_type(one) && is_type(other)) || (is_value(one) && is_value(other)) || (is_callable(one) && is_callable(other))
}

/// A renaming, as one module sees it.
struct Renaming<'a> {
    linked: &'a Linked,
    /// What is renamed, as far as this module uses or sees it.
    symbols: Vec<Symbol>,
    /// The places in this module that change.
    spans: Vec<Span>,
    new: &'a str,
}

impl<'a> Renaming<'a> {
    fn new(linked: &'a Linked, uses: &[Use], new: &'a str) -> Self {
        let old = uses.iter().flat_map(|found| &found.occurrence.symbols).map(|symbol| &symbol.name).next();
        let is_renamed = |symbol: &Symbol| {
            let identity = Identity::of(linked, symbol);
            uses.iter().any(|found| found.identities.contains(&identity))
        };
        let namesakes = linked.program.visible_declarations().filter(|(_, declared)| Some(&declared.name) == old);
        let mut symbols: Vec<_> = namesakes.map(|(module, declared)| symbol_of(module, declared)).collect();
        symbols.dedup();
        symbols.retain(is_renamed);
        let own = || uses.iter().filter(|found| found.linked.root().id == linked.root().id).map(|it| &it.occurrence);
        let is_unlisted = |symbol: &&Symbol| is_local(symbol) || symbol.kind == SymbolKind::KeywordParameter;
        symbols.extend(own().flat_map(|occurrence| &occurrence.symbols).filter(is_unlisted).cloned());
        symbols.dedup();
        Self { linked, symbols, spans: own().map(|occurrence| occurrence.span).collect(), new }
    }

    /// A use that a syntax error hides would keep the old name.
    fn check_syntax_errors(&self, old: &str) -> Result<(), String> {
        let (text, names) = (self.linked.root().text(), &self.linked.program.occurrences().names);
        let can_use = |declaration: Span| self.symbols.iter().any(|it| !is_local(it) || declaration.covers(it.place));
        for declaration in
            self.linked.root().parsed().module.declarations.iter().filter(|it| it.broken && can_use(it.span))
        {
            let starts = declaration.span.of(text).match_indices(old).map(|(at, _)| declaration.span.start + at as u32);
            let mut words = starts.map(|start| word_around(text, start));
            let is_hidden = |word: &Span| {
                word.of(text).trim_start_matches('\\') == old && names.binary_search_by_key(word, |it| it.span).is_err()
            };
            if let Some(word) = words.find(is_hidden) {
                return Err(format!("A syntax error hides what `{old}` means on {}.", describe(self.linked, word)));
            }
        }
        Ok(())
    }

    /// The new name must not be that of a declaration that is visible together with the renamed one.
    fn check_declarations(&self) -> Result<(), String> {
        let program = &self.linked.program;
        let clashes = |declared: &Declared, symbol: &Symbol| match (symbol.kind, declared.kind) {
            (SymbolKind::Field, SymbolKind::Field) => symbol.owner == declared.owner,
            // A variable may hide a function that its scope does not use, but a pattern would compare with a global.
            (SymbolKind::Local | SymbolKind::Parameter | SymbolKind::KeywordParameter, kind) => {
                kind == SymbolKind::Global
            }
            (kind, other) => compete(kind, other),
        };
        let mut namesakes = program.visible_declarations().filter(|(_, declared)| declared.name == self.new);
        match namesakes.find(|(_, declared)| self.symbols.iter().any(|symbol| clashes(declared, symbol))) {
            Some((module, _)) => {
                Err(format!("`{}` is already declared in `{}`.", self.new, program.module_name(module)))
            }
            None => Ok(()),
        }
    }

    /// No renamed name may fall into the scope of another, nor draw a use of the new name into its own.
    fn check_locals(&self) -> Result<(), String> {
        let occurrences = self.linked.program.occurrences();
        let competes =
            |other: &Symbol| other.name == self.new && self.symbols.iter().any(|it| compete(it.kind, other.kind));
        let is_global = self.symbols.iter().any(|symbol| symbol.kind == SymbolKind::Global);
        let capturing = occurrences.locals.iter().find(|local| {
            competes(&local.symbol) && (is_global || self.spans.iter().any(|&span| local.scope.covers(span)))
        });
        let own_scopes = occurrences.locals.iter().filter(|local| self.symbols.contains(&local.symbol));
        let own_scopes: Vec<_> = own_scopes.map(|local| local.scope).collect();
        let captured = occurrences
            .names
            .iter()
            .find(|name| name.symbols.iter().any(competes) && own_scopes.iter().any(|scope| scope.covers(name.span)));
        let declared_at = |symbol: &Symbol, scope| if symbol.place == Span::default() { scope } else { symbol.place };
        match captured.map(|name| name.span).or(capturing.map(|local| declared_at(&local.symbol, local.scope))) {
            Some(span) => Err(format!("`{}` is already used on {}.", self.new, describe(self.linked, span))),
            None => Ok(()),
        }
    }
}
