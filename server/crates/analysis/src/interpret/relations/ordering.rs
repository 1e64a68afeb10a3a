//! Where integers stand to the elements of collections, and so which lists ascend.

use rascal_light_shapes::{Ints, Lattice, Shape};

use super::composition::Part;
use crate::domain::linear::{Constraint, Stride};
use crate::domain::{Measure, Step, Store, Val};
use crate::interpret::Frame;
use crate::interpret::sorts::Sorts;

impl Frame<'_, '_> {
    /// Any integer may be about to become an element or a bound, or may have just been drawn.
    pub(crate) fn place(&mut self, val: &Val, store: &mut Store) -> Option<()> {
        let is_number = self.tracked().bounds && self.sorts(val.shape) == Sorts::INT && !self.may_be_nothing(val.shape);
        if is_number && !self.symbols.is_anonymous(val.sym) { self.domain().place(store, val) } else { Some(()) }
    }

    /// Learns that this is the least or the greatest element of a collection.
    pub(crate) fn assume_extreme(
        &mut self,
        element: &Val,
        collection: &Val,
        is_least: bool,
        store: &mut Store,
    ) -> Option<()> {
        if !self.tracked().bounds || !self.shapes().within(element.shape, Shape::INT) {
            return Some(());
        }
        let bounded = self.domain().bounding_all(collection, element, is_least);
        self.domain().assume_related(store, vec![bounded])
    }

    fn descents(&mut self, list: &Val) -> Option<Val> {
        (self.tracked().ascent && self.domain().lists_integers(list.shape))
            .then(|| self.domain().follow(list, &[Step::Descents]))
    }

    pub(crate) fn assume_ascending(&mut self, list: &Val, store: &mut Store) -> Option<()> {
        let Some(descents) = self.descents(list) else { return Some(()) };
        self.domain().assume_related(store, vec![Constraint::bounding(Measure::Number.of(descents.sym), Stride::ZERO)])
    }

    fn ascends(&mut self, list: &Val, store: &Store) -> bool {
        let descents = self.descents(list).and_then(|descents| self.domain().reduced(store, descents));
        descents.is_some_and(|descents| self.shapes().ints(descents.shape).single() == Some(0))
    }

    /// Learns that the first or the last element of a list that ascends bounds the others.
    pub(crate) fn assume_end(&mut self, element: &Val, list: &Val, is_first: bool, store: &mut Store) -> Option<()> {
        if self.ascends(list, store) { self.assume_extreme(element, list, is_first, store) } else { Some(()) }
    }

    pub(crate) fn is_at_most(&mut self, low: &Val, high: &Val, store: &Store) -> bool {
        let by_shapes = self.engine.caches.shapes.ints(low.shape).subtract(self.engine.caches.shapes.ints(high.shape));
        self.domain().difference(store, low, high).meet(&by_shapes).within(&Ints::at_most(0))
    }

    /// Whether no element of the first part is above one of the second.
    fn precedes(&mut self, first: &Part, second: &Part, store: &Store) -> bool {
        match (first, second) {
            ((low, false), (high, false)) => self.is_at_most(low, high, store),
            ((low, false), (list, true)) => self.domain().bounds_all(store, list, low, true),
            ((list, true), (high, false)) => self.domain().bounds_all(store, list, high, false),
            ((low, true), (high, true)) => {
                let ends = [low, high].into_iter().flat_map(|list| &list.facts().parts).map(|(_, end)| end.clone());
                let mut pivots = ends.chain(self.domain().bounds(store, low)).map(|pivot| (pivot, false));
                pivots.any(|pivot| self.precedes(first, &pivot, store) && self.precedes(&pivot, second, store))
            }
        }
    }

    /// Learns how often a list of these parts descends: as often as they do, and perhaps where they meet. If it
    /// ascends, that says how they stand to one another.
    pub(crate) fn assume_descents(&mut self, whole: &Val, parts: &[Part], store: &mut Store) -> Option<()> {
        const MOST_PARTS: usize = 6;
        let Some(all) = self.descents(whole).filter(|_| parts.len() <= MOST_PARTS) else { return Some(()) };
        let mut inner = Vec::new();
        for (part, is_spliced) in parts {
            match is_spliced.then(|| self.descents(part)) {
                Some(Some(descents)) => inner.push(descents),
                None if self.shapes().within(part.shape, Shape::INT) => {}
                _ => return Some(()),
            }
        }
        // A list in between may be empty, so parts are neighbours unless a single element separates them.
        let pairs = (0..parts.len()).flat_map(|second| (0..second).map(move |first| (first, second)));
        let neighbours: Vec<_> =
            pairs.filter(|&(first, second)| parts[first + 1..second].iter().all(|part| part.1)).collect();
        let is_seamless = neighbours.iter().all(|&(first, second)| self.precedes(&parts[first], &parts[second], store));
        let sum: Vec<(i64, &Val)> = inner.iter().map(|descents| (-1, descents)).chain([(1, &all)]).collect();
        let constraints = self.domain().sum_in(&sum, if is_seamless { Stride::ZERO } else { Stride::NATURAL });
        self.domain().assume_related(store, constraints)?;
        if is_seamless || !self.ascends(whole, store) {
            return Some(());
        }
        for (first, second) in neighbours {
            match (&parts[first], &parts[second]) {
                ((low, false), (high, false)) => self.relate(low, high, &Ints::at_most(0), store)?,
                ((low, false), (list, true)) => self.assume_extreme(low, list, true, store)?,
                ((list, true), (high, false)) => self.assume_extreme(high, list, false, store)?,
                _ => {}
            }
        }
        Some(())
    }

    /// Notes that the new list has integers from `first` up to, but without, `end`.
    pub(crate) fn define_range(&mut self, new: &Val, first: &Val, end: &Val) {
        if self.tracked().bounds {
            let (holds, [first, end]) =
                (Measure::Holds.of(new.sym), [first, end].map(|bound| self.domain().position(bound).is_at_least));
            self.symbols.related.define(holds, [Constraint::at_most(holds, first), Constraint::not_both(holds, end)]);
        }
    }
}
