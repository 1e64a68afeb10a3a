//! Functions as values, and the variables that they capture.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rascal_light_model::ConstructorId;
use rascal_light_model::core::{FunctionId, Overloads, Slot};

use super::{Value, deeper};

/// Named functions are equal if they mean the same; any other function is equal only to itself.
#[derive(Clone)]
pub struct Function(Arc<Identified>);

struct Identified {
    /// 0 for a function that captures nothing; else its place in the order of creation.
    serial: u64,
    callable: Callable,
}

pub(crate) enum Callable {
    Closure(Overloads, Vec<(Slot, Arc<Cell>)>),
    /// `outer o inner`
    Composition(Function, Function),
    /// `first + second`
    Alternatives(Function, Function),
}

impl Drop for Identified {
    fn drop(&mut self) {
        let callable = std::mem::replace(&mut self.callable, Callable::Closure(Overloads::default(), Vec::new()));
        deeper(|| drop(callable));
    }
}

impl Function {
    /// Top-level functions and constructors.
    pub fn named(overloads: Overloads) -> Self {
        Self::new(0, Callable::Closure(overloads, Vec::new()))
    }

    /// What it calls, unless it was made with `o` or `+`.
    pub fn overloads(&self) -> Option<&Overloads> {
        if let Callable::Closure(overloads, _) = self.callable() { Some(overloads) } else { None }
    }

    pub(crate) fn new(serial: u64, callable: Callable) -> Self {
        Self(Arc::new(Identified { serial, callable }))
    }

    pub(crate) fn callable(&self) -> &Callable {
        &self.0.callable
    }

    fn identity(&self) -> (u64, &[FunctionId], &[ConstructorId]) {
        match self.overloads() {
            Some(overloads) => (self.0.serial, &overloads.functions, &overloads.constructors),
            None => (self.0.serial, &[], &[]),
        }
    }
}

impl PartialEq for Function {
    fn eq(&self, other: &Self) -> bool {
        self.identity() == other.identity()
    }
}

impl Eq for Function {}

impl Ord for Function {
    fn cmp(&self, other: &Self) -> Ordering {
        self.identity().cmp(&other.identity())
    }
}

impl PartialOrd for Function {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for Function {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.identity().hash(state);
    }
}

impl fmt::Debug for Function {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.identity().fmt(f)
    }
}

/// A variable that several frames and closures share. It may be unassigned.
pub(crate) struct Cell(Mutex<Option<Value>>);

impl Cell {
    pub fn new(value: Option<Value>) -> Arc<Self> {
        Arc::new(Self(Mutex::new(value)))
    }

    pub fn content(&self) -> MutexGuard<'_, Option<Value>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
