//! Shape inference, contract verification and counterexample search for Rascal.

mod report;

pub use report::*;

/// What a check computes besides diagnostics, verdicts and result shapes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Options {
    /// The shapes at each place, for hovers and completion.
    pub points: bool,
}
