//! One constraint: a sum of multiples of unknowns, and the values that it can have.

use num_integer::Integer;
use smallvec::SmallVec;

use super::Stride;

/// A constraint with a larger factor is forgotten, so that no product overflows.
const LARGEST_FACTOR: u64 = 1 << 20;

/// One whose two lowest bits are not both clear is 0 or 1. The highest bit is for those that are made up here.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Unknown(pub u64);

impl Unknown {
    pub fn is_bit(self) -> bool {
        self.0 & 3 != 0
    }
}

pub type Terms = SmallVec<[(Unknown, i64); 3]>;

/// In normal form, the terms are sorted, their factors have no common divisor, and the first is positive.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Constraint {
    pub terms: Terms,
    pub values: Stride,
}

/// No integers meet the constraints.
#[derive(Debug)]
pub struct Contradiction;

impl Constraint {
    pub fn new(terms: impl IntoIterator<Item = (Unknown, i64)>, values: Stride) -> Self {
        Self { terms: terms.into_iter().collect(), values }
    }

    pub fn bounding(unknown: Unknown, values: Stride) -> Self {
        Self::new([(unknown, 1)], values)
    }

    /// `small <= large`
    pub fn at_most(small: Unknown, large: Unknown) -> Self {
        Self::new([(large, 1), (small, -1)], Stride::NATURAL)
    }

    /// For two that are 0 or 1.
    pub fn not_both(a: Unknown, b: Unknown) -> Self {
        Self::new([(a, 1), (b, 1)], Stride::BIT)
    }

    pub fn equal(a: Unknown, b: Unknown) -> Self {
        Self::new([(a, 1), (b, -1)], Stride::ZERO)
    }

    pub fn unknowns(&self) -> impl Iterator<Item = Unknown> {
        self.terms.iter().map(|&(unknown, _)| unknown)
    }

    /// No constraint mentions both kinds of unknown.
    pub fn is_on_bits(&self) -> bool {
        self.terms.first().is_some_and(|term| term.0.is_bit())
    }

    pub(super) fn has_unit_factors(&self) -> bool {
        self.terms.iter().all(|term| term.1.abs() == 1)
    }

    pub(super) fn factor(&self, unknown: Unknown) -> i64 {
        self.terms.iter().find(|term| term.0 == unknown).map_or(0, |term| term.1)
    }

    /// `None` if it says nothing.
    pub(super) fn normal(mut self) -> Result<Option<Self>, Contradiction> {
        self.terms.sort_unstable();
        self.terms.dedup_by(|later, earlier| {
            let is_same = later.0 == earlier.0;
            earlier.1 = earlier.1.saturating_add(if is_same { later.1 } else { 0 });
            is_same
        });
        self.terms.retain(|term| term.1 != 0);
        let Some(&(_, leading)) = self.terms.first() else {
            return self.values.meet(Stride::ZERO).map(|_| None).ok_or(Contradiction);
        };
        if self.values == Stride::ALL || self.terms.iter().any(|term| term.1.unsigned_abs() > LARGEST_FACTOR) {
            return Ok(None);
        }
        if leading == 1 {
            return Ok(Some(self));
        }
        let divisor = self.terms.iter().fold(0, |divisor: i64, term| divisor.gcd(&term.1));
        self.terms.iter_mut().for_each(|term| term.1 /= divisor * leading.signum());
        self.values =
            if leading < 0 { self.values.times(-1) } else { self.values }.over(divisor).ok_or(Contradiction)?;
        Ok((self.values != Stride::ALL).then_some(self))
    }

    /// The combination of the two in which the unknown cancels out.
    pub(super) fn cancelling(&self, other: &Self, unknown: Unknown) -> Self {
        let (own, others) = (self.factor(unknown), other.factor(unknown));
        let (a, b) = (others / own.gcd(&others), -own / own.gcd(&others));
        let values = self.values.times(a).plus(other.values.times(b));
        let first = self.terms.iter().map(|&(unknown, factor)| (unknown, factor * a));
        Self::new(first.chain(other.terms.iter().map(|&(unknown, factor)| (unknown, factor * b))), values)
    }

    /// What is left to say when the unknown can be any integer.
    pub(super) fn without(&self, unknown: Unknown) -> Self {
        let values = self.values.plus(Stride::multiples_of(self.factor(unknown)));
        Self::new(self.terms.iter().copied().filter(|term| term.0 != unknown), values)
    }
}
