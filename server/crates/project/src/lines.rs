//! Between byte offsets and lines and columns.

use ropey::{Rope, RopeSlice};

/// What a column counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    Utf8,
    Utf16,
    Characters,
}

/// Both parts count from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    pub line: u32,
    pub column: u32,
}

/// A text, indexed by line. A position past the end of a line or of the text means that end.
#[derive(Clone, Debug)]
pub struct Lines(Rope);

impl Lines {
    pub fn new(text: &str) -> Self {
        Self(Rope::from_str(text))
    }

    pub fn text(&self) -> String {
        String::from(&self.0)
    }

    pub fn position(&self, offset: u32, encoding: Encoding) -> Position {
        let character = self.0.byte_to_char((offset as usize).min(self.0.len_bytes()));
        let line = self.0.char_to_line(character);
        let before = self.0.slice(self.0.line_to_char(line)..character);
        Position { line: line as u32, column: width(before, encoding) as u32 }
    }

    pub fn offset(&self, position: Position, encoding: Encoding) -> u32 {
        self.0.char_to_byte(self.character(position, encoding)) as u32
    }

    /// Replaces what lies between two positions.
    pub fn replace(&mut self, range: [Position; 2], encoding: Encoding, text: &str) {
        let [one, other] = range.map(|position| self.character(position, encoding));
        let start = one.min(other);
        self.0.remove(start..one.max(other));
        self.0.insert(start, text);
    }

    /// What ends the first line.
    pub fn line_ending(&self) -> &'static str {
        let first = self.0.line(0);
        if first.len_chars() - without_ending(first).len_chars() == 2 { "\r\n" } else { "\n" }
    }

    fn character(&self, position: Position, encoding: Encoding) -> usize {
        let Some(line) = self.0.get_line(position.line as usize).map(without_ending) else {
            return self.0.len_chars();
        };
        let column = (position.column as usize).min(width(line, encoding));
        let within = match encoding {
            Encoding::Utf8 => line.byte_to_char(column),
            Encoding::Utf16 => line.utf16_cu_to_char(column),
            Encoding::Characters => column,
        };
        self.0.line_to_char(position.line as usize) + within
    }
}

fn width(text: RopeSlice, encoding: Encoding) -> usize {
    match encoding {
        Encoding::Utf8 => text.len_bytes(),
        Encoding::Utf16 => text.len_utf16_cu(),
        Encoding::Characters => text.len_chars(),
    }
}

fn without_ending(line: RopeSlice) -> RopeSlice {
    let ending = line.chars_at(line.len_chars()).reversed().take_while(|c| matches!(c, '\r' | '\n')).count();
    line.slice(..line.len_chars() - ending)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn at(line: u32, column: u32) -> Position {
        Position { line, column }
    }

    #[test]
    fn a_column_counts_in_its_encoding() {
        let lines = Lines::new("a\r\né😀x");
        for (encoding, column) in [(Encoding::Utf8, 6), (Encoding::Utf16, 3), (Encoding::Characters, 2)] {
            assert_eq!(lines.position(9, encoding), at(1, column));
            assert_eq!(lines.offset(at(1, column), encoding), 9);
        }
    }

    #[test]
    fn positions_out_of_range_are_clamped() {
        let lines = Lines::new("ab\r\n😀");
        assert_eq!(lines.offset(at(0, 99), Encoding::Utf16), 2);
        assert_eq!(lines.offset(at(9, 0), Encoding::Utf16), 8);
        assert_eq!(lines.offset(at(1, 1), Encoding::Utf16), 4, "inside a surrogate pair");
        assert_eq!(lines.position(99, Encoding::Utf16), at(1, 2));
    }

    #[test]
    fn a_reversed_range_is_still_replaced() {
        let mut lines = Lines::new("one\ntwo");
        lines.replace([at(1, 1), at(0, 2)], Encoding::Utf16, "-");
        assert_eq!(lines.text(), "on-wo");
    }
}
