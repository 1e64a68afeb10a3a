//! Regular-expression patterns, translated from Java's syntax.

use std::ops::Range;
use std::sync::Arc;

use rascal_light_model::Span;
use rascal_light_model::core::{Regex, RegexPart, Slot};
use rustc_hash::FxHashMap;

use super::goals::Search;
use super::{Interpreter, Run};
use crate::Value;
use crate::budget::Meter;
use crate::operators::{Computed, Fault};

/// What compiling an expression costs, in steps.
const COMPILATION: u64 = 500;
const BACKTRACK_LIMIT: usize = 100_000;
const MOST_CACHED: usize = 256;

#[derive(Default)]
pub(crate) struct Cache(FxHashMap<String, Arc<fancy_regex::Regex>>);

impl Cache {
    /// The source is in Java's syntax.
    pub fn compile(&mut self, source: &str, meter: &mut Meter) -> Computed<Arc<fancy_regex::Regex>> {
        meter.charge_each(source.len() / 8 + if may_backtrack(source) { BACKTRACK_LIMIT / 256 } else { 0 })?;
        if let Some(compiled) = self.0.get(source) {
            return Ok(compiled.clone());
        }
        meter.charge(COMPILATION + 8 * source.len() as u64)?;
        let built = fancy_regex::RegexBuilder::new(&translate(source)).backtrack_limit(BACKTRACK_LIMIT).build();
        let compiled =
            Arc::new(built.map_err(|_| Fault::Unsupported(format!("the regular expression /{source}/").into()))?);
        if self.0.len() == MOST_CACHED {
            self.0.clear();
        }
        self.0.insert(source.to_owned(), compiled.clone());
        Ok(compiled)
    }
}

/// Back-references and look-around need a search whose length is not known, and so cost a fixed price.
fn may_backtrack(source: &str) -> bool {
    ["(?=", "(?!", "(?<=", "(?<!", "(?>", r"\k<", r"\1", r"\2", r"\3"].iter().any(|mark| source.contains(mark))
}

/// Java's classes are ASCII, and it may escape any punctuation.
fn translate(source: &str) -> String {
    let mut translated = String::new();
    let mut characters = source.chars();
    while let Some(character) = characters.next() {
        if character != '\\' {
            translated.push(character);
            continue;
        }
        match characters.next() {
            Some('d') => translated.push_str("[0-9]"),
            Some('D') => translated.push_str("[^0-9]"),
            Some('w') => translated.push_str("[0-9A-Za-z_]"),
            Some('W') => translated.push_str("[^0-9A-Za-z_]"),
            Some('s') => translated.push_str(r"[ \t-\r]"),
            Some('S') => translated.push_str(r"[^ \t-\r]"),
            Some(letter) if letter.is_ascii_alphanumeric() => translated.extend(['\\', letter]),
            Some(other) => translated.push_str(&format!(r"\x{{{:x}}}", u32::from(other))),
            None => translated.push('\\'),
        }
    }
    translated
}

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
        let flags: String = regex.flags.chars().filter(|flag| "ims".contains(*flag)).collect();
        let mut source = if flags.is_empty() { String::new() } else { format!("(?{flags})") };
        let mut groups = Vec::new();
        self.regex_source(&regex.parts, &mut source, &mut groups)?;
        let compiled =
            self.regexes.compile(&source, &mut self.operators.meter).map_err(|fault| self.fault(fault, span))?;

        let mut searched = 0;
        for captures in compiled.captures_iter(text) {
            let captures = captures.map_err(|_| crate::Limit::Steps)?;
            let Some(whole) = captures.get(0) else { break };
            self.operators.meter.charge_each(4 + whole.end().saturating_sub(searched))?;
            searched = whole.end();
            for &(slot, span) in &groups {
                let group = Value::string(captures.name(&group_name(slot)).map_or("", |group| group.as_str()));
                self.observe(span, &group);
                self.declare(slot, Some(group));
            }
            match next(self, whole.range())? {
                Search::More => {}
                ended => return Ok(ended),
            }
        }
        self.operators.meter.charge_each(text.len().saturating_sub(searched) / 4)?;
        Ok(Search::More)
    }
}
