//! Renaming a name, a module or a file.

use std::collections::BTreeMap;

use rascal_light_ide::{ModuleRenaming, Place};
use tower_lsp::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp::lsp_types::*;

use crate::lsp::snapshot::Snapshot;
use crate::lsp::transport::error;
use crate::lsp::uris::{file_id, path};

/// The protocol's code for a valid request that cannot be met.
const REQUEST_FAILED: ErrorCode = ErrorCode::ServerError(-32803);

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
    if let Some(renaming) = snapshot.workspace.rename_module(&file.id, offset, &params.new_name) {
        return renaming.and_then(|renaming| with_move(snapshot, renaming)).map(Some).map_err(refusal);
    }
    let (name, places) = snapshot.workspace.rename(&file.id, offset, &params.new_name).map_err(refusal)?;
    Ok(Some(edit(snapshot, places.into_iter().map(|place| (place, name.clone())).collect())))
}

pub fn will_rename_files(snapshot: &Snapshot, params: RenameFilesParams) -> Option<WorkspaceEdit> {
    let path = |uri: &str| path(&Url::parse(uri).ok()?);
    let moves: Vec<_> = params.files.iter().filter_map(|it| path(&it.old_uri).zip(path(&it.new_uri))).collect();
    let edits = snapshot.workspace.edits_for_moves(&moves);
    (!edits.is_empty()).then(|| edit(snapshot, edits))
}

fn edit(snapshot: &Snapshot, edits: Vec<(Place, String)>) -> WorkspaceEdit {
    WorkspaceEdit::new(by_file(snapshot, edits).into_iter().collect())
}

fn by_file(snapshot: &Snapshot, mut edits: Vec<(Place, String)>) -> BTreeMap<Url, Vec<TextEdit>> {
    let files = snapshot.distinct_files(edits.iter().map(|(place, _)| &place.file));
    edits.retain(|(place, _)| files.contains(&place.file.id));
    let mut changes = BTreeMap::<_, Vec<_>>::new();
    for (place, text) in edits {
        let Some(Location { uri, range }) = snapshot.location_of(&place) else { continue };
        changes.entry(uri).or_default().push(TextEdit::new(range, text));
    }
    changes
}

fn with_move(
    snapshot: &Snapshot,
    ModuleRenaming { edits, moved }: ModuleRenaming,
) -> std::result::Result<WorkspaceEdit, String> {
    let Some((file, target)) = moved else { return Ok(edit(snapshot, edits)) };
    if !snapshot.peer.can_move_files() {
        return Err("To rename a module its file must move, which this editor does not offer.".into());
    }
    if target.symlink_metadata().is_ok() {
        return Err(format!("{} exists already.", target.display()));
    }
    let uris = snapshot.uri(&file).zip(Url::from_file_path(&target).ok());
    let (old_uri, new_uri) = uris.ok_or_else(|| format!("{} has no URI.", target.display()))?;
    let edits = by_file(snapshot, edits).into_iter().map(|(uri, edits)| {
        let version = snapshot.documents.get(&file_id(&uri)).map(|document| document.version);
        let text_document = OptionalVersionedTextDocumentIdentifier { uri, version };
        DocumentChangeOperation::Edit(TextDocumentEdit {
            text_document,
            edits: edits.into_iter().map(OneOf::Left).collect(),
        })
    });
    let moving = ResourceOp::Rename(RenameFile { old_uri, new_uri, options: None, annotation_id: None });
    let changes = DocumentChanges::Operations(edits.chain([DocumentChangeOperation::Op(moving)]).collect());
    Ok(WorkspaceEdit { document_changes: Some(changes), ..WorkspaceEdit::default() })
}
