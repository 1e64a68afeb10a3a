//! The hidden variables of loops and comprehensions: what has been drawn so far, and what has been collected.
//!
//! With these, `out += x` keeps `out` as long as the part of the list that is done, and a map that a loop fills has
//! the keys that have been seen.

use rascal_light_shapes::{Contents, Head, Shape};

use super::composition::Part;
use crate::domain::linear::{Constraint, Stride};
use crate::domain::{Def, Measure, Store, Val, Var};
use crate::interpret::Frame;
use crate::interpret::sorts::Sorts;

/// The collection that a loop draws from, and a list of the elements drawn so far.
#[derive(Clone, Copy)]
pub(crate) struct Progress {
    whole: Var,
    drawn: Var,
}

/// So that a hidden variable takes no rounds of widening.
fn anything() -> Contents {
    Contents { values: Shape::VALUE, ..Contents::any_size(Shape::VALUE) }
}

impl Frame<'_, '_> {
    pub(crate) fn start_hidden(&mut self, head: Head, store: &mut Store) -> Var {
        let (var, shape) = (self.temporary(), self.shapes().of_kinds(head.empty()));
        let empty = self.fresh(shape);
        self.define_parts(&empty, &[]);
        store.set(var, empty);
        var
    }

    pub(crate) fn start_progress(&mut self, collection: &Val, store: &mut Store) -> Option<Progress> {
        self.sorts(collection.shape)
            .only_collection()
            .filter(|_| self.tracked().relates() && (self.tracked().inclusions || !self.mode.in_contract))?;
        let progress = Progress { whole: self.temporary(), drawn: self.start_hidden(Head::List, store) };
        store.set(progress.whole, collection.clone());
        Some(progress)
    }

    pub(crate) fn advance(&mut self, progress: Progress, element: &Val, store: &mut Store) -> Option<()> {
        let (Some(whole), Some(before)) = (store.get(progress.whole).cloned(), store.get(progress.drawn).cloned())
        else {
            return Some(());
        };
        if let (Def::Range { first, skips: false, .. }, true) =
            (self.symbols.def(whole.sym).clone(), self.tracked().numbers)
        {
            let count = self.domain().size(&before);
            let position = self.domain().sum_in(&[(1, element), (-1, &first), (-1, &count)], Stride::ZERO);
            self.domain().assume_related(store, position)?;
        }
        let shape = self.shapes().of_contents(Head::List, &anything());
        let drawn = self.fresh(shape);
        self.define_parts(&drawn, &[(before, true), (element.clone(), false)]);
        store.set(progress.drawn, drawn.clone());
        self.assume_within(&drawn, &whole, store)
    }

    /// Learns that all elements have been drawn.
    pub(crate) fn finish(&mut self, progress: Progress, store: &mut Store) -> Option<()> {
        let (Some(whole), Some(drawn)) = (store.remove(progress.whole), store.remove(progress.drawn)) else {
            return Some(());
        };
        self.assume_within(&whole, &drawn, store)?;
        self.assume_within(&drawn, &whole, store)
    }

    /// In a search for the constructor that is sought, notes the field of the subterm that `found` holds.
    pub(crate) fn draw_sought(&mut self, drawn: Var, found: Var, store: &mut Store) {
        match store.get(found).cloned().and_then(|found| self.sought_field(&found)) {
            Some(field) => self.collect(Some(drawn), Head::List, &[(field, false)], store),
            None => _ = store.remove(drawn),
        }
    }

    /// Learns that the search has come by every such subterm.
    pub(crate) fn finish_search(&mut self, drawn: Var, subject: &Val, store: &mut Store) -> Option<()> {
        let Some(drawn) = store.remove(drawn) else { return Some(()) };
        let (all, seen) =
            (self.domain().measure(subject, Measure::Contains), self.domain().measure(&drawn, Measure::Holds));
        self.domain().assume_related(store, vec![Constraint::at_most(all.unknown, seen.unknown)])
    }

    pub(crate) fn start_collecting(&mut self, head: Head, store: &mut Store) -> Option<Var> {
        (self.tracked().relates() || (self.tracked().order && head == Head::List))
            .then(|| self.start_hidden(head, store))
    }

    pub(crate) fn collect(&mut self, collected: Option<Var>, head: Head, added: &[Part], store: &mut Store) {
        let Some((var, before)) = collected.and_then(|var| Some((var, store.get(var)?.clone()))) else { return };
        let parts = [&[(before, true)], added].concat();
        let shape = self.put_together(head, &anything(), &parts);
        let grown = self.fresh(shape);
        // A map that is spliced counts as one element.
        if added
            .iter()
            .all(|(val, is_spliced)| !is_spliced || (Sorts::LIST | Sorts::SET).contains(self.sorts(val.shape)))
        {
            self.define_parts(&grown, &parts);
        }
        store.set(var, grown);
    }

    /// The value of the comprehension, which lies in the shape.
    pub(crate) fn collected(&mut self, collected: Option<Var>, shape: Shape, store: &mut Store) -> Option<Val> {
        let Some(val) = collected.and_then(|var| store.remove(var)) else { return self.inhabited(shape) };
        let shape = if self.tracked().order { self.shapes().meet(val.shape, shape) } else { shape };
        (!shape.is_empty()).then(|| Val::new(shape, val.sym))
    }
}
