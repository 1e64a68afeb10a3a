//! Counts the work on constraints, so that it can be charged to a budget.

use std::cell::Cell;

/// Combining this many pairs of constraints takes as long as a step of the analysis.
const COMBINATIONS_PER_STEP: usize = 8;

thread_local! {
    static COMBINATIONS: Cell<usize> = const { Cell::new(0) };
}

pub fn spend(combinations: usize) {
    COMBINATIONS.set(COMBINATIONS.get() + combinations);
}

/// The steps of this thread that have not been taken yet.
pub fn steps() -> usize {
    COMBINATIONS.get() / COMBINATIONS_PER_STEP
}

pub fn take_steps() -> usize {
    COMBINATIONS.take() / COMBINATIONS_PER_STEP
}
