//! Semantic tokens, each placed relative to the one before.

use rascal_light_ide::SemanticKind;
use rascal_light_model::Span;
use rascal_light_model::names::SymbolKind as Kind;
use rascal_light_project::Encoding;
use rascal_light_syntax::TokenKind;
use tower_lsp::lsp_types::*;

use super::kinds::kinds;
use crate::lsp::snapshot::Snapshot;

const TOKEN_TYPES: [SemanticTokenType; 15] = [
    SemanticTokenType::NAMESPACE,
    SemanticTokenType::TYPE,
    SemanticTokenType::ENUM,
    SemanticTokenType::INTERFACE,
    SemanticTokenType::ENUM_MEMBER,
    SemanticTokenType::FUNCTION,
    SemanticTokenType::PARAMETER,
    SemanticTokenType::VARIABLE,
    SemanticTokenType::PROPERTY,
    SemanticTokenType::KEYWORD,
    SemanticTokenType::COMMENT,
    SemanticTokenType::STRING,
    SemanticTokenType::NUMBER,
    SemanticTokenType::REGEXP,
    SemanticTokenType::DECORATOR,
];

const TOKEN_MODIFIERS: [SemanticTokenModifier; 3] =
    [SemanticTokenModifier::DECLARATION, SemanticTokenModifier::DEFAULT_LIBRARY, SemanticTokenModifier::STATIC];

pub fn options() -> SemanticTokensOptions {
    let legend = SemanticTokensLegend { token_types: TOKEN_TYPES.into(), token_modifiers: TOKEN_MODIFIERS.into() };
    SemanticTokensOptions { legend, full: Some(SemanticTokensFullOptions::Bool(true)), ..Default::default() }
}

fn token_type(kind: SemanticKind) -> u32 {
    let wanted = match kind {
        SemanticKind::Name(kind) => kinds(kind).2,
        SemanticKind::Syntax(TokenKind::Comment) => SemanticTokenType::COMMENT,
        SemanticKind::Syntax(TokenKind::Keyword) => SemanticTokenType::KEYWORD,
        SemanticKind::Syntax(TokenKind::Type) => SemanticTokenType::TYPE,
        SemanticKind::Syntax(TokenKind::String) => SemanticTokenType::STRING,
        SemanticKind::Syntax(TokenKind::Number) => SemanticTokenType::NUMBER,
        SemanticKind::Syntax(TokenKind::Regex) => SemanticTokenType::REGEXP,
        SemanticKind::Syntax(TokenKind::Tag) => SemanticTokenType::DECORATOR,
    };
    TOKEN_TYPES.iter().position(|known| *known == wanted).unwrap_or_default() as u32
}

pub fn semantic_tokens(snapshot: &Snapshot, params: SemanticTokensParams) -> Option<SemanticTokensResult> {
    let file = snapshot.file(&params.text_document.uri)?;
    let width = |text: &str| match snapshot.encoding() {
        Encoding::Utf8 => text.len() as u32,
        Encoding::Utf16 => text.encode_utf16().count() as u32,
        Encoding::Characters => text.chars().count() as u32,
    };
    let mut previous = 0;
    let data = snapshot.workspace.semantic_tokens(&file.id).into_iter().map(|token| {
        let between = Span::new(std::mem::replace(&mut previous, token.span.start), token.span.start).of(file.text());
        let modifiers = [token.is_declaration, token.is_library, token.kind == SemanticKind::Name(Kind::Global)];
        SemanticToken {
            delta_line: between.matches('\n').count() as u32,
            delta_start: width(between.rsplit('\n').next().unwrap_or_default()),
            length: width(token.span.of(file.text())),
            token_type: token_type(token.kind),
            token_modifiers_bitset: modifiers.into_iter().rev().fold(0, |bits, is_set| bits << 1 | u32::from(is_set)),
        }
    });
    Some(SemanticTokens { result_id: None, data: data.collect() }.into())
}
