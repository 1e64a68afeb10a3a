//! What the root adds to the modules that it builds on, and the contracts that it thereby inherits.

use rascal_light_syntax::ast::{self, DeclarationKind, ImportKind};

use crate::core::{ContractKind, FunctionId, ModuleId};
use crate::{Diagnostic, Name, Program, Source, Span};

/// A constructor, production, keyword field or function of the root that belongs to a type or function of another module.
pub struct Addition {
    pub name: Name,
    pub span: Span,
    pub function: Option<FunctionId>,
}

fn uses_nonterminal(source: &Source, name: &str) -> bool {
    source.syntax_definitions().flat_map(|(_, syntax)| &syntax.nonterminals).any(|(used, _)| used.name == name)
}

impl Program {
    /// The functions of other modules whose contracts may no longer hold in the root.
    pub fn inherited_contracts(&self) -> Vec<FunctionId> {
        let has_tags = |&module: &ModuleId| ["@ensures", "@safe"].iter().any(|tag| self.text(module).contains(tag));
        let modules: Vec<_> = self.other_modules().filter(has_tags).collect();
        if modules.is_empty() || self.additions().is_empty() {
            return Vec::new();
        }
        let entries = self.entries.iter().filter(|entry| modules.contains(&entry.module));
        let has_contract =
            |&id: &FunctionId| self.function(id).contracts.iter().any(|it| it.kind != ContractKind::Requires);
        entries.map(|entry| entry.id).filter(has_contract).collect()
    }

    /// Two modules that the root extends add to each other, so each such `extend` counts too, last.
    pub fn additions(&self) -> Vec<Addition> {
        let root = self.root();
        let mut additions = Vec::new();
        for data in self.data_declarations(root) {
            let is_namesake = |other: &ast::Data| other.name.last.name == data.name.last.name;
            if self.other_modules().any(|module| self.data_declarations(module).any(is_namesake)) {
                let variants = data.variants.iter().map(|variant| &variant.name);
                let names = variants.chain(data.common_keywords.iter().map(|keyword| &keyword.name));
                additions.extend(names.map(|it| Addition { name: it.name.clone(), span: it.span, function: None }));
            }
        }
        for (_, syntax) in self.source(root).syntax_definitions() {
            if self.definitions_of(&syntax.name.name).any(|(module, _)| module != root && !self.is_library(module))
                || self.other_modules().any(|module| uses_nonterminal(self.source(module), &syntax.name.name))
            {
                let named = |it: &ast::WrittenProduction| {
                    it.label.clone().unwrap_or_else(|| ast::Ident { span: it.span, ..syntax.name.clone() })
                };
                let names = syntax.productions.iter().map(named);
                additions.extend(names.map(|it| Addition { name: it.name, span: it.span, function: None }));
            }
        }
        let imports = &self.source(root).parsed.module.imports;
        let extends: Vec<_> = imports.iter().filter(|import| import.kind == ImportKind::Extend).collect();
        for &id in self.root_functions().iter().filter(|_| !extends.is_empty()) {
            let function = self.function(id);
            let is_mentioned = |module| self.source(module).index().mentioned.contains(&function.name);
            let is_used = self.other_modules().any(|module| self.scope(root).extends(module) && is_mentioned(module));
            let overloads = self.overloads_of(id);
            if is_used || overloads.functions.len() + overloads.constructors.len() > 1 {
                let spans = function.clauses.first().map(|clause| clause.name_span);
                additions.extend(spans.map(|span| Addition { name: function.name.clone(), span, function: Some(id) }));
            }
        }
        let joined = extends.iter().skip(1).map(|import| (import.module.joined().into(), import.module.span()));
        additions.extend(joined.map(|(name, span)| Addition { name, span, function: None }));
        additions
    }

    /// The programs of the root's own imports that hold this function, without what the root adds.
    pub fn origins_of(&self, id: FunctionId) -> impl Iterator<Item = Self> {
        let imported = self.module(self.root()).edges.iter().filter_map(|edge| edge.target);
        let programs = imported.filter(|&module| !self.is_library(module)).map(|module| {
            let others = self.modules().filter(|&other| other != module && !self.is_library(other));
            let sources: Vec<Source> = others.map(|other| self.source(other).clone()).collect();
            Self::new(self.source(module).clone(), sources, &|name| self.may_assign(name))
        });
        programs.filter(move |program| program.has_function(id))
    }

    /// False only for a global of this program that nothing assigns.
    pub fn may_assign(&self, name: &str) -> bool {
        self.globals_named.get(name).is_none_or(|ids| ids.iter().any(|&id| self.global(id).assigned))
    }

    /// What is wrong with the text of a function, as this program reads it.
    pub fn mistakes_in(&self, id: FunctionId) -> impl Iterator<Item = &Diagnostic> {
        let lowered = self.entry_of_key.get(&id.key).map(|&entry| self.lowered(entry));
        lowered.into_iter().flat_map(|lowered| lowered.diagnostics.iter().chain(&lowered.findings))
    }

    pub fn has_function(&self, id: FunctionId) -> bool {
        self.entry_of_key.contains_key(&id.key)
    }

    fn other_modules(&self) -> impl Iterator<Item = ModuleId> {
        self.modules().skip(1).filter(|&module| !self.is_library(module))
    }

    fn data_declarations(&self, module: ModuleId) -> impl Iterator<Item = &ast::Data> {
        self.source(module).parsed.module.declarations.iter().filter_map(|declaration| match &declaration.kind {
            DeclarationKind::Data(data) => Some(data),
            _ => None,
        })
    }
}
