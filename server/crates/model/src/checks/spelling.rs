//! Which name a mistyped one was meant to be.

use rascal_light_syntax::ast::Ident;

use super::Checks;
use crate::{Code, Severity};

/// From this many letters on, a name may have two mistakes and still be recognised.
const LONG_NAME: usize = 8;

/// How many names a mistyped one is compared with, so that a module full of both costs no more than a long one.
pub const MAX_COMPARED: usize = 4000;

/// How many slips of the finger turn `meant` into `typed`, if they are few. Case does not count.
pub fn slips(typed: &str, meant: &str) -> Option<usize> {
    let allowed = match typed.len().min(meant.len()) {
        ..3 => 0,
        3..LONG_NAME => 1,
        _ => 2,
    };
    // Short names that start differently, such as `AST` and `CST`, are different words.
    let start = |name: &str| [0, 1].map(|at| name.as_bytes().get(at).map(u8::to_ascii_lowercase));
    let ([first, second], other) = (start(typed), start(meant));
    let starts_alike = first == other[0] || [second, first] == other;
    let is_near = typed.len().abs_diff(meant.len()) <= allowed && (starts_alike || allowed == 2);
    is_near
        .then(|| strsim::osa_distance(&typed.to_lowercase(), &meant.to_lowercase()))
        .filter(|&count| count <= allowed)
}

pub fn nearest<'a>(typed: &str, names: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let others = names.into_iter().take(MAX_COMPARED).filter(|&name| name != typed);
    others.filter_map(|name| Some((slips(typed, name)?, name))).min().map(|(_, name)| name)
}

/// A further line for a message, or nothing.
pub fn suggestion(meant: Option<&str>) -> String {
    meant.map(|meant| format!("\nDid you mean `{meant}`?")).unwrap_or_default()
}

/// Whether `typed` is hardly a name in its own right, as `toInts` or `getY` next to `toInt` or `getX` would be: two
/// letters are swapped, or one inside the word is missing or too many.
pub(super) fn is_sure_slip(typed: &str, meant: &str) -> bool {
    let (typed, meant) = (typed.as_bytes(), meant.as_bytes());
    let (short, long) = if typed.len() <= meant.len() { (typed, meant) } else { (meant, typed) };
    let same = short.iter().zip(long).take_while(|(one, other)| one == other).count();
    match (&short[same..], &long[same..]) {
        _ if long.len() < 5 => false,
        ([a, b, rest @ ..], [c, d, other @ ..]) if rest == other => (a, b) == (d, c),
        (rest, [extra, other @ ..]) => {
            same > 1 && !rest.is_empty() && rest == other && extra.is_ascii_lowercase() && rest[0].is_ascii_lowercase()
        }
        _ => false,
    }
}

impl Checks<'_> {
    /// A name that resolves to nothing, and may come from a module that was not found. One that the author has
    /// written twice is taken to be meant.
    pub fn doubtful<'a>(&mut self, name: &Ident, meant: impl FnOnce() -> Option<&'a str>) {
        let Some(meant) = self.is_on.then(meant).flatten().filter(|meant| is_sure_slip(&name.name, meant)) else {
            return;
        };
        let words = self.program.text(self.program.root()).split(|it: char| !it.is_alphanumeric() && it != '_');
        if words.filter(|&word| name.name == word).nth(1).is_none() {
            let message = format!("unknown name `{}`{}", name.name, suggestion(Some(meant)));
            self.report(Code::UnknownName, Severity::Warning, name.span, message);
        }
    }
}
