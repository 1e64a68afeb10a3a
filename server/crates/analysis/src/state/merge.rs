//! Joining values and stores where paths meet, and widening them where paths loop.

use rascal_light_shapes::{Head, Landmarks, Shape, Widening};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Def, Domain, Facts, Key, Rewritten, Step, Store, Sym, Val, Var};
use crate::rewriting::merged;

/// A store that grows until it covers every time round a loop.
pub struct Invariant {
    pub store: Store,
    /// Symbols from here on were made inside the loop.
    mark: Sym,
    widenings: FxHashMap<Var, Widening>,
    /// How often the relations have been joined.
    joins: u32,
}

impl Invariant {
    pub fn new(store: Store, mark: Sym) -> Self {
        Self::resuming(store, mark, FxHashMap::default())
    }

    /// Goes on with chains of widenings that began earlier.
    pub fn resuming(store: Store, mark: Sym, widenings: FxHashMap<Var, Widening>) -> Self {
        Self { store, mark, widenings, joins: 0 }
    }

    pub fn into_parts(self) -> (Store, FxHashMap<Var, Widening>) {
        (self.store, self.widenings)
    }

    /// Grows to cover the store. False if it already did.
    pub fn absorb(&mut self, domain: &mut Domain, new: &Store, landmarks: &Landmarks) -> bool {
        let before = (self.store.vars.len(), self.store.distinct.len());
        let old = (!domain.symbols.related.is_empty()).then(|| self.store.clone());
        let (mut rest, mut grew) = (new.cursor(), false);
        self.store.distinct.retain(|pair| new.distinct.contains(pair));
        self.store.vars.retain_mut(|(var, known)| {
            let Some(new) = rest.advance_to(*var) else { return false };
            if new != known {
                let mut step =
                    WideningStep { mark: self.mark, widening: self.widenings.entry(*var).or_default(), landmarks };
                let widened = step.widen(domain, known, new);
                grew |= widened != *known;
                *known = widened;
            }
            true
        });
        if let Some(old) = old {
            grew |= domain.widen_relations(&mut self.store, [&old, new], self.mark, &mut self.joins);
        }
        grew || before != (self.store.vars.len(), self.store.distinct.len())
    }
}

struct WideningStep<'a> {
    mark: Sym,
    widening: &'a mut Widening,
    landmarks: &'a Landmarks,
}

impl WideningStep<'_> {
    /// Keeps only facts that `old` had, since those of `new` may name values of one iteration.
    fn widen(&mut self, domain: &mut Domain, old: &Val, new: &Val) -> Val {
        let shape = self.widening.step(domain.shapes, old.shape, new.shape, self.landmarks);
        let renamed = old.sym != new.sym && old.sym < self.mark;
        let sym = if renamed { domain.symbols.define(Def::Fresh) } else { old.sym };
        if !old.has_facts() && !new.has_facts() {
            return Val::new(shape, sym);
        }
        let known = old.facts();
        let mut facts = facts_that_hold(known, new);
        for (step, part) in &known.parts {
            if let Some((common, new_part)) = domain.common_part(step, new) {
                let step = match (step, common) {
                    (Step::Entry(old), Step::Entry(key)) => Step::Entry(widen_key(domain, *old, key)),
                    (_, common) => common,
                };
                facts.parts.push((step, self.widen(domain, part, new_part)));
            }
        }
        facts.absent = known
            .absent
            .iter()
            .filter_map(|&old| {
                let key = domain.common_absence(old, new)?;
                Some(widen_key(domain, old, key))
            })
            .collect();

        Val::new(shape, sym).with_facts(facts)
    }
}

/// Those of the facts about inherited keys and failed patterns that are true of `val` too.
fn facts_that_hold(facts: &Facts, val: &Val) -> Facts {
    let inherits = |source: &Sym| *source == val.sym || val.facts().keys_of.contains(source);
    Facts {
        keys_of: facts.keys_of.iter().copied().filter(inherits).collect(),
        unmatched: facts
            .unmatched
            .iter()
            .filter(|template| val.facts().unmatched.contains(template))
            .cloned()
            .collect(),
        ..Facts::default()
    }
}

fn widen_key(domain: &mut Domain, old: Key, new: Key) -> Key {
    Key { shape: if domain.shapes.within(new.shape, old.shape) { old.shape } else { Shape::VALUE }, ..new }
}

impl Domain<'_> {
    /// `None` if there are none.
    pub fn join_stores(&mut self, stores: impl IntoIterator<Item = Store>) -> Option<Store> {
        let (mut stores, mut earlier) = (stores.into_iter(), SmallVec::<[Store; 3]>::new());
        let mut last = stores.next()?;
        stores.for_each(|store| earlier.push(std::mem::replace(&mut last, store)));
        Some(if earlier.is_empty() { last } else { self.join_into(last, &earlier) })
    }

    fn join_into(&mut self, mut joined: Store, stores: &[Store]) -> Store {
        let last = (!self.symbols.related.is_empty()).then(|| joined.clone());
        joined.distinct.retain(|pair| stores.iter().all(|store| store.distinct.contains(pair)));
        let mut vals = SmallVec::<[&Val; 8]>::new();
        let mut rests: SmallVec<[_; 4]> = stores.iter().map(Store::cursor).collect();
        joined.vars.retain_mut(|(var, val)| {
            vals.clear();
            for rest in &mut rests {
                let Some(other) = rest.advance_to(*var) else { return false };
                vals.push(other);
            }
            let same = |other: &&Val| other.shape == val.shape && other.sym == val.sym && other.shares_facts_with(val);
            if !vals.iter().all(same) {
                let joined = self.join_vals(&vals.iter().copied().chain([&*val]).collect::<SmallVec<[_; 8]>>());
                *val = joined;
            }
            true
        });
        if let Some(last) = &last {
            self.join_relations(&mut joined, &stores.iter().chain([last]).collect::<SmallVec<[_; 4]>>());
        }
        joined
    }

    pub fn join_optional(&mut self, a: Option<Store>, b: Option<Store>) -> Option<Store> {
        self.join_stores(a.into_iter().chain(b))
    }

    pub fn join_vals(&mut self, vals: &[&Val]) -> Val {
        let [first, rest @ ..] = vals else { return self.fresh(Shape::EMPTY) };
        let shape = self.shapes.join_all(vals.iter().map(|val| val.shape));
        let sym = if rest.iter().all(|val| val.sym == first.sym) { first.sym } else { self.symbols.define(Def::Fresh) };
        if vals.iter().all(|val| !val.has_facts()) {
            return Val::new(shape, sym);
        }
        let mut common = (*first).clone();
        for val in rest {
            let facts = self.common_facts(&common, val);
            let sym = if common.sym == val.sym { val.sym } else { sym };
            common = Val::new(shape, sym).with_facts(facts);
        }
        common
    }

    fn common_facts(&mut self, a: &Val, b: &Val) -> Facts {
        if a.shares_facts_with(b) {
            return a.facts().clone();
        }
        let mut facts = facts_that_hold(a.facts(), b);
        facts.absent = a.facts().absent.iter().filter_map(|&key| self.common_absence(key, b)).collect();
        for (one, other) in [(a, b), (b, a)] {
            for (step, part) in &one.facts().parts {
                if facts.parts.iter().all(|(known, _)| !known.is_surely(step, self.shapes))
                    && let Some((step, other_part)) = self.common_part(step, other)
                {
                    let joined = self.join_vals(&[part, other_part]);
                    if joined.has_facts() || joined.sym == part.sym || matches!(step, Step::Entry(_)) {
                        facts.parts.push((step, joined));
                    }
                }
            }
        }
        if let Some((key, _)) = a.facts().others.or(b.facts().others) {
            let others = [a, b].map(|map| self.values_besides(map, key));
            let common = b.facts().others.and_then(|(other, _)| key.on_both_paths(other, self.shapes));
            facts.others = Some((common.unwrap_or(key), self.shapes.join_all(others)));
        }
        facts.rewritten = self.common_rewriting(a, b);
        facts
    }

    /// The values of a map at all keys but this one.
    pub fn values_besides(&mut self, map: &Val, key: Key) -> Shape {
        match map.facts().others {
            Some((known, others)) if known.is_surely(key, self.shapes) => others,
            _ => self.shapes.contents(map.shape, Head::Map).values,
        }
    }

    /// What `whole` has at a step that is known on another path, and the step that holds on both.
    fn common_part<'v>(&mut self, step: &Step, whole: &'v Val) -> Option<(Step, &'v Val)> {
        whole.facts().parts.iter().find_map(|(known, part)| match (step, known) {
            (Step::Entry(a), Step::Entry(b)) => Some((Step::Entry(a.on_both_paths(*b, self.shapes)?), part)),
            _ => (step == known).then(|| (step.clone(), part)),
        })
    }

    fn common_absence(&mut self, key: Key, collection: &Val) -> Option<Key> {
        collection.facts().absent.iter().find_map(|&absent| key.on_both_paths(absent, self.shapes))
    }

    /// A value is its own rewriting, by no rules.
    fn common_rewriting(&mut self, a: &Val, b: &Val) -> Option<Rewritten> {
        let (known, other) =
            [(a, b), (b, a)].into_iter().find_map(|(one, other)| Some((one.facts().rewritten.as_ref()?, other)))?;
        let (rules, unchanged, unmatched) = match &other.facts().rewritten {
            _ if other.sym == known.from => (known.rules.clone(), other.shape, &other.facts().unmatched),
            Some(more) if more.from == known.from => {
                (merged(&known.rules, &more.rules), more.unchanged, &more.unmatched)
            }
            _ => return None,
        };
        let unmatched = known.unmatched.iter().filter(|template| unmatched.contains(template)).cloned().collect();
        Some(Rewritten { from: known.from, rules, unchanged: self.shapes.join(known.unchanged, unchanged), unmatched })
    }

    /// Where branches have split a value and their join covers it again, takes the simpler shape it had.
    pub fn restore_split(&mut self, joined: &mut Store, before: &Store) {
        let mut rest = before.cursor();
        for (var, val) in &mut joined.vars {
            if let Some(old) = rest.advance_to(*var).filter(|old| old.sym == val.sym && old.shape != val.shape)
                && self.shapes.within(old.shape, val.shape)
            {
                val.shape = old.shape;
            }
        }
    }
}
