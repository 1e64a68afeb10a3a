//! Guesses where top-level declarations end.

use super::brackets::{Brackets, Step, comment_length, skip_layout, tag_text_length};
use crate::ast::BasicType;
use crate::is_reserved;
use crate::words::{is_indentation, is_space, leading_word};

/// The text from one declaration up to the next line that looks like another and not like a statement of it.
#[derive(Default)]
pub(super) struct Block {
    pub end: usize,
    pub has_stray_closer: bool,
}

impl Block {
    pub fn starting_at(text: &str, start: usize) -> Self {
        let end = block_end(text, code_start(text, start));
        let mut brackets = Brackets::new(text.get(..end).unwrap_or_default(), start);
        Self { end, has_stray_closer: brackets.any(|step| matches!(step, Step::Stray)) }
    }
}

fn rest(text: &str, offset: usize) -> &str {
    text.get(offset..).unwrap_or_default()
}

pub(super) fn code_start(text: &str, offset: usize) -> usize {
    text.len() - skip_layout(rest(text, offset)).len()
}

fn indentation(line: &str) -> usize {
    line.chars().take_while(|&c| is_indentation(c)).filter(|&c| c != '\u{FEFF}').count()
}

fn block_end(text: &str, start: usize) -> usize {
    let line_start = text.get(..start).and_then(|before| before.rfind('\n')).map_or(0, |offset| offset + 1);
    let deepest = indentation(rest(text, line_start));
    let mut offset = start;
    while let Some(line_break) = rest(text, offset).find('\n') {
        offset += line_break + 1;
        let line = rest(text, offset);
        let code = line.trim_start_matches(is_indentation);
        if starts_with_top_level_word(code) || (indentation(line) <= deepest && looks_like_declaration(code)) {
            return offset;
        }
        offset += line.len() - code.len() + comment_length(code);
    }
    text.len()
}

/// Whether the line starts with a word that is not found at the start of a line in a function.
fn starts_with_top_level_word(code: &str) -> bool {
    const WORDS: &[&str] = &[
        "alias", "anno", "data", "extend", "import", "keyword", "layout", "lexical", "module", "public", "syntax",
        "test",
    ];
    let word = leading_word(code);
    WORDS.contains(&word) && rest(code, word.len()).trim_start_matches(is_indentation).starts_with(char::is_alphabetic)
}

fn looks_like_declaration(code: &str) -> bool {
    let line = code.split('\n').next().unwrap_or_default();
    if let Some(tag) = line.strip_prefix('@') {
        return !leading_word(tag).is_empty();
    }
    let line = line.trim_start_matches('&');
    let word = leading_word(line);
    let after = line.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '_' || c == ':');
    match word {
        "tag" | "start" | "private" | "java" => true,
        "default" => !rest(line, word.len()).trim_start().starts_with(':'),
        _ if BasicType::named(word).is_some() => true,
        _ if word.is_empty() || word == "when" || is_reserved(word) => false,
        // `Type name`, where the type may have parameters.
        _ => {
            let after =
                if after.starts_with('[') { after.split_once("] ").map_or("", |(_, after)| after) } else { after };
            let name = after.trim_start_matches(is_space);
            let is_name = name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_' || c == '\\');
            is_name && !is_reserved(leading_word(name))
        }
    }
}

pub(super) fn starts_tag(text: &str, start: usize) -> bool {
    skip_layout(rest(text, start)).starts_with('@')
}

/// The end of the tag or declaration at `start` if its brackets match, and the number of bytes that were scanned.
pub(super) fn item_end(text: &str, start: usize) -> (Option<usize>, usize) {
    let first = code_start(text, start);
    let code = rest(text, first);
    let length = if let Some(tag) = code.strip_prefix('@') {
        tag_length(tag).map(|length| length + 1)
    } else if leading_word(code) == "module" {
        let name = rest(code, "module".len()).trim_start_matches(is_indentation);
        Some(code.len() - name.trim_start_matches(|c| !is_space(c)).len())
    } else {
        let mut brackets = Brackets::new(text, first);
        let end = reaches_end(&mut brackets).then_some(brackets.offset);
        return (end, brackets.offset - start);
    };
    (length.map(|length| first + length), length.unwrap_or(code.len()))
}

fn tag_length(tag: &str) -> Option<usize> {
    let name = leading_word(tag).len();
    let body = rest(tag, name).trim_start_matches(is_space);
    match body.chars().next() {
        Some('{') => Some(tag.len() - body.len() + tag_text_length(body)?),
        Some('=') => tag.find('\n'),
        _ => Some(name),
    }
}

/// Scans to the `;` that ends a declaration, or the `}` that ends a function's body.
fn reaches_end(brackets: &mut Brackets) -> bool {
    let (mut has_parameters, mut has_value) = (false, false);
    while let Some(step) = brackets.next() {
        match step {
            Step::Mismatch | Step::Stray => return false,
            Step::Code(byte) if brackets.open.is_empty() => match byte {
                b';' => return true,
                b'}' if has_parameters && !has_value => return true,
                b')' => has_parameters = true,
                b'=' => has_value = true,
                _ => {}
            },
            _ => {}
        }
    }
    false
}

/// Whether what follows `block` may well belong to it, although it looks like a declaration: it is in a string,
/// or in a body that is not indented.
pub(super) fn layout_misleads(block: &str) -> bool {
    let code = skip_layout(block);
    let brackets = Brackets::after(code);
    if brackets.open_string().is_some() {
        // A string that spans lines on purpose does not end its first line like a statement.
        let first_line = |offset| rest(code, offset).lines().next().unwrap_or_default().trim_end();
        return brackets.open_string().is_some_and(|quote| !first_line(quote.offset).ends_with([';', ')', ',', '}']));
    }
    let in_body = brackets.open.first().is_some_and(|opener| opener.mark == b'{');
    in_body && !code.starts_with('@') && code.lines().all(|line| indentation(line) == 0)
}
