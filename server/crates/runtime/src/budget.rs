//! How much a run may do. Steps stand for time and for memory alike.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::{Limit, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RunBudget {
    /// One for each expression or pattern, and one for each element or word that an operation handles.
    pub steps: u64,
    /// Calls in progress.
    pub depth: u32,
}

/// For a program that a user asked to run. A step can keep 24 bytes alive, so this stays within a gigabyte.
impl Default for RunBudget {
    fn default() -> Self {
        Self { steps: 30_000_000, depth: 10_000 }
    }
}

const LARGEST_VALUE: u64 = 2_000_000;

pub(crate) struct Meter {
    pub used: u64,
    pub budget: RunBudget,
    /// Once it is set, no steps are left.
    pub cancelled: Option<Arc<AtomicBool>>,
}

impl Meter {
    pub fn charge(&mut self, steps: u64) -> Result<(), Limit> {
        self.used = self.used.saturating_add(steps);
        let is_cancelled = self.cancelled.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed));
        if self.used > self.budget.steps || is_cancelled { Err(Limit::Steps) } else { Ok(()) }
    }

    /// Pays for handling this many elements.
    pub fn charge_each(&mut self, count: usize) -> Result<(), Limit> {
        self.charge(count as u64)
    }

    /// Pays for comparing the value with others, which is much quicker than building it.
    pub fn charge_scan(&mut self, value: &Value) -> Result<(), Limit> {
        self.charge(value.weight() / 8)
    }

    pub fn charge_comparison(&mut self, a: &Value, b: &Value) -> Result<(), Limit> {
        if a.is_shared_with(b) { Ok(()) } else { self.charge(a.weight().min(b.weight()) / 8) }
    }

    /// Pays, before it is built, for a value with this many new elements or words.
    pub fn reserve(&mut self, count: u64) -> Result<(), Limit> {
        self.check_weight(count)?;
        self.charge(count)
    }

    /// Sharing lets a value double in a step, so its size needs a limit of its own.
    pub fn check_weight(&self, weight: u64) -> Result<(), Limit> {
        if weight > self.budget.steps.min(LARGEST_VALUE) { Err(Limit::Size) } else { Ok(()) }
    }
}
