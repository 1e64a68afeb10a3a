//! Whether the cursor is in a production or in the hole of a fragment, read from the text.

/// What can be typed there.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum GrammarPlace {
    Nonterminal,
    /// After `Sort!`, or after a `:` that starts an alternative.
    Label,
    /// After the symbol of a hole.
    Variable,
}

/// `before` runs from the start of the declaration to that of the word that is being typed.
pub(super) fn grammar_place(before: &str) -> Option<GrammarPlace> {
    let first = before.split(|it: char| !it.is_alphabetic()).next()?;
    if ["syntax", "lexical", "layout", "keyword", "start"].contains(&first) {
        in_production(before.split_once('=')?.1)
    } else {
        in_hole(before)
    }
}

/// The characters that no backslash escapes.
fn unescaped(text: &str) -> impl Iterator<Item = (usize, char)> {
    let mut characters = text.char_indices();
    std::iter::from_fn(move || {
        loop {
            match characters.next()? {
                (_, '\\') => _ = characters.next(),
                other => return Some(other),
            }
        }
    })
}

fn in_production(body: &str) -> Option<GrammarPlace> {
    let mut closing = None;
    for (at, character) in unescaped(body) {
        closing = match (closing, character) {
            (Some(end), _) => (end != character).then_some(end),
            (None, ';') => return None,
            (None, '"' | '\'') => Some(character),
            (None, '[') if !body[..at].ends_with(char::is_alphanumeric) => Some(']'),
            (None, '/') if body[at..].starts_with("//") => Some('\n'),
            (None, _) => None,
        };
    }
    let is_reference =
        body.strip_suffix(':').is_some_and(|it| it.trim_end().is_empty() || it.trim_end().ends_with(['|', '>', '(']));
    let place = if is_reference || body.ends_with('!') { GrammarPlace::Label } else { GrammarPlace::Nonterminal };
    closing.is_none().then_some(place)
}

fn in_hole(before: &str) -> Option<GrammarPlace> {
    let (mut is_in_fragment, mut hole) = (false, None);
    for (at, character) in unescaped(before) {
        match character {
            '`' => (is_in_fragment, hole) = (!is_in_fragment && before[..at].trim_end().ends_with(')'), None),
            '<' if is_in_fragment => hole = Some(at + 1),
            '>' => hole = None,
            _ => {}
        }
    }
    let written = &before[hole?..];
    let is_closed = written.matches(['{', '(', '[']).count() == written.matches(['}', ')', ']']).count();
    Some(if is_closed && written.ends_with(' ') && !written.trim().is_empty() {
        GrammarPlace::Variable
    } else {
        GrammarPlace::Nonterminal
    })
}
