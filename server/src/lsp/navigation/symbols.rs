//! The symbols of a file, nested or flat, and those of the workspace.

use rascal_light_model::names::SymbolKind as Kind;
use rascal_light_project::File;
use tower_lsp::lsp_types::*;

use super::kinds::kinds;
use crate::lsp::peer::Ability;
use crate::lsp::snapshot::Snapshot;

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
            .filter_map(|it| Some(information(&it.name, it.kind, snapshot.location_of(&it.place)?, Some(&it.module))))
            .collect(),
    )
}
