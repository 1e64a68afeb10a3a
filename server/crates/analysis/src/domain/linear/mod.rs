//! Linear constraints on integers: polyhedra whose faces also carry congruences.
//!
//! This knows nothing of programs. `state::relations` says what the unknowns stand for. Every operation may forget
//! a constraint, and none invents one.

mod clauses;
mod constraint;
pub mod effort;
mod elimination;
mod stride;
mod system;
#[cfg(test)]
mod tests;

pub use constraint::{Constraint, Terms, Unknown};
pub use stride::Stride;
pub use system::Wanted;

/// Normal constraints, sorted, and no two with the same terms.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct System(Vec<Constraint>);
