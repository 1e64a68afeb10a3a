//! All that a run computes, for telling afterwards where a value came from.

use rascal_light_model::Span;
use rascal_light_model::core::{Expr, FunctionId};

use super::Interpreter;
use crate::Value;

pub enum Entry {
    /// A clause is tried for the call at this place.
    Enter(FunctionId, Vec<Value>, Span),
    /// It has ended. `false` if it did not apply.
    Leave(bool),
    /// The expression at this address has this value.
    Value(usize, Value),
}

impl Entry {
    pub fn address_of(expr: &Expr) -> usize {
        std::ptr::from_ref(expr).addr()
    }
}

impl Interpreter<'_> {
    /// Keeps a journal of what `work` runs, but for contracts.
    pub fn with_journal<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> (T, Vec<Entry>) {
        self.journal = Some(Vec::new());
        (work(self), self.journal.take().unwrap_or_default())
    }

    pub(super) fn log(&mut self, entry: impl FnOnce() -> Option<Entry>) {
        if let Some(journal) = self.journal.as_mut().filter(|_| !self.quiet) {
            journal.extend(entry());
        }
    }
}
