//! Records what the names in productions and fragments mean.

use rascal_light_grammar::{self as grammar, Label, Tree};
use rascal_light_syntax::ast::{Ident, SyntaxDefinition};

use super::Recorder;
use crate::source::{Role, Symbol, SymbolKind};
use crate::{Name, Span};

impl Recorder<'_> {
    fn nonterminal_symbols(&self, name: &Name) -> Vec<Symbol> {
        self.program
            .definitions_of(name)
            .map(|(module, _)| Symbol::new(SymbolKind::Nonterminal, module, name))
            .collect()
    }

    /// A label of a production or of a symbol: one for each module whose part of the nonterminal has it.
    pub(super) fn production_symbols(&self, kind: SymbolKind, sort: &grammar::Symbol, name: &Name) -> Vec<Symbol> {
        let grammar::Symbol::Nonterminal(owner, _) = sort else { return Vec::new() };
        let has_name = |syntax: &SyntaxDefinition| match kind {
            SymbolKind::Field => syntax.productions.iter().flat_map(|it| &it.fields).any(|(it, _)| it.name == *name),
            _ => syntax.labels().any(|label| label.name == *name),
        };
        let modules = self.program.definitions_of(owner).filter(|(_, syntax)| has_name(syntax));
        modules.map(|(module, _)| Symbol { owner: owner.clone(), ..Symbol::new(kind, module, name) }).collect()
    }

    pub fn nonterminal(&mut self, name: &Ident) {
        self.record(name.span, Role::Read, None, |this| this.nonterminal_symbols(&name.name));
    }

    fn label(&mut self, kind: SymbolKind, label: &Ident, owner: &Name, role: Role) {
        let sort = grammar::Symbol::named(owner.clone());
        self.record(label.span, role, None, |this| this.production_symbols(kind, &sort, &label.name));
    }

    pub(super) fn syntax(&mut self, syntax: &SyntaxDefinition) {
        let owner = &syntax.name.name;
        self.record(syntax.name.span, Role::Definition, None, |this| this.nonterminal_symbols(owner));
        syntax.nonterminals.iter().for_each(|(name, _)| self.nonterminal(name));
        syntax.labels().for_each(|label| self.label(SymbolKind::Constructor, label, owner, Role::Definition));
        for (field, _) in syntax.productions.iter().flat_map(|production| &production.fields) {
            self.label(SymbolKind::Field, field, owner, Role::Definition);
        }
        for (label, owner) in &syntax.references {
            self.label(SymbolKind::Constructor, label, owner, Role::Read);
        }
    }

    /// `places` has the span of each character and hole.
    pub fn fragment(&mut self, tree: &Tree, places: &[Span]) {
        let (grammar, Some(occurrences)) = (self.program.types.grammar(), &mut self.occurrences) else { return };
        let mut pending = vec![tree.root()];
        while let Some(node) = pending.pop().map(|node| &tree.nodes[node]) {
            let Label::Production(id) = node.label else { continue };
            let sort = grammar.sort(grammar.production(id).sort);
            if sort.symbol.is_literal() && !node.range.is_empty() {
                occurrences.literals.push(Span::new(places[node.range.start].start, places[node.range.end - 1].end));
            } else if sort.kind.is_none_or(|kind| kind == grammar::Kind::Syntax) {
                pending.extend(&node.children);
            }
        }
    }
}
