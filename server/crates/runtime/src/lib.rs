//! A concrete interpreter for the core language. It runs under a budget, and never performs I/O.
//!
//! This crate is an inner part of the `rascal-light` program, and has no stable interface.

mod budget;
mod chance;
mod interpreter;
mod natives;
mod operators;
mod order;
mod regex;
mod stop;
mod trees;
mod value;

pub use budget::RunBudget;
pub use interpreter::{Entry, Globals, Interpreter, Options, TestOutcome};
pub use order::Order;
pub use regex::regex_compiles;
pub use stop::{Cause, Exception, Limit, Stop, Trace, Unwound};
pub use trees::Sentences;
pub use value::{
    Date, DateTime, Fields, Function, Int, List, Location, Map, Position, Real, Region, Reified, Set, Table, Time,
    Value,
};
