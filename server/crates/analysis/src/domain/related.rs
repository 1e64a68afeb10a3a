//! What holds of a measure from the moment its value is made.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::Sym;
use super::linear::{Constraint, Unknown};

/// The unknowns of one run that take part in some relation, in the order in which they first did.
#[derive(Default)]
pub struct Related {
    pub(super) definitions: FxHashMap<Unknown, SmallVec<[Constraint; 2]>>,
    order: Vec<Unknown>,
    /// Those that a condition has compared with something, be it a constant.
    compared: FxHashSet<Unknown>,
    /// What holds where a Boolean is false, and where it is true.
    conditions: FxHashMap<Sym, [Vec<Constraint>; 2]>,
    /// The steps that joining relations has taken.
    pub(super) steps: usize,
}

impl Related {
    pub fn is_empty(&self) -> bool {
        self.order.is_empty()
    }

    pub fn has(&self, unknown: Unknown) -> bool {
        self.definitions.contains_key(&unknown)
    }

    /// The Boolean must have just been made.
    pub fn define_condition(&mut self, boolean: Sym, truth: bool, constraints: impl IntoIterator<Item = Constraint>) {
        self.conditions.entry(boolean).or_default()[usize::from(truth)].extend(constraints);
    }

    pub fn condition(&self, boolean: Sym, truth: bool) -> &[Constraint] {
        self.conditions.get(&boolean).map_or(&[], |sides| &sides[usize::from(truth)])
    }

    pub fn note_compared(&mut self, unknown: Unknown) {
        self.compared.insert(unknown);
    }

    pub(super) fn was_compared(&self, unknown: Unknown) -> bool {
        self.compared.contains(&unknown)
    }

    pub(super) fn newest_first(&self) -> impl Iterator<Item = Unknown> {
        self.order.iter().rev().copied()
    }

    pub(super) fn note(&mut self, unknown: Unknown) -> &mut SmallVec<[Constraint; 2]> {
        self.definitions.entry(unknown).or_insert_with(|| {
            self.order.push(unknown);
            SmallVec::new()
        })
    }

    /// The unknown must be of a value that has just been made, since the constraints hold wherever it exists.
    pub fn define(&mut self, unknown: Unknown, constraints: impl IntoIterator<Item = Constraint>) {
        for constraint in constraints {
            constraint.unknowns().for_each(|other| _ = self.note(other));
            let definition = self.note(unknown);
            definition.extend((!definition.contains(&constraint)).then_some(constraint));
        }
    }
}
