//! Sets of integers, as unions of intervals.

use smallvec::{SmallVec, smallvec};

use crate::Lattice;

const BELOW: i64 = i64::MIN;
const ABOVE: i64 = i64::MAX;

/// Sorted intervals with gaps between them. `i64::MAX` stands for every integer from there up, and
/// `i64::MIN` for every one from there down.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Ints(SmallVec<[(i64, i64); 1]>);

impl Ints {
    pub fn all() -> Self {
        Self::range(BELOW, ABOVE)
    }

    pub fn one(value: i64) -> Self {
        Self::range(value, value)
    }

    pub fn range(low: i64, high: i64) -> Self {
        Self(if low <= high { smallvec![(low, high)] } else { SmallVec::new() })
    }

    pub fn at_least(low: i64) -> Self {
        Self::range(low, ABOVE)
    }

    pub fn at_most(high: i64) -> Self {
        Self::range(BELOW, high)
    }

    pub fn from_intervals(intervals: impl IntoIterator<Item = (i64, i64)>) -> Self {
        let mut sorted: SmallVec<[(i64, i64); 4]> = intervals.into_iter().filter(|(low, high)| low <= high).collect();
        sorted.sort_unstable();
        let mut merged: SmallVec<[(i64, i64); 1]> = SmallVec::new();
        for (low, high) in sorted {
            match merged.last_mut() {
                Some(last) if low <= last.1.saturating_add(1) => last.1 = last.1.max(high),
                _ => merged.push((low, high)),
            }
        }
        Self(merged)
    }

    pub fn intervals(&self) -> &[(i64, i64)] {
        &self.0
    }

    pub fn bounds(&self) -> Option<(i64, i64)> {
        Some((self.0.first()?.0, self.0.last()?.1))
    }

    pub fn hull(&self) -> Self {
        self.bounds().map_or_else(Self::default, |(low, high)| Self::range(low, high))
    }

    pub fn is_all(&self) -> bool {
        self.0[..] == [(BELOW, ABOVE)]
    }

    pub fn single(&self) -> Option<i64> {
        self.bounds().filter(|&(low, high)| low == high && low != BELOW && low != ABOVE).map(|(low, _)| low)
    }

    pub fn contains(&self, value: i64) -> bool {
        self.0.iter().any(|&(low, high)| low <= value && value <= high)
    }

    pub fn complement(&self) -> Self {
        let mut gaps = SmallVec::new();
        let mut next = Some(BELOW);
        for &(low, high) in &self.0 {
            if let Some(start) = next.filter(|&start| start < low) {
                gaps.push((start, low - 1));
            }
            next = high.checked_add(1);
        }
        gaps.extend(next.map(|start| (start, ABOVE)));
        Self(gaps)
    }

    /// The integers that are less than some member, or at most equal to one.
    pub fn below(&self, or_equal: bool) -> Self {
        match self.bounds() {
            Some((_, high)) if or_equal || high == ABOVE => Self::at_most(high),
            Some((_, high)) => Self::at_most(high.saturating_sub(1)),
            None => Self::default(),
        }
    }

    /// The integers that are greater than some member, or at least equal to one.
    pub fn above(&self, or_equal: bool) -> Self {
        match self.bounds() {
            Some((low, _)) if or_equal || low == BELOW => Self::at_least(low),
            Some((low, _)) => Self::at_least(low.saturating_add(1)),
            None => Self::default(),
        }
    }

    pub fn negate(&self) -> Self {
        Self::from_intervals(self.wide().map(|(low, high)| narrow(-high, -low)))
    }

    pub fn add(&self, other: &Self) -> Self {
        self.pairwise(other, |(a, b), (c, d)| (sum(a, c), sum(b, d)))
    }

    pub fn subtract(&self, other: &Self) -> Self {
        self.add(&other.negate())
    }

    pub fn multiply(&self, other: &Self) -> Self {
        self.pairwise(other, |left, right| corners(left, right, i128::saturating_mul))
    }

    /// Rounds towards zero, and leaves out division by zero.
    pub fn divide(&self, other: &Self) -> Self {
        self.pairwise(&other.minus(&Self::one(0)), |left, right| {
            corners(left, right, |a, b| if a.abs() == INFINITE { a * b.signum() } else { a / b })
        })
    }

    /// Has the sign of the dividend, and leaves out division by zero.
    pub fn remainder(&self, other: &Self) -> Self {
        self.pairwise(&other.minus(&Self::one(0)), |(a, b), (c, d)| {
            if a == b && c == d {
                return (a % c, a % c);
            }
            let largest = sum(c.abs().max(d.abs()), -1);
            (a.min(0).max(-largest), b.max(0).min(largest))
        })
    }

    /// Is never negative, and leaves out divisors that are not positive.
    pub fn modulo(&self, other: &Self) -> Self {
        self.pairwise(&other.meet(&Self::at_least(1)), |(a, b), (c, d)| {
            if a == b && c == d { (a.rem_euclid(c), a.rem_euclid(c)) } else { (0, sum(d, -1)) }
        })
    }

    fn wide(&self) -> impl Iterator<Item = Wide> {
        self.0.iter().map(|&(low, high)| {
            (if low == BELOW { -INFINITE } else { low.into() }, if high == ABOVE { INFINITE } else { high.into() })
        })
    }

    fn pairwise(&self, other: &Self, operation: impl Fn(Wide, Wide) -> Wide) -> Self {
        const MOST_PAIRS: usize = 16;
        if self.0.len() * other.0.len() > MOST_PAIRS && self.0.len() > 1 {
            return self.hull().pairwise(other, operation);
        }
        let pairs = self.wide().flat_map(|left| other.wide().map(move |right| (left, right)));
        Self::from_intervals(pairs.map(|(left, right)| operation(left, right)).map(|(low, high)| narrow(low, high)))
    }
}

/// An interval with room for arithmetic.
type Wide = (i128, i128);
const INFINITE: i128 = i128::MAX;

fn sum(a: i128, b: i128) -> i128 {
    [a, b].into_iter().find(|bound| bound.abs() == INFINITE).unwrap_or_else(|| a + b)
}

fn corners((a, b): Wide, (c, d): Wide, operation: impl Fn(i128, i128) -> i128) -> Wide {
    let values = [operation(a, c), operation(a, d), operation(b, c), operation(b, d)];
    values.into_iter().fold((i128::MAX, i128::MIN), |(low, high), value| (low.min(value), high.max(value)))
}

fn narrow(low: i128, high: i128) -> (i64, i64) {
    let clamp = |bound: i128| bound.clamp(BELOW.into(), ABOVE.into()) as i64;
    (clamp(low), clamp(high))
}

impl Lattice for Ints {
    fn join(&self, other: &Self) -> Self {
        Self::from_intervals(self.0.iter().chain(&other.0).copied())
    }

    fn meet(&self, other: &Self) -> Self {
        let mut common = SmallVec::new();
        let (mut left, mut right) = (0, 0);
        while let (Some(&(a, b)), Some(&(c, d))) = (self.0.get(left), other.0.get(right)) {
            if a.max(c) <= b.min(d) {
                common.push((a.max(c), b.min(d)));
            }
            if b < d { left += 1 } else { right += 1 }
        }
        Self(common)
    }

    fn minus(&self, other: &Self) -> Self {
        self.meet(&other.complement())
    }

    fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    fn within(&self, other: &Self) -> bool {
        let mut outer = other.0.iter().peekable();
        self.0.iter().all(|&(low, high)| {
            while outer.next_if(|(_, end)| *end < high).is_some() {}
            outer.peek().is_some_and(|(start, _)| *start <= low)
        })
    }
}
