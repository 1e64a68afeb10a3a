//! The call hierarchy. An item is found again by its place, so its file need not be open.

use std::sync::Arc;

use rascal_light_ide::Callable;
use rascal_light_model::Span;
use rascal_light_project::File;
use tower_lsp::lsp_types::*;

use super::kinds::kinds;
use crate::lsp::snapshot::Snapshot;
use crate::lsp::uris::file_id;

pub fn prepare_call_hierarchy(
    snapshot: &Snapshot,
    params: CallHierarchyPrepareParams,
) -> Option<Vec<CallHierarchyItem>> {
    let (file, offset) = snapshot.cursor(&params.text_document_position_params)?;
    let items: Vec<_> =
        snapshot.workspace.callables(&file.id, offset).iter().filter_map(|it| item(snapshot, it)).collect();
    (!items.is_empty()).then_some(items)
}

pub fn incoming_calls(snapshot: &Snapshot, callee: CallHierarchyItem) -> Option<Vec<CallHierarchyIncomingCall>> {
    let (file, offset) = place_of(snapshot, &callee)?;
    let mut calls = snapshot.workspace.incoming_calls(&file.id, offset);
    let files = snapshot.distinct_files(calls.iter().map(|calls| &calls.other.place.file));
    calls.retain(|calls| files.contains(&calls.other.place.file.id));
    let calls = calls.iter().filter_map(|calls| {
        let from_ranges = ranges(snapshot, &calls.other.place.file, &calls.spans);
        Some(CallHierarchyIncomingCall { from: item(snapshot, &calls.other)?, from_ranges })
    });
    Some(calls.collect())
}

pub fn outgoing_calls(snapshot: &Snapshot, caller: CallHierarchyItem) -> Option<Vec<CallHierarchyOutgoingCall>> {
    let (file, offset) = place_of(snapshot, &caller)?;
    let calls = snapshot.workspace.outgoing_calls(&file.id, offset).into_iter().filter_map(|calls| {
        let from_ranges = ranges(snapshot, &file, &calls.spans);
        Some(CallHierarchyOutgoingCall { to: item(snapshot, &calls.other)?, from_ranges })
    });
    Some(calls.collect())
}

fn place_of(snapshot: &Snapshot, item: &CallHierarchyItem) -> Option<(Arc<File>, u32)> {
    let file = snapshot.workspace.file(&file_id(&item.uri))?;
    let offset = snapshot.offset(&file, item.selection_range.start);
    Some((file, offset))
}

fn ranges(snapshot: &Snapshot, file: &File, spans: &[Span]) -> Vec<Range> {
    spans.iter().map(|&span| snapshot.range(file, span)).collect()
}

fn item(snapshot: &Snapshot, callable: &Callable) -> Option<CallHierarchyItem> {
    let Location { uri, range: selection_range } = snapshot.location_of(&callable.place)?;
    Some(CallHierarchyItem {
        name: callable.name.to_string(),
        kind: kinds(callable.kind).0,
        tags: None,
        detail: Some(callable.module.to_string()),
        uri,
        range: snapshot.range(&callable.place.file, callable.span),
        selection_range,
        data: None,
    })
}
