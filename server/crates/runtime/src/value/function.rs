//! Functions as values, and the variables that they capture.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rascal_light_model::core::{Overloads, Slot};

use super::{Table, Value, deeper};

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
    Table(Box<Table>),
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

    /// Those with different numbers differ from one another, and from all that a run makes.
    pub fn of_table(table: Table, number: u32) -> Self {
        Self::new(u64::MAX - u64::from(number), Callable::Table(Box::new(table)))
    }

    /// Another table under the same number.
    pub fn with_table(&self, table: Table) -> Self {
        Self::new(self.0.serial, Callable::Table(Box::new(table)))
    }

    pub fn table(&self) -> Option<&Table> {
        if let Callable::Table(table) = self.callable() { Some(table) } else { None }
    }

    /// What it calls, unless it is a table or was made with `o` or `+`.
    pub fn overloads(&self) -> Option<&Overloads> {
        if let Callable::Closure(overloads, _) = self.callable() { Some(overloads) } else { None }
    }

    pub(crate) fn new(serial: u64, callable: Callable) -> Self {
        Self(Arc::new(Identified { serial, callable }))
    }

    pub(crate) fn callable(&self) -> &Callable {
        &self.0.callable
    }

    fn identity(&self) -> impl Ord + Hash + fmt::Debug {
        let named = self.overloads().map(|overloads| (&overloads.functions, &overloads.constructors));
        (self.0.serial, named, self.table().map(|table| (&table.exception, &table.otherwise)))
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
        fmt::Debug::fmt(&self.identity(), f)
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
