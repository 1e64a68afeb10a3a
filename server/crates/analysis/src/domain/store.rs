//! The values of the variables at one point of a run.

use std::sync::Arc;

use crate::domain::linear::System;
use rascal_light_model::core::{GlobalId, Slot, Variable};
use smallvec::SmallVec;

use super::{Sym, Val};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Var {
    /// An argument as it was passed: the positional ones, then the keyword ones.
    Input(u32),
    /// A global on entry.
    Old(GlobalId),
    Global(GlobalId),
    Local(Slot),
    /// The value that a construct is working on.
    Temporary(u32),
    /// In a summary: the result.
    Result,
    /// In a summary: the tuple of the arguments on which the result is `true`, or on which it is not.
    Arguments(bool),
}

impl From<Variable> for Var {
    fn from(variable: Variable) -> Self {
        match variable {
            Variable::Local(slot) => Self::Local(slot),
            Variable::Global(id) => Self::Global(id),
        }
    }
}

/// Of a variable that is not listed, nothing is known. So a join forgets those that are out of scope.
#[derive(Debug, Default, PartialEq, Eq, Hash)]
pub struct Store {
    /// Sorted.
    pub(super) vars: Vec<(Var, Val)>,
    /// Pairs of values that are known to differ.
    pub(super) distinct: Vec<(Sym, Sym)>,
    pub(super) relations: Option<Arc<System>>,
}

impl Clone for Store {
    /// With room to spare, since most copies are about to bind variables.
    fn clone(&self) -> Self {
        const SPARE: usize = 4;
        let mut vars = Vec::with_capacity(self.vars.len() + SPARE);
        vars.extend_from_slice(&self.vars);
        Self { vars, distinct: self.distinct.clone(), relations: self.relations.clone() }
    }
}

/// One for each way in which a run goes on. Mostly there is just one.
pub type Stores = SmallVec<[Store; 1]>;

impl Store {
    pub fn get(&self, var: Var) -> Option<&Val> {
        self.position(var).ok().map(|at| &self.vars[at].1)
    }

    pub fn set(&mut self, var: Var, val: Val) {
        if self.vars.last().is_none_or(|(last, _)| *last < var) {
            return self.vars.push((var, val));
        }
        match self.position(var) {
            Ok(at) => self.vars[at].1 = val,
            Err(at) => self.vars.insert(at, (var, val)),
        }
    }

    pub fn remove(&mut self, var: Var) -> Option<Val> {
        self.position(var).ok().map(|at| self.vars.remove(at).1)
    }

    pub fn retain(&mut self, keep: impl Fn(Var) -> bool) {
        self.vars.retain(|(var, _)| keep(*var));
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = (Var, &Val)> {
        self.vars.iter().map(|(var, val)| (*var, val))
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = (Var, &mut Val)> {
        self.vars.iter_mut().map(|(var, val)| (*var, val))
    }

    /// For reading many variables in order, which is quicker than a search for each.
    pub fn cursor(&self) -> Cursor<'_> {
        Cursor(&self.vars)
    }

    /// The same variables with other values, and nothing known of how they are related.
    pub fn map(&self, mut change: impl FnMut(&Val) -> Val) -> Self {
        Self { vars: self.vars.iter().map(|(var, val)| (*var, change(val))).collect(), ..Self::default() }
    }

    pub fn are_distinct(&self, a: Sym, b: Sym) -> bool {
        self.distinct.contains(&(a.min(b), a.max(b)))
    }

    pub fn set_distinct(&mut self, a: Sym, b: Sym) {
        if a != Sym::NONE && b != Sym::NONE && !self.are_distinct(a, b) {
            self.distinct.push((a.min(b), a.max(b)));
        }
    }

    fn position(&self, var: Var) -> Result<usize, usize> {
        self.vars.binary_search_by_key(&var, |(var, _)| *var)
    }
}

/// The variables of a store that have not been passed yet.
pub struct Cursor<'s>(&'s [(Var, Val)]);

impl<'s> Cursor<'s> {
    pub fn advance_to(&mut self, var: Var) -> Option<&'s Val> {
        while let [(next, val), later @ ..] = self.0 {
            if *next == var {
                self.0 = later;
                return Some(val);
            }
            if *next > var {
                break;
            }
            self.0 = later;
        }
        None
    }
}
