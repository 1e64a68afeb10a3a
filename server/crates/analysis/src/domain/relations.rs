//! Linear relations between the measures of values: learning them, and asking what follows.
//!
//! What is true of a value from the moment it is made, such as `c = a + b`, is its *definition*, and is kept with its
//! symbol. Only what a path has tested, and what holds where paths meet, is kept in the store.

use std::collections::BTreeSet;
use std::sync::Arc;

use rascal_light_shapes::{Ints, Lattice};
use smallvec::SmallVec;

use super::measures::{Reading, are_comparable, symbol_of};
use super::{Domain, Measure, Step, Store, Sym, Val};
use crate::domain::linear::{Constraint, Stride, System, Terms, Unknown, effort};

/// How many unknowns have their definitions looked into for one question, the nearest first.
const MOST_UNFOLDED: usize = 48;

impl Domain<'_> {
    /// That the sum of these multiples of integers is one of `values`, with the bounds that their shapes give.
    pub fn sum_in(&mut self, sum: &[(i64, &Val)], values: Stride) -> Vec<Constraint> {
        let (mut constraints, mut terms) = (Vec::new(), Terms::new());
        for &(factor, val) in sum {
            let reading = self.measure(val, Measure::Number);
            constraints.push(Constraint::bounding(reading.unknown, reading.values));
            terms.push((reading.unknown, factor));
        }
        constraints.push(Constraint::new(terms, values));
        // Constants are folded in, which keeps literals out of the systems.
        let is_constant = |unknown| {
            sum.iter().any(|(_, val)| Measure::Number.of(val.sym) == unknown && self.shapes.is_single(val.shape))
        };
        let folded = System::of(constraints.clone()).and_then(|system| system.project(|unknown| !is_constant(unknown)));
        folded.map_or(constraints, |system| system.constraints().to_vec())
    }

    /// `None` if the constraints plainly cannot hold.
    pub fn assume_related(&mut self, store: &mut Store, constraints: Vec<Constraint>) -> Option<()> {
        constraints.iter().flat_map(Constraint::unknowns).for_each(|unknown| _ = self.symbols.related.note(unknown));
        store.set_relations(store.relations().clone().and(constraints)?);
        Some(())
    }

    /// As `assume_related`, with a look at what else is known. A value that they say is in a set is tried as the probe.
    pub fn assume_possible(&mut self, store: &mut Store, constraints: Vec<Constraint>) -> Option<()> {
        let mentioned: BTreeSet<Unknown> = constraints.iter().flat_map(Constraint::unknowns).collect();
        self.assume_related(store, constraints)?;
        for unknown in mentioned {
            match Measure::taken_by(unknown) {
                Measure::Number => _ = self.values(store, &[(unknown, 1)], Vec::new())?,
                Measure::Is => {
                    _ = self
                        .known_of(store, &[unknown], vec![Constraint::bounding(unknown, Stride::ONE)])
                        .filter(System::bits_may_hold)?
                }
                Measure::Holds | Measure::Contains => {}
            }
        }
        Some(())
    }

    /// All that is known in the store of the unknowns, and `given`. `None` if that is plainly contradictory.
    pub(super) fn known_of(&mut self, store: &Store, unknowns: &[Unknown], given: Vec<Constraint>) -> Option<System> {
        let mut constraints = given;
        let is_comparable =
            |it: &&Constraint| it.unknowns().any(|other| unknowns.iter().any(|&asked| are_comparable(other, asked)));
        constraints.retain(|it| is_comparable(&it));
        constraints.extend(store.relations().constraints().iter().filter(is_comparable).cloned());
        // What a path has tested may be tied to the unknowns by its definition alone.
        let mut reached = Reached::default();
        reached.extend(unknowns.iter().copied().chain(constraints.iter().flat_map(Constraint::unknowns)));
        let mut next = 0;
        while let Some(&unknown) = reached.0.get(next) {
            for constraint in
                self.symbols.related.definitions.get(&unknown).into_iter().flatten().filter(|_| next < MOST_UNFOLDED)
            {
                reached.extend(constraint.unknowns());
                constraints.push(constraint.clone());
            }
            constraints.push(Constraint::bounding(unknown, self.values_of(store, unknown)));
            next += 1;
        }
        effort::spend(constraints.len());
        constraints.retain(|constraint| constraint.values != Stride::ALL);
        System::of(connected(constraints, unknowns))
    }

    /// The values that the sum can have in the store, `given` these constraints. `None` if they cannot hold.
    pub fn values(&mut self, store: &Store, sum: &[(Unknown, i64)], given: Vec<Constraint>) -> Option<Stride> {
        let unknowns: SmallVec<[Unknown; 3]> = sum.iter().map(|term| term.0).collect();
        self.known_of(store, &unknowns, given)?.values(sum)
    }

    /// What their relations say of `a - b`, for two integers.
    pub fn difference(&mut self, store: &Store, a: &Val, b: &Val) -> Ints {
        if a.sym == b.sym {
            return Ints::one(0);
        }
        if [a, b].iter().all(|val| !self.symbols.related.has(Measure::Number.of(val.sym))) {
            return Ints::all();
        }
        let [a, b] = [a, b].map(|val| self.measure(val, Measure::Number));
        let given = [a, b].map(|it| Constraint::bounding(it.unknown, it.values)).into();
        self.values(store, &[(a.unknown, 1), (b.unknown, -1)], given).map_or_else(Ints::default, Stride::ints)
    }

    /// False only if these measures cannot all count so.
    pub fn may_count(&mut self, store: &Store, counts: &[(Reading, Stride)]) -> bool {
        let given = counts
            .iter()
            .flat_map(|(it, count)| [it.values, *count].map(|values| Constraint::bounding(it.unknown, values)));
        let unknowns: Vec<Unknown> = counts.iter().map(|(it, _)| it.unknown).collect();
        self.known_of(store, &unknowns, given.collect()).is_some_and(|system| system.bits_may_hold())
    }

    /// Whether `b` surely counts 1 wherever `a` does.
    pub fn is_at_most(&mut self, store: &Store, measure: Measure, a: &Val, b: &Val) -> bool {
        let [a, b] = [a, b].map(|val| self.measure(val, measure));
        !self.may_count(store, &[(a, Stride::ONE), (b, Stride::ZERO)])
    }

    /// Learns whether the constructor that is sought occurs in the value.
    pub fn assume_contains(&mut self, store: &mut Store, val: &Val, occurs: bool) -> Option<()> {
        let (reading, count) = (self.measure(val, Measure::Contains), if occurs { Stride::ONE } else { Stride::ZERO });
        self.may_count(store, &[(reading, count)]).then_some(())?;
        self.assume_related(store, vec![Constraint::bounding(reading.unknown, count)])
    }

    /// Learns that the collection has the element or key, or that it lacks it.
    pub fn assume_held(&mut self, store: &mut Store, element: &Val, collection: &Val, is_held: bool) -> Option<()> {
        if !self.tracked.inclusions {
            return Some(());
        }
        let (is, holds) =
            (self.measure(element, Measure::Is).unknown, self.measure(collection, Measure::Holds).unknown);
        let fact = if is_held { Constraint::at_most(is, holds) } else { Constraint::not_both(is, holds) };
        self.assume_possible(store, vec![fact])
    }

    /// Learns that the values are equal, so that what holds or lacks the one does so for the other.
    pub fn assume_same(&mut self, store: &mut Store, a: &Val, b: &Val) -> Option<()> {
        if !self.tracked.inclusions {
            return Some(());
        }
        let [a, b] = [a, b].map(|val| self.measure(val, Measure::Is).unknown);
        self.assume_possible(store, vec![Constraint::equal(a, b)])
    }

    /// Learns that the values differ, so that they are not both the probe.
    pub fn assume_different(&mut self, store: &mut Store, a: &Val, b: &Val) -> Option<()> {
        if !self.tracked.inclusions {
            return Some(());
        }
        let [a, b] = [a, b].map(|val| self.measure(val, Measure::Is).unknown);
        self.assume_possible(store, vec![Constraint::not_both(a, b)])
    }

    /// The value with its number or size narrowed by its relations. `None` if they leave none.
    pub fn reduced(&mut self, store: &Store, val: Val) -> Option<Val> {
        let paths = self.paths(val.shape);
        let Some(path) =
            paths.iter().find(|path| path.measure == Measure::Number && matches!(path.steps[..], [] | [Step::Size]))
        else {
            return Some(val);
        };
        let reading = self.read(&val, path);
        if !self.symbols.related.has(reading.unknown) || reading.values.single().is_some() {
            return Some(val);
        }
        let given = vec![Constraint::bounding(reading.unknown, reading.values)];
        let ints = self.values(store, &[(reading.unknown, 1)], given)?.ints();
        let shape = match path.steps.is_empty() {
            true => self.shapes.of_ints(self.shapes.ints(val.shape).meet(&ints)),
            false => self.shapes.with_sizes(val.shape, &ints),
        };
        (!shape.is_empty()).then(|| val.with_shape(shape))
    }

    /// Shapes keep the bounds of one number, but for its descents.
    pub fn is_beyond_shapes(&self, constraint: &Constraint) -> bool {
        constraint.terms.len() > 1
            || (self.tracked.ascent && constraint.values == Stride::ZERO && !constraint.is_on_bits())
    }

    /// Adds constraints that a call has established. Those on values made since `mark` become their definitions.
    pub(super) fn establish(
        &mut self,
        store: &mut Store,
        system: &System,
        bounds: &[Reading],
        mark: Sym,
    ) -> Option<()> {
        let mut tested = Vec::new();
        for constraint in system.constraints() {
            let new: Vec<Unknown> =
                constraint.unknowns().filter(|&it| self.symbols.birth(symbol_of(it)) >= mark).collect();
            let bounds = bounds.iter().filter(|it| constraint.unknowns().any(|unknown| unknown == it.unknown));
            let bounded =
                || bounds.clone().map(|it| Constraint::bounding(it.unknown, it.values)).chain([constraint.clone()]);
            new.iter().for_each(|&unknown| self.symbols.related.define(unknown, bounded()));
            tested.extend((new.is_empty() && self.is_beyond_shapes(constraint)).then(|| constraint.clone()));
        }
        self.assume_related(store, tested)
    }
}

/// Unknowns in the order in which they were first come by. They are few, so a search beats a table.
#[derive(Default)]
struct Reached(SmallVec<[Unknown; 64]>);

impl Reached {
    fn extend(&mut self, unknowns: impl Iterator<Item = Unknown>) {
        for unknown in unknowns {
            if !self.0.contains(&unknown) {
                self.0.push(unknown);
            }
        }
    }
}

/// The constraints that a chain of shared unknowns ties to these, the nearest first.
fn connected(mut constraints: Vec<Constraint>, unknowns: &[Unknown]) -> Vec<Constraint> {
    let (mut reached, mut taken, mut next) = (Reached::default(), Vec::with_capacity(constraints.len()), 0);
    reached.extend(unknowns.iter().copied());
    while next < reached.0.len() {
        let (known, latest) = (taken.len(), &reached.0[next..]);
        taken.extend(constraints.extract_if(.., |it| it.unknowns().any(|unknown| latest.contains(&unknown))));
        next = reached.0.len();
        reached.extend(taken[known..].iter().flat_map(Constraint::unknowns));
    }
    taken
}

impl Store {
    pub fn relations(&self) -> &System {
        static NONE: System = System::TRUE;
        self.relations.as_deref().unwrap_or(&NONE)
    }

    pub(super) fn set_relations(&mut self, relations: System) {
        self.relations = (!relations.constraints().is_empty()).then(|| Arc::new(relations));
    }
}
