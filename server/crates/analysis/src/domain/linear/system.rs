//! Conjunctions of constraints.

use std::collections::BTreeSet;

use super::clauses::{self, Clauses, clauses_of};
use super::constraint::Contradiction;
use super::elimination::Solved;
use super::{Constraint, Stride, System, Unknown};

/// Elimination can square the number of constraints. Past this many, the longest are forgotten.
const MOST_CONSTRAINTS: usize = 160;

/// The unknowns whose relations a join is to keep. Only sums with one that is `changing` count.
#[derive(Default)]
pub struct Wanted {
    pub changing: Vec<Unknown>,
    pub steady: Vec<Unknown>,
    /// Those whose difference from a changing one matters even where nothing ties the two together.
    pub compared: Vec<Unknown>,
}

impl Wanted {
    pub fn between(changing: Vec<Unknown>, steady: Vec<Unknown>) -> Self {
        Self { changing, steady, compared: Vec::new() }
    }

    /// The differences that may be bounded in a way that the bounds of each unknown do not imply.
    fn differences(&self, systems: [&System; 2]) -> Vec<Constraint> {
        let is_bounded = |system: &System, unknown| {
            system.0.iter().any(|it| it.terms[..] == [(unknown, 1)] && it.values.is_finite())
        };
        let mut differences = Vec::new();
        for (at, &a) in self.changing.iter().enumerate().filter(|(_, a)| !a.is_bit()) {
            let tied = systems.map(|system| system.around([a]).unknowns());
            for &b in self.changing[..at].iter().chain(&self.steady).filter(|b| !b.is_bit()) {
                let are_bounded = systems.iter().any(|system| is_bounded(system, a) && is_bounded(system, b));
                if are_bounded || self.compared.contains(&b) || tied.iter().any(|tied| tied.contains(&b)) {
                    differences.push(Constraint::new([(a.min(b), 1), (a.max(b), -1)], Stride::ALL));
                }
            }
        }
        differences
    }
}

impl System {
    pub const TRUE: Self = Self(Vec::new());
    /// `None` if they plainly contradict one another.
    pub fn of(constraints: impl IntoIterator<Item = Constraint>) -> Option<Self> {
        let mut system = Self::default();
        system.add(constraints).ok().map(|()| system)
    }

    pub(super) fn add(&mut self, constraints: impl IntoIterator<Item = Constraint>) -> Result<(), Contradiction> {
        for constraint in constraints {
            let Some(new) = constraint.normal()? else { continue };
            match self.0.binary_search_by(|known| known.terms.cmp(&new.terms)) {
                Ok(at) => self.0[at].values = self.0[at].values.meet(new.values).ok_or(Contradiction)?,
                Err(at) => self.0.insert(at, new),
            }
        }
        if self.0.len() > MOST_CONSTRAINTS {
            self.0.sort_by_key(|constraint| (constraint.values.single().is_none(), constraint.terms.len()));
            self.0.truncate(MOST_CONSTRAINTS);
            self.0.sort_unstable();
        }
        Ok(())
    }

    /// `None` if they plainly contradict one another.
    pub fn and(mut self, constraints: impl IntoIterator<Item = Constraint>) -> Option<Self> {
        self.add(constraints).ok().map(|()| self)
    }

    pub fn constraints(&self) -> &[Constraint] {
        &self.0
    }

    pub fn unknowns(&self) -> BTreeSet<Unknown> {
        self.0.iter().flat_map(Constraint::unknowns).collect()
    }

    pub fn retain(&mut self, keep: impl FnMut(&Constraint) -> bool) {
        self.0.retain(keep);
    }

    pub fn renamed(&self, name: impl Fn(Unknown) -> Unknown) -> Option<Self> {
        let renamed =
            |old: &Constraint| Constraint::new(old.terms.iter().map(|term| (name(term.0), term.1)), old.values);
        Self::of(self.0.iter().map(renamed))
    }

    /// Without the constraints on bits.
    fn numbers(&self) -> Self {
        Self(self.0.iter().filter(|it| !it.is_on_bits()).cloned().collect())
    }

    /// False only if the constraints on bits contradict one another.
    pub fn bits_may_hold(&self) -> bool {
        self.settled_bits(&[]).is_some()
    }

    /// For each of these bits, its value if that plainly follows. `None` if a contradiction does.
    pub fn settled_bits(&self, bits: &[Unknown]) -> Option<Vec<Option<bool>>> {
        Clauses::of(&self.0).settled(bits)
    }

    /// What follows for the unknowns that are kept. `None` if a contradiction does.
    pub fn project(&self, keep: impl Fn(Unknown) -> bool) -> Option<Self> {
        self.numbers().eliminate(&keep)?.pruned().and(Clauses::of(&self.0).project(&keep)?)
    }

    /// An upper bound. It bounds the short sums that either bounds, those of the affine hull, and the `wanted` ones.
    pub fn join(&self, other: &Self, wanted: &Wanted) -> Self {
        let [own, others] = [self, other].map(Self::numbers);
        let Some(mut first) = Solved::of(&own) else { return other.clone() };
        let Some(mut second) = Solved::of(&others) else { return self.clone() };
        let hull = own.affine_hull(&others).unwrap_or_default();
        let differences = wanted.differences([&own, &others]);
        let matters =
            |it: &&Constraint| it.terms.len() == 1 || it.unknowns().any(|unknown| wanted.changing.contains(&unknown));

        let sums = own
            .0
            .iter()
            .chain(&others.0)
            .filter(|it| it.terms.len() <= 3 && it.has_unit_factors())
            .chain(&hull.0)
            .chain(&differences)
            .filter(matters);
        let mut joined = Vec::new();
        for sum in sums.map(|it| &it.terms).collect::<BTreeSet<_>>() {
            let Some(values) = first.values(sum) else { return other.clone() };
            if values != Stride::ALL {
                let Some(more) = second.values(sum) else { return self.clone() };
                joined.push(Constraint::new(sum.clone(), values.join(more)));
            }
        }
        Self::of(joined).and_then(|numbers| numbers.pruned().and(clauses::join(&self.0, &other.0))).unwrap_or_default()
    }

    /// Without the longer inequalities that the equations, bounds and differences imply. Each would slow all later work.
    fn pruned(mut self) -> Self {
        let is_plain = |it: &Constraint| it.values.single().is_some() || (it.terms.len() <= 2 && it.has_unit_factors());
        if !self.0.iter().all(is_plain)
            && let Some(mut plain) = Solved::of(&Self(self.0.iter().filter(|it| is_plain(it)).cloned().collect()))
        {
            self.0.retain(|it| {
                is_plain(it) || plain.values(&it.terms).is_none_or(|values| values.join(it.values) != it.values)
            });
        }
        self
    }

    /// As much of each constraint as holds in `other` too. It is equal to `self` if all of them do.
    pub fn widen(&self, other: &Self) -> Self {
        let (Some(mut numbers), mut bits) = (Solved::of(&other.numbers()), Clauses::of(&other.0)) else {
            return self.clone();
        };
        let widened = |old: &Constraint| {
            if old.is_on_bits() {
                let (held, lost): (Vec<_>, Vec<_>) = clauses_of(old).partition(|clause| bits.entail(clause));
                return if lost.is_empty() { Some(old.clone()) } else { held.into_iter().next()?.normal().ok()? };
            }
            let values = numbers.values(&old.terms).map_or(old.values, |new| old.values.widen(new));
            (values != Stride::ALL).then(|| Constraint::new(old.terms.clone(), values))
        };
        Self(self.0.iter().filter_map(widened).collect())
    }
}
