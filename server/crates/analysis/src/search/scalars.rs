//! Making up values that have no subterms.

use std::sync::LazyLock;

use rascal_light_model::{Name, Type};
use rascal_light_runtime::Value;
use rascal_light_shapes::{Ints, Kinds, Lattice, Scalars, Strings};
use smallvec::SmallVec;

use super::Generator;

/// The kinds of which a value can be made up.
pub(super) const MADE_UP: Kinds =
    Kinds::all().difference(Kinds::REIFIED.union(Kinds::TUPLE).union(Kinds::FUNCTION).union(Kinds::NOTHING));

static LOCATIONS: LazyLock<[Option<Value>; 2]> = LazyLock::new(|| ["unknown:///", "unknown:///a"].map(Value::location));

impl Generator {
    pub(super) fn scalar(&mut self, scalars: &Scalars, size: usize) -> Option<Value> {
        let kinds: SmallVec<[Kinds; 4]> = (scalars.kinds & MADE_UP).iter().collect();
        let (has_ints, has_strings) = (usize::from(!scalars.ints.is_empty()), usize::from(!scalars.strings.is_empty()));
        let choice = self.random.choice(0..kinds.len() + has_ints + has_strings)?;
        match kinds.get(choice).copied() {
            None if choice < kinds.len() + has_ints => self.int(&scalars.ints, size).map(Value::int),
            None => self.string(&scalars.strings, size).map(Value::string),
            Some(kind @ (Kinds::TRUE | Kinds::FALSE)) => Some(Value::Bool(kind == Kinds::TRUE)),
            Some(Kinds::EMPTY_LIST) => Some(Value::list([])),
            Some(Kinds::EMPTY_SET) => Some(Value::set([])),
            Some(Kinds::EMPTY_MAP) => Some(Value::map([])),
            Some(Kinds::REAL) => Value::plainest(&Type::Real),
            Some(Kinds::RAT) => Value::plainest(&Type::Rat),
            Some(Kinds::LOC) => self.pick(&*LOCATIONS)?.clone(),
            Some(Kinds::DATETIME) => Value::plainest(&Type::DateTime),
            Some(_) => Value::plainest(&Type::Node),
        }
    }

    /// The member nearest to a small or hinted number.
    fn int(&mut self, ints: &Ints, size: usize) -> Option<i64> {
        if ints.is_empty() {
            return None;
        }
        let hinted = self.random.choice(self.hints.ints.iter().copied()).filter(|_| self.random.bool());
        let target = match hinted {
            Some(number) => (number + self.pick(&[0, 0, 0, -1, 1])?) * if self.one_in(6) { -1 } else { 1 },
            None if size > 2 && self.one_in(8) => self.random.i64(-100..=100),
            None => self.random.i64(-2..=3),
        };
        ints.intervals().iter().map(|&(low, high)| target.clamp(low, high)).min_by_key(|number| number.abs_diff(target))
    }

    fn string(&mut self, strings: &Strings, size: usize) -> Option<String> {
        if let Some(finite) = strings.finite() {
            return self.pick(finite).map(Name::to_string);
        }
        let hinted = self.random.choice(self.hints.strings.iter()).filter(|_| self.random.bool()).map(Name::to_string);
        let plain =
            self.pick(&["", "a", "b", "ab", "1"][..if size == 0 { 3 } else { 5 }]).map(|text| (*text).to_owned());
        hinted.into_iter().chain(plain).chain((1..).map(|count| "a".repeat(count))).find(|text| strings.contains(text))
    }
}
