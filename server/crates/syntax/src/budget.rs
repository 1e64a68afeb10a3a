//! Bounds the work of parsing by a count, so that a text has the same outcome on every machine.

use std::cell::Cell;

/// Following brackets or hashing is this much quicker than a step of the parser.
const BYTES_SCANNED_PER_STEP: usize = 32;

/// Counts in steps of the parser. The parser's callbacks share it, and so it changes behind a `&`.
pub(crate) struct ParseBudget {
    used: Cell<usize>,
    limit: usize,
}

impl ParseBudget {
    pub fn new(limit: usize) -> Self {
        Self { used: Cell::new(0), limit }
    }

    pub fn used(&self) -> usize {
        self.used.get()
    }

    /// Once it is, what was made under it may be cut short, and must be thrown away.
    pub fn is_spent(&self) -> bool {
        self.used() > self.limit
    }

    pub fn charge(&self, steps: usize) {
        self.used.set(self.used().saturating_add(steps));
    }

    pub fn charge_scan(&self, bytes: usize) {
        self.charge(bytes / BYTES_SCANNED_PER_STEP);
    }
}
