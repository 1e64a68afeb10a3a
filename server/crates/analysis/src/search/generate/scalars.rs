//! Making up values that have no subterms.

use std::sync::{Arc, LazyLock};

use rascal_light_model::{Name, Type};
use rascal_light_runtime::{Fields, Position, Region, Value};
use rascal_light_shapes::{Ints, Kinds, Lattice, Scalars, Shape, Shapes, Strings};
use smallvec::SmallVec;

use super::Generator;
use super::functions::blank;

/// The kinds of which a value can be made up.
pub(super) const MADE_UP: Kinds = Kinds::all()
    .difference(Kinds::REIFIED.union(Kinds::TUPLE).union(Kinds::FUNCTION).union(Kinds::NOTHING).union(Kinds::SEQUENCE));

static LOCATIONS: LazyLock<Vec<Value>> = LazyLock::new(|| {
    let mut locations =
        Vec::from_iter(["unknown:///", "unknown:///a", "file:///a.b"].into_iter().flat_map(Value::location));
    if let Some(Value::Loc(file)) = locations.last_mut() {
        let lines = Some((Position { line: 1, column: 0 }, Position { line: 1, column: 1 }));
        Arc::make_mut(file).region = Some(Region { offset: 0, length: 1, lines });
    }
    locations
});

impl Generator {
    pub(super) fn scalar(&mut self, shapes: &mut Shapes, scalars: &Scalars, size: usize) -> Option<Value> {
        if *scalars == Scalars::of(Kinds::FUNCTION) {
            self.functions_made += 1;
            return Some(blank());
        }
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
            Some(Kinds::REAL) => self.hinted(shapes, &Type::Real, size),
            Some(Kinds::RAT) => self.hinted(shapes, &Type::Rat, size),
            Some(Kinds::LOC) => self.pick(&LOCATIONS[..if size == 0 { 2 } else { LOCATIONS.len() }]).cloned(),
            Some(Kinds::DATETIME) => self.hinted(shapes, &Type::DateTime, size),
            Some(_) => self.node(shapes),
        }
    }

    /// The plainest value of the type, or a literal of it that the program has.
    fn hinted(&mut self, shapes: &Shapes, ty: &Type, size: usize) -> Option<Value> {
        let literals: Vec<Value> =
            self.hints.literals.iter().filter(|it| it.fits(ty, shapes.types())).cloned().collect();
        self.pick(&literals).filter(|_| size > 0 || self.random.bool()).cloned().or_else(|| Value::plainest(ty))
    }

    /// An untyped node, with a name and an arity that some pattern asks for, or with a keyword field that the code names.
    fn node(&mut self, shapes: &mut Shapes) -> Option<Value> {
        let (name, arity) = self.random.choice(self.hints.nodes.iter()).cloned().unwrap_or_default();
        let children = (0..arity).map(|_| self.value(shapes, Shape::VALUE, 0)).collect::<Option<_>>()?;
        let is_name =
            |text: &&Name| text.starts_with(char::is_alphabetic) && text.bytes().all(|it| it.is_ascii_alphanumeric());
        let keyword = self.random.choice(self.hints.strings.iter()).filter(is_name).cloned().filter(|_| self.one_in(3));
        let keywords = keyword.and_then(|name| Some((name, self.value(shapes, Shape::VALUE, 0)?)));
        Some(Value::Node(Arc::new(name.into()), Fields::new(children, Vec::from_iter(keywords))))
    }

    /// The member nearest to a small or hinted number.
    fn int(&mut self, ints: &Ints, size: usize) -> Option<i64> {
        if ints.is_empty() {
            return None;
        }
        let hinted = self.random.choice(self.hints.ints.iter().copied()).filter(|_| self.random.bool());
        let target = match hinted {
            _ if self.spread > 0 => {
                let lowest = ints
                    .intervals()
                    .iter()
                    .map(|&(low, high)| 0.clamp(low, high))
                    .min_by_key(|it| it.unsigned_abs())?;
                let step = self.random.i64(..).rem_euclid(self.spread as i64);
                if ints.contains(lowest.saturating_add(step)) {
                    lowest.saturating_add(step)
                } else {
                    lowest.saturating_sub(step)
                }
            }
            Some(number) => (number + self.pick(&[0, 0, 0, -1, 1])?) * if self.one_in(6) { -1 } else { 1 },
            None if size > 2 && self.one_in(8) => self.random.i64(-100..=100),
            None => self.random.i64(-2..=3),
        };
        let nearest = ints
            .intervals()
            .iter()
            .map(|&(low, high)| target.clamp(low, high))
            .min_by_key(|number| number.abs_diff(target))?;
        // Where all small numbers are ruled out, the nearest would always be the same.
        let inward = nearest.saturating_add(nearest.saturating_sub(target).signum() * self.random.i64(0..4));
        Some(if size > 0 && nearest != target && ints.contains(inward) { inward } else { nearest })
    }

    fn string(&mut self, strings: &Strings, size: usize) -> Option<String> {
        if let Some(finite) = strings.finite() {
            return self.pick(finite).map(Name::to_string);
        }
        if self.spread > 0 {
            return Some(format!("a{}", self.random.usize(..self.spread))).filter(|text| strings.contains(text));
        }
        let hinted = self.random.choice(self.hints.strings.iter()).filter(|_| self.random.bool()).map(Name::to_string);
        let plain =
            self.pick(&["", "a", "b", "ab", "1"][..if size == 0 { 3 } else { 5 }]).map(|text| (*text).to_owned());
        hinted.into_iter().chain(plain).chain((1..).map(|count| "a".repeat(count))).find(|text| strings.contains(text))
    }
}
