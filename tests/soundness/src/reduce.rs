//! Shrinks a module while it keeps some property. It knows only indentation and brackets, so it works on any text.

use std::collections::HashSet;
use std::ops::Range;

/// The text that is left when no single cut keeps the property.
pub fn reduce<E>(text: &str, mut keeps: impl FnMut(&str) -> Result<bool, E>) -> Result<String, E> {
    let (mut text, mut tried) = (text.to_owned(), HashSet::new());
    loop {
        let before = text.len();
        for cuts in [line_cuts, bracket_cuts] {
            // From the end, where the callers are.
            let (mut limit, mut pending) = (text.len(), cuts(&text));
            while let Some((place, replacement)) = pending.pop() {
                let smaller = [&text[..place.start], &replacement, &text[place.end..]].concat();
                if place.start <= limit
                    && smaller.len() < text.len()
                    && tried.insert(smaller.clone())
                    && keeps(&smaller)?
                {
                    (limit, pending, text) = (place.start, cuts(&smaller), smaller);
                }
            }
        }
        if text.len() == before {
            return Ok(text);
        }
    }
}

/// A part of the text and what to put there. Of those with one start, the boldest comes last.
type Cut = (Range<usize>, String);

/// Drops a paragraph, a line, or a line with the block that it opens; or keeps just that block.
fn line_cuts(text: &str) -> Vec<Cut> {
    let lines: Vec<_> = text.split_inclusive('\n').collect();
    let offset = |line: usize| lines[..line.min(lines.len())].iter().map(|line| line.len()).sum::<usize>();
    let indentation = |line: &str| line.len() - line.trim_start_matches(' ').len();
    let mut cuts = Vec::new();
    for (index, line) in lines.iter().enumerate().skip(1) {
        let until =
            |ends: &dyn Fn(&str) -> bool| (index + 1..lines.len()).find(|&at| ends(lines[at])).unwrap_or(lines.len());
        cuts.push((offset(index)..offset(index + 1), String::new()));
        if line.trim_end().ends_with('{') {
            let close = until(&|later| indentation(later) <= indentation(line) && !later.trim_end().ends_with('{'));
            let first_close = until(&|later| indentation(later) <= indentation(line));
            let block = lines[index + 1..first_close].iter().map(|line| line.strip_prefix("  ").unwrap_or(line));
            cuts.push((offset(index)..offset(close + 1), block.collect()));
            cuts.push((offset(index)..offset(close + 1), String::new()));
        }
    }
    let paragraphs = (1..lines.len()).filter(|&index| lines[index] == "\n").map(|index| {
        let end = (index + 1..lines.len()).find(|&at| lines[at] == "\n").unwrap_or(lines.len());
        (offset(index)..offset(end), String::new())
    });
    // These are tried first.
    cuts.extend(paragraphs);
    cuts
}

/// Their brackets stay as they are, since a part of one would make the program ill-typed.
const TYPES: &[&str] = &["list", "set", "map", "rel", "lrel", "tuple", "type", "Maybe", "Box"];

/// Replaces a bracketed term, with the name before it, by one of its parts or a plain value; or drops a part.
fn bracket_cuts(text: &str) -> Vec<Cut> {
    let mut open: Vec<(usize, Vec<usize>)> = Vec::new();
    let mut cuts = Vec::new();
    for (at, character) in text.char_indices() {
        let rest = &text[at..];
        let is_operator = |operator: &&str| rest.starts_with(*operator);
        match character {
            '(' | '[' | '{' => open.push((at, vec![at])),
            ')' | ']' | '}' => {
                let Some((start, mut separators)) = open.pop() else { continue };
                separators.push(at);
                let name = text[..start].trim_end_matches(|c: char| c.is_alphanumeric()).len();
                if TYPES.contains(&&text[name..start]) {
                    continue;
                }
                for pair in separators.windows(2) {
                    let part =
                        text[pair[0] + 1..pair[1]].trim_start_matches(['&', '|', '+', '-', '*', '?', ':', ' ']).trim();
                    cuts.push((name..at + 1, part.to_owned()));
                    let dropped = if pair[0] == start { start + 1..(pair[1] + 1).min(at) } else { pair[0]..pair[1] };
                    cuts.push((dropped, String::new()));
                }
                cuts.extend(["true", "_", "[]", "0"].map(|plain| (name..at + 1, plain.to_owned())));
            }
            _ if [",", " && ", " || ", " + ", " - ", " * ", " ? ", " : ", " | "].iter().any(is_operator) => {
                open.last_mut().into_iter().for_each(|(_, separators)| separators.push(at));
            }
            _ => {}
        }
    }
    cuts.sort_by_key(|(place, _)| place.start);
    cuts
}
