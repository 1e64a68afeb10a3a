//! Formatting of a document, and of a range in it.

use rascal_light_format::Style;
use tower_lsp::lsp_types::*;

use super::snapshot::Snapshot;

pub fn document(snapshot: &Snapshot, params: DocumentFormattingParams) -> Option<Vec<TextEdit>> {
    edits(snapshot, &params.text_document.uri, &params.options, None)
}

pub fn range(snapshot: &Snapshot, params: DocumentRangeFormattingParams) -> Option<Vec<TextEdit>> {
    edits(snapshot, &params.text_document.uri, &params.options, Some(params.range))
}

/// A text with a syntax error gets no edits and no error, which would interrupt every save of such a text.
fn edits(snapshot: &Snapshot, uri: &Url, options: &FormattingOptions, range: Option<Range>) -> Option<Vec<TextEdit>> {
    let file = snapshot.file(uri)?;
    let indent = options.tab_size.clamp(1, 16) as u8;
    let usual = Style { indent, uses_tabs: !options.insert_spaces, ..Style::default() };
    let edits = snapshot.workspace.format(&file.id, usual, range.map(|range| snapshot.span(file, range)))?;
    snapshot.edit(file, &edits)?.changes?.into_values().next()
}
