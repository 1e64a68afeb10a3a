//! How a value is related to the parts that it is put together from, or taken apart into.

use rascal_light_shapes::{Head, Ints};

use crate::domain::linear::{Constraint, Stride};
use crate::domain::{Measure, Reading, Step, Store, Val};
use crate::interpret::Frame;
use crate::interpret::sorts::Sorts;

/// A value that has more parts is related to none of them.
const MOST_PARTS: usize = 10;

/// A value, and whether it is a collection that is spliced.
pub(crate) type Part = (Val, bool);

/// That the whole counts 1 if one of the parts does; and, if there are no others, only then.
pub(super) fn union(whole: Reading, parts: &[Reading], is_complete: bool) -> Vec<Constraint> {
    let sum = parts.iter().map(|part| (part.unknown, 1)).chain([(whole.unknown, -1)]);
    let bounds = parts.iter().chain([&whole]).map(|it| Constraint::bounding(it.unknown, it.values));
    let each = parts.iter().map(|part| Constraint::at_most(part.unknown, whole.unknown));
    bounds.chain(each).chain(is_complete.then(|| Constraint::new(sum, Stride::NATURAL))).collect()
}

impl Frame<'_, '_> {
    /// The tracked measures by which these collections can be compared. Of a map, only the keys are parts.
    fn countings<'v>(&self, collections: impl IntoIterator<Item = &'v Val>) -> Vec<Measure> {
        let tracked = self.tracked();
        if !tracked.inclusions && tracked.sought.is_none() {
            return Vec::new();
        }
        let heads: Option<Vec<Head>> =
            collections.into_iter().map(|val| self.sorts(val.shape).only_collection()).collect();
        let Some(heads) = heads else { return Vec::new() };
        let contains = tracked.sought.filter(|_| !heads.contains(&Head::Map)).map(|_| Measure::Contains);
        tracked.inclusions.then_some(Measure::Holds).into_iter().chain(contains).collect()
    }

    fn count(&mut self, (val, is_spliced): &Part, measure: Measure) -> Reading {
        self.domain().measure(val, if *is_spliced { measure } else { measure.of_elements() })
    }

    /// The constraints that make the collection one of just these parts, with the measure of it that each speaks of.
    fn composition(&mut self, whole: &Val, parts: &[Part]) -> Vec<(Reading, Vec<Constraint>)> {
        let collections = || parts.iter().filter(|part| part.1).map(|part| &part.0).chain([whole]);
        if parts.len() > MOST_PARTS
            || !self.tracked().relates()
            || collections().any(|val| self.sorts(val.shape).only_collection().is_none())
        {
            return Vec::new();
        }
        let mut all = Vec::new();
        for measure in self.countings(collections()) {
            let (own, counts): (_, Vec<_>) =
                (self.domain().measure(whole, measure), parts.iter().map(|part| self.count(part, measure)).collect());
            all.push((own, union(own, &counts, true)));
        }
        if self.tracked().numbers {
            let mut sizes: Vec<Val> = collections().map(|val| self.domain().size(val)).collect();
            let (size, is_list) = (sizes.pop().unwrap_or_default(), self.sorts(whole.shape) == Sorts::LIST);
            let singles = (parts.len() - sizes.len()) as i64;
            let sum: Vec<(i64, &Val)> = sizes.iter().map(|size| (-1, size)).chain([(1, &size)]).collect();
            let mut constraints = self
                .domain()
                .sum_in(&sum, Stride::around(&if is_list { Ints::one(singles) } else { Ints::at_most(singles) }));
            // A list may repeat its elements.
            if collections().all(|val| self.sorts(val.shape) != Sorts::LIST) {
                constraints.extend(
                    sizes.iter().flat_map(|part| self.domain().sum_in(&[(1, &size), (-1, part)], Stride::NATURAL)),
                );
            }
            all.push((self.domain().measure(&size, Measure::Number), constraints));
        }
        all
    }

    /// Notes that the new collection has just these parts.
    pub(crate) fn define_parts(&mut self, new: &Val, parts: &[Part]) {
        for (own, constraints) in self.composition(new, parts) {
            self.symbols.related.define(own.unknown, constraints);
        }
    }

    /// The same for a collection that a pattern has taken apart.
    pub(crate) fn assume_parts(&mut self, whole: &Val, parts: &[Part], store: &mut Store) -> Option<()> {
        self.composition(whole, parts)
            .into_iter()
            .try_for_each(|(_, constraints)| self.domain().assume_related(store, constraints))?;
        self.assume_descents(whole, parts, store)
    }

    /// Notes that the new collection has no element or key that `whole` lacks; or, if it is not `spliced`, that the
    /// new value is one of those.
    pub(crate) fn define_within(&mut self, new: &Val, is_spliced: bool, whole: &Val) {
        for measure in self.countings([whole].into_iter().chain(is_spliced.then_some(new))) {
            let own = if is_spliced { measure } else { measure.of_elements() }.of(new.sym);
            let all = self.domain().measure(whole, measure);
            self.symbols
                .related
                .define(own, [Constraint::at_most(own, all.unknown), Constraint::bounding(all.unknown, all.values)]);
        }
    }

    /// Learns that the list has this element at that step.
    pub(crate) fn assume_element(&mut self, element: &Val, list: &Val, step: &Step, store: &mut Store) -> Option<()> {
        if matches!(step, Step::First | Step::Last) {
            self.assume_end(element, list, *step == Step::First, store)?;
        }
        self.countings([list]).into_iter().try_for_each(|measure| {
            let [one, all] =
                [(element.clone(), false), (list.clone(), true)].map(|part| self.count(&part, measure).unknown);
            self.domain().assume_related(store, vec![Constraint::at_most(one, all)])
        })
    }

    /// Notes that the new collection has just the elements or keys of `whole`.
    pub(crate) fn define_alike(&mut self, new: &Val, whole: &Val) {
        for measure in self.countings([new, whole]) {
            let (own, all) = (measure.of(new.sym), self.domain().measure(whole, measure).unknown);
            self.symbols.related.define(own, [Constraint::equal(own, all)]);
        }
    }

    /// Notes that the new collection is `whole` less a value, or less the elements of a collection.
    pub(crate) fn define_without(&mut self, new: &Val, whole: &Val, removed: &Part) {
        if self.sorts(whole.shape).only_collection().is_none() {
            return;
        }
        self.define_within(new, true, whole);
        self.size_from(new, whole, &if removed.1 { Ints::at_most(0) } else { Ints::range(-1, 0) });
        if self.tracked().inclusions {
            let (own, gone) = (Measure::Holds.of(new.sym), self.count(removed, Measure::Holds).unknown);
            let all = self.domain().measure(whole, Measure::Holds).unknown;
            // A list loses only one occurrence.
            let apart = (self.sorts(whole.shape) != Sorts::LIST).then(|| Constraint::not_both(own, gone));
            self.symbols.related.define(
                own,
                apart.into_iter().chain([Constraint::new([(own, 1), (gone, 1), (all, -1)], Stride::NATURAL)]),
            );
        }
    }

    /// Whether every element or key of `a` is surely one of `b`.
    pub(crate) fn is_within(&mut self, a: &Val, b: &Val, store: &Store) -> bool {
        self.tracked().inclusions && self.domain().is_at_most(store, Measure::Holds, a, b)
    }

    /// Whether the integer or string is surely an element of the collection.
    pub(crate) fn surely_holds(&mut self, collection: &Val, element: &Val, store: &Store) -> bool {
        if !self.tracked().inclusions || !matches!(self.sorts(element.shape), Sorts::INT | Sorts::STR) {
            return false;
        }
        let (is, holds) =
            (self.domain().measure(element, Measure::Is), self.domain().measure(collection, Measure::Holds));
        !self.domain().may_count(store, &[(is, Stride::ONE), (holds, Stride::ZERO)])
    }

    /// Learns that every element or key of `a` is one of `b`, and that it is no larger.
    pub(crate) fn assume_within(&mut self, a: &Val, b: &Val, store: &mut Store) -> Option<()> {
        if self.tracked().numbers {
            let [small, large] = [a, b].map(|val| self.domain().size(val));
            let constraints = self.domain().sum_in(&[(1, &large), (-1, &small)], Stride::NATURAL);
            self.domain().assume_related(store, constraints)?;
        }
        self.countings([a, b]).into_iter().try_for_each(|measure| {
            let [a, b] = [a, b].map(|val| self.domain().measure(val, measure).unknown);
            self.domain().assume_related(store, vec![Constraint::at_most(a, b)])
        })
    }
}
