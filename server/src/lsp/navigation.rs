//! The requests about names, in the protocol's terms. Each gives `None` for a file that is not open.

use std::collections::HashMap;
use std::sync::Arc;

use rascal_light_ide::{CompletionKind, Encoding, File, Place, SemanticKind};
use rascal_light_model::Span;
use rascal_light_model::names::{Role, SymbolKind as Kind};
use rascal_light_syntax::TokenKind;
use tower_lsp::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp::lsp_types::*;

use super::capabilities::Ability;
use super::convert::markdown;
use super::state::Snapshot;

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

/// The protocol's code for a valid request that cannot be met.
const REQUEST_FAILED: ErrorCode = ErrorCode::ServerError(-32803);

/// Capabilities with those of this file filled in.
pub fn capabilities() -> ServerCapabilities {
    let characters = |characters: &str| Some(characters.chars().map(String::from).collect());
    let legend = SemanticTokensLegend { token_types: TOKEN_TYPES.into(), token_modifiers: TOKEN_MODIFIERS.into() };
    let tokens =
        SemanticTokensOptions { legend, full: Some(SemanticTokensFullOptions::Bool(true)), ..Default::default() };
    ServerCapabilities {
        definition_provider: Some(OneOf::Left(true)),
        references_provider: Some(OneOf::Left(true)),
        document_highlight_provider: Some(OneOf::Left(true)),
        rename_provider: Some(OneOf::Right(RenameOptions {
            prepare_provider: Some(true),
            work_done_progress_options: WorkDoneProgressOptions::default(),
        })),
        document_symbol_provider: Some(OneOf::Left(true)),
        workspace_symbol_provider: Some(OneOf::Left(true)),
        completion_provider: Some(CompletionOptions { trigger_characters: characters(".@"), ..Default::default() }),
        signature_help_provider: Some(SignatureHelpOptions {
            trigger_characters: characters("(,"),
            ..Default::default()
        }),
        semantic_tokens_provider: Some(tokens.into()),
        ..ServerCapabilities::default()
    }
}

fn cursor<'a>(snapshot: &'a Snapshot, at: &TextDocumentPositionParams) -> Option<(&'a Arc<File>, u32)> {
    let file = snapshot.file(&at.text_document.uri)?;
    Some((file, snapshot.offset(file, at.position)))
}

fn location(snapshot: &Snapshot, place: &Place) -> Option<Location> {
    snapshot.location(&place.file, place.span)
}

pub fn definition(snapshot: &Snapshot, params: GotoDefinitionParams) -> Option<GotoDefinitionResponse> {
    let (file, offset) = cursor(snapshot, &params.text_document_position_params)?;
    let places = snapshot.workspace.definitions(&file.id, offset);
    Some(GotoDefinitionResponse::Array(places.iter().filter_map(|place| location(snapshot, place)).collect()))
}

pub fn references(snapshot: &Snapshot, params: ReferenceParams) -> Option<Vec<Location>> {
    let (file, offset) = cursor(snapshot, &params.text_document_position)?;
    let mut references = snapshot.workspace.references(&file.id, offset);
    references.retain(|(_, role)| params.context.include_declaration || *role != Role::Definition);
    Some(references.iter().filter_map(|(place, _)| location(snapshot, place)).collect())
}

pub fn highlights(snapshot: &Snapshot, params: DocumentHighlightParams) -> Option<Vec<DocumentHighlight>> {
    let (file, offset) = cursor(snapshot, &params.text_document_position_params)?;
    let convert = |(span, role)| DocumentHighlight {
        range: snapshot.range(file, span),
        kind: Some(if role == Role::Read { DocumentHighlightKind::READ } else { DocumentHighlightKind::WRITE }),
    };
    Some(snapshot.workspace.highlights(&file.id, offset).into_iter().map(convert).collect())
}

fn refusal(reason: String) -> Error {
    Error { code: REQUEST_FAILED, message: reason.into(), data: None }
}

pub fn prepare_rename(
    snapshot: &Snapshot,
    params: TextDocumentPositionParams,
) -> Result<Option<PrepareRenameResponse>> {
    let Some((file, offset)) = cursor(snapshot, &params) else { return Ok(None) };
    let span = snapshot.workspace.prepare_rename(&file.id, offset).map_err(refusal)?;
    Ok(Some(PrepareRenameResponse::Range(snapshot.range(file, span))))
}

pub fn rename(snapshot: &Snapshot, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
    let Some((file, offset)) = cursor(snapshot, &params.text_document_position) else { return Ok(None) };
    let (name, places) = snapshot.workspace.rename(&file.id, offset, &params.new_name).map_err(refusal)?;
    let mut changes = HashMap::<_, Vec<_>>::new();
    for Location { uri, range } in places.iter().filter_map(|place| location(snapshot, place)) {
        changes.entry(uri).or_default().push(TextEdit::new(range, name.clone()));
    }
    Ok(Some(WorkspaceEdit::new(changes)))
}

fn kinds(kind: Kind) -> (SymbolKind, CompletionItemKind, SemanticTokenType) {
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

#[expect(deprecated, reason = "the protocol's type has a deprecated field")]
fn information(name: &str, kind: Kind, location: Location, container: Option<&str>) -> SymbolInformation {
    let (name, container_name) = (name.to_owned(), container.map(str::to_owned));
    SymbolInformation { name, kind: kinds(kind).0, tags: None, deprecated: None, location, container_name }
}

#[expect(deprecated, reason = "the protocol's type has a deprecated field")]
fn nested_symbol(snapshot: &Snapshot, file: &File, symbol: rascal_light_ide::DocumentSymbol) -> DocumentSymbol {
    DocumentSymbol {
        name: symbol.name.into(),
        detail: symbol.detail,
        kind: kinds(symbol.kind).0,
        tags: None,
        deprecated: None,
        range: snapshot.range(file, symbol.span),
        selection_range: snapshot.range(file, symbol.name_span),
        children: Some(symbol.children.into_iter().map(|child| nested_symbol(snapshot, file, child)).collect()),
    }
}

pub fn document_symbols(snapshot: &Snapshot, params: DocumentSymbolParams) -> Option<DocumentSymbolResponse> {
    let uri = params.text_document.uri;
    let file = snapshot.file(&uri)?;
    let symbols = snapshot.workspace.document_symbols(&file.id);
    if snapshot.peer.has(Ability::NESTED_SYMBOLS) {
        return Some(
            symbols.into_iter().map(|symbol| nested_symbol(snapshot, file, symbol)).collect::<Vec<_>>().into(),
        );
    }
    let mut pending: Vec<_> = symbols.iter().rev().map(|symbol| (symbol, None)).collect();
    let mut flat = Vec::new();
    while let Some((symbol, container)) = pending.pop() {
        flat.push(information(
            &symbol.name,
            symbol.kind,
            Location::new(uri.clone(), snapshot.range(file, symbol.span)),
            container,
        ));
        pending.extend(symbol.children.iter().rev().map(|child| (child, Some(symbol.name.as_str()))));
    }
    Some(flat.into())
}

pub fn workspace_symbols(snapshot: &Snapshot, params: WorkspaceSymbolParams) -> Option<Vec<SymbolInformation>> {
    let symbols = snapshot.workspace.workspace_symbols(&params.query).into_iter();
    Some(
        symbols
            .filter_map(|it| Some(information(&it.name, it.kind, location(snapshot, &it.place)?, Some(&it.module))))
            .collect(),
    )
}

pub fn completion(snapshot: &Snapshot, params: CompletionParams) -> Option<CompletionResponse> {
    let (file, offset) = cursor(snapshot, &params.text_document_position)?;
    let completions = snapshot.workspace.completions(&file.id, offset)?;
    let range = snapshot.range(file, completions.span);
    let items = completions.items.into_iter().enumerate().map(|(position, item)| CompletionItem {
        kind: Some(match item.kind {
            CompletionKind::Name(kind) => kinds(kind).1,
            CompletionKind::Keyword => CompletionItemKind::KEYWORD,
        }),
        detail: item.detail,
        documentation: item.documentation.map(|text| Documentation::MarkupContent(markdown(text))),
        sort_text: Some(format!("{position:04}")),
        text_edit: Some(TextEdit::new(range, item.label.clone()).into()),
        label: item.label,
        ..CompletionItem::default()
    });
    Some(CompletionList { is_incomplete: completions.is_incomplete, items: items.collect() }.into())
}

pub fn signature_help(snapshot: &Snapshot, params: SignatureHelpParams) -> Option<SignatureHelp> {
    let (file, offset) = cursor(snapshot, &params.text_document_position_params)?;
    let help = snapshot.workspace.signature_help(&file.id, offset)?;
    let signatures = help.signatures.into_iter().map(|signature| {
        // Offsets in a label count UTF-16 units, whatever encoding was agreed for positions.
        let units = |end| Span::new(0, end).of(&signature.label).encode_utf16().count() as u32;
        let label = |span: Span| match snapshot.peer.has(Ability::LABEL_OFFSETS) {
            true => ParameterLabel::LabelOffsets([units(span.start), units(span.end)]),
            false => ParameterLabel::Simple(span.of(&signature.label).into()),
        };
        let parameters =
            signature.parameters.iter().map(|&span| ParameterInformation { label: label(span), documentation: None });
        SignatureInformation {
            parameters: Some(parameters.collect()),
            // One past the last marks none.
            active_parameter: Some(signature.active_parameter.unwrap_or(signature.parameters.len()) as u32),
            documentation: signature.documentation.map(|text| Documentation::MarkupContent(markdown(text))),
            label: signature.label,
        }
    });
    let signatures: Vec<_> = signatures.collect();
    let active_parameter = signatures.get(help.active).and_then(|signature| signature.active_parameter);
    Some(SignatureHelp { signatures, active_signature: Some(help.active as u32), active_parameter })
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
