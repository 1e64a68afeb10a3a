//! What every domain of scalar values offers.

/// Sets of values, ordered by inclusion. The default is the empty set.
pub trait Lattice: Default + Eq {
    fn join(&self, other: &Self) -> Self;
    fn meet(&self, other: &Self) -> Self;
    fn minus(&self, other: &Self) -> Self;
    fn is_empty(&self) -> bool;
    fn within(&self, other: &Self) -> bool;
}
