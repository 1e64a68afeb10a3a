//! From the chosen gaps to edits of the text.

use rascal_light_syntax::Span;

use crate::layout::Gap;
use crate::outline::Outline;
use crate::style::Style;

const LINE_ENDS: [char; 2] = ['\r', '\n'];

/// Replaces white space by white space.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    pub span: Span,
    pub text: String,
}

/// The edits must be in order, and must not overlap.
pub fn apply(text: &str, edits: &[Edit]) -> String {
    let (mut result, mut done) = (String::with_capacity(text.len()), 0);
    for edit in edits {
        result.extend([Span::new(done, edit.span.start).of(text), &edit.text]);
        done = edit.span.end;
    }
    result + &text[done as usize..]
}

pub(crate) fn between(text: &str, outline: &Outline, gaps: &[Gap], style: Style, selection: Option<Span>) -> Vec<Edit> {
    let usual_end = line_ends(text).next().unwrap_or("\n");
    let padding = comment_padding(outline, gaps, style);
    let selected = selection.map(|selection| whole_lines(text, selection));
    let mut edits = Vec::new();
    for (index, gap) in gaps.iter().zip(padding).map(Some).chain([None]).enumerate() {
        let span = outline.gap(index);
        let old = span.of(text);
        let breaks = |count| line_ends(old).chain(std::iter::repeat(usual_end)).take(count).collect::<String>();
        let new = match gap {
            _ if index == 0 => old.matches('\u{FEFF}').take(1).collect(),
            None => breaks(1),
            Some((gap, padding)) if gap.breaks == 0 => " ".repeat(gap.spaces + padding),
            // The later lines of a comment or string cannot move, so its first does not either.
            Some((gap, _)) => match old.rsplit_once(LINE_ENDS).filter(|_| outline.piece(index).contains('\n')) {
                Some((_, indentation)) => breaks(gap.breaks) + indentation,
                None => breaks(gap.breaks) + &style.indentation(gap.spaces),
            },
        };
        let edit = Edit { span, text: new };
        let edit = match selected {
            Some(lines) => within(lines, edit, text),
            None => Some(edit),
        };
        edits.extend(edit.filter(|edit| edit.span.of(text) != edit.text).map(|edit| narrowed(edit, text)));
    }
    edits
}

/// Leaves out the start that does not change, so that an editor keeps its cursor and marks there.
fn narrowed(Edit { span, text: new }: Edit, text: &str) -> Edit {
    let same = span.of(text).bytes().zip(new.bytes()).take_while(|(a, b)| a == b && a.is_ascii()).count();
    Edit { span: Span::new(span.start + same as u32, span.end), text: new[same..].to_owned() }
}

fn line_ends(text: &str) -> impl Iterator<Item = &str> {
    text.match_indices(LINE_ENDS).filter_map(|(at, end)| match end {
        "\r" if text[at..].starts_with("\r\n") => Some("\r\n"),
        "\n" if text[..at].ends_with('\r') => None,
        _ => Some(end),
    })
}

/// The extra spaces before each piece. Where the author padded the comments that end adjacent lines, they line up.
fn comment_padding(outline: &Outline, gaps: &[Gap], style: Style) -> Vec<usize> {
    let mut comments = Vec::new();
    let mut line = 0;
    for (index, gap) in gaps.iter().enumerate() {
        line += gap.breaks;
        if index > 0 && gap.breaks == 0 && outline.piece(index).starts_with("//") {
            comments.push((line, index));
        }
        line += outline.piece(index).matches('\n').count();
    }
    let mut padding = vec![0; gaps.len()];
    for run in comments.chunk_by(|(above, _), (below, _)| above + 1 == *below) {
        let is_padded = run.iter().any(|&(_, index)| !matches!(outline.gap(index).of(outline.text), "" | " "));
        let column = run.iter().map(|&(_, index)| gaps[index].column).max().unwrap_or(0);
        if is_padded && column < style.width.into() {
            run.iter().for_each(|&(_, index)| padding[index] = column - gaps[index].column);
        }
    }
    padding
}

/// From the start of the first line that a selection touches to the end of the last, without its line end.
fn whole_lines(text: &str, selection: Span) -> Span {
    let end = text.floor_char_boundary(selection.end as usize);
    let start = text.floor_char_boundary(selection.start as usize).min(end);
    let selected = &text[start..end];
    // A selection that ends where a line starts does not touch that line.
    let end = start + selected.trim_end_matches(LINE_ENDS).len();
    let start = text[..start].rfind(LINE_ENDS).map_or(0, |before| before + 1);
    Span::new(start as u32, text[end..].find(LINE_ENDS).map_or(text.len(), |rest| end + rest) as u32)
}

/// The part of an edit that changes the selected lines. No line outside them is joined to them.
fn within(lines: Span, edit: Edit, text: &str) -> Option<Edit> {
    if lines.covers(edit.span) {
        return Some(edit);
    }
    let (_, indentation) = edit.text.rsplit_once(LINE_ENDS)?;
    let Span { start, end } = edit.span;
    if (lines.start..=lines.end).contains(&end) {
        let old = edit.span.of(text).rsplit(LINE_ENDS).next()?;
        Some(Edit { span: Span::new(end - old.len() as u32, end), text: indentation.to_owned() })
    } else {
        (lines.start..=lines.end).contains(&start).then(|| Edit { span: Span::new(start, lines.end), text: "".into() })
    }
}
