//! Breaks shapes into lines. The result still reads as the same shape.

use rascal_light_analysis::ShapeText;

use crate::words::words;

const WIDTH: usize = 76;
/// A shape of more lines is led by a wider one.
const SHORT: usize = 5;

/// A shape, and the definitions of the names in it, as lines.
pub(crate) struct Layout {
    /// Empty if the shape is just the name that the first definition defines.
    pub(crate) shape: Vec<String>,
    pub(crate) definitions: Vec<String>,
}

impl Layout {
    pub(crate) fn of(shape: &ShapeText) -> Self {
        let is_first_defined = shape.definitions.first().is_some_and(|first| defined_name(first) == shape.text);
        Self {
            shape: if is_first_defined { Vec::new() } else { wrap(&shape.text, 0) },
            definitions: definitions(&shape.definitions),
        }
    }
}

/// The narrowest form of a long shape that is short.
pub(crate) fn wider_form(shape: &ShapeText) -> Option<&str> {
    let Layout { shape: head, definitions } = Layout::of(shape);
    let forms = shape.wider.iter().filter(|_| head.len() + definitions.len() > SHORT);
    forms.map(String::as_str).find(|form| wrap(form, 0).len() <= SHORT)
}

pub(crate) fn defined_name(definition: &str) -> &str {
    definition.split('=').next().unwrap_or_default().trim()
}

/// As the body of a `@shape` tag.
pub(crate) fn definitions(definitions: &[String]) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for definition in definitions {
        if let Some(previous) = lines.last_mut() {
            previous.push(';');
        }
        lines.extend(wrap(definition, defined_name(definition).len() + 1));
    }
    lines
}

/// Fills lines. It breaks between the outermost parts, and within a part only if that is too long by itself.
pub(crate) fn wrap(text: &str, indent: usize) -> Vec<String> {
    let mut lines = vec![String::new()];
    fill(text, 0, indent, &mut lines);
    lines
}

/// Deeper parts are not broken: their indentation would take more room than it saves.
const MAX_DEPTH: usize = 4;

fn fill(text: &str, depth: usize, indent: usize, lines: &mut Vec<String>) {
    for (index, part) in parts(text, depth).into_iter().filter(|part| !part.is_empty()).enumerate() {
        let margin = indent + 2 * depth + if part.starts_with('|') { 0 } else { 2 };
        let width = part.trim_end().chars().count();
        if let Some(line) = lines.last_mut().filter(|line| index > 0 && line.chars().count() + width > WIDTH) {
            line.truncate(line.trim_end().len());
            lines.push(" ".repeat(margin));
        }
        if margin + width > WIDTH && depth < MAX_DEPTH {
            fill(part, depth + 1, indent, lines);
        } else if let Some(line) = lines.last_mut() {
            line.push_str(part);
        }
    }
}

/// Cuts before each `|` or `+` between shapes, and after each `, ` that is in no more than `depth` brackets.
fn parts(text: &str, depth: usize) -> Vec<&str> {
    let (mut parts, mut start, mut offset, mut nesting, mut previous) = (Vec::new(), 0, 0, 0usize, "");
    for word in words(text) {
        let cut = match (previous, word) {
            (" ", "|" | "+") => Some(offset),
            (",", " ") => Some(offset + 1),
            _ => None,
        };
        if let Some(cut) = cut.filter(|_| nesting <= depth) {
            parts.push(&text[start..cut]);
            start = cut;
        }
        match word {
            "(" | "[" | "{" => nesting += 1,
            ")" | "]" | "}" => nesting = nesting.saturating_sub(1),
            _ => {}
        }
        (offset, previous) = (offset + word.len(), word);
    }
    parts.push(&text[start..]);
    parts
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn alternatives_line_up_under_the_equals_sign() {
        let long = "Normal = letter(str) | not(letter(str)) | both(Normal, Normal) | either(Normal, Normal)";
        assert_eq!(
            definitions(&[long.into(), "B = b()".into()]),
            [
                "Normal = letter(str) | not(letter(str)) | both(Normal, Normal)",
                "       | either(Normal, Normal);",
                "B = b()"
            ]
        );
    }

    #[test]
    fn no_line_is_blank() {
        let text = format!("pair({0}, {0}, {0})", format!("a(b(c(d(e({})))))", ["someField"; 9].join(", ")));
        assert!(wrap(&text, 0).iter().all(|line| !line.trim().is_empty()), "{:#?}", wrap(&text, 0));
    }

    #[test]
    fn a_long_part_is_broken_inside_but_never_in_a_string() {
        let text = format!("list[{}]", [r#"word("a | b, c")"#; 12].join(" | "));
        let lines = wrap(&text, 0);
        assert!(lines.len() > 1 && lines.iter().all(|line| line.len() <= WIDTH), "{lines:#?}");
        assert_eq!(lines.iter().map(|line| line.trim()).collect::<Vec<_>>().join(" "), text);
    }
}
