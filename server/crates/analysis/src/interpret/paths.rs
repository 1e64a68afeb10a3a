//! Running code on several stores, or again and again.

use super::{Frame, Mode};
use crate::domain::{Invariant, Store, Stores};

/// Goes on from a store, and gives the one in which it comes back, if it does.
pub(super) type Next<'n, F> = &'n mut dyn FnMut(&mut F, Store) -> Option<Store>;

/// What one round of widening is charged at.
const WIDENING_STEPS: usize = 16;

impl Frame<'_, '_> {
    /// Runs the body on each store apart while that stays cheap, and else on their join.
    pub(super) fn apart(&mut self, stores: impl Into<Stores>, body: Next<Self>) -> Option<Store> {
        const MOST_SPLITS: usize = 12;
        let mut stores = stores.into();
        if stores.len() * self.mode.splits > MOST_SPLITS * if self.engine.focus.by_cases { 8 } else { 1 } {
            stores = self.domain().join_stores(stores).into_iter().collect();
        }
        let mode = Mode { splits: self.mode.splits * stores.len().max(1), ..self.mode };
        let ends: Stores =
            self.in_mode(mode, |this| stores.into_iter().filter_map(|store| body(this, store)).collect());
        self.domain().join_stores(ends)
    }

    /// The store after the body has run one or more times.
    pub(super) fn repeat(&mut self, store: Store, body: Next<Self>) -> Option<Store> {
        let mut invariant = Invariant::new(store, self.symbols.mark());
        loop {
            let mark = self.exits.len();
            let back = body(self, invariant.store.clone())?;
            if !self.absorb(&mut invariant, &back) {
                return Some(back);
            }
            // The next time round covers them.
            self.exits.truncate(mark);
        }
    }

    pub(super) fn absorb(&mut self, invariant: &mut Invariant, store: &Store) -> bool {
        let landmarks = self.landmarks.clone();
        invariant.absorb(&mut self.domain(), store, &landmarks) && self.charge(WIDENING_STEPS).is_some()
    }
}
