//! Completion and signature help.

use rascal_light_ide::CompletionKind;
use rascal_light_model::Span;
use tower_lsp::lsp_types::*;

use super::kinds::kinds;
use crate::lsp::peer::Ability;
use crate::lsp::snapshot::Snapshot;

pub fn completion(snapshot: &Snapshot, params: CompletionParams) -> Option<CompletionResponse> {
    let (file, offset) = snapshot.cursor(&params.text_document_position)?;
    let completions = snapshot.workspace.completions(&file.id, offset)?;
    let range = snapshot.range(file, completions.span);
    let items = completions.items.into_iter().enumerate().map(|(position, item)| CompletionItem {
        kind: Some(match item.kind {
            CompletionKind::Name(kind) => kinds(kind).1,
            CompletionKind::Keyword => CompletionItemKind::KEYWORD,
        }),
        detail: item.detail,
        documentation: item
            .documentation
            .map(|text| snapshot.peer.documentation(Ability::MARKDOWN_IN_COMPLETIONS, text)),
        sort_text: Some(format!("{position:04}")),
        text_edit: Some(TextEdit::new(range, item.label.clone()).into()),
        label: item.label,
        ..CompletionItem::default()
    });
    Some(CompletionList { is_incomplete: completions.is_incomplete, items: items.collect() }.into())
}

pub fn signature_help(snapshot: &Snapshot, params: SignatureHelpParams) -> Option<SignatureHelp> {
    let (file, offset) = snapshot.cursor(&params.text_document_position_params)?;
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
            documentation: signature
                .documentation
                .map(|text| snapshot.peer.documentation(Ability::MARKDOWN_IN_SIGNATURES, text)),
            label: signature.label,
        }
    });
    let signatures: Vec<_> = signatures.collect();
    let active_parameter = signatures.get(help.active).and_then(|signature| signature.active_parameter);
    Some(SignatureHelp { signatures, active_signature: Some(help.active as u32), active_parameter })
}
