//! Definitions of syntax, and fragments of concrete syntax.

use std::sync::Arc;

use rascal_light_grammar::{Definition, Symbol};

use super::{Ident, Type, TypeKind};
use crate::Span;
use crate::words::is_indentation;

/// A `syntax`, `lexical`, `layout` or `keyword` definition.
#[derive(Clone, Debug, PartialEq)]
pub struct SyntaxDefinition {
    pub name: Ident,
    pub definition: Arc<Definition>,
    /// One for each alternative that is spelt out, in their order.
    pub productions: Vec<WrittenProduction>,
    /// The nonterminals that it uses, each with the number of its arguments.
    pub nonterminals: Vec<(Ident, usize)>,
    /// The labels in `:label` and `Sort!label`, each with the name of its nonterminal.
    pub references: Vec<(Ident, crate::Name)>,
}

impl SyntaxDefinition {
    pub fn labels(&self) -> impl Iterator<Item = &Ident> {
        self.productions.iter().filter_map(|production| production.label.as_ref())
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct WrittenProduction {
    pub label: Option<Ident>,
    /// The labels of its symbols, each with the span of what it labels.
    pub fields: Vec<(Ident, Span)>,
    pub span: Span,
}

/// A symbol of a grammar where a type stands.
#[derive(Clone, Debug, PartialEq)]
pub struct WrittenSymbol {
    /// None for what no grammar can hold, such as `list[int]*`.
    pub symbol: Option<Symbol>,
    pub nonterminals: Vec<Ident>,
}

impl Type {
    /// The type as a symbol of a grammar, if it has that form.
    pub fn as_symbol(&self) -> Option<Symbol> {
        match &self.kind {
            TypeKind::Symbol(written) => written.symbol.clone(),
            TypeKind::Named(name, arguments) => {
                let arguments = arguments.iter().map(Self::as_symbol).collect::<Option<_>>()?;
                Some(Symbol::Nonterminal(name.last.name.clone(), arguments))
            }
            _ => None,
        }
    }
}

/// ``(Symbol) `text with <Symbol holes>` ``
#[derive(Clone, Debug, PartialEq)]
pub struct Concrete {
    pub symbol: Type,
    /// These bind variables in a pattern, and use them in an expression.
    pub holes: Vec<(Type, Ident)>,
    /// The text before each hole, and that after the last.
    pub texts: Vec<Span>,
}

impl Concrete {
    /// The characters that one of its texts stands for, each with its place in the module's text.
    pub fn characters(text: Span, source: &str) -> Vec<(char, Span)> {
        let (mut rest, mut characters) = (text.of(source), Vec::new());
        while let Some(first) = rest.chars().next() {
            let after = &rest[first.len_utf8()..];
            let (character, after) = match (first, after.chars().next()) {
                ('\\', Some(escaped)) => (escaped, &after[escaped.len_utf8()..]),
                ('\n', _) => (first, after.trim_start_matches(is_indentation).strip_prefix('\'').unwrap_or(after)),
                _ => (first, after),
            };
            characters.push((character, Span::new(text.end - rest.len() as u32, text.end - after.len() as u32)));
            rest = after;
        }
        characters
    }
}
