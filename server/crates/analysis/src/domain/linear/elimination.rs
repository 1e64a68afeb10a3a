//! Constraints on numbers, decided by Gaussian and Fourier–Motzkin elimination.

use std::collections::BTreeMap;

use smallvec::SmallVec;

use super::{Constraint, Stride, System, Terms, Unknown, effort};

/// A sum of two inequalities is forgotten if it is longer, or as long and has a larger factor. Nearly all of those are
/// redundant.
const MOST_TERMS: usize = 3;
const LARGEST_FACTOR: i64 = 2;
/// Once one elimination has combined this many pairs, it uses only the plainest constraint on each unknown.
const MOST_COMBINATIONS: usize = 2_000;
const MADE_UP: u64 = 1 << 63;
const AUXILIARY: Unknown = Unknown(u64::MAX - 3);

fn is_short(constraint: &Constraint) -> bool {
    constraint.terms.len() <= MOST_TERMS
        && constraint.terms.iter().all(|term| term.1.abs() <= LARGEST_FACTOR || constraint.terms.len() < MOST_TERMS)
}

impl System {
    /// The constraints that a chain of shared unknowns ties to these.
    pub(super) fn around(&self, unknowns: impl IntoIterator<Item = Unknown>) -> Self {
        let (mut reached, mut taken): (Vec<Unknown>, _) = (unknowns.into_iter().collect(), vec![false; self.0.len()]);
        let mut next = 0;
        while let Some(&unknown) = reached.get(next) {
            for (constraint, taken) in self.0.iter().zip(&mut taken) {
                if !*taken && constraint.factor(unknown) != 0 {
                    *taken = true;
                    for other in constraint.unknowns() {
                        reached.extend((!reached.contains(&other)).then_some(other));
                    }
                }
            }
            next += 1;
        }
        Self(self.0.iter().zip(taken).filter(|(_, taken)| *taken).map(|(constraint, _)| constraint.clone()).collect())
    }

    /// What follows for the unknowns that are kept. `None` if a contradiction does.
    pub(super) fn eliminate(mut self, keep: impl Fn(Unknown) -> bool) -> Option<Self> {
        let mut left = MOST_COMBINATIONS;
        while let Some(unknown) = self.easiest(&keep) {
            let mut having: Vec<Constraint> = self.0.extract_if(.., |it| it.factor(unknown) != 0).collect();
            having.sort_by_key(|it| (it.values.single().is_none(), it.factor(unknown).abs(), it.terms.len()));
            // An equation alone says all there is to say of the unknown.
            let pivots = if having[0].values.single().is_some() { 1 } else { having.len() };
            let combinations = pivots * having.len().div_ceil(2);
            effort::spend(combinations + self.0.len() / 4);
            left = left.saturating_sub(combinations);
            // What is not combined is forgotten.
            let pivots = if left == 0 { 1 } else { pivots };
            for (at, pivot) in having[..pivots].iter().enumerate() {
                let combined = having[at + 1..].iter().map(|other| pivot.cancelling(other, unknown));
                self.add(
                    combined
                        .filter_map(|it| it.clone().normal().unwrap_or(Some(it)))
                        .filter(|it| pivots == 1 || is_short(it)),
                )
                .ok()?;
                self.add((pivot.factor(unknown).abs() > 1).then(|| pivot.without(unknown))).ok()?;
            }
        }
        Some(self)
    }

    /// The unknown whose elimination loses and costs the least.
    fn easiest(&self, keep: impl Fn(Unknown) -> bool) -> Option<Unknown> {
        let mut costs = SmallVec::<[(u8, usize, Unknown); 16]>::new();
        for constraint in &self.0 {
            for &(unknown, factor) in constraint.terms.iter().filter(|term| !keep(term.0)) {
                let rank = if constraint.values.single().is_none() { 2 } else { u8::from(factor.abs() > 1) };
                match costs.iter_mut().find(|cost| cost.2 == unknown) {
                    _ if rank == 0 => return Some(unknown),
                    Some(cost) => *cost = (cost.0.min(rank), cost.1 + 1, unknown),
                    None => costs.push((rank, 1, unknown)),
                }
            }
        }
        costs.into_iter().min().map(|cost| cost.2)
    }

    /// The values that a sum of numbers can have. `None` if the constraints on it contradict one another.
    pub fn values(&self, sum: &[(Unknown, i64)]) -> Option<Stride> {
        let named = Constraint::new(sum.iter().copied().chain([(AUXILIARY, -1)]), Stride::ZERO);
        let left =
            self.around(sum.iter().map(|term| term.0)).and([named])?.eliminate(|unknown| unknown == AUXILIARY)?;
        Some(left.0.first().map_or(Stride::ALL, |constraint| constraint.values))
    }

    /// The equations that follow from those of each. A point is split into a share of this system, with the weight
    /// `AUXILIARY`, and a share of the other.
    pub(super) fn affine_hull(&self, other: &Self) -> Option<Self> {
        let share = |terms: &Terms, sign: i64| -> Terms {
            terms.iter().map(|it| (Unknown(it.0.0 | MADE_UP), sign * it.1)).collect()
        };
        let own = self.0.iter().filter_map(|it| {
            Some(Constraint::new(
                share(&it.terms, 1).into_iter().chain([(AUXILIARY, -it.values.single()?)]),
                Stride::ZERO,
            ))
        });
        let others = other.0.iter().filter_map(|it| {
            let terms = it.terms.iter().copied().chain(share(&it.terms, -1)).chain([(AUXILIARY, it.values.single()?)]);
            Some(Constraint::new(terms, it.values))
        });
        Self::of(own.chain(others))?.eliminate(|unknown| unknown.0 & MADE_UP == 0)
    }
}

/// A system made ready for many questions: its equations are solved once, and its answers are kept.
pub(super) struct Solved {
    /// Each with the unknown that it gives, which no later one mentions.
    equations: Vec<(Unknown, Constraint)>,
    rest: System,
    answers: BTreeMap<Terms, Option<Stride>>,
}

impl Solved {
    /// `None` if the system is plainly contradictory.
    pub fn of(system: &System) -> Option<Self> {
        let (mut equations, mut rest) = (Vec::new(), system.clone());
        let solves = |(at, it): (usize, &Constraint)| {
            it.values.single().and_then(|_| Some((at, it.terms.iter().rfind(|term| term.1.abs() == 1)?.0)))
        };
        while let Some((at, unknown)) = rest.0.iter().enumerate().find_map(solves) {
            let equation = rest.0.remove(at);
            let having: Vec<Constraint> = rest.0.extract_if(.., |it| it.factor(unknown) != 0).collect();
            rest.add(having.iter().map(|other| equation.cancelling(other, unknown))).ok()?;
            equations.push((unknown, equation));
        }
        Some(Self { equations, rest, answers: BTreeMap::new() })
    }

    pub fn values(&mut self, sum: &[(Unknown, i64)]) -> Option<Stride> {
        let mut named = Constraint::new(sum.iter().copied().chain([(AUXILIARY, -1)]), Stride::ZERO);
        for (unknown, equation) in &self.equations {
            if named.factor(*unknown) != 0 {
                let Ok(Some(substituted)) = equation.cancelling(&named, *unknown).normal() else {
                    return Some(Stride::ALL);
                };
                named = substituted;
            }
        }
        // Now `terms + sign * AUXILIARY` is a constant.
        let Some((AUXILIARY, sign @ (1 | -1))) = named.terms.pop() else { return Some(Stride::ALL) };
        let rest = &self.rest;
        let terms = if named.terms.is_empty() {
            Stride::ZERO
        } else {
            (*self.answers.entry(named.terms).or_insert_with_key(|terms| rest.values(terms)))?
        };
        Some(named.values.plus(terms.times(-1)).times(sign))
    }
}
