//! Regular-expression patterns.

use std::ops::Range;

use rascal_light_model::Span;
use rascal_light_model::core::{Regex, RegexPart, Slot};

use super::goals::Search;
use super::{Interpreter, Run};
use crate::regex::Classes;
use crate::{Limit, Value};

fn group_name(slot: Slot) -> String {
    format!("v{}", slot.0)
}

/// Is told where in the text the expression was found.
type Found<'n, 'a> = &'n mut dyn FnMut(&mut Interpreter<'a>, Range<usize>) -> Run<Search>;

impl<'a> Interpreter<'a> {
    fn regex_source(&mut self, parts: &[RegexPart], source: &mut String, groups: &mut Vec<(Slot, Span)>) -> Run<()> {
        for part in parts {
            match part {
                RegexPart::Source(text) => source.push_str(text),
                RegexPart::Value(expr) => {
                    let value = self.value(expr)?;
                    let text = self.operators.text(&value).map_err(|fault| self.fault(fault, expr.span))?;
                    for character in text.chars() {
                        source.extend((!character.is_ascii_alphanumeric()).then_some('\\'));
                        source.push(character);
                    }
                }
                RegexPart::Group(slot, span, inner) => {
                    groups.push((*slot, *span));
                    source.push_str(&format!("(?<{}>", group_name(*slot)));
                    self.step(|this| this.regex_source(inner, source, groups))?;
                    source.push(')');
                }
                RegexPart::BackReference(slot) => source.push_str(&format!(r"\k<{}>", group_name(*slot))),
            }
        }
        Ok(())
    }

    pub(super) fn match_regex(&mut self, regex: &Regex, text: &str, span: Span, next: Found<'_, 'a>) -> Run<Search> {
        let flags: String = regex.flags.chars().filter(|flag| "dims".contains(*flag)).collect();
        let mut source = if flags.is_empty() { String::new() } else { format!("(?{flags})") };
        let mut groups = Vec::new();
        self.regex_source(&regex.parts, &mut source, &mut groups)?;
        let compiled = self
            .regexes
            .compile(&source, text, Classes::Unicode, &mut self.operators.meter)
            .map_err(|fault| self.fault(fault, span))?;

        let (mut searched, mut from) = (0, Some(0));
        while let Some(start) = from {
            let Some(captures) = compiled.captures_from_pos(text, start).map_err(|_| Limit::Steps)? else { break };
            let Some(whole) = captures.get(0) else { break };
            // As in Java, an empty match may follow directly on one that is not empty.
            let skipped =
                if whole.range().is_empty() { text[whole.end()..].chars().next().map(char::len_utf8) } else { Some(0) };
            from = skipped.map(|skipped| whole.end() + skipped);
            self.operators.meter.charge_each(4 + whole.end().saturating_sub(searched))?;
            searched = whole.end();
            for &(slot, span) in &groups {
                let group = Value::string(captures.name(&group_name(slot)).map_or("", |group| group.as_str()));
                self.observe(span, &group);
                self.bind_local(slot, group);
            }
            match next(self, whole.range())? {
                Search::More => {}
                ended => return Ok(ended),
            }
        }
        self.operators.meter.charge_each(1 + text.len().saturating_sub(searched) / 4)?;
        Ok(Search::More)
    }
}
