//! What the last check still says of a text that has been edited since.
//!
//! A finding moves with its declaration while that declaration's text stays the same, and is dropped otherwise.
//! This depends on the two texts alone, not on the edits between them: undoing an edit brings the findings back.

use std::sync::Arc;

use rascal_light_analysis::FunctionReport;
use rascal_light_model::Span;
use rascal_light_project::File;
use rascal_light_syntax::Parsed;
use rascal_light_syntax::ast::DeclarationKind;
use rustc_hash::FxHashMap;

use crate::Checked;

/// A check, seen from the live text. Spans in `checked` belong to the text that was checked.
pub(crate) struct Current {
    pub(crate) checked: Arc<Checked>,
    pub(crate) file: Arc<File>,
    /// Stretches of the checked text, each with its place in the live one. Sorted by the first.
    unchanged: Vec<(Span, Span)>,
}

impl Current {
    pub(crate) fn new(checked: Arc<Checked>, file: Arc<File>) -> Self {
        let old = checked.linked.root();
        let unchanged = if old.text() == file.text() {
            let whole = Span::new(0, file.text().len() as u32);
            vec![(whole, whole)]
        } else {
            unchanged_parts(old.parsed(), file.parsed())
        };
        Self { checked, file, unchanged }
    }

    pub(crate) fn is_edited(&self) -> bool {
        self.checked.linked.root().text() != self.file.text()
    }

    pub(crate) fn to_live(&self, span: Span) -> Option<Span> {
        let after = self.unchanged.partition_point(|(old, _)| old.start <= span.start);
        let (old, live) = self.unchanged.get(after.checked_sub(1)?)?;
        moved(span, *old, *live)
    }

    pub(crate) fn to_checked(&self, span: Span) -> Option<Span> {
        self.unchanged.iter().find_map(|(old, live)| moved(span, *live, *old))
    }

    /// The functions that have not been edited.
    pub(crate) fn functions(&self) -> impl Iterator<Item = &FunctionReport> {
        self.checked.report.functions.iter().filter(|function| self.to_live(function.name_span).is_some())
    }

    /// The function with a clause around this span of the checked text.
    pub(crate) fn function_around(&self, span: Span) -> Option<&FunctionReport> {
        self.functions().find(|report| self.checked.function(report).clauses.iter().any(|c| c.span.covers(span)))
    }
}

fn moved(span: Span, from: Span, to: Span) -> Option<Span> {
    from.covers(span).then(|| Span::new(span.start - from.start + to.start, span.end - from.start + to.start))
}

fn unchanged_parts(old: &Parsed, live: &Parsed) -> Vec<(Span, Span)> {
    let live_parts = parts(live);
    let mut unchanged = Vec::new();
    for (key, old_spans) in parts(old) {
        let Some(live_spans) = live_parts.get(&key) else { continue };
        if old_spans.iter().map(|span| span.of(&old.text)).eq(live_spans.iter().map(|span| span.of(&live.text))) {
            unchanged.extend(old_spans.into_iter().zip(live_spans.iter().copied()));
        }
    }
    unchanged.sort();
    unchanged
}

/// The parts that stand or fall together: all clauses of a name, and any other item by its text.
fn parts(parsed: &Parsed) -> FxHashMap<&str, Vec<Span>> {
    let module = &parsed.module;
    let header = module.tags.iter().map(|tag| tag.span).chain(module.imports.iter().map(|import| import.span));
    let declarations = module.declarations.iter().map(|declaration| match &declaration.kind {
        DeclarationKind::Function(function) => (function.signature.name.name.as_str(), declaration.span),
        _ => (declaration.span.of(&parsed.text), declaration.span),
    });
    let mut parts = FxHashMap::<_, Vec<_>>::default();
    for (key, span) in header.map(|span| (span.of(&parsed.text), span)).chain(declarations) {
        parts.entry(key).or_default().push(span);
    }
    parts
}
