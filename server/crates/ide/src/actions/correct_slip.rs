//! Writes the name that a message suggests.

use rascal_light_model::{Code, Span, escape, slips};
use rascal_light_project::File;

use super::action::{Action, Edit, Effect};
use crate::Problem;
use crate::words::words;

/// What stands before a suggested name.
const SUGGESTIONS: [&str; 3] = ["\nDid you mean `", "; did you mean `", ". Name it `"];

pub(super) fn offer(file: &File, problem: &Problem) -> Option<Action> {
    let (_, rest) = SUGGESTIONS.iter().find_map(|phrase| problem.message.split_once(phrase))?;
    let (meant, _) = rest.split_once('`')?;
    let (span, text) = match problem.code {
        Code::UnresolvedImport | Code::ModuleName => (problem.span, meant.to_owned()),
        _ => (mistyped(file.text(), problem.span, meant)?, escape(meant)),
    };
    let title = format!("Change {} to {text}", span.of(file.text()));
    Some(Action::quick_fix(title, Effect::Edit(vec![Edit { span, text }])))
}

/// A missing field is reported on the whole expression, which it ends.
fn mistyped(text: &str, within: Span, meant: &str) -> Option<Span> {
    let spans = words(within.of(text)).scan(within.start, |start, word| {
        let end = *start + word.len() as u32;
        Some(Span::new(std::mem::replace(start, end), end))
    });
    let is_slip = |word: &str| word != meant && slips(word, meant).is_some();
    spans.filter(|span| is_slip(span.of(text).trim_start_matches('\\'))).last()
}
