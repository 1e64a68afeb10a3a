//! Remembers what was made of a text, and what that cost.

use std::collections::HashMap;

use crate::budget::ParseBudget;

pub(super) struct ByText<T>(HashMap<String, Entry<T>>);

struct Entry<T> {
    value: T,
    steps: usize,
    used: bool,
}

impl<T> Default for ByText<T> {
    fn default() -> Self {
        Self(HashMap::new())
    }
}

impl<T: Clone> ByText<T> {
    /// It costs the same whether it is remembered or not, so a budget runs out where it would on a fresh start.
    pub fn get(&mut self, text: &str, budget: &ParseBudget, make: impl FnOnce() -> T) -> T {
        budget.charge_scan(text.len());
        if let Some(entry) = self.0.get_mut(text) {
            entry.used = true;
            budget.charge(entry.steps);
            return entry.value.clone();
        }
        let before = budget.used();
        let value = make();
        if !budget.is_spent() {
            self.0.insert(text.to_owned(), Entry { value: value.clone(), steps: budget.used() - before, used: true });
        }
        value
    }

    /// Keeps what was asked for since the last time.
    pub fn forget_unused(&mut self) {
        self.0.retain(|_, entry| std::mem::take(&mut entry.used));
    }
}
