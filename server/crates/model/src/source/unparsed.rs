//! A guess at what text that does not parse may declare, from its words alone.

/// The keywords that a call can follow, and that are no result type.
const NO_TYPES: [&str; 14] = [
    "append", "assert", "case", "catch", "do", "else", "in", "insert", "join", "notin", "return", "throw", "try",
    "when",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    DataType,
    /// A function, a constructor, or the label of a production. Each takes the calls of its name.
    Callable,
    Other,
}

pub struct Word<'t> {
    pub text: &'t str,
    pub end: usize,
    pub role: Role,
}

fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

pub fn words(text: &str) -> impl Iterator<Item = Word<'_>> {
    let (mut end, mut previous, mut in_data, mut in_grammar) = (0, "", false, false);
    std::iter::from_fn(move || {
        let start = end + text[end..].find(is_in_word)?;
        end = text[start..].find(|it| !is_in_word(it)).map_or(text.len(), |length| start + length);
        let (before, word) = (text[..start].trim_end_matches('\\').trim_end(), &text[start..end]);
        let is_callable = match text[end..].trim_start().chars().next() {
            Some('(') => ends_with_type(before, previous) || (in_data && before.ends_with(['=', '|'])),
            Some(':') => in_grammar,
            _ => false,
        };
        let role = match previous {
            "data" => Role::DataType,
            _ if is_callable => Role::Callable,
            _ => Role::Other,
        };
        in_data |= word == "data";
        in_grammar |= matches!(word, "syntax" | "lexical" | "layout" | "keyword");
        previous = word;
        Some(Word { text: word, end, role })
    })
}

fn ends_with_type(text: &str, last_word: &str) -> bool {
    let is_indented = || text.rsplit('\n').next().is_some_and(|line| line.starts_with([' ', '\t']));
    text.ends_with(']')
        || (text.ends_with(')') && !is_indented())
        || (text.ends_with(is_in_word) && !NO_TYPES.contains(&last_word))
}

#[cfg(test)]
mod tests {
    use super::{Role, words};

    fn named(text: &str, role: Role) -> Vec<&str> {
        words(text).filter(|word| word.role == role).map(|word| word.text).collect()
    }

    #[test]
    fn functions_are_told_from_calls() {
        let text = "list[int] f(int x) = g(x) @\nint \\h (int y) {\n  if (y > 0) k(y); return m(y); }";
        assert_eq!(named(text, Role::Callable), ["f", "h"]);
    }

    #[test]
    fn constructors_and_labels_take_calls() {
        let text = "data E = a() | b(E e) @ syntax S = left add: S \"+\" S > one : \"1\"";
        assert_eq!(named(text, Role::DataType), ["E"]);
        assert_eq!(named(text, Role::Callable), ["a", "b", "add", "one"]);
    }
}
