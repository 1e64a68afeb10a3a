//! Scanning a string: the cases see each suffix, and the string is put together from what they give.

use rascal_light_model::core::{PatternKind, Pitfall};
use rascal_light_model::{Dialect, Name, Type};
use rascal_light_shapes::{Lattice, Shape, Strings};

use super::Traversal;
use super::rewrite::{Replacement, Rewrite};
use crate::domain::rewriting::Rule;
use crate::interpret::{About, Frame};

/// Longer strings are taken to have any suffixes.
const LONGEST_SPLIT: usize = 32;

fn proper_suffixes(strings: &Strings) -> Strings {
    match strings.finite().filter(|texts| texts.iter().map(|text| text.len()).sum::<usize>() <= LONGEST_SPLIT) {
        Some(texts) => Strings::of(
            texts.iter().flat_map(|text| text.char_indices().skip(1).map(|(at, _)| Name::from(&text[at..]))),
        ),
        None => Strings::not_empty(),
    }
}

/// Strings with one of these endings after something else. Of the `doubted`, those that have none are left out.
fn ending_with(endings: &Strings, doubted: &Strings) -> Strings {
    let Some(endings) = endings.finite() else { return Strings::not_empty() };
    let has_none =
        |text: &&Name| !endings.iter().any(|ending| text.len() > ending.len() && text.ends_with(ending.as_str()));
    Strings::not_empty().minus(&Strings::of(doubted.excluded().unwrap_or_default().iter().filter(has_none).cloned()))
}

impl<'p> Frame<'_, 'p> {
    /// Adds what scanning makes of the strings to what the cases make of them as wholes.
    pub(super) fn scan(&mut self, traversal: &mut Traversal<'p>, strings: &Strings, rewrite: &mut Rewrite) {
        let visit = traversal.visit;
        let has_regex = visit.cases.iter().any(|case| matches!(case.pattern.kind, PatternKind::Regex(_)));
        let shapes = self.shapes();
        let survivors = shapes.get(rewrite.missed).scalars.strings.join(&shapes.get(rewrite.kept).scalars.strings);
        // Other patterns replace all the rest of the string, so only one that survives as a whole is scanned further.
        let (scanned, suffixes) = match has_regex || traversal.repeats {
            true => (strings.clone(), Strings::all()),
            false => {
                (survivors.clone(), if survivors.is_empty() { Strings::default() } else { proper_suffixes(&survivors) })
            }
        };
        let unchanged = shapes.of_strings(scanned.join(&strings.meet(&Strings::of([Name::default()]))));
        let (wholes, suffixes) = (shapes.of_strings(strings.clone()), shapes.of_strings(suffixes));
        for Replacement { span, shape, .. } in self.run_cases(traversal, wholes).replacements {
            self.fit_shape(shape, Shape::STR, span, || About::Type(Type::Str));
        }
        let on_suffixes = self.run_cases(traversal, suffixes);
        rewrite.missed = self.shapes().join_exactly(rewrite.missed, unchanged);
        if !on_suffixes.kept.is_empty() {
            rewrite.kept = self.shapes().join_exactly(rewrite.kept, unchanged);
        }
        if visit.dialect == Dialect::Rascal && !has_regex && on_suffixes.missed != suffixes {
            self.suspect_pitfall(Pitfall::StringSuffix, visit.keyword);
        }
        for Replacement { span, shape, .. } in on_suffixes.replacements {
            let text = self.fit_shape(shape, Shape::STR, span, || About::Type(Type::Str));
            let shapes = self.shapes();
            let whole = match has_regex || traversal.repeats {
                true => Strings::all(),
                false => ending_with(&shapes.get(text).scalars.strings, &survivors),
            };
            rewrite.replacements.push(Replacement { span, shape: shapes.of_strings(whole), rule: Rule::unknown(None) });
        }
    }
}
