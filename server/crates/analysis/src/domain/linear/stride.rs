//! Intervals of integers with a congruence, such as "every fourth from 2 up".

use num_integer::Integer;
use rascal_light_shapes::{Ints, Lattice};

/// Bounds and moduli past this are forgotten, so that no product overflows.
const LARGEST: i64 = 1 << 32;

/// Never empty. Both bounds are members.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Stride {
    low: Option<i64>,
    high: Option<i64>,
    /// 0 if `residue` is the only member.
    modulus: i64,
    residue: i64,
}

impl Stride {
    pub const ALL: Self = Self { low: None, high: None, modulus: 1, residue: 0 };
    pub const ZERO: Self = Self { low: Some(0), high: Some(0), modulus: 0, residue: 0 };
    pub const ONE: Self = Self { low: Some(1), high: Some(1), modulus: 0, residue: 1 };
    pub const BIT: Self = Self { low: Some(0), high: Some(1), ..Self::ALL };
    pub const NATURAL: Self = Self { low: Some(0), ..Self::ALL };

    fn new(low: Option<i64>, high: Option<i64>, modulus: i64, residue: i64) -> Option<Self> {
        if modulus == 0 && residue.abs() < LARGEST {
            let fits = low.is_none_or(|low| low <= residue) && high.is_none_or(|high| residue <= high);
            return fits.then_some(Self { low: Some(residue), high: Some(residue), modulus, residue });
        }
        if modulus == 1
            && low.is_none_or(|low| low.unsigned_abs() < LARGEST as u64 && high.is_none_or(|high| low < high))
            && high.is_none_or(|high| high.unsigned_abs() < LARGEST as u64)
        {
            // By far the most common case needs no division.
            return Some(Self { low, high, modulus, residue: 0 });
        }
        let (modulus, residue) =
            if (1..LARGEST).contains(&modulus) { (modulus, residue.mod_floor(&modulus)) } else { (1, 0) };
        let low = low.filter(|&low| low > -LARGEST).map(|low| low.min(LARGEST));
        let high = high.filter(|&high| high < LARGEST).map(|high| high.max(-LARGEST));
        let low = low.map(|low| low + (residue - low).mod_floor(&modulus));
        let high = high.map(|high| high - (high - residue).mod_floor(&modulus));
        match low.zip(high) {
            Some((low, high)) if low > high => None,
            Some((low, high)) if low == high => Self::new(None, None, 0, low),
            _ => Some(Self { low, high, modulus, residue }),
        }
    }

    /// The least one that holds the integers.
    pub fn around(ints: &Ints) -> Self {
        ints.bounds().and_then(|(low, high)| Self::new(Some(low), Some(high), 1, 0)).unwrap_or(Self::ALL)
    }

    pub fn multiples_of(modulus: i64) -> Self {
        Self::new(None, None, modulus.saturating_abs().max(1), 0).unwrap_or(Self::ALL)
    }

    /// The interval, less 0 if the congruence rules that out.
    pub fn ints(self) -> Ints {
        let interval = Ints::range(self.low.unwrap_or(i64::MIN), self.high.unwrap_or(i64::MAX));
        if self.residue == 0 { interval } else { interval.minus(&Ints::one(0)) }
    }

    pub fn contains(self, number: i64) -> bool {
        let is_congruent = if self.modulus == 0 {
            number == self.residue
        } else {
            self.modulus == 1 || number.mod_floor(&self.modulus) == self.residue
        };
        is_congruent && self.low.is_none_or(|low| low <= number) && self.high.is_none_or(|high| number <= high)
    }

    pub fn single(self) -> Option<i64> {
        (self.modulus == 0).then_some(self.residue)
    }

    pub(super) fn is_finite(self) -> bool {
        self.low.is_some() && self.high.is_some()
    }

    pub fn has_congruence(self) -> bool {
        self.modulus > 1
    }

    pub(super) fn times(self, factor: i64) -> Self {
        let [low, high] = [self.low, self.high].map(|bound| bound.map(|bound| bound * factor));
        let (low, high) = if factor < 0 { (high, low) } else { (low, high) };
        Self::new(low, high, self.modulus * factor.abs(), self.residue * factor).unwrap_or(Self::ALL)
    }

    pub(super) fn plus(self, other: Self) -> Self {
        let sum = |a: Option<i64>, b: Option<i64>| Some(a? + b?);
        let modulus = self.modulus.gcd(&other.modulus);
        Self::new(sum(self.low, other.low), sum(self.high, other.high), modulus, self.residue + other.residue)
            .unwrap_or(Self::ALL)
    }

    /// The integers that give a member when multiplied by the positive factor.
    pub(super) fn over(self, factor: i64) -> Option<Self> {
        if factor == 1 {
            return Some(self);
        }
        let bezout = factor.extended_gcd(&self.modulus);
        let (residue, 0) = self.residue.div_rem(&bezout.gcd) else { return None };
        let modulus = self.modulus / bezout.gcd;
        let (modulus, residue) = residue.checked_mul(bezout.x).map_or((1, 0), |residue| (modulus, residue));
        let low = self.low.map(|low| Integer::div_ceil(&low, &factor));
        Self::new(low, self.high.map(|high| Integer::div_floor(&high, &factor)), modulus, residue)
    }

    pub fn join(self, other: Self) -> Self {
        let low = self.low.zip(other.low).map(|(a, b)| a.min(b));
        let high = self.high.zip(other.high).map(|(a, b)| a.max(b));
        let modulus = self.modulus.gcd(&other.modulus).gcd(&(self.residue - other.residue));
        Self::new(low, high, modulus, self.residue).unwrap_or(Self::ALL)
    }

    /// Of two congruences, only the finer is kept.
    pub fn meet(self, other: Self) -> Option<Self> {
        let (common, apart) = (self.modulus.gcd(&other.modulus), self.residue - other.residue);
        if apart != 0 && (common == 0 || apart % common != 0) {
            return None;
        }
        let finer =
            if self.modulus == 0 || (other.modulus != 0 && self.modulus >= other.modulus) { self } else { other };
        let high = self.high.into_iter().chain(other.high).min();
        Self::new(self.low.max(other.low), high, finer.modulus, finer.residue)
    }

    /// The join, without the bounds that have moved.
    pub(super) fn widen(self, other: Self) -> Self {
        let joined = self.join(other);
        let (low, high) = (self.low.filter(|_| joined.low == self.low), self.high.filter(|_| joined.high == self.high));
        Self { low, high, ..joined }
    }
}
