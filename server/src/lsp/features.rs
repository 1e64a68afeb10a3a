//! The requests about shapes and structure, in the protocol's terms. Each gives `None` for a file that is not open.

use rascal_light_ide::{ActionKind, Effect, LensKind};
use rascal_light_syntax::FoldKind;
use tower_lsp::lsp_types::*;

use super::commands;
use super::peer::Ability;
use super::snapshot::Snapshot;

pub fn hover(snapshot: &Snapshot, (params, is_checking): (HoverParams, bool)) -> Option<Hover> {
    let (file, offset) = snapshot.cursor(&params.text_document_position_params)?;
    let hover = match is_checking {
        true => snapshot.workspace.hover_during_check(&file.id, offset)?,
        false => snapshot.workspace.hover(&file.id, offset)?,
    };
    let range = Some(snapshot.range(file, hover.span));
    Some(Hover {
        contents: HoverContents::Markup(snapshot.peer.markup(Ability::MARKDOWN_IN_HOVERS, hover.markdown)),
        range,
    })
}

pub fn inlay_hints(snapshot: &Snapshot, params: InlayHintParams) -> Option<Vec<InlayHint>> {
    let file = snapshot.file(&params.text_document.uri)?;
    let hints = snapshot.workspace.inlay_hints(&file.id, snapshot.span(file, params.range));
    let convert = |hint: rascal_light_ide::InlayHint| InlayHint {
        position: snapshot.position(file, hint.offset),
        label: hint.label.into(),
        kind: Some(InlayHintKind::TYPE),
        text_edits: None,
        tooltip: hint.tooltip.map(|tooltip| snapshot.peer.markup(Ability::MARKDOWN_IN_HOVERS, tooltip).into()),
        padding_left: Some(!hint.is_attached),
        padding_right: None,
        data: None,
    };
    Some(hints.into_iter().map(convert).collect())
}

pub fn code_actions(snapshot: &Snapshot, params: CodeActionParams) -> Option<CodeActionResponse> {
    let uri = &params.text_document.uri;
    let file = snapshot.file(uri)?;
    let actions = snapshot.workspace.actions(&file.id, snapshot.span(file, params.range));
    let convert = |action: rascal_light_ide::Action| {
        let kind = match action.kind {
            ActionKind::QuickFix => CodeActionKind::QUICKFIX,
            ActionKind::Refactor => CodeActionKind::REFACTOR,
        };
        if params.context.only.as_ref().is_some_and(|only| !only.contains(&kind)) {
            return None;
        }
        let (edit, command) = match action.effect {
            Effect::Edit(edits) => (snapshot.edit(file, &edits), None),
            Effect::OpenShape { offset } => {
                (None, Some(commands::open_shape(&action.title, uri, snapshot.position(file, offset))))
            }
        };
        if !snapshot.peer.has(Ability::ACTION_LITERALS) {
            let edit = edit.filter(|_| snapshot.peer.has(Ability::APPLY_EDIT));
            return command.or_else(|| Some(commands::apply_edit(&action.title, &edit?))).map(Into::into);
        }
        Some(CodeAction { title: action.title, kind: Some(kind), edit, command, ..CodeAction::default() }.into())
    };
    Some(actions.into_iter().filter_map(convert).collect())
}

pub fn code_lenses(snapshot: &Snapshot, params: CodeLensParams) -> Option<Vec<CodeLens>> {
    let uri = &params.text_document.uri;
    let file = snapshot.file(uri)?;
    let convert = |lens: rascal_light_ide::Lens| {
        let range = snapshot.range(file, lens.span);
        let command = match lens.kind {
            LensKind::Verdicts => commands::open_shape(&lens.title, uri, range.start),
            LensKind::RunTest(name) => commands::run_test(&lens.title, uri, &name),
        };
        CodeLens { range, command: Some(command), data: None }
    };
    Some(snapshot.workspace.lenses(&file.id).into_iter().map(convert).collect())
}

pub fn folding_ranges(snapshot: &Snapshot, params: FoldingRangeParams) -> Option<Vec<FoldingRange>> {
    let file = snapshot.file(&params.text_document.uri)?;
    let folds = snapshot.workspace.with_document(&file.id, |document| document.folds())?;
    let by_line = snapshot.peer.has(Ability::LINE_FOLDING_ONLY);
    let ranges = folds.into_iter().filter_map(|fold| {
        let Range { start, end } = snapshot.range(file, fold.span);
        // A line that opens with the closing bracket stays visible: more may follow on it, such as `else {`.
        let last_line = fold.span.of(file.text()).rsplit('\n').next().unwrap_or_default();
        let keeps_last_line = by_line && last_line.trim_start().starts_with(['}', ']', ')']);
        let end_line = end.line.saturating_sub(keeps_last_line.into());
        (start.line < end_line).then(|| FoldingRange {
            start_line: start.line,
            end_line,
            kind: match fold.kind {
                FoldKind::Comment => Some(FoldingRangeKind::Comment),
                FoldKind::Imports => Some(FoldingRangeKind::Imports),
                FoldKind::Region => None,
            },
            ..FoldingRange::default()
        })
    });
    Some(ranges.collect())
}

/// Clients read the nested reply recursively, so only the innermost ranges are sent.
const MAX_SELECTION_RANGES: usize = 64;

pub fn selection_ranges(snapshot: &Snapshot, params: SelectionRangeParams) -> Option<Vec<SelectionRange>> {
    let file = snapshot.file(&params.text_document.uri)?;
    snapshot.workspace.with_document(&file.id, |document| {
        let at = |position| {
            let spans = document.selection_ranges(snapshot.offset(file, position));
            let nested = spans.into_iter().take(MAX_SELECTION_RANGES).rev().fold(None, |parent, span| {
                Some(Box::new(SelectionRange { range: snapshot.range(file, span), parent }))
            });
            nested.map_or(SelectionRange { range: Range::new(position, position), parent: None }, |nested| *nested)
        };
        params.positions.into_iter().map(at).collect()
    })
}
