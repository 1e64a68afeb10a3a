//! Matching each element of a collection against a pattern.

use rascal_light_model::Span;
use rascal_light_model::core::Pattern;
use rascal_light_shapes::{Contents, Head, Ints, Kinds, Shape};

use super::Subject;
use crate::domain::linear::Stride;
use crate::interpret::paths::Next;
use crate::interpret::sorts::Sorts;
use crate::interpret::{About, Frame};
use std::collections::BTreeSet;

use crate::domain::{Def, Invariant, Measure, Store, Sym, Val};

impl<'p> Frame<'_, 'p> {
    /// `pattern <- collection`. Also tells whether the pattern matches every element.
    pub(crate) fn enumerate(
        &mut self,
        pattern: &'p Pattern,
        collection: &Val,
        span: Span,
        mut store: Store,
        next: Next<Self>,
    ) -> Option<(Store, bool)> {
        let collection = &self.enumerable(collection, span);
        let head = self.sorts(collection.shape).only_collection();
        let elements = self.elements_of(collection.shape, span)?;
        let keyed = match self.symbols.def(collection.sym) {
            Def::KeysIn(whole) => Some(whole.sym),
            _ => matches!(head, Some(Head::Set | Head::Map)).then_some(collection.sym),
        };
        if let Some(keyed) = keyed {
            self.domain().learn(&mut store, keyed, &|_, mut known| {
                if !known.facts().keys_of.contains(&keyed) {
                    known.facts_mut().keys_of.push(keyed);
                }
                Some(known)
            })?;
        }
        let (mut survivors, mut all_match) = (Shape::EMPTY, true);
        let progress = self.start_progress(collection, &mut store);
        let mut once = |this: &mut Self, elements: Shape, mut store: Store| {
            let element = this.element_of(collection, keyed, elements)?;
            this.define_within(&element, false, collection);
            progress.map_or(Some(()), |progress| this.advance(progress, &element, &mut store))?;
            let tried = this.try_match(Subject::One(pattern), &element, &mut store, next);
            survivors = this.shapes().union(&[survivors, tried.missed, tried.passed]);
            all_match &= tried.missed.is_empty();
            this.domain().join_optional((!tried.missed.is_empty()).then_some(store), tried.back)
        };
        let after = match self.order_of(collection, head) {
            Some(sequence) => self.repeat_in_order(sequence, elements, store.clone(), &mut once),
            None => self.repeat(store.clone(), &mut |this, store| once(this, elements, store)),
        };
        let Some(head) = head else {
            return self.domain().join_optional(Some(store), after).map(|store| (store, false));
        };
        // The loop has run out only if the collection is empty, or every element has come through.
        let shapes = self.shapes();
        let contents = shapes.contents(collection.shape, head);
        let before = contents.may_be_empty().then_some(store);
        let mut store = self.domain().join_optional(before, after)?;
        progress.map_or(Some(()), |progress| self.finish(progress, &mut store))?;
        if !self.shapes().within(elements, survivors) {
            let surviving = self.shapes().of_contents(head, &Contents { elements: survivors, ..contents });
            self.domain().assume(&mut store, collection, surviving)?;
        }
        Some((store, all_match))
    }

    /// The sequence of a list whose order is known, and tracked.
    fn order_of(&mut self, collection: &Val, head: Option<Head>) -> Option<Shape> {
        const MOST_STATES: usize = 24;
        let node = self.shapes().node(collection.shape);
        if !self.tracked().order
            || head != Some(Head::List)
            || !node.alts.iter().any(|list| self.shapes().is_ordered(list.kids[2]))
        {
            return None;
        }
        Some(self.shapes().sequence_of(collection.shape))
            .filter(|&sequence| self.shapes().states(sequence).len() <= MOST_STATES)
    }

    /// The store after the body has run on each element of a list that is not empty. Each state of the sequence has
    /// an invariant of its own.
    fn repeat_in_order(
        &mut self,
        sequence: Shape,
        elements: Shape,
        store: Store,
        body: &mut dyn FnMut(&mut Self, Shape, Store) -> Option<Store>,
    ) -> Option<Store> {
        let states = self.shapes().states(sequence);
        let mut invariants: Vec<Option<Invariant>> = states.iter().map(|_| None).collect();
        invariants[0] = Some(Invariant::new(store, self.symbols.mark()));
        let (mut stale, mut ends) = (BTreeSet::from([0]), vec![Vec::new(); states.len()]);
        while let Some(at) = stale.pop_first() {
            ends[at].clear();
            let before = invariants[at].as_ref()?.store.clone();
            for cell in &self.shapes().node(states[at]).alts {
                let element = self.shapes().meet(cell.kids[0], elements);
                let Some(after) = body(self, element, before.clone()) else { continue };
                let next = states.iter().position(|&state| state == cell.kids[1])?;
                ends[at].extend(self.shapes().get(states[next]).has(Kinds::END).then(|| after.clone()));
                match &mut invariants[next] {
                    Some(invariant) => stale.extend(self.absorb(invariant, &after).then_some(next)),
                    none => {
                        *none = Some(Invariant::new(after, self.symbols.mark()));
                        stale.insert(next);
                    }
                }
            }
        }
        self.domain().join_stores(ends.concat())
    }

    /// `keyed` is the map or set whose keys the elements are.
    fn element_of(&mut self, collection: &Val, keyed: Option<Sym>, elements: Shape) -> Option<Val> {
        if let Some(keyed) = keyed.filter(|_| !elements.is_empty()) {
            return Some(Val::new(elements, self.symbols.define(Def::KeyOf(keyed))));
        }
        let element = self.inhabited(elements)?;
        if let Def::Range { first, end, .. } = self.symbols.def(collection.sym).clone() {
            // An end that is no size may turn out to be below one.
            let constraints = [(&first, Ints::at_least(0)), (&end, Ints::at_most(-1))]
                .map(|(bound, offset)| self.domain().sum_in(&[(1, &element), (-1, bound)], Stride::around(&offset)));
            if self.needs_indices || self.tracked().numbers {
                self.symbols.related.define(Measure::Number.of(element.sym), constraints.concat());
            }
        }
        Some(element)
    }

    /// All that `<-` can draw; `None` if it takes no value of the shape.
    fn elements_of(&mut self, shape: Shape, span: Span) -> Option<Shape> {
        let (sorts, enumerable) = (self.sorts(shape), Sorts::COLLECTION | Sorts::TUPLE | Sorts::NODE);
        if !enumerable.contains(sorts) {
            let operands = self.shapes().of_tuple(&[shape]);
            self.mismatch(span, operands, About::Operation("<-"), !sorts.intersects(enumerable));
        }
        let types = self.engine.program.types();
        let node = self.shapes().node(shape);
        let drawn = node.alts.iter().flat_map(|alt| match alt.head {
            Head::Constructor(id) => &alt.kids[..types.constructor(id).fields.len()],
            Head::Tuple(_) => &alt.kids[..],
            Head::Closure(_) | Head::Cell => &[],
            Head::List | Head::Set | Head::Map => &alt.kids[1..2],
        });
        let elements = if node.has(Kinds::OPEN) { Shape::VALUE } else { self.shapes().join_all(drawn.copied()) };
        sorts.intersects(enumerable).then_some(elements)
    }
}
