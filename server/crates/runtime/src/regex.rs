//! Compiles regular expressions that are written in Java's syntax.

use std::sync::Arc;

use fancy_regex::{Regex, RegexBuilder};
use rustc_hash::FxHashMap;

use crate::budget::Meter;
use crate::operators::{Computed, Fault};

/// What compiling an expression costs, in steps.
const COMPILATION: u64 = 500;
const BACKTRACK_LIMIT: usize = 100_000;
const MOST_CACHED: usize = 256;

#[derive(Default)]
pub(crate) struct RegexCache(FxHashMap<String, Arc<Regex>>);

impl RegexCache {
    pub fn compile(&mut self, source: &str, meter: &mut Meter) -> Computed<Arc<Regex>> {
        meter.charge_each(source.len() / 8 + if may_backtrack(source) { BACKTRACK_LIMIT / 256 } else { 0 })?;
        if let Some(compiled) = self.0.get(source) {
            return Ok(compiled.clone());
        }
        meter.charge(COMPILATION + 8 * source.len() as u64)?;
        let built = RegexBuilder::new(&translate(source)).backtrack_limit(BACKTRACK_LIMIT).build();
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
