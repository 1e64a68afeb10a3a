//! Compiles regular expressions that are written in Java's syntax.

mod source;
mod translate;

use std::convert::Infallible;
use std::sync::Arc;

use fancy_regex::{Regex, RegexBuilder};
use rascal_light_model::core;
use rustc_hash::FxHashMap;

use crate::budget::Meter;
use crate::operators::{Computed, Fault};
pub(crate) use source::{Source, group_name};
use translate::translate;

/// What compiling an expression costs, in steps.
const COMPILATION: u64 = 500;
const BACKTRACK_LIMIT: usize = 100_000;
const MOST_CACHED: usize = 256;

/// What `\w`, `\d` and `\s` hold.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Classes {
    Ascii,
    Unicode,
}

/// By the translated source.
#[derive(Default)]
pub(crate) struct RegexCache(FxHashMap<String, Arc<Regex>>);

impl RegexCache {
    /// The result is right for this text, and perhaps for no other.
    pub fn compile(&mut self, source: &str, text: &str, classes: Classes, meter: &mut Meter) -> Computed<Arc<Regex>> {
        let unsupported = || Fault::Unsupported(format!("the regular expression /{source}/").into());
        let translated = translate(source, text, classes).ok_or_else(unsupported)?;
        meter.charge_each(source.len() / 8 + if may_backtrack(&translated) { BACKTRACK_LIMIT / 256 } else { 0 })?;
        if let Some(compiled) = self.0.get(&translated) {
            return Ok(compiled.clone());
        }
        meter.charge(COMPILATION + 8 * source.len() as u64)?;
        let built = RegexBuilder::new(&translated).backtrack_limit(BACKTRACK_LIMIT).build();
        let compiled = Arc::new(built.map_err(|_| unsupported())?);
        if self.0.len() == MOST_CACHED {
            self.0.clear();
        }
        self.0.insert(translated, compiled.clone());
        Ok(compiled)
    }
}

/// Whether a run could match with it, if each of its holes held a digit.
pub fn regex_compiles(regex: &core::Regex) -> bool {
    let Ok(source) = Source::of::<Infallible>(regex, &mut |_| Ok("1".to_owned()));
    translate(&source.text, "", Classes::Ascii).is_some_and(|translated| Regex::new(&translated).is_ok())
}

/// Back-references and look-around need a search whose length is not known, and so cost a fixed price.
fn may_backtrack(source: &str) -> bool {
    ["(?=", "(?!", "(?<=", "(?<!", "(?>", r"\k<", r"\1", r"\2", r"\3"].iter().any(|mark| source.contains(mark))
}
