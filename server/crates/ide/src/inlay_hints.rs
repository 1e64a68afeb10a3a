//! Result shapes, throws and verdicts, shown in the text.

use rascal_light_analysis::{FunctionReport, ShapeText};
use rascal_light_model::Span;
use rascal_light_project::FileId;

use crate::markdown::{Markdown, code};
use crate::summary::{counterexample_text, verdict_mark};
use crate::{Current, InlayHintKinds, Workspace, verdict_name};

/// A tooltip holds the full shape, unless that would make every request for hints heavy.
const MAX_TOOLTIP_LINES: usize = 100;

pub struct InlayHint {
    pub offset: u32,
    pub label: String,
    /// Markdown.
    pub tooltip: Option<String>,
}

impl Workspace {
    /// The hints within a range, in source order.
    pub fn inlay_hints(&self, id: &FileId, range: Span) -> Vec<InlayHint> {
        let Some(current) = self.current(id) else { return Vec::new() };
        let kinds = self.inlay_hint_kinds;
        let mut hints: Vec<_> = current.functions().flat_map(|f| current.hints_on(f, kinds, range)).collect();
        hints.sort_by_key(|hint| hint.offset);
        hints
    }
}

impl Current {
    fn hints_on(&self, function: &FunctionReport, kinds: InlayHintKinds, range: Span) -> Vec<InlayHint> {
        let after =
            |span| self.to_live(span).map(|live| live.end).filter(|end| (range.start..=range.end).contains(end));
        let mut hints = Vec::new();
        if let Some(offset) = self.checked.function(function).clauses.first().and_then(|clause| after(clause.header)) {
            // That a test gives `true` is no news.
            if kinds.results && function.narrower_than_declared && self.checked.function(function).test.is_none() {
                hints.push(shape_hint(offset, "→", "**Returns**", &function.returns));
            }
            if let Some(thrown) = function.throws.as_ref().filter(|_| kinds.throws) {
                hints.push(shape_hint(offset, "throws", "**Throws**", thrown));
            }
        }
        hints.extend(function.properties.iter().filter(|_| kinds.verdicts).filter_map(|property| {
            Some(InlayHint {
                offset: after(property.span)?,
                label: format!("{} {}", verdict_mark(property.verdict), verdict_name(property.verdict)),
                tooltip: property.counterexample.as_ref().map(|found| code(&counterexample_text(found))),
            })
        }));
        hints
    }
}

fn shape_hint(offset: u32, prefix: &str, heading: &str, shape: &ShapeText) -> InlayHint {
    let mut tooltip = Markdown::default();
    tooltip.shape(heading, shape, MAX_TOOLTIP_LINES);
    InlayHint { offset, label: format!("{prefix} {}", shape.brief), tooltip: Some(tooltip.finish()) }
}
