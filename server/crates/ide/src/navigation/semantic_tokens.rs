//! Colours: words and literals by the syntax, names by what they mean.

use rascal_light_model::Span;
use rascal_light_model::names::{Role, SymbolKind};
use rascal_light_project::FileId;
use rascal_light_syntax::TokenKind;

use crate::Workspace;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SemanticKind {
    Syntax(TokenKind),
    Name(SymbolKind),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SemanticToken {
    /// Within one line.
    pub span: Span,
    pub kind: SemanticKind,
    pub is_declaration: bool,
    pub is_library: bool,
}

impl Workspace {
    /// In order and without overlap.
    pub fn semantic_tokens(&self, id: &FileId) -> Vec<SemanticToken> {
        let Some((_, linked)) = self.link_live(id) else { return Vec::new() };
        let program = &linked.program;
        let names = program.occurrences().names.iter().filter_map(|name| {
            Some(SemanticToken {
                span: name.span,
                kind: SemanticKind::Name(name.symbols.first()?.kind),
                is_declaration: name.role == Role::Definition,
                is_library: name.symbols.iter().all(|symbol| program.is_library(symbol.module)),
            })
        });
        let words = self.with_document(id, |document| document.tokens()).unwrap_or_default();
        let words = words.into_iter().map(|token| SemanticToken {
            span: token.span,
            kind: SemanticKind::Syntax(token.kind),
            is_declaration: false,
            is_library: false,
        });
        let mut all: Vec<_> = names.chain(words).collect();
        all.sort_by_key(|token| token.span.start);

        let (mut tokens, mut covered) = (Vec::with_capacity(all.len()), 0);
        for token in all {
            let mut start = token.span.start.max(covered);
            for line in Span::new(start, token.span.end).of(linked.root().text()).split('\n') {
                let span = Span::new(start, start + line.len() as u32);
                tokens.extend((!line.is_empty()).then_some(SemanticToken { span, ..token }));
                start = span.end + 1;
            }
            covered = covered.max(token.span.end);
        }
        tokens
    }
}
