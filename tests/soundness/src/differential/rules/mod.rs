//! The differences from Rascal that are no flaw. A rule is asked only about a call whose answers differ.
//! docs/soundness.md lists them.

mod later;
mod open;
mod unfollowed;

use rascal_light_model::{Name, Types};
use rascal_light_runtime::Value;

use super::answers::{Answer, error_class};
use super::evidence::Evidence;
use super::likeness::equal_but_for;
use super::reach::Reach;

pub struct Difference<'a> {
    pub types: &'a Types,
    pub reach: Reach<'a>,
    pub evidence: Evidence,
    pub ours: &'a Answer,
    pub theirs: &'a Answer,
    /// Rascal's answer as it came.
    pub line: &'a str,
}

/// A name, and whether it applies.
type Rule = (&'static str, fn(&Difference) -> bool);

pub struct Explanation {
    pub rule: &'static str,
    /// Today's Rascal may give that answer too, so the analysis must cover it.
    pub is_binding: bool,
}

/// The first rule that applies counts, so those that account for the very answer come before those that do not.
pub fn explanation(difference: &Difference) -> Option<Explanation> {
    let groups = [(open::SHOWN, true), (later::RULES, false), (unfollowed::RULES, false), (open::POSSIBLE, true)];
    groups.into_iter().find_map(|(rules, is_binding)| {
        rules.iter().find(|(_, applies)| applies(difference)).map(|&(rule, _)| Explanation { rule, is_binding })
    })
}

impl Difference<'_> {
    fn is_error(&self, class: &str) -> bool {
        error_class(self.line) == Some(class)
    }

    fn our_kind(&self) -> Name {
        self.ours.kind(self.types)
    }

    fn is_only_in(&self, alike: impl Fn(&Value, &Value) -> bool) -> bool {
        equal_but_for(self.ours, self.theirs, &alike)
    }

    fn mentions_any(&self, pieces: &[&str]) -> bool {
        pieces.iter().any(|piece| self.reach.mentions(piece))
    }

    fn keyword_fields(&self) -> impl Iterator<Item = &str> {
        let fields = self.types.constructors.iter().flat_map(|constructor| &constructor.keywords);
        fields.filter_map(|(field, _)| field.name.as_deref())
    }

    /// The function, variable or field that Rascal's static error is about, without qualifiers.
    fn name_in_error(&self) -> Option<&str> {
        let (_, subject) = self.line.strip_prefix("error ")?.split_once(": ")?.1.split_once(": ")?;
        subject.split([' ', '(']).next()?.rsplit(':').next()
    }
}
