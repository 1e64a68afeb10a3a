//! A light reading of Rascal text that the analysis printed or that already parses.

use rascal_light_syntax::is_reserved;

/// Splits a text into names, whole string literals, and single other characters.
pub(crate) fn words(text: &str) -> impl Iterator<Item = &str> {
    let mut rest = text;
    std::iter::from_fn(move || {
        let first = rest.chars().next()?;
        let run = |is_inside: fn(char) -> bool| rest[1..].find(|c| !is_inside(c)).map_or(rest.len(), |end| end + 1);
        let length = match first {
            '"' => string_length(rest),
            '\\' => run(|c| is_name_character(c) || c == '-'),
            _ if is_name_character(first) => run(is_name_character),
            _ => first.len_utf8(),
        };
        let word;
        (word, rest) = rest.split_at(length);
        Some(word)
    })
}

pub(crate) fn is_name_character(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_'
}

/// The name without its backslash, or why it is none.
pub(crate) fn valid_name(written: &str) -> Result<&str, String> {
    let (name, is_escaped) = written.strip_prefix('\\').map_or((written, false), |name| (name, true));
    let starts_well = name.starts_with(|first: char| is_name_character(first) && !first.is_ascii_digit());
    if !starts_well || name == "_" || !name.chars().all(|it| is_name_character(it) || (is_escaped && it == '-')) {
        Err(format!("`{written}` is not a name: use letters, digits and `_`, and start with a letter."))
    } else if is_reserved(name) && !is_escaped {
        Err(format!("`{name}` is a reserved word: write `\\{name}` to use it as a name."))
    } else {
        Ok(name)
    }
}

fn string_length(text: &str) -> usize {
    let mut characters = text.char_indices().skip(1);
    while let Some((offset, character)) = characters.next() {
        match character {
            '\\' => _ = characters.next(),
            '"' => return offset + 1,
            _ => {}
        }
    }
    text.len()
}

/// The first of `stem`, `stem2`, `stem3`... that is free.
pub(crate) fn fresh_name(stem: &str, is_taken: impl Fn(&str) -> bool) -> String {
    let stem: String = stem.chars().filter(|&c| is_name_character(c)).collect();
    let (mut name, mut number) = (stem.clone(), 1);
    while is_taken(&name) {
        number += 1;
        name = format!("{stem}{number}");
    }
    name
}

/// The text on one line, cut to `limit` characters.
pub(crate) fn abridged(text: &str, limit: usize) -> String {
    let line = text.lines().map(str::trim).collect::<Vec<_>>().join(" ");
    if line.chars().count() <= limit { line } else { line.chars().take(limit - 1).chain(['…']).collect() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn strings_and_escaped_names_are_one_word() {
        let found: Vec<_> = words(r#"\a-b("x\"|é", T1)é"#).collect();
        assert_eq!(found, [r"\a-b", "(", r#""x\"|é""#, ",", " ", "T1", ")", "é"]);
    }
}
