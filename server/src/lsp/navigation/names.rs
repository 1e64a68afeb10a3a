//! Where a name is declared and used.

use rascal_light_model::names::Role;
use tower_lsp::lsp_types::*;

use crate::lsp::snapshot::Snapshot;

pub fn definition(snapshot: &Snapshot, params: GotoDefinitionParams) -> Option<GotoDefinitionResponse> {
    let (file, offset) = snapshot.cursor(&params.text_document_position_params)?;
    let places = snapshot.workspace.definitions(&file.id, offset);
    Some(GotoDefinitionResponse::Array(places.iter().filter_map(|place| snapshot.location_of(place)).collect()))
}

pub fn references(snapshot: &Snapshot, params: ReferenceParams) -> Option<Vec<Location>> {
    let (file, offset) = snapshot.cursor(&params.text_document_position)?;
    let mut references = snapshot.workspace.references(&file.id, offset);
    references.retain(|(_, role)| params.context.include_declaration || *role != Role::Definition);
    let files = snapshot.distinct_files(references.iter().map(|(place, _)| &place.file));
    references.retain(|(place, _)| files.contains(&place.file.id));
    Some(references.iter().filter_map(|(place, _)| snapshot.location_of(place)).collect())
}

pub fn highlights(snapshot: &Snapshot, params: DocumentHighlightParams) -> Option<Vec<DocumentHighlight>> {
    let (file, offset) = snapshot.cursor(&params.text_document_position_params)?;
    let convert = |(span, role)| DocumentHighlight {
        range: snapshot.range(file, span),
        kind: Some(if role == Role::Read { DocumentHighlightKind::READ } else { DocumentHighlightKind::WRITE }),
    };
    Some(snapshot.workspace.highlights(&file.id, offset).into_iter().map(convert).collect())
}
