//! From Java's regular expressions to those of `fancy_regex`.
//!
//! Java's anchors need look-around, and Unicode's classes are slow to compile. Both are left out where the text
//! that will be searched cannot tell the difference.

use super::Classes;

const LINE_BREAKS: [char; 5] = ['\n', '\r', '\u{85}', '\u{2028}', '\u{2029}'];
const LINE_BREAK: &str = r"\n\r\x{85}\x{2028}\x{2029}";
/// Not between the two characters of one line break.
const NOT_IN_BREAK: &str = r"(?!(?<=\r)\n)";

#[derive(Clone, Copy, Default)]
struct Flags {
    multiline: bool,
    dot_all: bool,
    /// Only a line feed ends a line.
    unix_lines: bool,
}

struct Translator<'a> {
    rest: &'a str,
    text: &'a str,
    classes: Classes,
    translated: String,
    flags: Flags,
    /// The flags to restore at the end of each open group.
    groups: Vec<Flags>,
    open_classes: usize,
}

/// `None` for what Java refuses, where that is plain to see.
pub(super) fn translate(source: &str, text: &str, classes: Classes) -> Option<String> {
    let mut translator = Translator {
        rest: source,
        text,
        classes,
        translated: String::new(),
        flags: Flags::default(),
        groups: Vec::new(),
        open_classes: 0,
    };
    while let Some(character) = translator.next() {
        translator.character(character)?;
    }
    Some(translator.translated)
}

impl<'a> Translator<'a> {
    fn next(&mut self) -> Option<char> {
        let character = self.rest.chars().next()?;
        self.rest = &self.rest[character.len_utf8()..];
        Some(character)
    }

    /// Takes at most this many ASCII characters that pass the test.
    fn take(&mut self, most: usize, test: impl Fn(u8) -> bool) -> &'a str {
        let (taken, rest) = self.rest.split_at(self.rest.bytes().take(most).take_while(|&byte| test(byte)).count());
        self.rest = rest;
        taken
    }

    fn push(&mut self, text: &str) {
        self.translated.push_str(text);
    }

    fn push_code(&mut self, code: u32) {
        self.push(&format!(r"\x{{{code:x}}}"));
    }

    fn line_break(&self) -> &'static str {
        if self.flags.unix_lines { r"\n" } else { LINE_BREAK }
    }

    fn has_only_line_feeds(&self) -> bool {
        self.flags.unix_lines || !self.text.contains(&LINE_BREAKS[1..])
    }

    fn character(&mut self, character: char) -> Option<()> {
        match (character, self.open_classes > 0) {
            ('\\', _) => self.escape()?,
            ('[', _) => {
                self.open_classes += 1;
                let negation = self.take(1, |byte| byte == b'^');
                self.push(&format!("[{negation}"));
                if !self.take(1, |byte| byte == b']').is_empty() {
                    self.push(r"\]");
                } else if self.rest.starts_with(':') {
                    // Or else it would start a POSIX class.
                    self.push("[:]");
                }
            }
            (']', true) => {
                self.open_classes -= 1;
                self.push("]");
            }
            ('-', true) if self.rest.starts_with('-') => return None,
            ('~', true) if self.rest.starts_with('~') => {}
            ('{', false) if !self.rest.starts_with(|digit: char| digit.is_ascii_digit()) => return None,
            ('(', false) => self.open_group(),
            (')', false) => {
                self.flags = self.groups.pop()?;
                self.push(")");
            }
            ('.', false) if self.flags.dot_all => self.push("(?s:.)"),
            ('.', false) => self.push(&format!("[^{}]", self.line_break())),
            ('^', false) if self.flags.multiline => self.start_of_line(),
            ('$', false) if self.flags.multiline => self.end_of_line(),
            ('$', false) => self.end_of_text(),
            _ => self.translated.push(character),
        }
        Some(())
    }

    /// Acts on the flags that concern lines, and passes on the others.
    fn open_group(&mut self) {
        let outer = self.flags;
        let header = self.rest.strip_prefix('?').and_then(|rest| {
            let (letters, after) = rest.split_at(rest.find(|letter| !"idmsuUx-".contains(letter))?);
            Some((letters, after)).filter(|_| after.starts_with([')', ':']))
        });
        let Some((letters, after)) = header else {
            self.groups.push(outer);
            return self.push("(");
        };
        let (on, off) = letters.split_once('-').unwrap_or((letters, ""));
        let set = |letter: char, was: bool| (was || on.contains(letter)) && !off.contains(letter);
        self.flags = Flags {
            multiline: set('m', outer.multiline),
            dot_all: set('s', outer.dot_all),
            unix_lines: set('d', outer.unix_lines),
        };
        let (end, rest) = after.split_at(1);
        self.rest = rest;
        self.groups.extend((end == ":").then_some(outer));
        let [on, off] = [on, off].map(|letters| letters.replace(['d', 'm', 's', 'u', 'U'], ""));
        self.push(&format!("(?{on}-m{off}{end}"));
    }

    /// No line starts at the end of the text.
    fn start_of_line(&mut self) {
        if self.has_only_line_feeds() && !self.text.is_empty() && !self.text.ends_with('\n') {
            return self.push("(?m:^)");
        }
        let guard = if self.flags.unix_lines { "" } else { NOT_IN_BREAK };
        self.push(&format!(r"(?:(?<![^{}]){guard}(?!\z))", self.line_break()));
    }

    fn end_of_line(&mut self) {
        if self.has_only_line_feeds() {
            return self.push("(?m:$)");
        }
        self.push(&format!(r"(?:(?![^{LINE_BREAK}]){NOT_IN_BREAK})"));
    }

    /// Also before a line break that ends the text.
    fn end_of_text(&mut self) {
        match (self.text.ends_with(LINE_BREAKS), self.flags.unix_lines) {
            (false, _) => self.push(r"\z"),
            (true, true) => self.push(r"(?=\n?\z)"),
            (true, false) => self.push(&format!(r"(?:(?=(?:\r\n|[{LINE_BREAK}])?\z){NOT_IN_BREAK})")),
        }
    }

    fn escape(&mut self) -> Option<()> {
        match self.next()? {
            'Q' => {
                let (quoted, rest) = self.rest.split_once(r"\E").unwrap_or((self.rest, ""));
                self.rest = rest;
                quoted.chars().for_each(|character| self.push_code(character.into()));
            }
            '0' => {
                let most = if self.rest.starts_with(['0', '1', '2', '3']) { 3 } else { 2 };
                let digits = self.take(most, |byte| (b'0'..=b'7').contains(&byte));
                self.push_code(u32::from_str_radix(digits, 8).ok()?);
            }
            'c' => {
                let letter = self.next()?;
                self.push_code(u32::from(letter) ^ 64);
            }
            'Z' => self.end_of_text(),
            letter @ ('p' | 'P' | 'x') if self.rest.starts_with('{') => {
                let name = self.take(usize::MAX, |byte| byte.is_ascii() && byte != b'}');
                self.push(&format!(r"\{letter}{name}"));
            }
            letter if letter.is_ascii_alphanumeric() => match self.members(letter.to_ascii_lowercase()) {
                Some(members) => self.push(&format!("[{}{members}]", if letter.is_uppercase() { "^" } else { "" })),
                None => self.translated.extend(['\\', letter]),
            },
            other => self.push_code(other.into()),
        }
        Some(())
    }

    /// The members of a class that `fancy_regex` does not read as wanted.
    fn members(&self, class: char) -> Option<&'static str> {
        let if_ascii = |members| (self.classes == Classes::Ascii || self.text.is_ascii()).then_some(members);
        match class {
            'd' => if_ascii("0-9"),
            'w' => if_ascii("0-9A-Za-z_"),
            's' => if_ascii(r" \t-\r"),
            'h' => Some(r" \t\xa0\x{1680}\x{180e}\x{2000}-\x{200a}\x{202f}\x{205f}\x{3000}"),
            'v' => Some(r"\n-\r\x{85}\x{2028}\x{2029}"),
            _ => None,
        }
    }
}
