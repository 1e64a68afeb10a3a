//! Shape inference, contract verification and counterexample search for Rascal.
//!
//! Each of these uses only those before it:
//!
//! - `domain` is what is known at one point of a run.
//! - `engine` connects functions through summaries.
//! - `interpret` moves a state of the domain through one function.
//! - `search` looks for concrete calls that go wrong.
//! - `verify` decides contracts.
//! - `check` turns all that into a `report` with verdicts and diagnostics.
//! - [`Session`] keeps what stays valid from one version of a module to the next. It gives each thread a `worker`,
//!   and those leave their summaries on the `shelf` for other modules.
//!
//! This crate is an inner part of the `rascal-light` program, and has no stable interface.

mod audit;
mod check;
mod domain;
mod engine;
mod inheritance;
mod interpret;
mod report;
mod schedule;
mod search;
mod session;
mod shelf;
mod verify;
mod walk;
mod worker;

pub use audit::{Audit, audit};
pub use report::*;
pub use schedule::Listener;
pub use search::{Counterexample, inputs_for};
pub use session::Session;

/// Tells whether a check is no longer wanted.
pub type Cancelled<'a> = &'a (dyn Fn() -> bool + Sync);

/// What a check computes besides diagnostics, verdicts and result shapes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Options {
    /// The shapes at each place, for hovers and completion.
    pub points: bool,
    /// Warn of each run-time error that some input triggers, also in functions that may be partial on purpose.
    pub strict: bool,
}
