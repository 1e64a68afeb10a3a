//! What the protocol calls the kinds of names.

use rascal_light_model::names::SymbolKind as Kind;
use tower_lsp::lsp_types::{CompletionItemKind, SemanticTokenType, SymbolKind};

/// In an outline, in a completion list and as a colour.
pub fn kinds(kind: Kind) -> (SymbolKind, CompletionItemKind, SemanticTokenType) {
    use {CompletionItemKind as Item, SemanticTokenType as Token, SymbolKind as Symbol};
    match kind {
        Kind::Local | Kind::Global | Kind::Result => (Symbol::VARIABLE, Item::VARIABLE, Token::VARIABLE),
        Kind::Parameter | Kind::KeywordParameter => (Symbol::VARIABLE, Item::VARIABLE, Token::PARAMETER),
        Kind::Function | Kind::NestedFunction => (Symbol::FUNCTION, Item::FUNCTION, Token::FUNCTION),
        Kind::Constructor => (Symbol::CONSTRUCTOR, Item::CONSTRUCTOR, Token::ENUM_MEMBER),
        Kind::Field => (Symbol::FIELD, Item::FIELD, Token::PROPERTY),
        Kind::Data => (Symbol::ENUM, Item::ENUM, Token::ENUM),
        Kind::Alias | Kind::Nonterminal => (Symbol::STRUCT, Item::STRUCT, Token::TYPE),
        Kind::Shape => (Symbol::INTERFACE, Item::INTERFACE, Token::INTERFACE),
        Kind::Module => (Symbol::MODULE, Item::MODULE, Token::NAMESPACE),
    }
}
