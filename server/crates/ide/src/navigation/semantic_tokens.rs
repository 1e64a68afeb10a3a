//! Colours: words and literals by the syntax, names by what they mean.

use rascal_light_model::Span;
use rascal_light_model::names::{Role, SymbolKind};
use rascal_light_project::FileId;
use rascal_light_syntax::{Token, TokenKind};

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

/// The literals of a grammar are keywords, cut out of the text of their fragments.
fn with_literals(words: Vec<Token>, mut literals: Vec<Span>) -> Vec<Token> {
    literals.sort_unstable();
    literals.dedup();
    let (mut literals, mut all) = (literals.into_iter().peekable(), Vec::with_capacity(words.len()));
    for mut word in words {
        while let Some(literal) = literals.next_if(|literal| literal.start < word.span.end) {
            if word.span.covers(literal) {
                all.push(Token { span: Span::new(word.span.start, literal.start), kind: word.kind });
                all.push(Token { span: literal, kind: TokenKind::Keyword });
                word.span.start = literal.end;
            }
        }
        all.push(word);
    }
    all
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
        let words = with_literals(words, program.occurrences().literals.clone());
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
