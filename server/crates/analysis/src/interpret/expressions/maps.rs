//! Maps, with facts about single entries: updated strongly at the same key, weakly where keys may coincide.

use crate::domain::Var;
use crate::walk::{Part, Walker, whole_variable};
use rascal_light_model::core::{Expr, ExprKind, Goal, RepeatedKey, Slot, Variable};
use rascal_light_model::{Code, Span};
use rascal_light_shapes::{Contents, Head, Ints, Lattice, Shape};
use rustc_hash::FxHashSet;

use super::collections::{MOST_KNOWN_KEYS, at_most, collapsed};
use crate::domain::{Def, Facts, Key, NoOtherKeys, Step, Store, Val};
use crate::engine::Cause;
use crate::interpret::sorts::Sorts;
use crate::interpret::{Frame, Trouble};

/// The variable that holds each element in turn, if the goal opens with such a generator and cannot assign it.
fn drawn_variable(goal: &Goal) -> Option<Slot> {
    let first = if let Goal::And(goals) = goal { goals.first()? } else { goal };
    let Goal::Each(pattern, _) = first else { return None };
    let slot = whole_variable(pattern)?;
    let mut is_assigned = false;
    Walker(&mut |part| {
        is_assigned |=
            matches!(part, Part::Expr(Expr { kind: ExprKind::Assign(Variable::Local(it), _), .. }) if *it == slot)
    })
    .goal(goal);
    (!is_assigned).then_some(slot)
}

impl<'p> Frame<'_, 'p> {
    pub(crate) fn map_literal(
        &mut self,
        entries: &'p [(Expr, Expr)],
        repeated: RepeatedKey,
        span: Span,
        store: &mut Store,
    ) -> Option<Val> {
        let (mut made, mut keys) = (Vec::<(Val, Val)>::new(), FxHashSet::default());
        let mut all_single = true;
        for (key, value) in entries {
            let (key, value) = (self.value(key, store)?, self.value(value, store)?);
            all_single &= self.shapes().is_single(key.shape);
            // Large tables have constant keys, which need no comparing in pairs.
            let may_repeat = match repeated {
                RepeatedKey::Throws if all_single => !keys.insert(self.shapes().digest(key.shape)),
                RepeatedKey::Throws => {
                    made.len() > MOST_KNOWN_KEYS
                        || made
                            .iter()
                            .any(|(earlier, _)| self.domain().may_be_same(store, Key::of(earlier), Key::of(&key)))
                }
                RepeatedKey::Overwrites | RepeatedKey::MustAgree => false,
            };
            if may_repeat {
                self.raise_named("MultipleKey", Trouble::new(Cause::Thrown, span), store);
            }
            made.push((key, value));
        }
        Some(self.map_of(&made, store))
    }

    pub(crate) fn map_of(&mut self, entries: &[(Val, Val)], store: &Store) -> Val {
        let mut facts = Facts::default();
        if entries.len() <= MOST_KNOWN_KEYS {
            for (key, value) in entries {
                self.put(&mut facts, Key::of(key), value, store);
            }
            facts.no_other_keys = NoOtherKeys(!entries.is_empty());
        }
        let least = self.surely_distinct(&facts, store);
        let shapes = self.shapes();
        let contents = Contents {
            sizes: collapsed(&Ints::one(entries.len() as i64)).meet(&Ints::at_least(least)),
            elements: shapes.join_all(entries.iter().map(|(key, _)| key.shape)),
            values: shapes.join_all(entries.iter().map(|(_, value)| value.shape)),
        };
        let shape = shapes.of_contents(Head::Map, &contents);
        let map = self.fresh(shape).with_facts(facts);
        if self.tracked().relates() {
            self.define_parts(&map, &entries.iter().map(|(key, _)| (key.clone(), false)).collect::<Vec<_>>());
        }
        map
    }

    /// Updates the facts for one new entry.
    fn put(&mut self, facts: &mut Facts, key: Key, value: &Val, store: &Store) {
        let mut domain = self.domain();
        facts.absent.retain(|&absent| !domain.may_be_same(store, absent, key));
        facts.parts.retain(|(step, _)| !step.is_surely(&Step::Entry(key), domain.shapes));
        for (step, entry) in &mut facts.parts {
            if matches!(step, Step::Entry(other) if domain.may_be_same(store, *other, key)) {
                *entry = domain.join_vals(&[entry, value]);
            }
        }
        facts.parts.push((Step::Entry(key), value.clone()));
    }

    /// `left + right`
    pub(crate) fn override_entries(&mut self, left: &Val, right: &Val, store: &Store) -> Val {
        let only_key = right
            .facts()
            .known_keys()
            .next()
            .filter(|_| right.facts().no_other_keys.0 && right.facts().parts.len() == 1);
        let others = only_key.map(|key| (key, self.domain().values_besides(left, key)));
        let shapes = self.shapes();
        let (a, b) = (shapes.contents(left.shape, Head::Map), shapes.contents(right.shape, Head::Map));
        let contents = Contents {
            sizes: at_most(&a.sizes.add(&b.sizes)).meet(&a.sizes.above(true)).meet(&b.sizes.above(true)),
            elements: shapes.join(a.elements, b.elements),
            values: shapes.join(others.map_or(a.values, |(_, others)| others), b.values),
        };
        let shape = shapes.of_contents(Head::Map, &contents);
        if self.sorts(left.shape) | self.sorts(right.shape) != Sorts::MAP {
            return self.fresh(shape);
        }
        let (old, new) = (left.facts(), right.facts());
        let mut facts = Facts {
            parts: old.parts.clone(),
            absent: old.absent.clone(),
            keys_of: old.keys_of.clone(),
            others,
            ..Facts::default()
        };
        if !new.no_other_keys.0 {
            let any = self.fresh(b.values);
            self.put(&mut facts, Key { sym: Default::default(), shape: b.elements }, &any, store);
            facts.parts.pop();
        }
        for (step, value) in &new.parts {
            if let Step::Entry(key) = step {
                self.put(&mut facts, *key, value, store);
            }
        }
        facts.parts.drain(..facts.parts.len().saturating_sub(MOST_KNOWN_KEYS));
        let map = self.fresh(shape).with_facts(facts);
        self.define_parts(&map, &[(left.clone(), true), (right.clone(), true)]);
        map
    }

    /// `map[key]`, for a value that is surely a map.
    pub(crate) fn look_up(&mut self, map: &Val, key: &Val, span: Span, store: &mut Store) -> Option<Val> {
        let mut missing = store.clone();
        let may_miss = self.assume_no_member(key, map, Head::Map, &mut missing).is_some();
        let found = self.assume_member(key, map, Head::Map, store);
        if may_miss {
            self.raise_named("NoSuchKey", Trouble::fault(Code::MissingKey, span, key.shape, found.is_none()), &missing);
        }
        let (key, map) = found?;
        let values = self.shapes().contents(map.shape, Head::Map).values;
        Some(self.domain().part_within(&map, &Step::Entry(Key::of(&key)), values))
            .filter(|entry| !entry.shape.is_empty())
    }

    pub(crate) fn map_comprehension(
        &mut self,
        goal: &'p Goal,
        entry: &'p (Expr, Expr),
        repeated: RepeatedKey,
        span: Span,
        store: &mut Store,
    ) -> Option<Val> {
        let (mut keys, mut values) = (Vec::new(), Vec::new());
        let (drawn, mut keyed_by_element) = (drawn_variable(goal), true);
        let collected = self.start_collecting(Head::Map, store);
        let count = self.count_solutions(goal, store, &mut |this, mut store| {
            let element = drawn.and_then(|slot| store.get(Var::Local(slot))).map(|element| element.sym);
            let key = this.value(&entry.0, &mut store)?;
            keyed_by_element &= element == Some(key.sym);
            this.collect(collected, Head::Map, &[(key.clone(), false)], &mut store);
            keys.push(key);
            values.push(this.value(&entry.1, &mut store)?.shape);
            Some(store)
        })?;
        let shapes = self.shapes();
        let (elements, values): (Shape, Shape) =
            (shapes.join_all(keys.iter().map(|key| key.shape)), shapes.join_all(values));
        let source = count.source.as_ref().map(|(source, _)| match self.symbols.def(source.sym) {
            Def::KeysIn(whole) => whole.sym,
            _ => source.sym,
        });
        let is_unique = |key: &Val| matches!(self.symbols.def(key.sym), Def::KeyOf(of) if Some(*of) == source);
        let unique = keyed_by_element && keys.iter().all(is_unique);
        if repeated == RepeatedKey::MustAgree
            && !unique
            && !self.shapes().is_single(values)
            && !count.solutions.within(&Ints::range(0, 1))
        {
            self.raise_named("MultipleKey", Trouble::new(Cause::Thrown, span), store);
        }
        let shape =
            self.shapes().of_contents(Head::Map, &Contents { sizes: collapsed(&count.solutions), elements, values });
        let keys_of = source.filter(|_| unique && count.source.is_some_and(|(_, total)| total)).into_iter().collect();
        Some(self.collected(collected, shape, store)?.with_facts(Facts { keys_of, ..Facts::default() }))
    }
}
