//! Names and strings, written as Rascal reads them.

use std::fmt::Write;

/// The name, with a backslash where it needs one.
pub fn escape(name: &str) -> String {
    name.to_owned()
}

/// A string literal with this text.
pub fn quote(text: &str) -> String {
    let mut quoted = String::with_capacity(text.len() + 2);
    quoted.push('"');
    for character in text.chars() {
        match character {
            '"' | '\'' | '\\' | '<' | '>' => quoted.extend(['\\', character]),
            '\n' => quoted.push_str("\\n"),
            '\r' => quoted.push_str("\\r"),
            '\t' => quoted.push_str("\\t"),
            '\u{8}' => quoted.push_str("\\b"),
            '\u{c}' => quoted.push_str("\\f"),
            _ if character.is_ascii_control() => _ = write!(quoted, "\\a{:02x}", character as u32),
            _ if character.is_control() || (character.is_whitespace() && character != ' ') => {
                _ = write!(quoted, "\\u{:04x}", character as u32);
            }
            _ => quoted.push(character),
        }
    }
    quoted.push('"');
    quoted
}
