//! Matching one value in one way after another.
//!
//! The next way binds anew only the variables after the point of choice. The others keep what has been assigned to
//! them since.

use rascal_light_model::core::{Pattern, Slot};
use rascal_light_shapes::{Shape, Widening};
use smallvec::SmallVec;

use crate::interpret::Frame;

use crate::domain::{Store, Sym, Var};

/// Watches the variables of a pattern.
#[derive(Default)]
pub(crate) struct Reassignments {
    slots: Vec<Slot>,
    /// By the position of the slot.
    found: Vec<(usize, Shape)>,
}

impl Reassignments {
    pub fn during(&mut self, store: Store, body: impl FnOnce(Store) -> Option<Store>) -> Option<Store> {
        let bound = |&slot: &Slot| store.get(Var::Local(slot)).map(|val| val.sym);
        let before: SmallVec<[Option<Sym>; 4]> = self.slots.iter().map(bound).collect();
        let back = body(store)?;
        for (at, (&slot, before)) in self.slots.iter().zip(before).enumerate() {
            let now = back.get(Var::Local(slot));
            if before.is_some() && now.map(|val| val.sym) != before {
                self.found.push((at, now.map_or(Shape::VALUE, |val| val.shape)));
            }
        }
        Some(back)
    }
}

type Attempt<'a, F> = &'a mut dyn FnMut(&mut F, Store, &mut Reassignments) -> Option<Store>;

impl Frame<'_, '_> {
    /// The store after one or more attempts, each of which binds the patterns and goes on from there.
    pub(crate) fn backtrack(&mut self, patterns: &[Pattern], store: Store, attempt: Attempt<Self>) -> Option<Store> {
        let mut watch = Reassignments::default();
        patterns.iter().for_each(|pattern| pattern.note_bindings(&mut watch.slots));
        let mut assigned = vec![(Shape::EMPTY, Widening::default()); watch.slots.len()];
        let (outer, mark) = (self.reassigned.len(), self.exits.len());
        loop {
            let back = self.repeat(store.clone(), &mut |this, store| attempt(this, store, &mut watch));
            self.reassigned.truncate(outer);
            let mut grew = false;
            for (at, shape) in watch.found.drain(..) {
                let (known, widening) = &mut assigned[at];
                let widened = widening.step(&mut self.engine.caches.shapes, *known, shape, &self.landmarks);
                grew |= std::mem::replace(known, widened) != widened;
            }
            if !grew || self.charge(1).is_none() {
                return back;
            }
            self.exits.truncate(mark);
            let all = watch.slots.iter().zip(&assigned).map(|(&slot, &(shape, _))| (slot, shape));
            self.reassigned.extend(all.filter(|(_, shape)| !shape.is_empty()));
        }
    }
}
