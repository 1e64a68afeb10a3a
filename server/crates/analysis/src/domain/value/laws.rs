//! The laws of every kind of fact, held to concrete values: small maps, and the digits in them.

use std::collections::BTreeMap;
use std::sync::Arc;

use fastrand::Rng;
use rascal_light_model::core::Literal;
use rascal_light_model::{Dialect, Program};
use rascal_light_shapes::{Contents, Head, Ints, Landmarks, Shape, Shapes, Widening};
use rustc_hash::FxHashMap;

use super::keys::{AbsentKeys, InheritedKeys, NoOtherKeys, OtherValues};
use super::parts::Parts;
use super::unmatched::Unmatched;
use super::{Fact, Facts, Rewritten, Val, WideningStep};
use crate::domain::rewriting::Rule;
use crate::domain::template::Template;
use crate::domain::{Domain, Key, KnownParts, Step, Sym, Tracked};

#[derive(Clone, Debug, PartialEq)]
enum Value {
    Digit(i64),
    Map(BTreeMap<i64, i64>),
}

/// What the symbols stand for on one path.
#[derive(Clone, Default)]
struct World {
    inputs: Vec<Val>,
    values: FxHashMap<Sym, Value>,
}

/// A value, in its world.
pub struct Subject<'s, 'd> {
    value: Value,
    world: &'s World,
    domain: &'s mut Domain<'d>,
    random: &'s mut Rng,
}

/// What a kind of fact says of a concrete value.
pub trait Meaning: Default {
    fn holds(&self, subject: &mut Subject) -> bool;

    /// Any fact of this kind, true or not.
    fn draw(subject: &mut Subject) -> Self;
}

pub fn true_of<F: Meaning>(subject: &mut Subject) -> F {
    (0..8).find_map(|_| Some(F::draw(subject)).filter(|fact| fact.holds(subject))).unwrap_or_default()
}

impl Subject<'_, '_> {
    fn entries(&self) -> BTreeMap<i64, i64> {
        if let Value::Map(entries) = &self.value { entries.clone() } else { BTreeMap::new() }
    }

    fn input(&mut self, is_map: bool) -> Val {
        self.world.inputs[2 * self.random.usize(..2) + usize::from(is_map)].clone()
    }

    fn digits(&mut self) -> Shape {
        let low = self.random.i64(0..3);
        self.domain.shapes.of_ints(Ints::range(low, self.random.i64(low..3)))
    }

    fn key(&mut self) -> Key {
        let constant = self.domain.shapes.of_ints(Ints::one(self.random.i64(0..3)));
        if self.random.bool() { Key::of(&self.input(false)) } else { Key { sym: Sym::NONE, shape: constant } }
    }

    fn digit(&self, key: Key) -> Option<i64> {
        match self.world.values.get(&key.sym) {
            Some(Value::Digit(digit)) => Some(*digit),
            _ => self.domain.shapes.ints(key.shape).single(),
        }
    }

    fn shape(&mut self) -> Shape {
        let shapes = &mut *self.domain.shapes;
        match &self.value {
            Value::Digit(digit) => shapes.of_ints(Ints::one(*digit)),
            Value::Map(entries) => {
                let values = shapes.of_ints(Ints::from_intervals(entries.values().map(|&digit| (digit, digit))));
                shapes.of_contents(
                    Head::Map,
                    &Contents { sizes: Ints::one(entries.len() as i64), elements: Shape::INT, values },
                )
            }
        }
    }

    fn part(&mut self, digit: i64, test: impl FnOnce(&mut Self) -> bool) -> bool {
        let whole = std::mem::replace(&mut self.value, Value::Digit(digit));
        let holds = test(self);
        self.value = whole;
        holds
    }

    fn lies_in(&mut self, shape: Shape) -> bool {
        let own = self.shape();
        self.domain.shapes.within(own, shape)
    }

    fn is(&mut self, val: &Val) -> bool {
        let facts = val.facts();
        let listed: Vec<_> = facts.known_keys().filter_map(|key| self.digit(key)).collect();
        self.world.values.get(&val.sym).is_none_or(|named| *named == self.value)
            && self.lies_in(val.shape)
            && facts.holds(self)
            && (!facts.no_other_keys.0 || self.entries().keys().all(|key| listed.contains(key)))
    }

    /// Any value, and something true of it.
    fn describe_another(&mut self) -> Val {
        let is_map = self.random.u8(..4) > 0;
        if self.random.u8(..4) == 0 {
            let input = self.input(is_map);
            self.value = self.world.values[&input.sym].clone();
            return input.with_facts(true_of(self));
        }
        self.value = any_value(is_map, self.random);
        let shape = self.shape();
        let val = self.domain.fresh(shape).with_facts(true_of(self));
        if self.is(&val) { val } else { self.describe_another() }
    }
}

impl Meaning for Parts {
    fn holds(&self, subject: &mut Subject) -> bool {
        self.iter().all(|(step, part)| {
            let Step::Entry(key) = step else { return false };
            let entry = subject.digit(*key).and_then(|key| subject.entries().get(&key).copied());
            entry.is_some_and(|entry| subject.part(entry, |entry| entry.is(part)))
        })
    }

    fn draw(subject: &mut Subject) -> Self {
        let digits = subject.digits();
        let part = if subject.random.bool() { subject.input(false) } else { subject.domain.fresh(digits) };
        vec![(Step::Entry(subject.key()), part)]
    }
}

impl Meaning for AbsentKeys {
    fn holds(&self, subject: &mut Subject) -> bool {
        self.iter().all(|&key| subject.digit(key).is_some_and(|key| !subject.entries().contains_key(&key)))
    }

    fn draw(subject: &mut Subject) -> Self {
        vec![subject.key()]
    }
}

impl Meaning for NoOtherKeys {
    /// It speaks of the parts, so [`Subject::is`] judges it.
    fn holds(&self, _: &mut Subject) -> bool {
        true
    }

    fn draw(subject: &mut Subject) -> Self {
        Self(subject.entries().is_empty())
    }
}

impl Meaning for InheritedKeys {
    fn holds(&self, subject: &mut Subject) -> bool {
        let is_inherited = |source| matches!(subject.world.values.get(source), Some(Value::Map(source)) if source.keys().all(|key| subject.entries().contains_key(key)));
        self.iter().all(is_inherited)
    }

    fn draw(subject: &mut Subject) -> Self {
        vec![subject.input(true).sym]
    }
}

impl Meaning for OtherValues {
    fn holds(&self, subject: &mut Subject) -> bool {
        self.is_none_or(|(key, shape)| {
            let key = subject.digit(key);
            subject
                .entries()
                .into_iter()
                .all(|(other, value)| Some(other) == key || subject.part(value, |value| value.lies_in(shape)))
        })
    }

    fn draw(subject: &mut Subject) -> Self {
        Some((subject.key(), subject.digits()))
    }
}

impl Meaning for Unmatched {
    fn holds(&self, subject: &mut Subject) -> bool {
        let Value::Digit(digit) = subject.value else { return true };
        self.iter().all(|template| **template != Template::Literal(Literal::Int(digit.into())))
    }

    fn draw(subject: &mut Subject) -> Self {
        vec![Arc::new(Template::Literal(Literal::Int(subject.random.i64(0..3).into())))]
    }
}

impl Meaning for Option<Rewritten> {
    /// The only rule here turns anything into anything else.
    fn holds(&self, subject: &mut Subject) -> bool {
        self.as_ref().is_none_or(|it| match subject.world.values.get(&it.from) {
            Some(from) if *from == subject.value => subject.lies_in(it.unchanged) && it.unmatched.holds(subject),
            from => from.is_some() && !it.rules.is_empty(),
        })
    }

    fn draw(subject: &mut Subject) -> Self {
        let (is_map, rules) = (subject.random.bool(), subject.random.bool().then(|| Rule::unknown(None)));
        Some(Rewritten {
            from: subject.input(is_map).sym,
            rules: rules.into_iter().collect(),
            unchanged: subject.digits(),
            unmatched: Meaning::draw(subject),
        })
    }
}

fn any_value(is_map: bool, random: &mut Rng) -> Value {
    match is_map {
        true => Value::Map((0..random.usize(..4)).map(|_| (random.i64(0..3), random.i64(0..3))).collect()),
        false => Value::Digit(random.i64(0..3)),
    }
}

/// Gives the law two worlds with the same inputs, which have other values in each.
fn for_all(law: impl Fn(&mut Subject, &World)) {
    let mut shapes = Shapes::new(Arc::new(Program::from_text("", Dialect::Light).types().clone()));
    for seed in 0..3_000 {
        let (symbols, known_parts) = (&mut Default::default(), &mut KnownParts::default());
        let domain = &mut Domain { shapes: &mut shapes, symbols, known_parts, tracked: Tracked::default() };
        let (random, inputs) = (
            &mut Rng::with_seed(seed),
            Vec::from([Shape::INT, Shape::VALUE, Shape::INT, Shape::VALUE].map(|shape| domain.fresh(shape))),
        );
        let [world, other] = [(); 2].map(|()| {
            let values = inputs.iter().map(|input| (input.sym, any_value(input.shape == Shape::VALUE, random)));
            World { values: values.collect(), inputs: inputs.clone() }
        });
        law(&mut Subject { value: Value::Digit(0), world: &world, domain, random }, &other);
    }
}

/// Holds `merge` to a value of each of two paths.
fn assert_upper_bound(merge: impl Fn(&mut Domain, &Val, &Val, Sym) -> Val) {
    for_all(|first, world| {
        let a = first.describe_another();
        let (mark, random) = (first.domain.symbols.mark(), &mut first.random.fork());
        let mut second = Subject { value: Value::Digit(0), world, domain: first.domain, random };
        let b = second.describe_another();
        let merged = merge(second.domain, &a, &b, mark);
        assert!(second.is(&merged) && first.is(&merged), "{a:?}\n{b:?}\n{merged:?}");
    });
}

#[test]
fn a_join_holds_of_both_values() {
    assert_upper_bound(|domain, a, b, _| domain.join_vals(&[a, b]));
}

#[test]
fn a_widening_holds_of_both_values_and_then_stays_the_same() {
    assert_upper_bound(|domain, old, new, mark| {
        let step = &mut WideningStep { mark, widening: &mut Widening::default(), landmarks: &Landmarks::default() };
        let widened = domain.widen_val(old, new, step);
        assert_eq!(domain.widen_val(&widened, new, step), widened);
        widened
    });
}

#[test]
fn a_meet_holds_where_both_facts_do() {
    for_all(|subject, _| {
        let (val, more) = (subject.describe_another(), true_of::<Facts>(subject));
        let met = val.facts().meet(more, subject.domain);
        assert!(subject.is(&val.with_facts(met)));
    });
}

#[test]
fn what_crosses_a_call_holds_under_the_names_of_the_caller() {
    for_all(|callee, _| {
        let val = callee.describe_another();
        let portable = callee.domain.export(&val, &callee.world.inputs);
        let mut world = World::default();
        for input in &callee.world.inputs {
            let argument = callee.domain.fresh(input.shape);
            world.values.insert(argument.sym, callee.world.values[&input.sym].clone());
            world.inputs.push(argument);
        }
        let imported = callee.domain.import(&portable, &world.inputs);
        let mut caller =
            Subject { value: callee.value.clone(), world: &world, domain: callee.domain, random: callee.random };
        assert!(caller.is(&imported), "{val:?}\n{imported:?}");
    });
}
