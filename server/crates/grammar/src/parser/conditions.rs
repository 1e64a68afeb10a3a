//! Conditions on what stands around a symbol, and on its text.

use super::Input;
use crate::{CharClass, Symbol};

/// A literal or a character class.
#[derive(Clone, Debug)]
pub enum Terminal {
    Text(Vec<u32>),
    /// In lower case.
    Caseless(Vec<u32>),
    Class(CharClass),
}

fn lower_case(code: u32) -> u32 {
    char::from_u32(code).and_then(|c| c.to_lowercase().next()).map_or(code, u32::from)
}

impl Terminal {
    pub fn of(symbol: &Symbol) -> Option<Self> {
        Some(match symbol.core() {
            Symbol::Literal(text) => Self::Text(text.chars().map(u32::from).collect()),
            Symbol::Caseless(text) => Self::Caseless(text.chars().map(|c| lower_case(c.into())).collect()),
            Symbol::Class(class) => Self::Class(class.clone()),
            _ => return None,
        })
    }

    pub fn length(&self) -> usize {
        match self {
            Self::Text(codes) | Self::Caseless(codes) => codes.len(),
            Self::Class(_) => 1,
        }
    }

    /// A bit for each ASCII character that it may begin with.
    pub fn ascii_beginnings(&self) -> u128 {
        let bit = |code: u32| 1u128.checked_shl(code).unwrap_or(0);
        match self {
            Self::Text(codes) => codes.first().map_or(0, |&code| bit(code)),
            Self::Caseless(codes) => codes
                .first()
                .and_then(|&code| u8::try_from(code).ok())
                .map_or(0, |code| bit(code.into()) | bit(code.to_ascii_uppercase().into())),
            Self::Class(class) => {
                let codes = class.ranges().iter().flat_map(|&(low, high)| low..=high.min(127));
                codes.fold(0, |all, code| all | bit(code))
            }
        }
    }

    pub fn begins(&self, text: &[u32]) -> bool {
        let Some(front) = text.get(..self.length()) else { return false };
        match self {
            Self::Text(codes) => front == codes,
            Self::Caseless(codes) => front.iter().map(|&code| lower_case(code)).eq(codes.iter().copied()),
            Self::Class(class) => class.contains(front[0]),
        }
    }

    fn ends(&self, text: &[u32]) -> bool {
        text.len().checked_sub(self.length()).is_some_and(|start| self.begins(&text[start..]))
    }
}

/// A condition, with its keywords spelt out.
#[derive(Clone, Debug)]
pub enum Restriction {
    Follow(Vec<Terminal>, bool),
    Precede(Vec<Terminal>, bool),
    Exclude(Vec<Terminal>),
    BeginOfLine,
    EndOfLine,
    Column(u32),
}

impl Restriction {
    /// Whether it can be decided where the symbol begins.
    pub fn is_at_start(&self) -> bool {
        matches!(self, Self::Precede(..) | Self::BeginOfLine | Self::Column(_))
    }

    pub fn holds(&self, input: &Input, start: usize, end: usize) -> bool {
        let (before, text, after) = (&input.codes[..start], &input.codes[start..end], &input.codes[end..]);
        let is_break = |code: &u32| *code == u32::from('\n');
        match self {
            Self::Exclude(words) => !words.iter().any(|word| word.length() == text.len() && word.begins(text)),
            Self::Follow(_, true) | Self::EndOfLine if input.ignores_surroundings && after.is_empty() => true,
            Self::Precede(_, true) if input.ignores_surroundings && before.is_empty() => true,
            Self::Follow(words, wanted) => words.iter().any(|word| word.begins(after)) == *wanted,
            Self::Precede(words, wanted) => words.iter().any(|word| word.ends(before)) == *wanted,
            Self::BeginOfLine => before.last().is_none_or(is_break),
            Self::EndOfLine => after.first().is_none_or(|code| is_break(code) || *code == u32::from('\r')),
            Self::Column(column) => {
                let line = before.iter().rev().take(*column as usize + 1).take_while(|code| !is_break(code));
                input.ignores_surroundings || line.count() == *column as usize
            }
        }
    }
}
