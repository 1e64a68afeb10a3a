//! Constraints on unknowns that are 0 or 1, read as clauses and decided by unit propagation.
//!
//! Elimination would do too, but on these it drowns in redundant constraints.

use rascal_light_shapes::Ints;
use smallvec::SmallVec;

use super::{Constraint, Stride, Unknown};

/// Constraints on further unknowns are forgotten.
const MOST_UNKNOWNS: usize = 128;
/// With more unknowns to keep than this, no clause of three is looked for.
const MOST_FOR_TRIPLES: usize = 16;
/// A join pairs up at most this many clauses of each side.
const MOST_PAIRED: usize = 6;

/// Some unknowns that are 1 and some that are 0, as bits. As a clause: at least one of them is so.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Literals {
    ones: u128,
    zeros: u128,
}

impl Literals {
    fn and(self, other: Self) -> Self {
        Self { ones: self.ones | other.ones, zeros: self.zeros | other.zeros }
    }

    fn negated(self) -> Self {
        Self { ones: self.zeros, zeros: self.ones }
    }

    fn shares_one_with(self, other: Self) -> bool {
        self.ones & other.ones != 0 || self.zeros & other.zeros != 0
    }
}

pub(super) struct Clauses {
    unknowns: SmallVec<[Unknown; 32]>,
    clauses: SmallVec<[Literals; 32]>,
}

/// For each bound that says anything: the clause that the sum is not at its extreme on that side. All that the
/// analysis states of such unknowns is just that.
pub(super) fn clauses_of(constraint: &Constraint) -> impl Iterator<Item = Constraint> {
    signs_of(constraint).map(|sign| clause(constraint.terms.iter().map(|term| (term.0, sign * term.1 > 0))))
}

/// The factors by which the sum is not at its least. There are none for a constraint on numbers.
fn signs_of(constraint: &Constraint) -> impl Iterator<Item = i64> {
    [1, -1].into_iter().filter(|&sign| {
        let least: i64 = constraint.terms.iter().map(|term| (sign * term.1).min(0)).sum();
        constraint.is_on_bits() && !constraint.values.contains(sign * least)
    })
}

/// That one of the unknowns is 1 where it says `true`, or 0 where it says `false`.
fn clause(literals: impl Iterator<Item = (Unknown, bool)>) -> Constraint {
    let mut clause =
        Constraint::new(literals.map(|(unknown, is_one)| (unknown, if is_one { 1 } else { -1 })), Stride::ALL);
    clause.values = Stride::around(&Ints::at_least(1 - clause.terms.iter().filter(|term| term.1 < 0).count() as i64));
    clause
}

/// The clauses of each side that follow from the other. Of two that do not, one from each side, one holds: that is
/// kept where they are single literals, or differ in one.
pub(super) fn join(a: &[Constraint], b: &[Constraint]) -> Vec<Constraint> {
    let [(mut joined, own), (common, others)] = [(a, b), (b, a)].map(|(candidates, given)| {
        let mut given = Clauses::of(given);
        candidates.iter().flat_map(clauses_of).partition::<Vec<_>, _>(|clause| given.entail(clause))
    });
    joined.extend(common);
    for length in [1, 2] {
        let [own, others] =
            [&own, &others].map(|side| Vec::from_iter(side.iter().filter(|clause| clause.terms.len() == length)));
        let either = |one: &Constraint, other: &Constraint| {
            let mut more = other.terms.iter().filter(|term| !one.terms.contains(term));
            let new = more.next().filter(|new| more.next().is_none() && one.factor(new.0) == 0)?;
            Some(clause(one.terms.iter().chain([new]).map(|term| (term.0, term.1 > 0))))
        };
        let pairs = own.iter().flat_map(|one| others.iter().filter_map(|other| either(one, other)).take(MOST_PAIRED));
        joined.extend(pairs.take(MOST_PAIRED * MOST_PAIRED));
    }
    joined
}

impl Clauses {
    pub fn of(constraints: &[Constraint]) -> Self {
        let mut all = Self { unknowns: SmallVec::new(), clauses: SmallVec::new() };
        for constraint in constraints {
            for sign in signs_of(constraint) {
                let literals = all.literals(constraint, sign);
                all.clauses.extend(literals);
            }
        }
        all
    }

    fn literals(&mut self, clause: &Constraint, sign: i64) -> Option<Literals> {
        clause.terms.iter().try_fold(Literals::default(), |all, &(unknown, factor)| {
            let at = self.unknowns.iter().position(|&known| known == unknown).unwrap_or(self.unknowns.len());
            if at == self.unknowns.len() {
                self.unknowns.push(Some(unknown).filter(|_| at < MOST_UNKNOWNS)?);
            }
            let one = Literals { ones: 1 << at, zeros: 0 };
            Some(all.and(if sign * factor > 0 { one } else { one.negated() }))
        })
    }

    /// All that plainly follows. `None` if a contradiction does.
    fn propagate(&self, mut known: Literals) -> Option<Literals> {
        loop {
            super::effort::spend(1 + self.clauses.len() / 32);
            let before = known;
            for clause in &self.clauses {
                if clause.shares_one_with(known) {
                    continue;
                }
                let open = Literals { ones: clause.ones & !known.zeros, zeros: clause.zeros & !known.ones };
                match open.ones | open.zeros {
                    0 => return None,
                    unknowns if unknowns.is_power_of_two() => known = known.and(open),
                    _ => {}
                }
            }
            if known == before {
                return (known.ones & known.zeros == 0).then_some(known);
            }
        }
    }

    pub fn settled(&self, bits: &[Unknown]) -> Option<Vec<Option<bool>>> {
        let Literals { ones, zeros } = self.propagate(Literals::default())?;
        let value = |bit: &Unknown| {
            let at = self.unknowns.iter().position(|known| known == bit)?;
            ((ones | zeros) >> at & 1 == 1).then_some(ones >> at & 1 == 1)
        };
        Some(bits.iter().map(value).collect())
    }

    pub fn entail(&mut self, clause: &Constraint) -> bool {
        self.literals(clause, 1).is_some_and(|literals| self.propagate(literals.negated()).is_none())
    }

    /// The shortest clauses on the kept unknowns that follow: of one, of two, and of the form `a <= b + c`.
    pub fn project(&self, keep: impl Fn(Unknown) -> bool) -> Option<Vec<Constraint>> {
        let given = self.propagate(Literals::default())?;
        let kept = (0..self.unknowns.len()).filter(|&at| keep(self.unknowns[at]));
        let (mut found, mut open) = (Vec::new(), Vec::new());
        for one in kept.map(|at| Literals { ones: 1 << at, zeros: 0 }) {
            match [one, one.negated()].map(|literal| self.propagate(given.and(literal))) {
                [Some(if_one), Some(if_zero)] => open.push((one, if_one, if_zero)),
                [None, None] => return None,
                [if_one, _] => found.push(if if_one.is_some() { one } else { one.negated() }),
            }
        }
        for (at, &(a, if_one, if_zero)) in open.iter().enumerate() {
            for &(b, ..) in open.iter().filter(|other| other.0 != a) {
                for (premise, known) in [(a, if_one), (a.negated(), if_zero)] {
                    found.extend(
                        [b, b.negated()]
                            .into_iter()
                            .filter(|it| it.shares_one_with(known))
                            .map(|it| it.and(premise.negated())),
                    );
                }
            }
            for &(b, _, if_other_zero) in open[..at].iter().filter(|_| open.len() <= MOST_FOR_TRIPLES) {
                let either = if_zero.and(if_other_zero);
                let zeros = self.propagate(either).map_or(0, |known| known.zeros & !either.zeros);
                found.extend(open.iter().filter(|c| c.0.ones & zeros != 0).map(|c| c.0.negated().and(a).and(b)));
            }
        }
        let stated = |literals: &Literals| {
            let mentioned =
                self.unknowns.iter().enumerate().filter(|(at, _)| (literals.ones | literals.zeros) >> at & 1 == 1);
            clause(mentioned.map(|(at, &unknown)| (unknown, literals.ones >> at & 1 == 1)))
        };
        Some(found.iter().map(stated).collect())
    }
}
