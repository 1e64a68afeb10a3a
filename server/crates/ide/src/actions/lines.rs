//! The lines and the indentation of a text that is to be edited.

use rascal_light_model::Span;

/// A comment that ends a line stays with that line.
pub(super) fn past_comment(text: &str, offset: u32) -> u32 {
    let rest = Span::new(offset, line_end(text, offset));
    if rest.of(text).trim_start().starts_with("//") { rest.end } else { offset }
}

pub(super) fn line_start(text: &str, offset: u32) -> u32 {
    Span::new(0, offset).of(text).rfind('\n').map_or(0, |newline| newline as u32 + 1)
}

pub(super) fn line_end(text: &str, offset: u32) -> u32 {
    let rest = Span::new(offset, text.len() as u32).of(text);
    offset + rest.find('\n').unwrap_or(rest.len()) as u32
}

/// The spaces and tabs that open the line of an offset.
pub(super) fn indentation(text: &str, offset: u32) -> &str {
    let line = Span::new(line_start(text, offset), line_end(text, offset)).of(text);
    &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
}

/// What the text adds to the indentation after a line that opens a block. Two spaces if it has no such line.
pub(super) fn indentation_step(text: &str) -> &str {
    let lines = || text.lines().filter(|line| !line.trim().is_empty());
    let blocks = lines()
        .zip(lines().skip(1))
        .filter(|(line, _)| line.trim_end().ends_with('{') && !line.trim_start().starts_with('@'));
    let mut steps = blocks.filter_map(|(outer, inner)| indentation(inner, 0).strip_prefix(indentation(outer, 0)));
    steps.find(|step| !step.is_empty()).unwrap_or("  ")
}

pub(super) fn share_a_line(text: &str, one: Span, other: Span) -> bool {
    line_start(text, one.start) <= other.end && other.start <= line_end(text, one.end)
}

/// What to delete for a span to leave no gap: its lines if it has them to itself, and else the spaces on one side.
pub(super) fn with_its_space(text: &str, span: Span) -> Span {
    let (start, end) = (line_start(text, span.start), line_end(text, span.end));
    let (before, after) = (Span::new(start, span.start).of(text), Span::new(span.end, end).of(text));
    match (before.trim_end(), after.trim_start()) {
        ("", "") => {
            let next = (end + 1).min(text.len() as u32);
            let is_between_blank_lines =
                Span::new(0, start).of(text).ends_with("\n\n") && text[next as usize..].starts_with('\n');
            Span::new(start, next + u32::from(is_between_blank_lines))
        }
        (kept, "") => Span::new(start + kept.len() as u32, end),
        (_, kept) => Span::new(span.start, end - kept.len() as u32),
    }
}
