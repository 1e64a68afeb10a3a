//! Rascal's reserved words and white space.

/// The words that need a backslash to be used as names, sorted.
pub const RESERVED_WORDS: &[&str] = &[
    "alias",
    "all",
    "anno",
    "any",
    "append",
    "assert",
    "assoc",
    "bag",
    "bool",
    "bracket",
    "break",
    "case",
    "catch",
    "continue",
    "data",
    "datetime",
    "default",
    "dynamic",
    "else",
    "extend",
    "fail",
    "false",
    "filter",
    "finally",
    "for",
    "if",
    "import",
    "in",
    "insert",
    "int",
    "it",
    "join",
    "keyword",
    "layout",
    "lexical",
    "list",
    "loc",
    "lrel",
    "map",
    "mod",
    "module",
    "node",
    "non-assoc",
    "notin",
    "num",
    "o",
    "one",
    "private",
    "public",
    "rat",
    "real",
    "rel",
    "return",
    "set",
    "solve",
    "start",
    "str",
    "switch",
    "syntax",
    "tag",
    "test",
    "throw",
    "throws",
    "true",
    "try",
    "tuple",
    "type",
    "value",
    "visit",
    "void",
    "while",
];

pub fn is_reserved(word: &str) -> bool {
    RESERVED_WORDS.binary_search(&word).is_ok()
}

/// Rascal's white space, and the byte order mark.
pub(crate) fn is_space(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{180E}' | '\u{FEFF}')
}

/// White space within a line.
pub(crate) fn is_indentation(c: char) -> bool {
    c != '\n' && c != '\r' && is_space(c)
}

pub(crate) fn is_word_character(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}

/// The letters, digits and underscores that `text` starts with.
pub(crate) fn leading_word(text: &str) -> &str {
    text.split(|c| !is_word_character(c)).next().unwrap_or_default()
}
