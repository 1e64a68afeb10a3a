//! Joining stores where paths meet, and widening them where paths loop.

use rascal_light_shapes::{Landmarks, Widening};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::value::WideningStep;
use super::{Domain, Store, Sym, Val, Var};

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
                let widened = domain.widen_val(known, new, &mut step);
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
