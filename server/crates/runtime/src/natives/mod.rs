//! The library functions that are declared `java`. Their arguments already fit their signatures.

mod collections;
mod lists;
mod math;
mod nodes;
mod strings;

use rascal_light_model::Name;

use crate::Value;
use crate::operators::{Computed, Operators};
use crate::regex::RegexCache;

/// A fixed sequence of pseudo-random numbers, so that a run can be repeated.
pub(crate) struct Chance(fastrand::Rng);

impl Default for Chance {
    fn default() -> Self {
        Self::seeded(0)
    }
}

impl Chance {
    pub fn seeded(seed: u64) -> Self {
        Self(fastrand::Rng::with_seed(seed))
    }

    pub fn position(&mut self, length: usize) -> Option<usize> {
        (length > 0).then(|| self.0.u64(..length as u64) as usize)
    }
}

pub(crate) struct Natives<'n, 'a> {
    pub operators: &'n mut Operators<'a>,
    pub chance: &'n mut Chance,
    pub regexes: &'n mut RegexCache,
}

/// `None` if the function is not one that is implemented here.
type Answer = Computed<Option<Value>>;

impl Natives<'_, '_> {
    /// A function that prints gives the text to print.
    pub fn call(&mut self, name: &str, arguments: &[Value], keywords: &[(Name, Value)]) -> Answer {
        let (module, function) = name.rsplit_once("::").unwrap_or_default();
        match (module, function, arguments) {
            (_, "toString" | "itoString", [value]) | ("IO", "print" | "iprint" | "rprint", [value]) => {
                Ok(Some(Value::string(self.operators.text(value)?)))
            }
            ("IO", "println" | "iprintln" | "rprintln", [value]) => {
                Ok(Some(Value::string(self.operators.text(value)? + "\n")))
            }
            ("IO", "println", []) => Ok(Some(Value::string("\n"))),
            ("Boolean", "arbBool", []) => Ok(Some(self.chance.0.bool().into())),
            ("List", _, [Value::List(list), rest @ ..]) => self.list(function, list, rest),
            ("List", ..) => self.list_from(function, arguments),
            ("Set", _, [Value::Set(set)]) => self.set(function, set),
            ("Map", _, [Value::Map(map), rest @ ..]) => self.map(function, map, rest),
            ("Relation" | "ListRelation", _, [relation]) => self.relation(function, relation),
            ("String", _, [Value::Str(text), rest @ ..]) => self.string(function, text, rest),
            ("String", _, [argument]) => self.string_from(function, argument),
            ("Node", ..) => self.node(function, arguments, keywords),
            ("util::Math", ..) => self.math(function, arguments),
            _ => Ok(None),
        }
    }
}
