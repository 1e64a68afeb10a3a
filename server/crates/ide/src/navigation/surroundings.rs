//! What stands before the cursor, read from the text: what is being typed rarely parses.

use rascal_light_model::Span;

use super::navigator::Navigator;
use crate::words::is_name_character;

/// The tags whose bodies are code.
pub(super) const CONTRACT_TAGS: [&str; 4] = ["requires", "ensures", "safe", "shape"];

pub(super) struct Surroundings<'a> {
    pub text: &'a str,
    /// The names and single other characters of the code, from the start of the declaration.
    pub words: Vec<Span>,
    /// The brackets that are open, the innermost last.
    pub open: Vec<Bracket>,
    /// The cursor is in a comment, a string or a tag that holds text.
    pub in_prose: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Bracket {
    /// A quote for a string, and `<` for a hole in one.
    pub character: char,
    /// Its position among the words.
    pub word: usize,
    pub commas: usize,
}

impl Navigator {
    pub(super) fn surroundings(&self, offset: u32) -> Surroundings<'_> {
        let start = self.declaration_before(offset).map_or(0, |declaration| declaration.span.start);
        Surroundings::new(self.text(), Span::new(start, offset))
    }
}

impl<'a> Surroundings<'a> {
    pub fn new(text: &'a str, stretch: Span) -> Self {
        let mut this = Self { text, words: Vec::new(), open: Vec::new(), in_prose: false };
        let mut rest = stretch.of(text);
        while let Some(first) = rest.chars().next() {
            let start = stretch.end - rest.len() as u32;
            let length = if this.innermost() == Some('"') {
                Some(this.in_string(first, rest))
            } else {
                this.in_code(first, rest, start)
            };
            this.in_prose = length.is_none();
            rest = length.and_then(|length| rest.get(length..)).unwrap_or_default();
        }
        this.in_prose |= this.innermost() == Some('"');
        this
    }

    /// The word at a position, or nothing if there is none.
    pub fn word(&self, position: usize) -> &'a str {
        self.words.get(position).map_or("", |word| word.of(self.text))
    }

    /// The word this many places before a position.
    pub fn before(&self, position: usize, distance: usize) -> &'a str {
        position.checked_sub(distance).map_or("", |position| self.word(position))
    }

    /// The word this many places from the end; the last is at 1.
    pub fn back(&self, distance: usize) -> &'a str {
        self.before(self.words.len(), distance)
    }

    /// The position of the bracket that the one at this position closes.
    pub fn opening_of(&self, closing: usize) -> Option<usize> {
        let mut depth = 0;
        (0..=closing).rev().find(|&position| {
            depth += i32::from(matches!(self.word(position), ")" | "]" | "}"));
            depth -= i32::from(matches!(self.word(position), "(" | "[" | "{"));
            depth == 0
        })
    }

    /// The name of the tag whose body holds the cursor.
    pub fn tag(&self) -> Option<&'a str> {
        let body = self.open.iter().rev().find(|it| it.character == '{' && self.before(it.word, 2) == "@")?;
        Some(self.before(body.word, 1))
    }

    fn innermost(&self) -> Option<char> {
        self.open.last().map(|bracket| bracket.character)
    }

    fn push(&mut self, character: char) {
        self.open.push(Bracket { character, word: self.words.len(), commas: 0 });
    }

    /// Reads on in a string, and gives the length of what was read.
    fn in_string(&mut self, first: char, rest: &str) -> usize {
        match first {
            '\\' => return rest.chars().take(2).map(char::len_utf8).sum(),
            '"' => _ = self.open.pop(),
            '<' => self.push('<'),
            _ => {}
        }
        first.len_utf8()
    }

    /// Reads on in code, and gives the length of what was read. None if prose starts and does not end.
    fn in_code(&mut self, first: char, rest: &str, start: u32) -> Option<usize> {
        let through = |opening: usize, end: &str| Some(opening + rest.get(opening..)?.find(end)? + end.len());
        let follows_scheme = self.back(1) == ":" && self.words.last().is_some_and(|colon| colon.end == start);
        let is_tag_text = self.back(2) == "@" && self.back(1) != "allow" && !CONTRACT_TAGS.contains(&self.back(1));
        let mut length = first.len_utf8();
        match first {
            _ if first.is_whitespace() => return Some(length),
            '/' if rest.starts_with("//") && !follows_scheme => return through(2, "\n"),
            '/' if rest.starts_with("/*") => return through(2, "*/"),
            '`' => return through(1, "`"),
            '{' if is_tag_text => return balanced_length(rest),
            '"' | '(' | '[' | '{' => self.push(first),
            ')' | ']' | '}' if self.innermost() != Some('<') => _ = self.open.pop(),
            ',' => self.open.last_mut().into_iter().for_each(|bracket| bracket.commas += 1),
            '>' => self.close_hole(),
            _ if first == '\\' || is_name_character(first) => {
                let is_inside = |next: char| is_name_character(next) || (first == '\\' && next == '-');
                length = rest.len() - rest.get(1..).unwrap_or_default().trim_start_matches(is_inside).len();
            }
            _ => {}
        }
        self.words.push(Span::new(start, start + length as u32));
        Some(length)
    }

    /// The hole of `<for (..) {>` ends with its brace still open.
    fn close_hole(&mut self) {
        let characters: Vec<_> = self.open.iter().rev().take(2).map(|bracket| bracket.character).collect();
        let closed = match characters[..] {
            ['<', ..] => 1,
            ['{', '<'] => 2,
            _ => 0,
        };
        self.open.truncate(self.open.len() - closed);
    }
}

/// The length of a text in braces, if it ends.
fn balanced_length(text: &str) -> Option<usize> {
    let mut depth = 0;
    let closing = text.find(|character| {
        depth += i32::from(character == '{') - i32::from(character == '}');
        depth == 0
    });
    closing.map(|closing| closing + 1)
}
