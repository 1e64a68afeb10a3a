//! Follows brackets, strings and comments without parsing. On valid text it is nearly always right; whoever uses it
//! lets the parser confirm.

use crate::words::{is_space, leading_word};
use crate::{MAX_NESTING, Span};

/// An opening mark whose partner has not come yet: a bracket, a quote, or the `<` of a hole.
#[derive(Clone, Copy)]
pub(super) struct Opener {
    pub mark: u8,
    pub offset: usize,
}

pub(super) enum Step {
    /// A character of code, after the brackets have been brought up to date.
    Code(u8),
    /// A closing bracket that does not fit the last opening one.
    Mismatch,
    /// A closing bracket with nothing open.
    Stray,
    /// A comment, or a part of a string, a location or a tag's text.
    Other,
}

pub(super) struct Brackets<'a> {
    text: &'a str,
    pub offset: usize,
    pub open: Vec<Opener>,
}

impl<'a> Brackets<'a> {
    pub fn new(text: &'a str, offset: usize) -> Self {
        Self { text, offset, open: Vec::new() }
    }

    /// The state at the end of `text`.
    pub fn after(text: &'a str) -> Self {
        let mut brackets = Self::new(text, 0);
        brackets.by_ref().for_each(drop);
        brackets
    }

    /// The quote of the string that the scan is in, outside its holes.
    pub fn open_string(&self) -> Option<Opener> {
        self.open.last().copied().filter(|opener| opener.mark == b'"')
    }

    /// Text that closes all that is open.
    pub fn closers(&self) -> String {
        let closer = |opener: &Opener| match opener.mark {
            b'(' => ")",
            b'[' => "]",
            b'{' => "}",
            b'<' => ">",
            _ => "\"",
        };
        self.open.iter().rev().map(closer).collect()
    }

    fn rest(&self) -> &'a str {
        self.text.get(self.offset..).unwrap_or_default()
    }

    fn push(&mut self, mark: u8) {
        self.open.push(Opener { mark, offset: self.offset - 1 });
    }

    /// Whether the innermost thing open is a hole, or a brace of a template such as `<if (c) {>`.
    fn hole_depth(&self) -> Option<usize> {
        match self.open.as_slice() {
            [.., Opener { mark: b'<', .. }] => Some(1),
            [.., Opener { mark: b'<', .. }, Opener { mark: b'{', .. }] => Some(2),
            _ => None,
        }
    }

    fn close(&mut self, opening: u8, closing: u8) -> Step {
        match self.open.last() {
            None => return Step::Stray,
            Some(last) if last.mark == opening => drop(self.open.pop()),
            // The `<}>` of a template.
            Some(last) if last.mark == b'<' && closing == b'}' => {}
            Some(_) => {
                // Look a little way out only, to stay linear.
                if let Some(inner) = self.open.iter().rev().take(4).position(|opener| opener.mark == opening) {
                    self.open.truncate(self.open.len() - inner - 1);
                }
                return Step::Mismatch;
            }
        }
        Step::Code(closing)
    }

    /// Skips to after the next unescaped `mark`, if that comes before any of `stops`.
    fn skip_quoted(&mut self, mark: u8, stops: &[u8]) -> bool {
        let mut bytes = self.rest().bytes().enumerate();
        while let Some((index, byte)) = bytes.next() {
            if byte == mark {
                self.offset += index + 1;
                return true;
            } else if stops.contains(&byte) {
                break;
            } else if byte == b'\\' {
                bytes.next();
            }
        }
        false
    }

    fn code(&mut self, byte: u8) -> Step {
        let rest = self.rest();
        match byte {
            b'(' | b'[' | b'{' => self.push(byte),
            b')' => return self.close(b'(', byte),
            b']' => return self.close(b'[', byte),
            b'}' => return self.close(b'{', byte),
            b'"' => self.push(byte),
            b'\\' => self.offset += 1,
            b'>' => {
                let is_spaced_operator = rest.starts_with([' ', '='])
                    && self.text.as_bytes().get(self.offset.wrapping_sub(2)) == Some(&b' ');
                if let Some(depth) = self.hole_depth().filter(|_| !is_spaced_operator) {
                    self.open.truncate(self.open.len() - depth);
                }
            }
            b'/' if rest.starts_with(['/', '*']) => {
                self.offset += comment_length(self.text.get(self.offset - 1..).unwrap_or_default()) - 1;
                return Step::Other;
            }
            b'\'' if self.skip_quoted(byte, b"\n") => return Step::Other,
            b'`' if self.skip_quoted(byte, b"") => return Step::Other,
            b'|' if starts_scheme(rest) && self.skip_quoted(byte, b"\n") => return Step::Other,
            b'@' => {
                let name = leading_word(rest);
                let body = rest.get(name.len()..).unwrap_or_default();
                if body.starts_with('{') && !is_parsed_tag(name) {
                    self.offset += name.len() + tag_text_length(body).unwrap_or(body.len());
                    return Step::Other;
                }
            }
            _ => {}
        }
        Step::Code(byte)
    }
}

impl Iterator for Brackets<'_> {
    type Item = Step;

    fn next(&mut self) -> Option<Step> {
        let byte = *self.text.as_bytes().get(self.offset)?;
        self.offset += 1;
        if self.open_string().is_none() {
            return Some(self.code(byte));
        }
        match byte {
            b'"' => drop(self.open.pop()),
            b'<' => self.push(byte),
            b'\\' => self.offset += 1,
            _ => {}
        }
        Some(Step::Other)
    }
}

/// What is known of a text's size before it is parsed.
pub(crate) struct Survey {
    /// The first bracket or operator that is nested deeper than the limit.
    pub too_deep: Option<Span>,
    /// The words and the marks outside strings and comments.
    pub tokens: usize,
}

pub(crate) fn survey(text: &str) -> Survey {
    let mut survey = Survey { too_deep: None, tokens: 0 };
    let mut brackets = Brackets::new(text, 0);
    let (mut in_word, mut prefixes, mut questions) = (false, 0, 0);
    while let Some(step) = brackets.next() {
        let byte = if let Step::Code(byte) = step { byte } else { b' ' };
        let is_word = byte.is_ascii_alphanumeric() || byte == b'_';
        if byte.is_ascii_graphic() && !(in_word && is_word) {
            survey.tokens += 1;
            prefixes = if matches!(byte, b'<' | b'-' | b'!') { prefixes + 1 } else { 0 };
            // Until the expression ends, each `?` may wait for a `:`.
            questions = if matches!(byte, b',' | b';') { 0 } else { questions + usize::from(byte == b'?') };
        }
        in_word = is_word;
        if brackets.open.len().max(prefixes).max(questions) > MAX_NESTING && survey.too_deep.is_none() {
            survey.too_deep = Some(Span::new(brackets.offset as u32 - 1, brackets.offset as u32));
        }
    }
    survey
}

fn starts_scheme(text: &str) -> bool {
    text.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || "+-.".contains(c)).starts_with("://")
}

fn is_parsed_tag(name: &str) -> bool {
    matches!(name, "requires" | "ensures" | "safe" | "shape" | "allow")
}

/// The length of the comment that `text` starts with, or 0. One that is never closed runs to the end.
pub(super) fn comment_length(text: &str) -> usize {
    if let Some(body) = text.strip_prefix("/*") {
        body.find("*/").map_or(text.len(), |end| end + 4)
    } else if text.starts_with("//") {
        text.find(['\r', '\n']).unwrap_or(text.len())
    } else {
        0
    }
}

/// `text` without its leading white space and comments.
pub(crate) fn skip_layout(mut text: &str) -> &str {
    loop {
        text = text.trim_start_matches(is_space);
        match comment_length(text) {
            0 => return text,
            length => text = text.get(length..).unwrap_or_default(),
        }
    }
}

/// The length of the `{...}` that `text` starts with, in which only unescaped braces count.
pub(super) fn tag_text_length(text: &str) -> Option<usize> {
    let (mut depth, mut escaped) = (0usize, false);
    for (index, byte) in text.bytes().enumerate() {
        match byte {
            b'{' if !escaped => depth += 1,
            b'}' if !escaped && depth <= 1 => return Some(index + 1),
            b'}' if !escaped => depth -= 1,
            _ => {}
        }
        escaped = byte == b'\\';
    }
    None
}
