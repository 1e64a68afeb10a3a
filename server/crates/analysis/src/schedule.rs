//! The order in which threads take the clusters of a check. No result depends on it.

use std::cell::Cell;
use std::collections::VecDeque;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use crate::FunctionReport;

/// How long one cluster may keep the others waiting. Its finished summaries outlast the turn, and the rest is lost.
const TURN: Duration = Duration::from_millis(100);

thread_local! {
    static END_OF_TURN: Cell<Option<Duration>> = const { Cell::new(None) };
}

/// Someone who waits for a check, and wants its quick results first.
pub trait Listener: Sync {
    /// Gets each report once, as soon as it is known.
    fn found(&self, reports: Vec<FunctionReport>);

    /// How long it has waited.
    fn waited(&self) -> Duration;
}

/// Hands out clusters by their positions. For a listener, one that is slow goes behind all that have not been tried.
pub struct Schedule<'l> {
    listener: Option<&'l dyn Listener>,
    queues: Mutex<Queues>,
}

#[derive(Default)]
struct Queues {
    untried: VecDeque<usize>,
    postponed: VecDeque<usize>,
}

impl<'l> Schedule<'l> {
    pub fn new(listener: Option<&'l dyn Listener>) -> Self {
        Self { listener, queues: Mutex::default() }
    }

    pub fn add(&self, clusters: impl Iterator<Item = usize>) {
        self.queues().untried.extend(clusters);
    }

    pub fn untried(&self) -> usize {
        self.queues().untried.len()
    }

    /// Starts this thread's turn at the next cluster. One that was postponed runs to its end.
    pub fn take(&self) -> Option<usize> {
        let mut queues = self.queues();
        let untried = queues.untried.pop_front();
        END_OF_TURN.set(untried.and(self.listener).map(|listener| listener.waited() + TURN));
        untried.or_else(|| queues.postponed.pop_front())
    }

    /// Whether this thread is to leave its cluster for later.
    pub fn is_turn_over(&self) -> bool {
        self.listener.is_some_and(|it| END_OF_TURN.get().is_some_and(|end| end < it.waited())) && self.untried() > 0
    }

    pub fn postpone(&self, cluster: usize) {
        self.queues().postponed.push_back(cluster);
    }

    fn queues(&self) -> MutexGuard<'_, Queues> {
        self.queues.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
