//! From a pattern with named groups and holes to a regular expression in Java's syntax.

use rascal_light_model::Span;
use rascal_light_model::core::{Expr, Regex, RegexPart, Slot};

use crate::value::deeper;

pub(crate) struct Source {
    pub text: String,
    /// The variables that it binds.
    pub groups: Vec<(Slot, Span)>,
}

/// Gives the text of a hole.
type Fill<'f, E> = &'f mut dyn FnMut(&Expr) -> Result<String, E>;

pub(crate) fn group_name(slot: Slot) -> String {
    format!("v{}", slot.0)
}

impl Source {
    pub fn of<E>(regex: &Regex, fill: Fill<E>) -> Result<Self, E> {
        let flags: String = regex.flags.chars().filter(|flag| "dims".contains(*flag)).collect();
        let text = if flags.is_empty() { flags } else { format!("(?{flags})") };
        let mut source = Self { text, groups: Vec::new() };
        source.add(&regex.parts, fill)?;
        Ok(source)
    }

    fn add<E>(&mut self, parts: &[RegexPart], fill: Fill<E>) -> Result<(), E> {
        for part in parts {
            match part {
                RegexPart::Source(text) => self.text.push_str(text),
                RegexPart::Value(expr) => {
                    for character in fill(expr)?.chars() {
                        self.text.extend((!character.is_ascii_alphanumeric()).then_some('\\'));
                        self.text.push(character);
                    }
                }
                RegexPart::Group(slot, span, inner) => {
                    self.groups.push((*slot, *span));
                    self.text.push_str(&format!("(?<{}>", group_name(*slot)));
                    deeper(|| self.add(inner, fill))?;
                    self.text.push(')');
                }
                RegexPart::BackReference(slot) => self.text.push_str(&format!(r"\k<{}>", group_name(*slot))),
            }
        }
        Ok(())
    }
}
