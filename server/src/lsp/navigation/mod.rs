//! The requests about names, in the protocol's terms. Each gives `None` for a file that is not open.

mod symbols;
mod tokens;
mod typing;

use std::collections::{BTreeSet, HashMap, HashSet};
use std::sync::Arc;

use rascal_light_ide::Place;
use rascal_light_model::names::{Role, SymbolKind as Kind};
use rascal_light_project::{File, FileId};
use tower_lsp::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp::lsp_types::*;

pub use self::symbols::{document_symbols, workspace_symbols};
pub use self::tokens::semantic_tokens;
pub use self::typing::{completion, signature_help};
use super::capabilities::{Ability, Peer};
use super::state::Snapshot;
use super::transport::error;

/// The protocol's code for a valid request that cannot be met.
const REQUEST_FAILED: ErrorCode = ErrorCode::ServerError(-32803);

/// Capabilities with those of this module filled in.
pub fn capabilities(peer: &Peer) -> ServerCapabilities {
    let characters = |characters: &str| Some(characters.chars().map(String::from).collect());
    ServerCapabilities {
        definition_provider: Some(OneOf::Left(true)),
        references_provider: Some(OneOf::Left(true)),
        document_highlight_provider: Some(OneOf::Left(true)),
        rename_provider: Some(match peer.has(Ability::PREPARE_RENAME) {
            true => OneOf::Right(RenameOptions {
                prepare_provider: Some(true),
                work_done_progress_options: WorkDoneProgressOptions::default(),
            }),
            false => OneOf::Left(true),
        }),
        document_symbol_provider: Some(OneOf::Left(true)),
        workspace_symbol_provider: Some(OneOf::Left(true)),
        completion_provider: Some(CompletionOptions { trigger_characters: characters(".@"), ..Default::default() }),
        signature_help_provider: Some(SignatureHelpOptions {
            trigger_characters: characters("(,"),
            ..Default::default()
        }),
        semantic_tokens_provider: Some(tokens::options().into()),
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

/// A link can give a file several paths. Those that are open count, or else the first.
fn locations_in_distinct_files(snapshot: &Snapshot, places: &[Place]) -> Vec<Location> {
    let real_path = |id: &FileId| id.path()?.canonicalize().ok();
    let mut seen: HashSet<_> = snapshot.documents.keys().filter_map(real_path).collect();
    let mut files: BTreeSet<_> = places.iter().map(|place| &place.file.id).collect();
    files.retain(|id| snapshot.documents.contains_key(id) || real_path(id).is_none_or(|path| seen.insert(path)));
    places.iter().filter(|place| files.contains(&place.file.id)).filter_map(|place| location(snapshot, place)).collect()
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
    Some(locations_in_distinct_files(snapshot, &references.into_iter().map(|(place, _)| place).collect::<Vec<_>>()))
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
    error(REQUEST_FAILED, reason)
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
    for Location { uri, range } in locations_in_distinct_files(snapshot, &places) {
        changes.entry(uri).or_default().push(TextEdit::new(range, name.clone()));
    }
    Ok(Some(WorkspaceEdit::new(changes)))
}

/// What the protocol calls a kind of name: in an outline, in a completion list and as a colour.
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
