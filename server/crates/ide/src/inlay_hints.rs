//! Result shapes, throws, verdicts and the types of variables, shown in the text.

use rascal_light_analysis::{FunctionReport, ShapeText};
use rascal_light_model::Span;
use rascal_light_project::FileId;

use crate::markdown::{Markdown, code};
use crate::summary::{counterexample_text, verdict_mark};
use crate::words::abridged;
use crate::{Current, InlayHintKinds, Workspace, verdict_name};

/// A tooltip holds the full shape, unless that would make every request for hints heavy.
const MAX_TOOLTIP_LINES: usize = 100;

const MAX_TYPE_WIDTH: usize = 40;

pub struct InlayHint {
    pub offset: u32,
    pub label: String,
    /// Markdown.
    pub tooltip: Option<String>,
    /// It follows the text without a space.
    pub is_attached: bool,
}

impl Workspace {
    /// The hints within a range, in source order.
    pub fn inlay_hints(&self, id: &FileId, range: Span) -> Vec<InlayHint> {
        let (kinds, mut hints) = (self.inlay_hint_kinds, Vec::new());
        for current in self.current(id) {
            hints.extend(current.functions().flat_map(|function| current.hints_on(function, kinds, range)));
        }
        if kinds.variable_types {
            hints.extend(self.untyped_variables(id, range).into_iter().map(|(name, ty)| {
                let short = abridged(&ty, MAX_TYPE_WIDTH);
                let tooltip = (short != ty).then(|| code(&ty));
                InlayHint { offset: name.end, label: format!(": {short}"), tooltip, is_attached: true }
            }));
        }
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
                hints.push(match function.returns.text.as_str() {
                    "void" => InlayHint { offset, label: "→ no value".to_owned(), tooltip: None, is_attached: false },
                    _ => shape_hint(offset, "→", "**Returns**", &function.returns),
                });
            }
            if let Some(thrown) = function.throws.as_ref().filter(|thrown| kinds.throws && thrown.text != "value") {
                hints.push(shape_hint(offset, "throws", "**Throws**", thrown));
            }
        }
        hints.extend(function.properties.iter().filter(|_| kinds.verdicts).filter_map(|property| {
            Some(InlayHint {
                offset: after(property.span)?,
                label: format!("{} {}", verdict_mark(property.verdict), verdict_name(property.verdict)),
                tooltip: property.counterexample.as_ref().map(|found| code(&counterexample_text(found))),
                is_attached: false,
            })
        }));
        hints
    }
}

fn shape_hint(offset: u32, prefix: &str, heading: &str, shape: &ShapeText) -> InlayHint {
    let mut tooltip = Markdown::default();
    tooltip.shape(heading, shape, MAX_TOOLTIP_LINES);
    InlayHint {
        offset,
        label: format!("{prefix} {}", shape.brief),
        tooltip: Some(tooltip.finish()),
        is_attached: false,
    }
}
