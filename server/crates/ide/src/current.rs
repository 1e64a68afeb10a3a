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
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Checked;

/// A check, seen from the live text. Spans in `checked` belong to the text that was checked.
pub(crate) struct Current {
    pub(crate) checked: Arc<Checked>,
    pub(crate) file: Arc<File>,
    /// Stretches of the checked text, each with its place in the live one. Sorted by the first.
    unchanged: Vec<(Span, Span)>,
    /// Clauses of the live text for which an older check still speaks. Sorted.
    ceded: Vec<Span>,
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
        Self { checked, file, unchanged, ceded: Vec::new() }
    }

    /// Divides the text with the last check, which keeps the functions that this running one has not come to.
    pub(crate) fn leave_the_rest_to(&mut self, last: &mut Self) {
        let done: FxHashSet<_> = self.functions().filter_map(|function| self.to_live(function.name_span)).collect();
        let rest = last.functions().filter(|it| last.to_live(it.name_span).is_some_and(|name| !done.contains(&name)));
        let clauses = rest.flat_map(|function| &last.checked.function(function).clauses);
        let mut kept: Vec<_> = clauses.filter_map(|clause| Some((clause.span, last.to_live(clause.span)?))).collect();
        kept.sort();
        self.ceded = kept.iter().map(|(_, live)| *live).collect();
        self.ceded.sort();
        last.unchanged = kept;
    }

    pub(crate) fn is_edited(&self) -> bool {
        self.checked.linked.root().text() != self.file.text()
    }

    pub(crate) fn to_live(&self, span: Span) -> Option<Span> {
        let after = self.unchanged.partition_point(|(old, _)| old.start <= span.start);
        let (old, live) = self.unchanged.get(after.checked_sub(1)?)?;
        moved(span, *old, *live).filter(|&live| !self.is_ceded(live))
    }

    pub(crate) fn to_checked(&self, span: Span) -> Option<Span> {
        self.unchanged.iter().find_map(|(old, live)| moved(span, *live, *old)).filter(|_| !self.is_ceded(span))
    }

    fn is_ceded(&self, live: Span) -> bool {
        let after = self.ceded.partition_point(|clause| clause.start <= live.start);
        self.ceded[..after].last().is_some_and(|clause| clause.covers(live))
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

/// A declaration, import or tag. Those with one key stand or fall together: all clauses of a name, and any other by
/// its text.
#[derive(Clone, Copy)]
struct Part<'a> {
    key: &'a str,
    text: &'a str,
    span: Span,
}

/// Each costs a search of the text, on every keystroke.
const MAX_SOUGHT: usize = 32;

fn unchanged_parts(old: &Parsed, live: &Parsed) -> Vec<(Span, Span)> {
    let old_parts = parts(old);
    let live_parts = by_key(with_swallowed(live, &old_parts));
    let mut unchanged = Vec::new();
    for (key, old_parts) in by_key(old_parts) {
        let Some(live_parts) = live_parts.get(&key) else { continue };
        if old_parts.iter().map(|part| part.text).eq(live_parts.iter().map(|part| part.text)) {
            unchanged.extend(old_parts.iter().zip(live_parts).map(|(old, live)| (old.span, live.span)));
        }
    }
    unchanged.sort();
    unchanged
}

/// The parts of the live text. What is being typed above a declaration reads as the start of it, or breaks it, so
/// one whose own lines are as they were is taken out of that again.
fn with_swallowed<'a>(live: &'a Parsed, old: &[Part<'a>]) -> Vec<Part<'a>> {
    let texts = |parts: &[Part<'a>]| parts.iter().map(|part| part.text).collect::<FxHashSet<_>>();
    let all = parts(live);
    let (old_texts, live_texts) = (texts(old), texts(&all));
    let (mut kept, mut new): (Vec<_>, Vec<_>) = all.into_iter().partition(|part| old_texts.contains(part.text));
    let overlap = |one: Span, other: Span| one.start < other.end && other.start < one.end;
    let mut swallowed = Vec::new();
    for part in old.iter().filter(|part| !live_texts.contains(part.text)).take(MAX_SOUGHT) {
        let starts = live.text.match_indices(part.text).map(|(start, _)| start);
        let opens_line = |&start: &usize| live.text[..start].trim_end_matches([' ', '\t']).ends_with('\n');
        let mut spans =
            starts.filter(opens_line).map(|start| Span::new(start as u32, (start + part.text.len()) as u32));
        let swallows =
            |new: &Part, span: Span| overlap(new.span, span) && (!live.errors.is_empty() || new.span.end == span.end);
        swallowed
            .extend(spans.find(|&span| new.iter().any(|new| swallows(new, span))).map(|span| Part { span, ..*part }));
    }
    new.retain(|new| !swallowed.iter().any(|part| part.key == new.key && overlap(part.span, new.span)));
    kept.extend(new.into_iter().chain(swallowed));
    kept.sort_by_key(|part| part.span);
    kept
}

fn parts(parsed: &Parsed) -> Vec<Part<'_>> {
    let module = &parsed.module;
    let header = module.tags.iter().map(|tag| tag.span).chain(module.imports.iter().map(|import| import.span));
    let declarations = module.declarations.iter().map(|declaration| match &declaration.kind {
        DeclarationKind::Function(function) => (Some(function.signature.name.name.as_str()), declaration.span),
        _ => (None, declaration.span),
    });
    let part = |(name, span): (Option<_>, Span)| {
        let text = span.of(&parsed.text);
        Part { key: name.unwrap_or(text), text, span }
    };
    header.map(|span| (None, span)).chain(declarations).map(part).collect()
}

fn by_key(parts: Vec<Part<'_>>) -> FxHashMap<&str, Vec<Part<'_>>> {
    let mut groups = FxHashMap::<_, Vec<_>>::default();
    for part in parts {
        groups.entry(part.key).or_default().push(part);
    }
    groups
}

#[cfg(test)]
mod tests {
    use rascal_light_analysis::{Options, Session};
    use rascal_light_project::{FileId, Linked, Modules};

    use super::*;
    use crate::memory_disk::MemoryDisk;

    fn link(base: u32) -> Linked {
        let text = format!("module M int base() = {base}; int done() = 1 / base(); int waiting() = 2 / base();");
        let modules = Modules::new(Box::new(MemoryDisk::default()), Default::default());
        modules.link(&Arc::new(File::new(FileId::Buffer("M".into()), &text)))
    }

    #[test]
    fn the_last_check_speaks_for_what_a_running_one_has_not_come_to() {
        let check = |base| Checked::new(link(base), &mut Session::default(), Options::default(), &|| false).unwrap();
        let Checked { linked, mut report, .. } = check(1);
        report.functions.retain(|function| function.name != "waiting");
        let live = linked.root().clone();
        let mut interim = Current::new(Arc::new(Checked::so_far(linked, report.functions)), live.clone());
        let mut last = Current::new(Arc::new(check(0)), live.clone());
        interim.leave_the_rest_to(&mut last);

        let names = |current: &Current| Vec::from_iter(current.functions().map(|it| it.name.to_string()));
        assert_eq!((names(&interim), names(&last)), (vec!["base".into(), "done".into()], vec!["waiting".into()]));
        let problems = interim.problems().chain(last.problems());
        assert_eq!(Vec::from_iter(problems.map(|problem| problem.span.of(live.text()))), ["2 / base()"]);
    }
}
