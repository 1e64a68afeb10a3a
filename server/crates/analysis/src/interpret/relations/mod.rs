//! What each operation says of the measures of its operands and its result.

mod composition;
mod measures;
mod occurrences;
mod ordering;
mod progress;
