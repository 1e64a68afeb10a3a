//! Diagnostics as text, with the source that they are about.

use annotate_snippets::{Annotation, AnnotationKind, Level, Renderer, Snippet};
use rascal_light_model::core::ModuleId;
use rascal_light_model::{Code, Diagnostic, Severity, Span};
use rascal_light_project::{Encoding, File, Linked, Position};

use super::inputs::{Failure, shown_path};
use super::output::Palette;

/// The line and column of an offset, both from 1.
pub fn line_and_column(file: &File, offset: u32) -> (u32, u32) {
    let Position { line, column } = file.lines().position(offset, Encoding::Characters);
    (line + 1, column + 1)
}

/// A place that a diagnostic points at.
pub struct Place<'a> {
    pub path: String,
    pub file: &'a File,
    pub span: Span,
    pub note: &'a str,
}

/// Those that are in files. `shown` is the path of the root.
pub fn places<'a>(
    all: &'a [(ModuleId, Span, String)],
    linked: &'a Linked,
    shown: &'a str,
) -> impl Iterator<Item = Place<'a>> {
    all.iter().filter_map(move |(module, span, note)| {
        let file = linked.file_of(*module)?;
        let path = if file.id == linked.root().id { shown.to_owned() } else { shown_path(file) };
        Some(Place { path, file, span: *span, note })
    })
}

/// A diagnostic of the root, whose path is `shown`.
pub fn render(diagnostic: &Diagnostic, linked: &Linked, shown: &str, palette: Palette) -> String {
    let root = linked.root();
    let (title, explanation) = diagnostic.message.split_once('\n').unwrap_or((&diagnostic.message, ""));
    let level = match diagnostic.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Hint => Level::HELP.with_name("hint"),
        Severity::Information => {
            let (line, column) = line_and_column(root, diagnostic.span.start);
            let message = diagnostic.message.replace('\n', "\n  ");
            return format!("{shown}:{line}:{column}: information[{}]: {message}\n", diagnostic.code.as_str());
        }
    };
    let mut marks = vec![(diagnostic.span, None)];
    let mut elsewhere = Vec::new();
    for Place { path, file, span, note } in places(&diagnostic.related, linked, shown) {
        if file.id == root.id {
            marks.push((span, Some(note)));
        } else {
            elsewhere.push(snippet(file, path, &[(span, Some(note))]));
        }
    }
    let group = (level.primary_title(title).id(diagnostic.code.as_str()))
        .element(snippet(root, shown.to_owned(), &marks))
        .elements(elsewhere)
        .elements(explanation.lines().map(|line| Level::NOTE.no_name().message(line)));
    renderer(palette).render(&[group]) + "\n\n"
}

pub fn render_failure(failure: &Failure, palette: Palette) -> String {
    let title = Level::ERROR.primary_title(&failure.message).id(failure.code.as_str());
    renderer(palette).render(&[annotate_snippets::Group::with_title(title)]) + "\n\n"
}

/// The errors that keep the root from being read as its author meant it, if there are any.
pub fn render_syntax_errors(linked: &Linked, shown: &str) -> Option<String> {
    let diagnostics = linked.diagnostics();
    let errors = diagnostics.iter().filter(|error| matches!(error.code, Code::SyntaxError | Code::InputTooLarge));
    errors.map(|error| render(error, linked, shown, Palette::PLAIN)).reduce(|all, next| all + &next)
}

fn renderer(palette: Palette) -> Renderer {
    if palette.is_coloured { Renderer::styled() } else { Renderer::plain() }
}

/// Holds only the lines that the marks span, since the renderer reads all that it is given.
/// A mark without a label is the primary one.
fn snippet<'a>(file: &'a File, path: String, marks: &[(Span, Option<&'a str>)]) -> Snippet<'a, Annotation<'a>> {
    let (lines, encoding) = (file.lines(), Encoding::Utf8);
    let line_of = |offset| lines.position(offset, encoding).line;
    let first = marks.iter().map(|(span, _)| line_of(span.start)).min().unwrap_or(0);
    let last = marks.iter().map(|(span, _)| line_of(span.end)).max().unwrap_or(0);
    let start = lines.offset(Position { line: first, column: 0 }, encoding);
    let end = lines.offset(Position { line: last, column: u32::MAX }, encoding);
    let within = |offset: u32| (offset.clamp(start, end) - start) as usize;
    let annotations = marks.iter().map(|&(span, label)| {
        let kind = if label.is_none() { AnnotationKind::Primary } else { AnnotationKind::Context };
        kind.span(within(span.start)..within(span.end)).label(label)
    });
    Snippet::source(Span::new(start, end).of(file.text()))
        .path(path)
        .line_start(first as usize + 1)
        .annotations(annotations)
}
