//! Where a name is declared and used, and renaming it.

use std::collections::{BTreeSet, HashMap, HashSet};

use rascal_light_ide::Place;
use rascal_light_model::names::Role;
use rascal_light_project::FileId;
use tower_lsp::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp::lsp_types::*;

use crate::lsp::snapshot::Snapshot;
use crate::lsp::transport::error;

/// The protocol's code for a valid request that cannot be met.
const REQUEST_FAILED: ErrorCode = ErrorCode::ServerError(-32803);

/// A link can give a file several paths. Those that are open count, or else the first.
fn locations_in_distinct_files(snapshot: &Snapshot, places: &[Place]) -> Vec<Location> {
    let real_path = |id: &FileId| id.path()?.canonicalize().ok();
    let mut seen: HashSet<_> = snapshot.documents.keys().filter_map(real_path).collect();
    let mut files: BTreeSet<_> = places.iter().map(|place| &place.file.id).collect();
    files.retain(|id| snapshot.documents.contains_key(id) || real_path(id).is_none_or(|path| seen.insert(path)));
    places
        .iter()
        .filter(|place| files.contains(&place.file.id))
        .filter_map(|place| snapshot.location_of(place))
        .collect()
}

pub fn definition(snapshot: &Snapshot, params: GotoDefinitionParams) -> Option<GotoDefinitionResponse> {
    let (file, offset) = snapshot.cursor(&params.text_document_position_params)?;
    let places = snapshot.workspace.definitions(&file.id, offset);
    Some(GotoDefinitionResponse::Array(places.iter().filter_map(|place| snapshot.location_of(place)).collect()))
}

pub fn references(snapshot: &Snapshot, params: ReferenceParams) -> Option<Vec<Location>> {
    let (file, offset) = snapshot.cursor(&params.text_document_position)?;
    let mut references = snapshot.workspace.references(&file.id, offset);
    references.retain(|(_, role)| params.context.include_declaration || *role != Role::Definition);
    Some(locations_in_distinct_files(snapshot, &references.into_iter().map(|(place, _)| place).collect::<Vec<_>>()))
}

pub fn highlights(snapshot: &Snapshot, params: DocumentHighlightParams) -> Option<Vec<DocumentHighlight>> {
    let (file, offset) = snapshot.cursor(&params.text_document_position_params)?;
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
    let Some((file, offset)) = snapshot.cursor(&params) else { return Ok(None) };
    let span = snapshot.workspace.prepare_rename(&file.id, offset).map_err(refusal)?;
    Ok(Some(PrepareRenameResponse::Range(snapshot.range(file, span))))
}

pub fn rename(snapshot: &Snapshot, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
    let Some((file, offset)) = snapshot.cursor(&params.text_document_position) else { return Ok(None) };
    let (name, places) = snapshot.workspace.rename(&file.id, offset, &params.new_name).map_err(refusal)?;
    let mut changes = HashMap::<_, Vec<_>>::new();
    for Location { uri, range } in locations_in_distinct_files(snapshot, &places) {
        changes.entry(uri).or_default().push(TextEdit::new(range, name.clone()));
    }
    Ok(Some(WorkspaceEdit::new(changes)))
}
